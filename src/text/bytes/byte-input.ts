// Who may read a byte cursor's input, and when: one call or one stream at a time, each from where
// the one before ends.
import { AsyncDriver, type Waiter } from '../../engine/async-driver.js';
import { NEVER_WAITS } from '../../engine/consume.js';
import type { Pass } from '../../engine/pass.js';
import { alreadyOpen, type Plan, Replay } from '../../engine/plan.js';
import {
  type Closing,
  END,
  isEnd,
  isWait,
  type Polled,
  type Wait,
  WAIT,
} from '../../engine/protocol.js';
import { watchRejections } from '../../engine/rejections.js';
import { SharedPass } from '../../sharing/shared-pass.js';
import { checkByteChunk } from '../../sources/chunks.js';
import { ByteBuffer } from '../../support/byte-buffer.js';
import { Queue } from '../../support/queue.js';
import { identity } from '../../support/values.js';
import { errorAt } from './errors.js';
import { type Part, REMAINDER } from './parts.js';

/** The work of one call. It is polled until it gives its result. */
export type Poll<T> = () => T | Wait;

/** A part that has been handed out as a chain. */
interface Stream {
  readonly method: string;
  readonly part: Part;
  taken: number;
  /** The pass whose read has no answer yet. It no longer counts once it has stopped flowing. */
  waiting: Pass | undefined;
}

export class ByteInput {
  readonly isAsync: boolean;
  readonly buffer = new ByteBuffer();
  private readonly shared: SharedPass<unknown>;
  /** The waiter of the cursor's own methods. */
  private readonly waiter: Waiter;
  /** The streams whose end has not been reached. The buffer starts in the first of them. */
  private readonly unfinished = new Queue<Stream>();
  /** The stream that may be read, if the latest call made one. */
  private current: Stream | undefined = undefined;
  /** For `ByteBuffer.add`: the length that the latest read is waiting for. */
  private wanted = Infinity;
  private pendingMethod: string | undefined = undefined;
  private endedBy: 'close' | 'rest' | undefined = undefined;

  constructor(chunks: Plan) {
    this.isAsync = chunks.isAsync;
    // A stage adds each chunk. If one is refused or finds no memory, the pass fails, so no later
    // read can pass over the gap.
    this.shared = new SharedPass(
      chunks.map((chunk) => this.buffer.add(checkByteChunk('byteCursor', chunk), this.wanted)),
    );
    this.waiter = chunks.isAsync ? new AsyncDriver() : NEVER_WAITS;
  }

  /** Runs a method. `prepare` checks its arguments, and a call that fails there changes nothing. */
  call<T>(method: string, prepare: () => Poll<T>): T | Promise<T> {
    const { driver } = this.waiter;
    if (driver) return this.callAsync(driver, method, prepare);
    const read = this.begin(method, prepare());
    try {
      return read() as T;
    } finally {
      this.pendingMethod = undefined;
    }
  }

  private async callAsync<T>(
    driver: AsyncDriver,
    method: string,
    prepare: () => Poll<T>,
  ): Promise<T> {
    const read = this.begin(method, prepare());
    try {
      // It is pending even if its bytes are at hand, so that an overlap fails whatever the chunks.
      await undefined;
      const result = read();
      return isWait(result) ? await driver.request<T, T>({ read }, identity) : result;
    } finally {
      this.pendingMethod = undefined;
      watchRejections();
    }
  }

  /** Adds a chunk to the buffer, and says whether there was one. */
  fill(wanted = Infinity, waiter = this.waiter): boolean | Wait {
    this.wanted = wanted;
    this.buffer.releaseChunk();
    const outcome = this.shared.read(waiter);
    // The source itself may have closed the cursor.
    if (this.endedBy === 'close') this.checkOpen('byteCursor');
    return isWait(outcome) ? outcome : !isEnd(outcome);
  }

  stream(method: string, part: Part, close?: () => Closing): Plan<Uint8Array> {
    this.takeTurn(method);
    const stream: Stream = { method, part, taken: 0, waiting: undefined };
    this.unfinished.push(stream);
    this.current = stream;
    return this.shared.view(Replay.OneShot, (pass) => () => this.readStream(stream, pass), close);
  }

  rest(): Plan<Uint8Array> {
    const plan = this.stream('rest', REMAINDER, () => this.shared.close());
    this.endedBy = 'rest';
    return alreadyOpen(plan);
  }

  close(): Closing {
    if (this.endedBy) return undefined;
    this.endedBy = 'close';
    this.current = undefined;
    this.buffer.clear();
    return this.shared.close();
  }

  private begin<T>(method: string, poll: Poll<T>): Poll<T> {
    this.takeTurn(method);
    this.pendingMethod = method;
    return () => {
      this.checkOpen(method);
      return this.skipStreams(this.waiter) ?? poll();
    };
  }

  private takeTurn(method: string): void {
    this.checkOpen(method);
    const rival = this.current?.waiting?.isFlowing ? this.current.method : this.pendingMethod;
    if (rival) {
      throw new TypeError(
        `${method}: calls on a byte cursor must not overlap, and ${rival}() is still reading. ` +
          'Await each call, and each read of a stream, before the next',
      );
    }
    this.current = undefined;
  }

  private checkOpen(method: string): void {
    if (!this.endedBy) return;
    const problem = `the cursor was ended by ${this.endedBy}()`;
    throw errorAt('ERR_LAZY_CONSUMED', method, this.buffer.offset, problem);
  }

  private readStream(stream: Stream, pass: Pass): Polled<Uint8Array> {
    if (stream !== this.current) {
      this.checkOpen(stream.method);
      const problem = 'the cursor has moved on. Read a stream before the next call on its cursor';
      throw errorAt('ERR_LAZY_CONSUMED', stream.method, this.buffer.offset, problem);
    }
    stream.waiting = pass;
    const chunk = this.skipStreams(pass) ?? this.takeFrom(stream, pass);
    if (!isWait(chunk)) stream.waiting = undefined;
    return chunk;
  }

  /** Skips what is left of the streams that later calls have replaced. */
  private skipStreams(waiter: Waiter): Wait | undefined {
    const { unfinished } = this;
    while (unfinished.size > 0 && unfinished.at(0) !== this.current) {
      if (isWait(this.takeFrom(unfinished.at(0)!, waiter))) return WAIT;
    }
    return undefined;
  }

  /** A stream that is cut short stays unfinished, so every later read fails in the same way. */
  private takeFrom(stream: Stream, waiter: Waiter): Polled<Uint8Array> {
    const { buffer } = this;
    const { part, taken } = stream;
    let length: number;
    while ((length = part.measure(buffer, taken)) <= 0) {
      if (part.finish(buffer, taken)) {
        this.unfinished.shift();
        return END;
      }
      const hasMore = this.fill(Infinity, waiter);
      if (isWait(hasMore)) return hasMore;
      if (hasMore) continue;
      // The input has ended, so any bytes that were held back do not begin a delimiter.
      if ((length = buffer.length) > 0) break;
      if (part.cutShort) throw part.cutShort(buffer.offset - taken, taken);
      return END;
    }
    stream.taken += length;
    return buffer.take(length);
  }
}
