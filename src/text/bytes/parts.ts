// The three kinds of stream that a byte cursor gives. Each only says where it ends.
import type { ByteBuffer } from '../../support/byte-buffer.js';
import type { LazyError } from '../../support/errors.js';
import { DelimiterSearch } from './delimiter.js';
import { cutShort } from './errors.js';

/** A stretch of the input. Its methods get the count of the bytes of it that have been taken. */
export interface Part {
  /** How many of the buffer's bytes are sure to belong to it. */
  measure(buffer: ByteBuffer, taken: number): number;
  /** If all of it has been taken, this skips its ending, and says so. */
  finish(buffer: ByteBuffer, taken: number): boolean;
  /** The error for an input that ends inside it, unless it may end there. */
  cutShort?(offset: number, taken: number): LazyError;
}

export const countedPart = (length: number): Part => ({
  measure: (buffer, taken) => Math.min(buffer.length, length - taken),
  finish: (_, taken) => taken === length,
  cutShort: (offset, taken) => cutShort('stream', offset, taken, length),
});

export function delimitedPart(delimiter: Uint8Array): Part {
  const search = new DelimiterSearch(delimiter);
  return {
    measure: (buffer) => search.scan(buffer),
    finish(buffer) {
      if (search.isFound) buffer.skip(delimiter.length);
      return search.isFound;
    },
    cutShort: (offset, taken) => cutShort('streamUntil', offset, taken, delimiter),
  };
}

export const REMAINDER: Part = { measure: (buffer) => buffer.length, finish: () => false };
