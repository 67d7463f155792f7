// Cuts chunks of bytes into frames. A chunk that starts with a frame is read where it lies. One that
// continues a frame is copied behind that frame's first part.
import type { Pass } from '../engine/pass.js';
import type { Plan } from '../engine/plan.js';
import { END, isEnd, isWait, type Polled, type Reader } from '../engine/protocol.js';
import { watch } from '../engine/rejections.js';
import { refuse } from '../support/check.js';
import { LazyError, type LazyErrorCode } from '../support/errors.js';
import { describe, isBytes } from '../support/values.js';

export interface FrameRule {
  readonly headerLength: number;
  /** Without it, every frame is as long as its header. */
  readonly sizeOf: ((view: DataView, bytes: Uint8Array) => unknown) | undefined;
  readonly maxLength: number;
}

class FrameReader implements Reader<Uint8Array> {
  private readonly input: Pass;
  /** The bytes that have arrived but are in no frame yet lie from `start` to `end` in this. */
  private buffer: ArrayBufferLike = new ArrayBuffer(0);
  private start = 0;
  private end = 0;
  /** Whether `buffer` is ours, rather than the source's. Only its unused end is ever written to. */
  private isOwn = true;
  /** The size of the next frame, once that is known. */
  private size: number | undefined = undefined;
  /** Whether `sizeOf` has seen all that has arrived, and needs more. */
  private needsMore = false;
  /** Where the next frame starts in the whole input. */
  private offset = 0;

  constructor(
    pass: Pass,
    chunks: Plan,
    private readonly rule: FrameRule,
  ) {
    this.input = pass.open(chunks);
  }

  read(): Polled<Uint8Array> {
    for (;;) {
      const { start } = this;
      const length = this.end - start;
      const size = (this.size ??= this.measure(length));
      if (size !== undefined && size <= length) {
        this.start += size;
        this.offset += size;
        this.size = undefined;
        return new Uint8Array(this.buffer, start, size);
      }
      // The source may reuse its buffer as soon as it is asked for more.
      if (!this.isOwn && length > 0) this.moveTo(length);
      const chunk = this.input.read();
      if (isWait(chunk)) return chunk;
      if (isEnd(chunk)) return this.finish(length);
      this.add(chunk);
    }
  }

  private measure(length: number): number | undefined {
    const { headerLength, sizeOf, maxLength } = this.rule;
    if (!sizeOf) return headerLength;
    if (length < headerLength || this.needsMore) return undefined;
    const { buffer, start } = this;
    // If it could see further, a large chunk might give a size where small ones give an error.
    const shown = Math.min(length, maxLength);
    const size = sizeOf(new DataView(buffer, start, shown), new Uint8Array(buffer, start, shown));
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
      throw this.error('ERR_LAZY_SYNTAX', `has the size ${describe(size)}, but ${rule}`);
    }
    if (size <= maxLength) return size;
    throw this.error(
      'ERR_LAZY_TOO_LONG',
      `has ${size} bytes, which is more than maxLength (${maxLength})`,
    );
  }

  private add(chunk: unknown): void {
    if (!isBytes(chunk))
      refuse('frames: each chunk', 'a Uint8Array (do not decode the source)', chunk);
    if (chunk.length === 0) return;
    this.needsMore = false;
    const length = this.end - this.start;
    if (length === 0) {
      this.buffer = chunk.buffer;
      this.start = chunk.byteOffset;
      this.end = this.start + chunk.length;
      this.isOwn = false;
      return;
    }
    if (this.end + chunk.length > this.buffer.byteLength) {
      // Doubling keeps the time linear, and a size that is only claimed never makes it larger.
      this.moveTo(Math.max(length + chunk.length, Math.min(2 * length, this.size ?? Infinity)));
    }
    new Uint8Array(this.buffer).set(chunk, this.end);
    this.end += chunk.length;
  }

  /** Moves the unused bytes to a new buffer, since earlier frames may be views of the old one. */
  private moveTo(capacity: number): void {
    const unused = new Uint8Array(this.buffer, this.start, this.end - this.start);
    this.buffer = new ArrayBuffer(capacity);
    new Uint8Array(this.buffer).set(unused);
    this.start = 0;
    this.end = unused.length;
    this.isOwn = true;
  }

  private finish(length: number): typeof END {
    if (length === 0) return END;
    const whole =
      this.size === undefined ? 'bytes, before its size is known' : `of its ${this.size} bytes`;
    throw this.error('ERR_LAZY_UNCLOSED', `is cut short: the input ends after ${length} ${whole}`);
  }

  private error(code: LazyErrorCode, problem: string): LazyError {
    const { offset } = this;
    return new LazyError(code, `frames: the frame at offset ${offset} ${problem}`, { offset });
  }
}

export const cutFrames = (chunks: Plan, rule: FrameRule): Plan<Uint8Array> =>
  chunks.through((pass) => new FrameReader(pass, chunks, rule));
