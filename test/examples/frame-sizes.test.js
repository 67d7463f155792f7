import { frames } from 'lazy-enumerator';
import { expect, test } from 'vitest';
import { contentLength, varint } from '../../examples/bytes/frame-sizes.ts';

const sizesIn = (bytes, format) =>
  frames(
    Array.from(bytes, (byte) => Uint8Array.of(byte)),
    format,
  )
    .map((frame) => frame.length)
    .toArray();
const syntaxError = expect.objectContaining({ code: 'ERR_LAZY_SYNTAX' });

test('a varint has up to five bytes', () => {
  expect(sizesIn([0xac, 0x02, ...new Uint8Array(300), 1, 9], varint)).toEqual([302, 2]);
  expect(() => sizesIn(Array(5).fill(0x80), varint)).toThrow(syntaxError);
});

test('headers have a length, and end within 1 kB', () => {
  const sizesOf = (text) => sizesIn(Buffer.from(text), contentLength);
  expect(sizesOf('Content-Length: 8\r\n\r\n{"id":1}'.repeat(2))).toEqual([29, 29]);
  expect(() => sizesOf('Content-Type: json\r\n\r\n')).toThrow(syntaxError);
  expect(() => sizesOf('x'.repeat(2000))).toThrow(syntaxError);
});
