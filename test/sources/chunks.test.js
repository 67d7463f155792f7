import { frames } from 'lazy-enumerator';
import {
  byteCursor,
  decode,
  jsonLines,
  lines,
  matchAll,
  replaceAll,
  tokenizer,
} from 'lazy-enumerator/text';
import { expect, test } from 'vitest';

const READERS = {
  frames: (chunks) => frames(chunks, { size: 1 }).drain(),
  byteCursor: (chunks) => byteCursor(chunks).isEmpty(),
  decode: (chunks) => decode(chunks).drain(),
  lines: (chunks) => lines(chunks).drain(),
  jsonLines: (chunks) => jsonLines(chunks).drain(),
  matchAll: (chunks) => matchAll(chunks, /a/g).drain(),
  replaceAll: (chunks) => replaceAll(chunks, 'a', 'b').drain(),
  tokenizer: (chunks) => tokenizer({ a: 'a' })(chunks).drain(),
};

test.each(Object.entries(READERS))(
  '%s says to wrap an ArrayBuffer, and nothing else',
  (_, read) => {
    for (const chunk of [new ArrayBuffer(1), new SharedArrayBuffer(1)]) {
      expect(() => read([chunk])).toThrow(
        ': each chunk must be a Uint8Array (wrap each ArrayBuffer, as in new Uint8Array(chunk)), got',
      );
    }
    expect(() => read([5])).toThrow(/a Uint8Array( \(do not decode the source\))?, got 5$/);
  },
);
