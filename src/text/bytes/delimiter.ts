// The search for a delimiter in bytes that are still arriving. It is Knuth, Morris and Pratt's,
// which never goes back, and so is linear. Between partial matches it leaps, as Horspool's does.
import type { ByteBuffer } from '../../support/byte-buffer.js';

/** For a shorter delimiter, leaping would not repay the cost of its table. */
const SHORTEST_TO_LEAP = 8;
/** The table has one byte for each leap. */
const LONGEST_LEAP = 255;

/** For each length of a partial match, the longest shorter match that ends at the same byte. */
function fallbacksOf(delimiter: Uint8Array): number[] {
  const fallbacks = [0, 0];
  for (let index = 1, matched = 0; index < delimiter.length - 1; index++) {
    while (matched > 0 && delimiter[index] !== delimiter[matched]) matched = fallbacks[matched]!;
    if (delimiter[index] === delimiter[matched]) matched++;
    fallbacks.push(matched);
  }
  return fallbacks;
}

/** For each byte where a match would end, how much further the next possible match is. */
function leapsOf(delimiter: Uint8Array): Uint8Array {
  const longest = Math.min(delimiter.length, LONGEST_LEAP);
  const leaps = new Uint8Array(256).fill(longest);
  for (let leap = longest - 1; leap >= 0; leap--) {
    leaps[delimiter[delimiter.length - 1 - leap]!] = leap;
  }
  return leaps;
}

/** One search, for the first match. Each scan goes on where the last one stopped. */
export class DelimiterSearch {
  /** The offset in the stream up to which it has looked. */
  private reached = 0;
  /** How many bytes of the delimiter end there. */
  private matched = 0;
  private readonly fallbacks: number[];
  private readonly leaps: Uint8Array | undefined;

  constructor(readonly delimiter: Uint8Array) {
    this.fallbacks = fallbacksOf(delimiter);
    this.leaps = delimiter.length >= SHORTEST_TO_LEAP ? leapsOf(delimiter) : undefined;
  }

  get isFound(): boolean {
    return this.matched === this.delimiter.length;
  }

  /** How many of the buffer's bytes are sure to lie before the delimiter. It may stop past `limit`. */
  scan(buffer: ByteBuffer, limit = Infinity): number {
    const { delimiter, fallbacks } = this;
    const bytes = buffer.peek(Math.min(buffer.length, limit + delimiter.length));
    let at = Math.max(0, this.reached - buffer.offset);
    let { matched } = this;
    while (matched < delimiter.length) {
      if (matched === 0) at = this.nextCandidate(bytes, at);
      if (at >= bytes.length) break;
      const byte = bytes[at++];
      while (matched > 0 && byte !== delimiter[matched]) matched = fallbacks[matched]!;
      if (byte === delimiter[matched]) matched++;
    }
    this.reached = buffer.offset + at;
    this.matched = matched;
    return at - matched;
  }

  /** Passes over the bytes where no match can start, not even one that more bytes would complete. */
  private nextCandidate(bytes: Uint8Array, from: number): number {
    const { delimiter, leaps } = this;
    const { length } = bytes;
    let at = from;
    if (leaps) {
      const last = delimiter.length - 1;
      while (at + last < length) {
        const leap = leaps[bytes[at + last]!]!;
        if (leap === 0) return at;
        at += leap;
      }
    }
    const first = delimiter[0];
    while (at < length && bytes[at] !== first) at++;
    return at;
  }
}
