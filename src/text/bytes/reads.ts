import { isWait, type Wait } from '../../engine/protocol.js';
import type { ByteBuffer } from '../../support/byte-buffer.js';
import { describeBytes, SHOWN_BYTES } from '../../support/bytes.js';
import type { LazyError } from '../../support/errors.js';
import { CR, LF } from '../lines/breaks.js';
import type { ByteInput, Poll } from './byte-input.js';
import { DelimiterSearch } from './delimiter.js';
import { cutShort, errorAt } from './errors.js';

/** Makes a result of the bytes at this offset. If it throws, the cursor stays where it was. */
export type Convert<T> = (bytes: Uint8Array, method: string, offset: number) => T;

const LINE_FEED = /* @__PURE__ */ Uint8Array.of(LF);

/** Makes the work of the calls that give one result. */
export class Reads {
  private readonly buffer: ByteBuffer;

  constructor(private readonly input: ByteInput) {
    this.buffer = input.buffer;
  }

  isEmpty(): Poll<boolean> {
    return () => {
      const hasByte = this.has(1);
      return isWait(hasByte) ? hasByte : !hasByte;
    };
  }

  peek(length: number, maxLength: number): Poll<Uint8Array> {
    const { buffer } = this;
    return () => {
      this.checkLength('peek', length, maxLength);
      const hasAll = this.has(length);
      return isWait(hasAll) ? hasAll : buffer.peek(hasAll ? length : buffer.length);
    };
  }

  counted<T>(method: string, length: number, maxLength: number, convert: Convert<T>): Poll<T> {
    const { buffer } = this;
    return () => {
      this.checkLength(method, length, maxLength);
      const hasAll = this.has(length, length);
      if (isWait(hasAll)) return hasAll;
      if (!hasAll) throw cutShort(method, buffer.offset, buffer.length, length);
      const result = convert(buffer.peek(length), method, buffer.offset);
      buffer.skip(length);
      return result;
    };
  }

  /** With no `delimiter` it reads a line, which does not include a CR before its LF. */
  delimited<T>(
    method: string,
    delimiter: Uint8Array | undefined,
    maxLength: number,
    convert: Convert<T>,
  ): Poll<T> {
    const { buffer } = this;
    const ending = delimiter ?? LINE_FEED;
    const search = new DelimiterSearch(ending);
    return () => {
      for (;;) {
        const before = search.scan(buffer, maxLength + 1);
        let bytes = buffer.peek(before);
        if (!delimiter && before > 0 && bytes[before - 1] === CR) bytes = buffer.peek(before - 1);
        if (bytes.length > maxLength) {
          const problem = `there is no ${describeBytes(ending)} within maxLength (${maxLength}) bytes`;
          throw errorAt('ERR_LAZY_TOO_LONG', method, buffer.offset, problem);
        }
        if (search.isFound) {
          const result = convert(bytes, method, buffer.offset);
          buffer.skip(before + ending.length);
          return result;
        }
        const hasMore = this.has(buffer.length + 1);
        if (isWait(hasMore)) return hasMore;
        if (!hasMore) throw cutShort(method, buffer.offset, buffer.length, ending);
      }
    };
  }

  expect(expected: Uint8Array): Poll<void> {
    const { buffer } = this;
    let matched = 0;
    return () => {
      while (matched < expected.length) {
        const hasMore = this.has(matched + 1);
        if (isWait(hasMore)) return hasMore;
        if (!hasMore) throw cutShort('expect', buffer.offset, buffer.length, expected);
        const found = buffer.peek(Math.min(buffer.length, expected.length));
        while (matched < found.length && found[matched] === expected[matched]) matched++;
        if (matched < found.length) throw this.mismatch(expected, matched);
      }
      return buffer.skip(matched);
    };
  }

  advance(length: number): Poll<void> {
    const { buffer } = this;
    let skipped = 0;
    return () => {
      while (skipped < length) {
        const hasMore = this.has(1);
        if (isWait(hasMore)) return hasMore;
        if (!hasMore) throw cutShort('advance', buffer.offset - skipped, skipped, length);
        const step = Math.min(buffer.length, length - skipped);
        buffer.skip(step);
        skipped += step;
      }
      return undefined;
    };
  }

  /** Whether `length` more bytes come before the end. If so, they are now in the buffer. */
  private has(length: number, wanted?: number): boolean | Wait {
    while (this.buffer.length < length) {
      const hasMore = this.input.fill(wanted);
      if (hasMore !== true) return hasMore;
    }
    return true;
  }

  private checkLength(method: string, length: number, maxLength: number): void {
    if (length <= maxLength) return;
    const problem = `${length} bytes are more than maxLength (${maxLength}). Raise it, or use stream()`;
    throw errorAt('ERR_LAZY_TOO_LONG', method, this.buffer.offset, problem);
  }

  /** It shows nothing past the byte at `index`, since that would depend on the chunks. */
  private mismatch(wanted: Uint8Array, index: number): LazyError {
    const same = index - (index % SHOWN_BYTES);
    const expected = describeBytes(wanted.subarray(same));
    const found = describeBytes(this.buffer.peek(index + 1).subarray(same));
    const lead = same > 0 ? `after ${same} bytes that match, ` : '';
    const problem = `${lead}expected ${expected}, found ${found}`;
    return errorAt('ERR_LAZY_SYNTAX', 'expect', this.buffer.offset, problem);
  }
}
