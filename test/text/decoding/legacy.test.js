// The runtime's decoders, against the WHATWG standard.
import { TextDecoder as StandardDecoder } from '@exodus/bytes/encoding.js';
import { decode, lines } from 'lazy-enumerator/text';
import { expect, test } from 'vitest';
import { outcomeOf, upTo } from '../../support/probe.js';
import { cut, hex } from '../../support/text.js';

const SINGLE_BYTE = [
  ...[2, 3, 4, 5, 6, 7, 8, '8-i', 10, 13, 14, 15].map((part) => `iso-8859-${part}`),
  ...[874, ...upTo(9).map((n) => 1250 + n)].map((page) => `windows-${page}`),
  ...['ibm866', 'koi8-r', 'koi8-u', 'macintosh', 'x-mac-cyrillic'],
];
const NAMES_THE_CURE = /this runtime's TextDecoder lacks.*lazy-enumerator\/node/;

const BYTES = upTo(256).map((byte) => Uint8Array.of(byte));
const PAIRS = upTo(0x7e00).map((n) => Uint8Array.of(0x81 + (n >> 8), n & 0xff));

/** Each code that the standard defines, with its text. */
function validCodes(encoding, codes) {
  const standard = new StandardDecoder(encoding);
  return codes
    .map((code) => ({ code, text: standard.decode(code) }))
    .filter(({ text }) => !text.includes('\ufffd'));
}

function isRightOrExplained({ code, text }, encoding) {
  try {
    return decode(code, { encoding }).join('') === text;
  } catch (error) {
    return NAMES_THE_CURE.test(error.message);
  }
}

test.each([
  ...SINGLE_BYTE.map((encoding) => [encoding, BYTES]),
  ...['big5', 'euc-jp', 'euc-kr', 'gb18030', 'gbk', 'shift_jis'].map((encoding) => [
    encoding,
    [...BYTES, ...PAIRS],
  ]),
])('each code of %s gives its text, or an error that names the cure', (encoding, codes) => {
  expect(validCodes(encoding, codes).filter((each) => !isRightOrExplained(each, encoding))).toEqual(
    [],
  );
});

test.each([
  ['cp949', 'c7d1', '한'],
  ['big5', 'a4a4 f9fe', '中\uffed'],
  ['gbk', 'a2e3 9439fc36', '€😀'],
  ['shift_jis', '1a1c7f 93fa', '\x1a\x1c\x7f日'],
  ['koi8-u', 'aebe', 'ўЎ'],
])('%s reads %s as %j', (encoding, bytes, text) => {
  for (const invalid of ['throw', 'replace'])
    expect(decode(cut(hex(bytes), [1]), { encoding, invalid }).join('')).toBe(text);
});

test.each([
  ['cp949', '8c63'],
  ['big5', '8740'],
])('in %s, the code %s that Node lacks is refused in its place', async (encoding, code) => {
  const bytes = hex(`61 0a 62 ${code} 0a`);
  for (const source of [bytes, cut(bytes, [1])]) {
    expect(await outcomeOf(lines(source, { encoding }))).toMatchObject({
      items: ['a'],
      error: {
        code: 'ERR_LAZY_ENCODING',
        offset: 3,
        line: 2,
        message: expect.stringMatching(NAMES_THE_CURE),
      },
    });
    expect(decode(source, { encoding, invalid: 'replace' }).join('')).toMatch(/^a\nb\ufffd/);
  }
});

test.each([
  ['euc-jp', '82'],
  ['windows-874', 'db'],
  ['windows-1253', 'aa'],
])('in %s, the byte %s is invalid', (encoding, byte) => {
  expect(() => decode(hex(byte), { encoding }).join('')).toThrow(`is not valid ${encoding}`);
});
