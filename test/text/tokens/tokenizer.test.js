import { Lazy } from 'lazy-enumerator';
import { tokenizer } from 'lazy-enumerator/text';
import { expect, test, vi } from 'vitest';
import { code, outcomeOf, probe } from '../../support/probe.js';

const tokenize = tokenizer(
  {
    space: { match: /\s+/, skip: true },
    comment: /\/\*[^]*?\*\//,
    number: /\d+(?:\.\d+)?/,
    name: { match: /[a-z]+/i, keywords: { keyword: ['if', 'else'] } },
    operator: ['=', '==', '.', '/', ';'],
    raw: /(['`]).*?\1/,
    quote: { match: '"', push: 'string' },
    close: { match: '}', pop: true },
  },
  {
    modes: {
      string: {
        text: /[^"{]+/,
        open: { match: '{', push: 'main' },
        endQuote: { match: '"', pop: true },
      },
    },
  },
);
const shown = (source) =>
  tokenize(source)
    .map(({ type, text }) => `${type}:${text}`)
    .join(' ');

test('rules, keywords and nested modes', () => {
  expect(shown('if Iffy=="a {b} c"')).toBe(
    'keyword:if name:Iffy operator:== quote:" text:a  open:{ name:b close:} text: c endQuote:"',
  );
});

test.each([
  [['1.', '5'], 'number:1.5'],
  [['1.', 'a'], 'number:1 operator:. name:a'],
  [['=', '='], 'operator:=='],
  [['/* a', ' */'], 'comment:/* a */'],
])('the chunks %j', (chunks, tokens) => expect(shown(chunks)).toBe(tokens));

test.each([';', '==', '/* a */', "'a`b'", '1 ', '"'])(
  'the first token of %j is given without reading on',
  (chunk) => {
    const source = probe([chunk, 'more']);
    expect([tokenize(source).first().text, source.reads]).toEqual([chunk.trim(), 1]);
  },
);

test.each([
  [true, 'keyword:select keyword:SELECT keyword:From keyword:ÉTÉ name:Selected'],
  [false, 'keyword:select name:SELECT name:From name:ÉTÉ name:Selected'],
])('with ignoreKeywordCase: %s', (ignoreKeywordCase, expected) => {
  const keywords = { keyword: ['select', 'FROM', 'été'], later: 'Select' };
  const sql = tokenizer({
    space: { match: ' ', skip: true },
    name: { match: /\p{L}+/u, keywords, ignoreKeywordCase },
  });
  const tokens = sql(['select SEL', 'ECT From ÉTÉ Selected']);
  expect(tokens.map(({ type, text }) => `${type}:${text}`).join(' ')).toBe(expected);
});

test('positions count UTF-16 units, and lines as `lines` does', () => {
  expect(
    tokenize(Buffer.from('a\r\n"😀"\rb'))
      .map(({ offset, line, column }) => `${offset}:${line}:${column}`)
      .join(' '),
  ).toBe('0:1:1 3:2:1 4:2:2 6:2:4 8:3:1');
});

test('a syntax error says where, after the tokens ahead of it', async () => {
  expect(await outcomeOf(tokenize('a\n  😀'))).toMatchObject({
    items: [{ text: 'a' }],
    error: {
      code: 'ERR_LAZY_SYNTAX',
      offset: 4,
      line: 2,
      column: 3,
      message: 'No rule matches "😀" at line 2, column 3',
    },
  });
  expect(() => shown('}')).toThrow('Rule "close" has no mode to pop at line 1, column 1');
});

const nesting = (unclosed) =>
  tokenizer(
    {
      text: /[^()<]+/,
      open: { match: '(', push: 'main' },
      close: { match: ')', pop: true },
      tag: { match: '<', push: 'tag', skip: true },
    },
    { modes: { tag: { name: /\w+/, body: { match: '>', pop: true, push: 'main' } } }, unclosed },
  );

test.each([
  ['a\n (b\r\nc', 'main', { offset: 3, line: 2, column: 2 }],
  ['(a(b)c', 'main', { offset: 0, line: 1, column: 1 }],
  ['((', 'main', { offset: 1, line: 1, column: 2 }],
  ['a<', 'tag', { offset: 1, line: 1, column: 2 }],
  ['<b>c', 'main', { offset: 2, line: 1, column: 3 }],
])('%j ends inside the mode %s', async (text, mode, where) => {
  const items = nesting(undefined)(text).toArray();
  const message = `The input ends inside the mode "${mode}", which starts at line ${where.line}, column ${where.column}`;
  for (const source of [text, [...text], Lazy.from(text).toAsync()]) {
    expect(await outcomeOf(nesting('throw')(source))).toMatchObject({
      items,
      error: { code: 'ERR_LAZY_UNCLOSED', message, ...where },
    });
  }
});

test('closed modes, an early end and a failed source are not unclosed', async () => {
  const strict = nesting('throw');
  expect([strict('').count(), strict('(a<b>))').count(), strict('(a').first().type]).toEqual([
    0,
    6,
    'open',
  ]);
  const error = new Error('Cut off');
  expect((await outcomeOf(strict(probe(['(a'], { error })))).error).toBe(error);
});

test('a rule that matches nothing is refused when built, or when it first does', () => {
  expect(() => tokenizer({ digits: /\d*/ })).toThrow('rule "digits" matches the empty string');
  expect(() => tokenizer({ edge: /\b/ })('a').first()).toThrow(
    'rule "edge" matches the empty string at line 1, column 1',
  );
});

test.each([
  [{}],
  [null],
  [{ a: 1 }],
  [{ a: [] }],
  [{ a: { match: 'a', push: 'nowhere' } }],
  [{ a: { match: 'a', next: 'main' } }],
  [{ a: { match: 'a', keywords: { k: [1] } } }],
  [{ a: { match: 'a', ignoreKeywordCase: 'yes' } }],
  [{ a: 'a' }, { modes: { main: { a: 'a' } } }],
  [{ a: 'a' }, { maxTokenLength: 0 }],
  [{ a: 'a' }, { unclosed: 'drop' }],
])('refuses the rules %j %j', (...args) =>
  expect(() => tokenizer(...args)).toThrow(/^tokenizer: /),
);

test.each([
  ['x', '', ''],
  ['x', '/*', '*/'],
  ['é', "'", "'"],
])(
  'an 8 MB token of %s in 1 kB chunks is scanned a few times over, not 8,000',
  (letter, open, close) => {
    const chunks = Lazy.repeat(letter.repeat(1024), 8192).prepend(open).append(close, ';');
    const { test: original } = RegExp.prototype;
    let scanned = 0;
    const spy = vi.spyOn(RegExp.prototype, 'test').mockImplementation(function (text) {
      scanned += text.length;
      return original.call(this, text);
    });
    const lengths = tokenize(chunks)
      .map(({ text }) => text.length)
      .toArray();
    spy.mockRestore();
    expect(lengths).toEqual([8 * 2 ** 20 + 2 * open.length, 1]);
    expect(scanned / lengths[0]).toSatisfy((times) => times >= 1 && times < 12);
  },
);

test('the limit is exact, and an endless token is refused at it', async () => {
  const words = tokenizer({ word: /\w+/, space: ' ' }, { maxTokenLength: 3 });
  expect(await outcomeOf(words('abc abcd'))).toMatchObject({
    items: [{ text: 'abc' }, {}],
    error: {
      code: 'ERR_LAZY_TOO_LONG',
      offset: 4,
      message: expect.stringContaining('maxTokenLength'),
    },
  });
  const source = probe(Array(99).fill('x'.repeat(10)));
  expect(() => words(source).first()).toThrow(code('ERR_LAZY_TOO_LONG'));
  expect([source.reads, source.closes]).toEqual([2, 1]);
});

test('a token that overflows the regex engine is too long', () => {
  const nested = tokenizer({ run: /(?:(a)|(b))+/ });
  const text = 'a'.repeat(12e6);
  for (const source of [text, [text, 'b']])
    expect(() => nested(source).first()).toThrow(code('ERR_LAZY_TOO_LONG'));
});
