// A rotation, a truncation or a full disk can cut a file in the middle of a character.
import { type Codec, MULTI_BYTE } from '../../text/decoding/codecs.js';
import type { Decoding } from '../../text/decoding/encoding.js';

export const REPLACEMENT = '\ufffd';

function countLeading(bytes: Uint8Array, test: (byte: number) => boolean): number {
  const index = bytes.findIndex((byte) => !test(byte));
  return index < 0 ? bytes.length : index;
}

/** How many of the first bytes cannot be trusted, if the text may begin inside a character. */
export function cutStartLength(bytes: Uint8Array, encoding: string): number {
  if (encoding === 'utf-8') return countLeading(bytes, (byte) => (byte & 0xc0) === 0x80);
  // These have no way to tell a first byte from a later one, until a space or a line end comes.
  if (MULTI_BYTE.includes(encoding)) return countLeading(bytes, (byte) => byte >= 0x30);
  if (!encoding.startsWith('utf-16') || bytes.length < 2) return 0;
  const isLowSurrogate = (bytes[encoding === 'utf-16le' ? 1 : 0]! & 0xfc) === 0xdc;
  return isLowSurrogate ? 2 : 0;
}

function forgivingStart(strict: Codec, lenient: Codec, encoding: string): Codec {
  let isAtStart = true;
  return (bytes, isLast) => {
    if (!isAtStart) return strict(bytes, isLast);
    const length = cutStartLength(bytes, encoding);
    isAtStart = length === bytes.length;
    const start = lenient(bytes.subarray(0, length), isLast || !isAtStart).text;
    const { text, invalidAt } = strict(bytes.subarray(length), isLast);
    return {
      text: start + text,
      invalidAt: invalidAt === undefined ? undefined : length + invalidAt,
    };
  };
}

const forgivingEnd =
  (codec: Codec): Codec =>
  (bytes, isLast) => {
    const decoded = codec(bytes, false);
    if (!isLast || decoded.invalidAt !== undefined) return decoded;
    const { text, invalidAt } = codec(bytes.subarray(0, 0), true);
    return { text: decoded.text + (invalidAt === undefined ? text : REPLACEMENT) };
  };

/** The same decoding, except that part of a character at either end of the bytes gives U+FFFD. */
export function forgivingCuts(decoding: Decoding): Decoding {
  const { codecFor, isFatal } = decoding;
  if (!isFatal) return decoding;
  return {
    ...decoding,
    codecFor: (encoding) =>
      forgivingEnd(forgivingStart(codecFor(encoding, true), codecFor(encoding, false), encoding)),
  };
}
