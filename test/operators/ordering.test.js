import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { Lazy, lazy } from 'lazy-enumerator';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failureOf, modes, upTo } from '../support/probe.js';
import { seeded } from '../support/seeded.js';

class Version {
  constructor(text) {
    this.text = text;
  }

  toString() {
    return this.text;
  }
}

/** Each list is in ascending order, and has no ties. */
const ORDERED = {
  numbers: [null, -1, 0n, 9, 10],
  strings: [null, '', '10', '9'],
  dates: [null, new Date(-5), new Date(9), new Date(10)],
  'objects with valueOf': [9, 10].map((n) => ({ valueOf: () => n })),
  'objects with toString': [new Version('a'), new Version('b')],
  arrays: [null, [], [null], [9], [9, 'a'], [9, 'b'], [10, [2]], [10, [11]]],
};

describe.each(modes)('$name', ({ Chain, of, probe }) => {
  test.each(Object.entries(ORDERED))('%s have one order', async (_, sorted) => {
    const chain = of([undefined, ...sorted.toReversed(), NaN]);
    expect(await chain.sort().toArray()).toEqual([...sorted, undefined, NaN]);
    expect([await chain.min(), await chain.max()]).toEqual([sorted[0], sorted.at(-1)]);
    const descending = [...sorted.toReversed(), undefined, NaN];
    expect(await chain.sortBy((key) => key, { descending: true }).toArray()).toEqual(descending);
    expect(await chain.largest(Infinity)).toEqual(descending);
    expect(await chain.smallest(2)).toEqual(sorted.slice(0, 2));
    expect(await Chain.mergeSorted([[undefined], sorted.slice(1), [sorted[0]]]).toArray()).toEqual([
      ...sorted,
      undefined,
    ]);
  });

  test('sortBy is stable, and smallest, largest and mergeSorted agree with it', async () => {
    const lists = fc.array(fc.array(fc.nat(5), { maxLength: 12 }), { maxLength: 6 });
    const property = fc.asyncProperty(
      lists,
      fc.nat(9),
      fc.boolean(),
      async (keys, count, descending) => {
        let id = 0;
        const rows = keys.map((list) => list.map((key) => ({ key, id: id++ })));
        const sort = (list) =>
          list.toSorted((a, b) => (descending ? b.key - a.key : a.key - b.key));
        const key = (row) => row.key;
        const sorted = sort(rows.flat());
        const chain = of(rows.flat());
        expect(await chain.sortBy(key, { descending }).toArray()).toEqual(sorted);
        expect(await chain[descending ? 'largest' : 'smallest'](count, key)).toEqual(
          sorted.slice(0, count),
        );
        const merge = (sources) =>
          Chain.mergeSorted(sources.map(of), { key, descending }).toArray();
        expect(await merge(rows.map(sort))).toEqual(sorted);
        expect((await merge(rows)).sort((a, b) => a.id - b.id)).toEqual(rows.flat());
      },
    );
    await fc.assert(property, seeded(300));
  });

  test('sortBy agrees with toSorted on runs of any length and direction', async () => {
    const run = fc.tuple(fc.nat(60), fc.nat(50), fc.constantFrom(-2, -1, 0, 1, 3));
    const property = fc.asyncProperty(fc.array(run, { maxLength: 14 }), async (runs) => {
      const keys = runs.flatMap(([length, start, step]) =>
        upTo(length).map((n) => start + n * step),
      );
      const byKey = (index) => keys[index];
      const expected = upTo(keys.length).sort((a, b) => keys[a] - keys[b]);
      expect(await Chain.range(0, keys.length).sortBy(byKey).toArray()).toEqual(expected);
    });
    await fc.assert(property, seeded(500));
  });

  test('sorted, reversed and nearly sorted keys take few comparisons', async () => {
    const sorted = upTo(10_000);
    for (const keys of [sorted, sorted.toReversed(), sorted.with(9000, 17).with(40, 7000)]) {
      const compare = vi.fn((a, b) => a - b);
      await Chain.from(keys).sortBy(Number, { compare }).drain();
      expect(compare.mock.calls.length).toBeLessThan(10_500);
    }
  });

  test.each([
    ['first()', (chain) => chain.first(), 0],
    ['first(3)', (chain) => chain.first(3), [0, 7, 14]],
    ['map and take', (chain) => chain.map(String).take(2).toArray(), ['0', '7']],
    ['slice', (chain) => chain.slice(1, 3).toArray(), [7, 14]],
    [
      'filter and take',
      (chain) =>
        chain
          .filter((n) => n > 9000)
          .take(1)
          .toArray(),
      [9002],
    ],
  ])('sortBy and %s call the key once for each item', async (_, finish, expected) => {
    const key = vi.fn((n) => n % 7);
    expect(await finish(Chain.range(0, 10_000).sortBy(key))).toEqual(expected);
    expect(key.mock.calls).toEqual(upTo(10_000).map((n) => [n, n]));
  });

  test('sortBy and first compare each key about once', async () => {
    const compare = vi.fn((a, b) => a - b);
    const chain = Chain.range(0, 10_000).sortBy((n) => (n * 7919) % 10_000, { compare });
    expect(await chain.first(10)).toHaveLength(10);
    expect(compare.mock.calls.length).toBeLessThan(11_000);
  });

  test('compare gets the keys as they are, but never undefined, which goes last', async () => {
    const [low, middle, high] = [9.5, 25, 100].map((n) => ({ n, valueOf: () => String(n) }));
    const compare = (a, b) => a.n - b.n;
    const sort = (options) => of([middle, undefined, high, low]).sortBy((key) => key, options);
    expect(await sort({ compare }).toArray()).toEqual([low, middle, high, undefined]);
    expect(await sort({ compare, descending: true }).toArray()).toEqual([
      high,
      middle,
      low,
      undefined,
    ]);
    expect(await sort({ compare, descending: true }).first()).toBe(high);
    const merged = Chain.mergeSorted(
      [
        [low, high],
        [middle, undefined],
      ],
      { compare },
    );
    expect(await merged.toArray()).toEqual([low, middle, high, undefined]);
  });

  test('compare cannot be async', async () => {
    const sorted = of([1, 2]).sortBy(Number, { compare: () => Promise.reject(1) });
    expect((await failureOf(() => sorted.drain())).message).toMatch(
      /^sortBy: .*compare.*not awaited/,
    );
  });

  test('descending can give a direction to each element, and the rest ascend', async () => {
    const rows = [
      ['a', 2, 1],
      ['a', 2, 2],
      ['a', 1, 0],
      ['a', null, 0],
      ['a', undefined, 0],
      ['b', 9, 0],
    ];
    const options = { descending: [false, true] };
    expect(
      await of(rows.toReversed())
        .sortBy((row) => row, options)
        .toArray(),
    ).toEqual(rows);
    expect(await Chain.mergeSorted([rows.slice(2), rows.slice(0, 2)], options).toArray()).toEqual(
      rows,
    );
    expect(await Chain.joinSorted(rows, rows.slice(1), options).count({ 1: null })).toBe(1);
  });

  test('mergeSorted reads a source only when its next item is needed', async () => {
    const sources = [probe([1, 2, 9]), probe([3, 4])];
    expect(await Chain.mergeSorted(new Set(sources)).first(2)).toEqual([1, 2]);
    expect(sources.map(({ reads, closes }) => [reads, closes])).toEqual([
      [2, 1],
      [1, 1],
    ]);
  });

  test('the errors of the keyed methods name them', async () => {
    const plain = () => ({});
    const calls = {
      sortBy: () => of([1, 2]).sortBy(plain).toArray(),
      smallest: () => of([1, 2]).smallest(1, plain),
      largest: () => of([1, 2]).largest(5, plain),
      mergeSorted: () => Chain.mergeSorted([[1], [2]], { key: plain }).toArray(),
    };
    for (const [name, call] of Object.entries(calls)) {
      expect((await failureOf(call)).message).toMatch(`${name}: each key must be`);
    }
  });

  test('a key of several parts is compared part by part', async () => {
    const rows = [9, 10].map((a) => ({ a, b: 0 }));
    expect(await of(rows).max((row) => [row.a, row.b])).toBe(rows[1]);
  });

  test('against a number, text that is no number goes last in either direction', async () => {
    expect(await of([30, 'n/a', 10, 50]).largest(2)).toEqual([50, 30]);
    expect(await of([2, 'b', 1]).sort().toArray()).toEqual([1, 2, 'b']);
    expect(await of([undefined, 'b', 2n, '1.5', 1n]).smallest(9)).toEqual([
      1n,
      '1.5',
      2n,
      'b',
      undefined,
    ]);
    expect([await of(['b', 1]).min(), await of(['b', 1]).max()]).toEqual([1, 1]);
    expect(await of([['b'], [1], [2]]).largest(3)).toEqual([[2], [1], ['b']]);
  });

  test('elements that have no order tie', async () => {
    const rows = [
      [1, { id: 1 }, 'b'],
      [1, Symbol(), 'a'],
      [0, {}],
    ];
    expect(await of(rows).sort().toArray()).toEqual(rows.toReversed());
  });

  test.each([[{}], [Object.create(null)], [new Map()], [Symbol()], [runInNewContext('({})')]])(
    'comparing %o is an error that names the method, but one item needs no comparing',
    async (key) => {
      for (const name of ['sort', 'min', 'max']) {
        const error = await failureOf(async () => (await of(['a', key])[name]()).toArray());
        expect([error.name, error.message.split(':')[0]]).toEqual(['TypeError', name]);
      }
      expect([await of([key]).sort().first(), await of([key]).max()]).toEqual([key, key]);
    },
  );
});

test('a promise is no key on a sync chain', () => {
  expect(() => lazy([1, 2]).max(() => Promise.reject(1))).toThrow(/^max: .*\.toAsync\(\)/);
});

test('largest and mergeSorted compare n log k times', () => {
  // Each comparison of two array keys asks whether they are arrays.
  const comparisons = vi.spyOn(Array, 'isArray');
  onTestFinished(() => comparisons.mockRestore());
  const countFor = (run) => (comparisons.mockClear(), run(), comparisons.mock.calls.length);
  const items = upTo(4096);
  const key = (n) => [n];
  const lanes = (k) => upTo(k).map((lane) => items.filter((n) => n % k === lane));
  for (const run of [
    (k) => lazy(items).largest(k, key),
    (k) => Lazy.mergeSorted(lanes(k), { key }).drain(),
  ]) {
    const [few, many] = [16, 256].map((k) => countFor(() => run(k)));
    expect(many / few).toBeGreaterThan(1.2);
    expect(many / few).toBeLessThan(3);
  }
});
