// The table of states must give exactly the tokens of the regexes.
import fc from 'fast-check';
import { tokenizer } from 'lazy-enumerator/text';
import { afterEach, expect, test, vi } from 'vitest';
import { MAX_STATES, StateTable } from '../../../src/text/tokens/state-table.ts';
import { probe, upTo } from '../../support/probe.js';
import { seeded } from '../../support/seeded.js';
import { cut, cuts, regexes, textOf } from '../../support/text.js';

const tuning = vi.hoisted(() => ({ hotText: 1 }));
vi.mock('../../../src/engine/tuning.ts', async (original) => ({
  ...(await original()),
  get HOT_TEXT() {
    return tuning.hotText;
  },
}));
afterEach(() => vi.restoreAllMocks());

function outcomeWith(hotText, tokens) {
  tuning.hotText = hotText;
  const items = [];
  try {
    for (const token of tokens) items.push(token);
    return { items };
  } catch (error) {
    return { items, error: [error.code, error.message] };
  }
}

/** Counts the tokens that tables cut from now on, and collects those tables. */
function watchTables() {
  const watched = { count: 0, tables: new Set() };
  const { cut } = StateTable.prototype;
  vi.spyOn(StateTable.prototype, 'cut').mockImplementation(function (text, tokens, ...rest) {
    const { length } = tokens;
    const result = cut.call(this, text, tokens, ...rest);
    watched.count += tokens.length - length;
    watched.tables.add(this);
    StateTable.prototype.cut.mockClear();
    return result;
  });
  return watched;
}

const ATOMS = [
  'a',
  'b',
  'A',
  '1',
  '.',
  '\\w',
  '\\W',
  '\\s',
  '[^a]',
  '[a-k]',
  'é',
  '\\u212a',
  '\\x00',
];
const REPEATS = [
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
  '{1,3}',
  '{1,2}?',
  '{2,}',
];
const { source } = fc.letrec((tie) => ({
  term: fc.tuple(
    fc.oneof(
      { maxDepth: 2, depthIdentifier: 'regex' },
      { weight: 3, arbitrary: fc.constantFrom(...ATOMS) },
      tie('source').map((inner) => `(?:${inner})`),
    ),
    fc.constantFrom(...REPEATS),
  ),
  source: fc
    .array(fc.array(tie('term'), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((list) => list.map((terms) => terms.flat().join('')).join('|')),
}));
/** These have no assertions, so the table can follow most of them. */
const plainRegexes = fc
  .tuple(source, fc.constantFrom('', 'i', 's', 'iu', 'gmv', 'y'))
  .filter(([text]) => text.length < 40)
  .map(([text, flags]) => new RegExp(text, flags));

const match = fc.oneof(
  {
    weight: 4,
    arbitrary: fc
      .oneof(plainRegexes, plainRegexes, regexes)
      .filter((regex) => !new RegExp(regex).test('')),
  },
  fc.subarray(['a', 'ab', 'aab', 'b1', '\r\n', 'aé', '😀'], { minLength: 1 }),
);
const rarely = (value) => fc.constantFrom(undefined, undefined, undefined, undefined, value);
const rule = fc.record({
  match,
  skip: rarely(true),
  keywords: rarely({ keyword: ['a', 'ab'] }),
  push: fc.oneof(rarely('inner'), rarely('main')),
  pop: fc.oneof(rarely(true), fc.constant(undefined)),
});
const rules = fc.record({
  x: rule,
  y: rule,
  z: rule,
  other: fc.constantFrom(/[^]/u, /[^]/, /[^1]/),
});
const grammars = fc.tuple(
  rules,
  fc.record({
    modes: fc.record({ inner: rules }),
    unclosed: rarely('throw'),
    maxTokenLength: fc.oneof(rarely(2), rarely(5)),
  }),
);

test('a table gives the tokens and errors of the regexes, however the input is cut', () => {
  const watched = watchTables();
  const texts = fc.array(textOf([...'aaaabbbA1k \n\r\0é😀'], 12), { minLength: 4, maxLength: 8 });
  let tokenCount = 0;
  const property = fc.property(grammars, texts, cuts, (grammar, list, lengths) => {
    const [plain, hot] = [tokenizer(...grammar), tokenizer(...grammar)];
    for (const text of list) {
      const expected = outcomeWith(Infinity, plain(text));
      const ways = [text, cut(text, lengths), text, text, cut(text, [7]), text];
      for (const source of ways) expect(outcomeWith(1, hot(source))).toEqual(expected);
      tokenCount += ways.length * expected.items.length;
    }
  });
  fc.assert(property, seeded(1000));
  expect(watched.count).toBeGreaterThan(tokenCount / 10);
});

test.each([
  ['states that double with each repeat', /[ab]*a[ab]{14};/],
  ['repeats within repeats', /(?:(?:(?:[ab]{1,60}){1,60}){1,60}){1,60}?;/],
  ['a huge count', /[ab]{1,1000000};/],
  ['many strings', upTo(5000).map((n) => `${n.toString(2).replace(/./g, (bit) => 'ab'[bit])};`)],
])('a table stops growing, with %s', (_, word) => {
  const { tables } = watchTables();
  let seed = 1;
  const letter = () => 'ab'[((seed = (seed * 48_271) % 2_147_483_647) >> 8) & 1];
  const text = upTo(5000)
    .map(
      (n) =>
        `${upTo(1 + (n % 25))
          .map(letter)
          .join('')};`,
    )
    .join('');
  const tokensOf = () => tokenizer({ word, other: /[ab]*;/ })(text);
  expect(outcomeWith(1, tokensOf())).toEqual(outcomeWith(Infinity, tokensOf()));
  const [{ steps, rows }] = tables;
  expect(steps.length).toBeLessThanOrEqual(MAX_STATES);
  expect(rows.byteLength).toBeLessThanOrEqual(2 ** 20);
});

test.each([/x(?:|a)?/, /x(?:a??)?/, /x(?:b?|a)*/])('%s skips a round that is empty', (word) => {
  const tokensOf = () => tokenizer({ word, other: /[^]/ })('xa xab '.repeat(20));
  expect(outcomeWith(1, tokensOf())).toEqual(outcomeWith(Infinity, tokensOf()));
});

test('long and short tokens can take turns, and passes can share a table', () => {
  const text = upTo(3000)
    .map((n) => 'x'.repeat(n % 1000 < 500 ? 60 + (n % 9) : 1 + (n % 9)))
    .join('\n');
  const rules = { word: /x+/, space: { match: /\s/, skip: true } };
  const { items } = outcomeWith(Infinity, tokenizer(rules)(text));
  const tokens = tokenizer(rules)(cut(text, [999]));
  expect(outcomeWith(1, tokens.zip(tokens)).items).toEqual(items.map((token) => [token, token]));
});

test('tokens are cut ahead only within a chunk, and a closed cursor gives no more', async () => {
  tuning.hotText = 1;
  const source = probe(['a b c d ', 'e f'], { isAsync: true });
  const cursor = tokenizer({ word: /\w/, space: ' ' })(source).consuming();
  await cursor.advance(6);
  await cursor.close();
  expect([await cursor.read(), source.log]).toEqual([undefined, ['open', 'read', 'close']]);
});
