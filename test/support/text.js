import fc from 'fast-check';
import { expect, vi } from 'vitest';

/** Ways to cut a string or bytes: a list of chunk lengths, used round and round. */
export const cuts = fc
  .array(fc.nat(5), { minLength: 1, maxLength: 6 })
  .filter((lengths) => lengths.some(Boolean));

export function cut(whole, lengths) {
  const chunks = [];
  for (let at = 0, index = 0; at < whole.length; index++) {
    chunks.push(whole.slice(at, (at += lengths[index % lengths.length])));
  }
  return chunks;
}

export const textOf = (units, maxLength = 14) =>
  fc.array(fc.constantFrom(...units), { maxLength, size: 'max' }).map((parts) => parts.join(''));

export const hex = (digits) => new Uint8Array(Buffer.from(digits.replaceAll(' ', ''), 'hex'));

export const encoders = {
  'utf-8': (text) => Buffer.from(text),
  'utf-16le': (text) => Buffer.from(text, 'utf16le'),
  'utf-16be': (text) => Buffer.from(text, 'utf16le').swap16(),
};

export const lineOptions = fc.record(
  {
    separator: fc.constantFrom('\n', ';', 'ab', '\r\n', '😀'),
    splitOnCr: fc.boolean(),
    keepEnds: fc.boolean(),
  },
  { requiredKeys: [] },
);

/** What `lines` must give, by a plain split. */
export function splitPlainly(text, { separator, splitOnCr = true, keepEnds } = {}) {
  const parts = text.split(new RegExp(`(${separator ?? (splitOnCr ? '\r\n|\n|\r' : '\r\n|\n')})`));
  if (parts.at(-1) === '') parts.pop();
  return parts.flatMap((part, index) =>
    index % 2 ? [] : part + ((keepEnds && parts[index + 1]) || ''),
  );
}

/** The items of a sync chain, and what identifies the error after them. */
export function settle(chain) {
  const items = [];
  try {
    for (const item of chain) items.push(item);
    return { items };
  } catch ({ name, code = name, offset, line, column }) {
    return { items, error: { code, offset, line, column } };
  }
}

/** The items that a stalled async chain gives within two seconds of fake time. */
export async function itemsUntilIdle(chain) {
  const items = [];
  void chain.forEach((item) => void items.push(item));
  await vi.advanceTimersByTimeAsync(2000);
  return items;
}

export const subject = textOf(
  ['a', 'a', 'a', 'b', 'b', 'A', '1', ' ', '\n', '\r', '\0', 'é', '😀'],
  10,
);

/** Joins the pieces of a text, and checks that none ends inside a surrogate pair. */
export function joinWhole(pieces) {
  const list = [...pieces];
  const text = list.join('');
  expect(list.flatMap((piece) => [...piece])).toEqual([...text]);
  return text;
}

// V8 misreads an astral character right after a forward reference, so that one is in a group.
const ATOMS = [
  'a',
  'a',
  'b',
  'A',
  '1',
  ' ',
  '\\n',
  '\\0',
  '(?:😀)',
  '.',
  '\\w',
  '\\s',
  '\\D',
  '[ab]',
  '[^a]',
  '[\\s\\S]',
];
const QUANTIFIERS = [
  '',
  '',
  '',
  '*',
  '+',
  '?',
  '*?',
  '+?',
  '??',
  '{2}',
  '{0}',
  '{1,2}',
  '{2,}',
  '{0,2}?',
];

/** Inline modifiers, where the runtime has them. */
export const MODIFIERS = ['(?i:', '(?-i:', '(?s:', '(?m:', '(?is-m:'].filter((open) =>
  tryRegExp(`${open})`),
);

const { alternatives } = fc.letrec((tie) => ({
  term: fc.oneof(
    { maxDepth: 2, depthIdentifier: 'regex' },
    { weight: 8, arbitrary: fc.tuple(fc.constantFrom(...ATOMS), fc.constantFrom(...QUANTIFIERS)) },
    { weight: 2, arbitrary: fc.tuple(fc.constantFrom('^', '$', '\\b', '\\B')) },
    {
      weight: 2,
      arbitrary: fc.tuple(
        fc.constantFrom('\\1', '\\2', '[\\q{ab|aab}1]'),
        fc.constantFrom('', '', '+', '?'),
      ),
    },
    {
      weight: 3,
      arbitrary: fc.tuple(
        fc.constantFrom('(', '(', '(', '(', '(?:', '(?:', ...MODIFIERS),
        tie('alternatives'),
        fc.constant(')'),
        fc.constantFrom(...QUANTIFIERS),
      ),
    },
    {
      weight: 2,
      arbitrary: fc.tuple(
        fc.constantFrom('(?=', '(?!', '(?<=', '(?<!'),
        tie('alternatives'),
        fc.constant(')'),
      ),
    },
  ),
  alternatives: fc
    .array(fc.array(tie('term'), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((list) => list.map((terms) => terms.flat().join('')).join('|')),
}));

function tryRegExp(source, flags) {
  try {
    return new RegExp(source, flags);
  } catch {
    return undefined;
  }
}

const flags = fc
  .tuple(fc.subarray(['i', 'm', 's']), fc.constantFrom('', '', 'u', 'v'))
  .map(([letters, unicode]) => letters.join('') + unicode);

export const regexes = fc
  .tuple(alternatives, flags)
  .map((parts) => tryRegExp(...parts))
  .filter((regex) => regex?.source.length < 48);

const UNBOUNDED_GROUPS = [
  '(\\w+)',
  '(\\S*)',
  '(.+?)',
  '(a+b?)',
  '([ab]+ )',
  '(?<=(a+))',
  '(?=(\\w+))',
];
const longRun = fc.tuple(fc.constantFrom(...'aaA😀'), fc.integer({ min: 28, max: 40 }), subject);

/** A regex with a backreference, and a text in which long captures recur, whole or in part. */
export const longCaptureCases = fc
  .record({
    group: fc.constantFrom(...UNBOUNDED_GROUPS),
    rest: fc.constantFrom(' \\1', '\\1', 'b[^]*?\\1', ' (?!\\1)', '\\b.?\\1+1'),
    flags,
    runs: fc.array(longRun, { minLength: 1, maxLength: 2 }),
    picks: fc.array(fc.tuple(fc.nat(1), fc.constantFrom('', ' ', 'b')), { maxLength: 4 }),
  })
  .map(({ group, rest, flags, runs, picks }) => {
    const words = runs.map(([letter, count, tail]) => letter.repeat(count) + tail);
    const text = picks.map(([pick, gap]) => words[pick % words.length] + gap).join('');
    return { regex: new RegExp(group + rest, flags), text };
  });

// No Kelvin sign: V8 itself gets /\u212aa|\u212ab|k/i wrong.
const LETTERS = [...'aaabbA \0😀éÉ'];
const word = fc.array(fc.constantFrom(...LETTERS), { minLength: 1, maxLength: 5 });
const listEntry = fc.oneof(
  { weight: 12, arbitrary: word.map((letters) => letters.join('')) },
  fc.constantFrom('a\\w', 'ab?', '[ab]b', '(a)b', 'b\\b', 'b+ ', 'a(?!b)', 'a[^]*?1'),
);
const longWord = fc
  .array(fc.constantFrom(...'aab😀'), { minLength: 65, maxLength: 140 })
  .map((letters) => letters.join(''));

/** A regex with a word list and a long word in it, and a text that has those words, whole or cut short. */
export const largeCases = fc
  .record({
    list: fc.array(listEntry, { minLength: 40, maxLength: 60 }),
    long: longWord,
    frame: fc.constantFrom(
      ...['(?:#)', '\\b(#)\\b', '(?:#)\\w*', '(?:#){2}', '\\s*(?:#)$', '(#) \\1', '(?:#).*?1'],
      ...['(?=(#))', '(?!#)[^]', '(?<=#)a', '(?:#)\\s+\\S+'],
    ),
    flags,
    parts: fc.array(fc.oneof(subject, textOf(LETTERS), fc.nat(400)), {
      maxLength: 12,
      size: 'max',
    }),
  })
  .map(({ list, long, frame, flags, parts }) => ({
    regex: new RegExp(frame.replace('#', [long, ...list].join('|')), flags),
    text: parts
      .map((part) => (typeof part === 'string' ? part : [...long].slice(0, part).join('')))
      .join(''),
  }));

/**
 * A global copy for the native `replaceAll`. Being a subclass, it takes the specified path through
 * `exec`. V8's shortcut leaks captures from one match into the next, as in /(a*)^|\1/g.
 */
export const globalCopy = (regex) =>
  Object.defineProperties(new (class extends RegExp {})(regex, `${regex.flags}g`), {
    // On that path, Node 20 steps by code point only if it sees `unicode`, and else loops for ever.
    unicode: { value: /[uv]/.test(regex.flags) },
    flags: { value: `${regex.flags}g` },
  });
