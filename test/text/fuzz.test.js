// However the input is cut, the results are those of the whole. `npm run fuzz` runs these for longer.
import { TextDecoder as StandardDecoder } from '@exodus/bytes/encoding.js';
import fc from 'fast-check';
import { decode, lines, matchAll, replaceAll, tokenizer } from 'lazy-enumerator/text';
import { expect, onTestFinished, test, vi } from 'vitest';
import { probe } from '../support/probe.js';
import { seeded } from '../support/seeded.js';
import {
  cut,
  cuts,
  encoders,
  globalCopy,
  itemsUntilIdle,
  joinWhole,
  largeCases,
  lineOptions,
  longCaptureCases,
  regexes,
  settle,
  splitPlainly,
  subject,
  textOf,
} from '../support/text.js';

const joined = ({ items, error }) => ({ text: joinWhole(items), error });

/** V8 tries a `u` pattern in the middle of a surrogate pair, which ECMAScript does not. */
const matchesInsidePair = (text, regex) =>
  /[uv]/.test(regex.flags) &&
  [...text.matchAll(globalCopy(regex))].some(({ index }) =>
    /[\udc00-\udfff]/.test(text[index] ?? ''),
  );

test('lines are those of a plain split', () => {
  const text = textOf(['a', 'b', ';', '\n', '\r', '\r\n', 'é', '上', '😀', '\u2028']);
  const overlapping = fc.constantFrom(
    { separator: 'aa' },
    { separator: '\n\n', keepEnds: true },
    { separator: 'aba' },
  );
  const form = fc.constantFrom('string', ...Object.keys(encoders));
  const property = fc.property(
    text,
    fc.oneof(lineOptions, lineOptions, overlapping),
    form,
    cuts,
    (whole, options, encoding, lengths) => {
      const source = encoding === 'string' ? whole : encoders[encoding](`\ufeff${whole}`);
      expect(lines(cut(source, lengths), options).toArray()).toEqual(splitPlainly(whole, options));
    },
  );
  fc.assert(property, seeded(3000));
});

test('decoded text comes in whole characters', () => {
  const encodings = fc.constantFrom(...Object.keys(encoders));
  const property = fc.property(subject, encodings, cuts, (text, encoding, lengths) => {
    for (const source of [text, encoders[encoding](text)])
      expect(joinWhole(decode(cut(source, lengths), { encoding }))).toBe(text);
  });
  fc.assert(property, seeded(500));
});

test('any bytes decode as the standard has them, with errors in one place', () => {
  const bytes = fc.array(
    fc.constantFrom(
      0,
      10,
      13,
      0x39,
      0x41,
      0x80,
      0x8f,
      0x82,
      0xa0,
      0xa9,
      0xbd,
      0xbf,
      0xc3,
      0xd8,
      0xdc,
      0xe2,
      0xed,
      0xef,
      0xf0,
      0xf4,
    ),
    { maxLength: 24 },
  );
  const encodings = fc.constantFrom(
    'utf-8',
    'utf-16le',
    'utf-16be',
    'shift_jis',
    'euc-kr',
    'euc-jp',
    'gb18030',
  );
  const property = fc.property(bytes, encodings, cuts, (list, encoding, lengths) => {
    const whole = Uint8Array.from(list);
    const [strict, lenient] = [{ encoding }, { encoding, invalid: 'replace' }];
    const outcome = joined(settle(decode(whole, strict)));
    expect(joined(settle(decode(cut(whole, lengths), strict)))).toEqual(outcome);
    expect(settle(lines(cut(whole, lengths), { encoding, maxLineLength: 4 }))).toEqual(
      settle(lines(whole, { encoding, maxLineLength: 4 })),
    );

    const standard = new StandardDecoder(encoding, { fatal: true });
    expect(outcome.text).toBe(standard.decode(whole.subarray(0, outcome.error?.offset)));
    // Node lacks some codes of these two.
    if (outcome.error && !['shift_jis', 'euc-kr'].includes(encoding))
      expect(() => standard.decode(whole)).toThrow();

    // After an invalid byte of a legacy encoding, runtimes differ in where they go on.
    const isExact = encoding.startsWith('utf-') || !outcome.error;
    expect(joinWhole(decode(cut(whole, lengths), lenient))).toBe(
      isExact ? new StandardDecoder(encoding).decode(whole) : decode(whole, lenient).join(''),
    );
  });
  fc.assert(property, seeded(3000));
});

test('replaceAll is the native method', () => {
  const replacements = fc.constantFrom(
    '<$&|$1|$2>',
    '',
    '$&',
    (match) => match,
    (...args) => JSON.stringify(args.slice(0, args.findIndex(Number.isInteger) + 1)),
  );
  const property = fc.property(
    regexes,
    fc.array(subject, { minLength: 4, maxLength: 4 }),
    cuts,
    replacements,
    (regex, texts, lengths, replacement) => {
      for (const text of texts.filter((text) => !matchesInsidePair(text, regex))) {
        const expected = text.replaceAll(globalCopy(regex), replacement);
        for (const source of [text, cut(text, lengths), cut(text, [1])]) {
          expect(joinWhole(replaceAll(source, regex, replacement))).toBe(expected);
        }
      }
    },
  );
  fc.assert(property, seeded(3000));
});

test('replaceAll of a string is the native method', () => {
  const property = fc.property(
    subject,
    textOf(['a', 'b', '\0', '😀', '\ude00'], 3),
    cuts,
    (text, search, lengths) => {
      expect(joinWhole(replaceAll(cut(text, lengths), search, '$&'))).toBe(
        text.replaceAll(search, () => '$&'),
      );
    },
  );
  fc.assert(property, seeded(1000));
});

function positionIn(text, offset) {
  const ends = [...text.matchAll(/\r\n|\n|\r/g)]
    .map((end) => end.index + end[0].length)
    .filter((end) => end <= offset);
  return { offset, line: ends.length + 1, column: offset - (ends.at(-1) ?? 0) + 1 };
}

const matchNatively = (text, regex) =>
  Array.from(text.matchAll(globalCopy(regex)), (match) => ({
    text: match[0],
    captures: match.slice(1),
    groups: match.groups,
    ...positionIn(text, match.index),
  }));

test('matchAll is the native method', () => {
  const variants = fc.constantFrom(
    (regex) => regex,
    (regex) => new RegExp(regex, `${regex.flags}y`),
    (regex) => new RegExp(`(?<all>${regex.source})`, regex.flags),
  );
  const texts = fc.array(subject, { minLength: 4, maxLength: 4 });
  const property = fc.property(regexes, variants, texts, cuts, (base, vary, texts, lengths) => {
    const regex = vary(base);
    for (const text of texts.filter((text) => !matchesInsidePair(text, regex))) {
      const expected = matchNatively(text, regex);
      for (const source of [text, cut(text, lengths), cut(text, [1])]) {
        expect(matchAll(source, regex).toArray()).toEqual(expected);
      }
    }
  });
  fc.assert(property, seeded(2000));
});

test('a backreference to a long capture gives the native matches', () => {
  const property = fc.property(longCaptureCases, cuts, ({ regex, text }, lengths) => {
    fc.pre(!matchesInsidePair(text, regex));
    expect(matchAll(cut(text, lengths), regex).toArray()).toEqual(matchNatively(text, regex));
  });
  fc.assert(property, seeded(300));
});

function lexPlainly(rules, text) {
  const items = [];
  for (let offset = 0; offset < text.length; offset += items.at(-1).text.length) {
    const where = positionIn(text, offset);
    const matchOf = (rule) =>
      typeof rule === 'string'
        ? text.startsWith(rule, offset) && [rule]
        : Object.assign(new RegExp(rule, `${rule.flags}y`), { lastIndex: offset }).exec(text);
    const type = Object.keys(rules).find((name) => matchOf(rules[name]));
    if (!type) return { items, error: { code: 'ERR_LAZY_SYNTAX', ...where } };
    if (!matchOf(rules[type])[0]) return { items, error: { code: 'TypeError' } };
    items.push({ type, text: matchOf(rules[type])[0], ...where });
  }
  return { items };
}

test('tokens are those of lexing the whole string', () => {
  const rule = fc.oneof(
    regexes.filter((regex) => !regex.test('')),
    fc.constantFrom('aa', 'ab', '\r\n', 'a\0'),
  );
  const ruleSets = fc.record({
    first: rule,
    second: rule,
    other: fc.constantFrom(/[^]/u, /[^1]/u),
  });
  const property = fc.property(ruleSets, subject, cuts, (rules, text, lengths) => {
    const expected = lexPlainly(rules, text);
    // A rule without `u` can split a pair, and what a `u` rule then sees is up to the engine.
    fc.pre(expected.items.every((token) => token.text.isWellFormed()));
    const tokenize = tokenizer(rules);
    for (const source of [text, cut(text, lengths), cut(text, [1])])
      expect(settle(tokenize(source))).toEqual(expected);
  });
  fc.assert(property, seeded(2000));
});

test('a large pattern gives the native results too', () => {
  const lengths = fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 1, maxLength: 4 });
  const property = fc.property(largeCases, lengths, ({ regex, text }, lengths) => {
    fc.pre(!matchesInsidePair(text, regex));
    const rules = { regex, other: /[^]/u };
    const tokens = lexPlainly(rules, text);
    const matches = matchNatively(text, regex);
    const canLex = !regex.test('') && tokens.items.every((token) => token.text.isWellFormed());
    for (const source of [text, [text], cut(text, lengths), cut(text, [1])]) {
      expect(joinWhole(replaceAll(source, regex, '<$&|$1>'))).toBe(
        text.replaceAll(globalCopy(regex), '<$&|$1>'),
      );
      expect(matchAll(source, regex).toArray()).toEqual(matches);
      if (canLex) expect(settle(tokenizer(rules)(source))).toEqual(tokens);
    }
  });
  fc.assert(property, seeded(300));
});

test('a source that goes idle gives all that one chunk of its text decides', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const readers = fc.constantFrom(
    (source, regex) => matchAll(source, regex),
    (source, regex) => replaceAll(source, regex, '<$&>'),
    (source, regex) => tokenizer({ regex, other: /_+|[^]/u })(source),
  );
  // A repeated group in a lookbehind can take exponential time over the long start, even natively.
  const tame = regexes.filter(({ source }) => !/\(\?<.*\)[*+{]/.test(source));
  const cases = fc.oneof(
    { weight: 4, arbitrary: fc.record({ regex: tame, text: subject }) },
    largeCases,
  );
  const property = fc.asyncProperty(
    readers,
    cases,
    cuts,
    async (read, { regex, text }, lengths) => {
      // The match is long already when the text arrives, so its chunks are not scanned one by one.
      const start = '_'.repeat(5000);
      const long = new RegExp(`^_+(?!_)(?:${regex.source})`, regex.flags);
      // A failure flushes what is decided and nothing else.
      const decided = settle(read(probe([start + text], { error: new Error() }), long)).items;
      const live = probe([start, ...cut(text, lengths)], { isAsync: true, stall: true });
      const flatten = (items) => (typeof items[0] === 'string' ? items.join('') : items);
      expect(flatten(await itemsUntilIdle(read(live, long)))).toEqual(flatten(decided));
    },
  );
  await fc.assert(property, seeded(500));
});

test('limits and upstream errors do not depend on the cuts either', () => {
  const longText = fc
    .array(fc.tuple(subject, fc.nat(30)), { maxLength: 3 })
    .map((parts) => parts.map(([text, n]) => text + 'a'.repeat(n)).join(''));
  const simple = regexes.filter(
    (regex) => !/\)[*+{]/.test(regex.source) && !regex.test('') && regex.source.length < 30,
  );
  const property = fc.property(
    simple,
    longText,
    cuts,
    fc.integer({ min: 1, max: 8 }),
    fc.boolean(),
    (regex, text, lengths, limit, isBroken) => {
      fc.pre(!matchesInsidePair(text, regex));
      const whole = isBroken ? Buffer.concat([Buffer.from(`--${text}`), Buffer.of(0xff)]) : text;
      const tokenize = tokenizer({ regex, other: /[^]/u }, { maxTokenLength: limit });
      const replace = (source) =>
        joined(settle(replaceAll(source, regex, '<$&>', { maxMatchLength: limit })));
      expect(settle(tokenize(cut(whole, lengths)))).toEqual(settle(tokenize(whole)));
      const match = (source) => settle(matchAll(source, regex, { maxMatchLength: limit }));
      expect(match(cut(whole, lengths))).toEqual(match(whole));
      expect(replace(cut(whole, lengths))).toEqual(replace(whole));
    },
  );
  fc.assert(property, seeded(1000));
});
