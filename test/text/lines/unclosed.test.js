import fc from 'fast-check';
import { readLines } from 'lazy-enumerator/node';
import { lines } from 'lazy-enumerator/text';
import { expect, test } from 'vitest';
import { seeded } from '../../support/seeded.js';
import {
  cut,
  cuts,
  encoders,
  hex,
  lineOptions,
  settle,
  splitPlainly,
  textOf,
} from '../../support/text.js';

test('wherever the bytes end, only whole lines are given', () => {
  const property = fc.property(
    textOf([...'ab;é山😀\r\n\n']),
    fc.constantFrom(...Object.keys(encoders)),
    lineOptions,
    cuts,
    (text, encoding, options, lengths) => {
      const bytes = encoders[encoding](text);
      for (let end = 0; end <= bytes.length; end++) {
        const arrived = new TextDecoder(encoding).decode(bytes.subarray(0, end));
        const whole = splitPlainly(`${arrived}x`, options).slice(0, -1);
        const isCut = splitPlainly(arrived, options).length > whole.length;
        const read = (unclosed) =>
          settle(lines(cut(bytes.subarray(0, end), lengths), { ...options, encoding, unclosed }));
        expect(read('drop')).toEqual({ items: whole });
        const error = isCut ? { code: 'ERR_LAZY_UNCLOSED', line: whole.length + 1 } : undefined;
        expect(read('throw')).toEqual({ items: whole, error });
      }
    },
  );
  fc.assert(property, seeded(300));
});

test.each([
  ['a cut character of Shift_JIS', [hex('61 0a 82')], { encoding: 'shift_jis' }, ['a'], undefined],
  ['half a byte-order mark', [hex('ef bb')], {}, [], undefined],
  ['a cut character, replaced', [hex('61 0a c3')], { invalid: 'replace' }, ['a'], undefined],
  ['an invalid byte', [hex('61 0a ff 62')], {}, ['a'], 'ERR_LAZY_ENCODING'],
  ['a cut character before more text', [hex('61 0a c3'), 'b\n'], {}, ['a'], 'ERR_LAZY_ENCODING'],
  ['a line that is too long', ['a\nbb'], { maxLineLength: 1 }, ['a'], 'ERR_LAZY_TOO_LONG'],
])("'drop' with %s", (_, chunks, options, items, code) => {
  const outcome = settle(lines(chunks, { ...options, unclosed: 'drop' }));
  expect([outcome.items, outcome.error?.code]).toEqual([items, code]);
});

test("the error shows the line, and 'keep' still refuses a cut character", async () => {
  await expect(lines(new Blob(['a\n{"id']), { unclosed: 'throw' }).drain()).rejects.toThrow(
    'lines: the input ends inside line 2, which starts "{\\"id"',
  );
  expect(settle(lines(hex('61 c3'), { unclosed: 'keep' })).error.code).toBe('ERR_LAZY_ENCODING');
});

test('the file functions do not take it', () => {
  expect(() => readLines('a.txt', { unclosed: 'drop' })).toThrow("unknown option 'unclosed'");
});
