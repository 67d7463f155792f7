import { AsyncLazy, Lazy } from 'lazy-enumerator';
import { replaceAll } from 'lazy-enumerator/text';
import { expect, test, vi } from 'vitest';
import { code, outcomeOf, probe } from '../../support/probe.js';
import { cut, joinWhole, MODIFIERS } from '../../support/text.js';

test('with a string to search for, the replacement is literal', () => {
  expect(replaceAll('axb', 'x', '$$5 $&').join('')).toBe('a$$5 $&b');
});

test.each([
  '$$',
  '$&',
  '$1',
  '$01',
  '$2',
  '$10',
  '$3',
  '$0',
  '$00',
  '$<n>',
  '$<no>',
  '$<n',
  '$<$&>',
  '$',
  '$$`',
  '$$$1',
])('the template %s expands as the native one does', (template) => {
  for (const regex of [/(?<n>a)(x)?/g, /(a)/g, /a/g, /()()()()()()()()()(a)/g]) {
    expect(replaceAll('bab', regex, template).join('')).toBe('bab'.replaceAll(regex, template));
  }
});

test.each([
  /a|b/gy,
  new RegExp(String.raw`[\k]\1\8(?=.)`, 'g'),
  /(?<q>['"]).*?\k<q>/g,
  /\p{RGI_Emoji}/gv,
  /(?<=(?=a+b)a)a/g,
  /(?<=^#.*)a/gm,
  /(?!(a)\1)\w/g,
])('%s', (regex) => {
  const text = `ab-k\x018 "a'b" 👩‍👩‍👧 aaab\n# a a\na`;
  expect(replaceAll(cut(text, [1]), regex, '<$&>').join('')).toBe(text.replaceAll(regex, '<$&>'));
});

test('a backreference to nested loops does not take exponential time', () => {
  const text = `${'x'.repeat(200)}! ${'y'.repeat(200)}! a a`;
  expect(replaceAll(cut(text, [300]), /((?:\b\w+\b)+)!? \1/, '_').join('')).toBe(
    text.replace('a a', '_'),
  );
});

test('a function gets the captures, the offset and the groups, but not the text', () => {
  const replacer = vi.fn(() => 5);
  expect(replaceAll(['xx', 'xa'], /(?<n>a)(b)?/, replacer).join('')).toBe('xxx5');
  expect(replacer.mock.calls).toEqual([['a', 'a', undefined, 3, { n: 'a' }]]);
});

test('a function is called on demand, awaited on an async source, and its error comes in order', async () => {
  const replacer = vi.fn(async (match) => (match === '2' ? Promise.reject('no') : `<${match}>`));
  const { items, error } = await outcomeOf(replaceAll(AsyncLazy.of('a1b2c3'), /\d/, replacer));
  expect([items.join(''), error, replacer.mock.calls.length]).toEqual(['a<1>b', 'no', 2]);
  expect(() => replaceAll('1', /\d/, replacer).join('')).toThrow('.toAsync()');
});

test('long replacements are given as they are made, not piled into one string', () => {
  expect(replaceAll('a'.repeat(6000), 'a', 'x'.repeat(1e5)).sum((piece) => piece.length)).toBe(6e8);
});

test.each([
  [['Done 🚀', ' bye'], /\S@\S/, '', 'Done 🚀 bye'],
  ['🚀🚀', /[^]/, (half) => half, '🚀🚀'],
  [['🚀', '!'], '\ude80?', '', '🚀!'],
  ['a', 'a', '\ud83d', '\ud83d'],
])('no piece of %j ends inside a surrogate pair', (source, search, replacement, text) => {
  expect(joinWhole(replaceAll(source, search, replacement))).toBe(text);
});

test('half of a pair is not given ahead of an error', async () => {
  const error = new Error('Cut off');
  const pieces = replaceAll(probe(['a🚀'], { error }), /\S@/, '');
  expect(await outcomeOf(pieces)).toMatchObject({ items: ['a'], error });
});

// Node 20 has no inline modifiers. `npm run test:runtimes` runs this on a Node that has.
test.runIf(MODIFIERS.length > 0)('a pattern with modifiers does not match inside a pair', () => {
  const regex = new RegExp('(?i:cat)', 'gu');
  for (let dots = 0; dots < 8; dots++) {
    const text = `a 😀${'.'.repeat(dots)}`;
    expect(replaceAll([text, ''], regex, 'dog').join('')).toBe(text);
  }
});

test('decided text is given without reading on', () => {
  const source = probe(['one two; th', 'ree']);
  expect([replaceAll(source, /\w+;|three/, '_').first(), source.reads]).toEqual(['one _ ', 1]);
});

test.each([/(['"]).*?\1/, /(?<=\$\d+)x/, /(?<=^#.*)x/m, /x(?!\s*y)/, /^x/, /^(.*\n)\1x/m])(
  '%s holds little of a long input',
  (regex) => {
    const line = `# 'x" x' $12x \n`;
    const pieces = replaceAll(Lazy.repeat(line, 2000), regex, '_', { maxMatchLength: 60 });
    expect(pieces.join('')).toBe(
      line.repeat(2000).replaceAll(new RegExp(regex, `${regex.flags}g`), '_'),
    );
  },
);

test.each([/a+/, /(?<=b[^]*)c/])(
  '%s past the limit is an error, after the text ahead of it',
  async (regex) => {
    const { items, error } = await outcomeOf(
      replaceAll(Lazy.repeat('a').prepend('ok '), regex, '', { maxMatchLength: 9 }),
    );
    expect([items.join('').slice(0, 3), error]).toEqual(['ok ', code('ERR_LAZY_TOO_LONG')]);
  },
);

test.each([
  [1, ''],
  ['a', 1],
  [/a/, '$`'],
  [/a/, "$'"],
  ['a', '', { maxMatchLength: 0 }],
  ['a', '', { flags: 'g' }],
])('refuses %s %s', (...args) => {
  expect(() => replaceAll('', ...args)).toThrow(/^replaceAll: /);
});
