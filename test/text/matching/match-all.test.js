import { AsyncLazy, Lazy } from 'lazy-enumerator';
import { matchAll } from 'lazy-enumerator/text';
import { expect, test } from 'vitest';
import { code, outcomeOf, probe } from '../../support/probe.js';

test('a match has its text, captures, groups and position', () => {
  expect(matchAll(['😀\r', '\n😀 ke', 'y=1'], /(?<name>\w+)=(-)?(\d)/).toArray()).toEqual([
    {
      text: 'key=1',
      captures: ['key', undefined, '1'],
      groups: { name: 'key' },
      offset: 7,
      line: 2,
      column: 4,
    },
  ]);
});

test("the regex's lastIndex is neither read nor changed", () => {
  const regex = Object.assign(/a/g, { lastIndex: 2 });
  expect([matchAll('aaa', regex).count(), regex.lastIndex]).toEqual([3, 2]);
});

test('passes that share a regex do not disturb each other', () => {
  const regex = /\d+/;
  const texts = (source) => matchAll(source, regex).map((match) => match.text);
  expect(Lazy.zip([texts(['1 2', '2 3']), texts(['  44', ' 5 6'])]).join(' ')).toBe(
    '1,44 22,5 3,6',
  );
});

test('bytes are decoded, and an async source gives an async chain', async () => {
  const matches = matchAll(AsyncLazy.of(Uint8Array.of(0x20, 0xe9)), /é/, { encoding: 'latin1' });
  expect(await matches.first()).toMatchObject({ text: 'é', offset: 1 });
});

test('a decided match is given without reading on, and an early end closes the source', () => {
  const source = probe(['one; tw', 'o;']);
  expect([matchAll(source, /\w+;/).first().text, source.reads, source.closes]).toEqual([
    'one;',
    1,
    1,
  ]);
});

test('lines are counted in text that is not kept', () => {
  const source = Lazy.repeat('no\r\n', 5000).append(' yes');
  expect(matchAll(source, /yes/, { maxMatchLength: 3 }).first()).toMatchObject({
    line: 5001,
    column: 2,
  });
});

test('a match past the limit is an error, after the matches ahead of it', async () => {
  expect(await outcomeOf(matchAll('abc abcd', /\w+/, { maxMatchLength: 3 }))).toMatchObject({
    items: [{ text: 'abc' }],
    error: code('ERR_LAZY_TOO_LONG'),
  });
});

const MULTIPART = /boundary=(\S+)\n[^]*?\1/;

// In quadratic time, each of these would take over ten minutes.
test.each([
  ['abc', 'x'],
  [`${'-'.repeat(24)}abc`, '-'],
  [`${'-'.repeat(100)}abc`, '-'],
])('a backreference to %s is found after a long run of %s', (boundary, filler) => {
  const text = `boundary=${boundary}\n${filler.repeat(1e6)} ${boundary} `;
  const lengths = matchAll([text], MULTIPART).map((match) => match.text.length);
  expect(lengths.toArray()).toEqual([text.length - 1]);
});

test('a backreference after a long run is decided without reading on', () => {
  const source = probe([`boundary=abc\n${'x'.repeat(1e5)} abc`, 'more']);
  expect([matchAll(source, MULTIPART).first().captures, source.reads]).toEqual([['abc'], 1]);
});

test('long lines that start alike are not held back by a backreference', () => {
  const source = Lazy.range(0, 50).map((n) => `${'x'.repeat(5000)}${Math.min(n, 48)}\n`);
  const repeats = matchAll(source, /^(.*\n)\1/m, { maxMatchLength: 20_000 });
  expect(repeats.map((match) => match.line).toArray()).toEqual([49]);
});

test.each([['a'], [undefined], [/a/, { maxMatchLength: 0 }], [/a/, { flags: 'g' }]])(
  'refuses %s %j',
  (...args) => expect(() => matchAll('', ...args)).toThrow(/^matchAll: /),
);
