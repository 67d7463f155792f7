import type { Pass } from '../engine/pass.js';
import type { Plan } from '../engine/plan.js';
import { END, isEnd, isWait, type Polled, type Reader } from '../engine/protocol.js';
import { watch } from '../engine/rejections.js';
import { ByteBuffer } from '../support/byte-buffer.js';
import { describeBytes } from '../support/bytes.js';
import { LazyError, type LazyErrorCode } from '../support/errors.js';
import { describe } from '../support/values.js';
import { checkByteChunk } from './chunks.js';

export interface FrameRule {
  readonly headerLength: number;
  /** Without it, every frame is as long as its header. */
  readonly sizeOf: ((view: DataView, bytes: Uint8Array) => unknown) | undefined;
  readonly maxLength: number;
}

class FrameReader implements Reader<Uint8Array> {
  private readonly input: Pass;
  /** It starts where the next frame does. */
  private readonly buffer = new ByteBuffer();
  /** The size of the next frame, once that is known. */
  private size: number | undefined = undefined;
  /** Whether `sizeOf` has seen all that has arrived, and needs more. */
  private needsMore = false;

  constructor(
    pass: Pass,
    chunks: Plan,
    private readonly rule: FrameRule,
  ) {
    this.input = pass.open(chunks);
  }

  read(): Polled<Uint8Array> {
    const { buffer } = this;
    for (;;) {
      const { length } = buffer;
      const size = (this.size ??= this.measure(length));
      if (size !== undefined && size <= length) {
        this.size = undefined;
        return buffer.take(size);
      }
      buffer.releaseChunk();
      const chunk = this.input.read();
      if (isWait(chunk)) return chunk;
      if (isEnd(chunk)) return this.finish(length);
      this.add(checkByteChunk('frames', chunk));
    }
  }

  private measure(length: number): number | undefined {
    const { headerLength, sizeOf, maxLength } = this.rule;
    if (!sizeOf) return headerLength;
    if (length < headerLength || this.needsMore) return undefined;
    // If it could see further, a large chunk might give a size where small ones give an error.
    const shown = Math.min(length, maxLength);
    const size = sizeOf(this.buffer.peekView(shown), this.buffer.peek(shown));
    if (size !== undefined) return this.checkSize(size);
    if (shown === maxLength) {
      throw this.error(
        'ERR_LAZY_TOO_LONG',
        `still has no size after maxLength (${maxLength}) bytes`,
      );
    }
    this.needsMore = true;
    return undefined;
  }

  private checkSize(size: unknown): number {
    const { headerLength, maxLength } = this.rule;
    if (typeof size !== 'number' || !Number.isInteger(size) || size < headerLength) {
      watch(size);
      const rule = `sizeOf must return a whole number of at least headerLength (${headerLength})`;
      throw this.sizeError('ERR_LAZY_SYNTAX', `has the size ${describe(size)}, but ${rule}`);
    }
    if (size <= maxLength) return size;
    throw this.sizeError(
      'ERR_LAZY_TOO_LONG',
      `has ${size} bytes, which is more than maxLength (${maxLength})`,
    );
  }

  private add(chunk: Uint8Array): void {
    if (chunk.length > 0) this.needsMore = false;
    this.buffer.add(chunk, this.size);
  }

  private finish(length: number): typeof END {
    if (length === 0) return END;
    const whole =
      this.size === undefined ? 'bytes, before its size is known' : `of its ${this.size} bytes`;
    throw this.error('ERR_LAZY_UNCLOSED', `is cut short: the input ends after ${length} ${whole}`);
  }

  /** The header shows when the peer speaks another protocol. Later bytes may not have arrived. */
  private sizeError(code: LazyErrorCode, problem: string): LazyError {
    const header = this.buffer.peek(this.rule.headerLength);
    return this.error(code, `${problem}. It starts with ${describeBytes(header)}`);
  }

  private error(code: LazyErrorCode, problem: string): LazyError {
    const { offset } = this.buffer;
    return new LazyError(code, `frames: the frame at offset ${offset} ${problem}`, { offset });
  }
}

export const cutFrames = (chunks: Plan, rule: FrameRule): Plan<Uint8Array> =>
  chunks.through((pass) => new FrameReader(pass, chunks, rule));
