import { lazy } from 'lazy-enumerator';
import { describe, expect, test, vi } from 'vitest';
import { code, modes, outcomeOf } from '../support/probe.js';

const split = (text) => text.split(' ');

describe.each(modes)('$name', ({ Chain, of }) => {
  test('keeps the short last page, and asks for no more', async () => {
    const getPage = vi.fn((n) => [[1, 2, 3], [4, 5, 6], [7]][n]);
    const pages = Chain.range(0, Infinity)
      .map(getPage)
      .takeWhileAfter((page) => page.length === 3);
    expect([await pages.flat().count(), getPage.mock.calls.length]).toEqual([7, 3]);
  });

  test('keeps the page that says it is last', async () => {
    const getPage = vi.fn((n) => ({ more: n < 1, next: n < 1 ? '/1' : null }));
    const pages = Chain.range(0, Infinity).map(getPage);
    expect([
      await pages.takeWhileAfter({ more: true }).count(),
      await pages.dropAfter({ next: null }).count(),
    ]).toEqual([2, 2]);
    expect(getPage).toHaveBeenCalledTimes(4);
  });

  test('one sentence of tokens', async () => {
    const words = of(split('it works . so'));
    expect(await words.dropAfter('.').join(' ')).toBe('it works .');
    expect(await words.takeUntil('.', { inclusive: true }).join(' ')).toBe('it works .');
    expect(await words.dropUntil('.', { inclusive: true }).join(' ')).toBe('so');
  });

  test('matches only after a marker', async () => {
    expect(await of(split('7 go 7 2 7')).dropUntil('go').grep(/7/).join(' ')).toBe('7 7');
  });

  test.each([
    [undefined, 'ON b OFF ON OFF', ['ON b OFF', 'ON OFF']],
    ['start', 'ON b ON', ['ON b', 'ON']],
    ['end', 'b OFF OFF', ['b OFF', 'OFF']],
    ['none', 'b', ['b', '']],
  ])('marked ranges, with markers: %s', async (markers, items, sections) => {
    const chain = of(split('a ON b OFF c ON OFF'));
    expect(await chain.between('ON', 'OFF', { markers }).join(' ')).toBe(items);
    expect(
      await chain
        .sections('ON', 'OFF', { markers })
        .map((section) => section.join(' '))
        .toArray(),
    ).toEqual(sections);
  });

  test('the same marker opens and closes', async () => {
    const between = (options) =>
      of(['---', 'k: v', '---', 'text']).between('---', '---', options).toArray();
    expect(await between()).toEqual(['---', 'k: v', '---']);
    for (const markers of ['both', 'start', 'end'])
      expect(await between({ closeOnStart: true, markers })).toEqual(['---', '---']);
    expect(await between({ closeOnStart: true, markers: 'none' })).toEqual([]);
  });

  test('a section that never closes', async () => {
    const sections = (unclosed) =>
      outcomeOf(of('()x(y').sections('(', ')', { markers: 'none', unclosed }));
    expect(await sections()).toEqual({ items: [[], ['y']] });
    expect(await sections('drop')).toEqual({ items: [[]] });
    expect(await sections('throw')).toEqual({ items: [[]], error: code('ERR_LAZY_UNCLOSED') });
  });

  test('splitOn cuts as String.prototype.split does', async () => {
    for (const text of [',', 'a,', ',a', 'a,,b']) {
      expect(
        await of(text)
          .splitOn(',')
          .map((part) => part.join(''))
          .toArray(),
      ).toEqual(text.split(','));
    }
    expect(await of('').splitOn(',').toArray()).toEqual([]);
  });
});

describe('patterns', () => {
  const symbol = Symbol('s');
  const token = { type: 'op', text: '+', at: { line: 1 }, [symbol]: 1 };
  const items = [0, -0, NaN, 1n, '1', 1, 'a1', false, symbol, null, undefined, token];
  const matches = (pattern) => lazy(items).partition(pattern)[0].toArray();

  test.each([
    [0, [0, -0]],
    [NaN, [NaN]],
    [1n, [1n]],
    ['1', ['1']],
    [false, [false]],
    [symbol, [symbol]],
    [null, [null, undefined]],
    [/1/, ['1', 'a1']],
    [Object.assign(/1/gy, { lastIndex: 5 }), ['1', 'a1']],
    [{ type: 'op', text: /[+-]/, at: { line: (line) => line > 0 }, missing: null }, [token]],
    [{ type: 'op', text: '-' }, []],
    [{ [symbol]: 1 }, [token]],
    [{ length: 2 }, ['a1']],
  ])('%s', (pattern, expected) => {
    expect(matches(pattern)).toEqual(expected);
  });

  test("a field's predicate is awaited on an async chain, and refused on a sync one", async () => {
    const pattern = { type: async (type) => type === 'op', text: async (text) => text === '+' };
    expect(
      await lazy([token, { type: 'op' }, {}])
        .toAsync()
        .count(pattern),
    ).toBe(1);
    expect(() => lazy([token]).count(pattern)).toThrow('.toAsync()');
  });
});

describe.each(modes)("$name stops with unclosed: 'throw'", ({ of }) => {
  const options = { unclosed: 'throw' };
  const stops = {
    dropAfter: (chain) => chain.dropAfter('.', options),
    takeUntil: (chain) => chain.takeUntil('.', options).append('.'),
    'inclusive takeUntil': (chain) => chain.takeUntil('.', { ...options, inclusive: true }),
    takeWhileAfter: (chain) => chain.takeWhileAfter(/\w/, options),
  };

  test.each(Object.entries(stops))('%s fails only if the source ends first', async (_, stop) => {
    const error = code('ERR_LAZY_UNCLOSED');
    expect(await outcomeOf(stop(of('a.b')))).toEqual({ items: ['a', '.'] });
    expect(await outcomeOf(stop(of('ab')))).toEqual({ items: ['a', 'b'], error });
    expect(await outcomeOf(stop(of('')))).toEqual({ items: [], error });
    expect(await outcomeOf(stop(of('ab.').take(2)))).toEqual({ items: ['a', 'b'], error });
    // The stop may be the very last item, or one that an earlier stage held back.
    expect(await outcomeOf(stop(of('a.b').take(2)))).toEqual({ items: ['a', '.'] });
    const held = of('a.')
      .withPosition()
      .map(({ value }) => value);
    expect(await outcomeOf(stop(held))).toEqual({ items: ['a', '.'] });
    // A reader that leaves early has not seen the source end.
    expect(await stop(of('ab')).first(2)).toEqual(['a', 'b']);
  });

  test.each(['dropAfter', 'takeWhileAfter'])('%s still works as a callback', async (name) => {
    const chain = of('ab');
    const chains = ['a', 'b'].map(chain[name], chain);
    expect(await chains[1].join('')).toBe(name === 'dropAfter' ? 'ab' : 'a');
  });
});
