import { AsyncLazy, lazy } from 'lazy-enumerator';
import { expect, test, vi } from 'vitest';
import { failureOf, upTo } from '../support/probe.js';
import { describeEachWay, HOT } from '../support/tiers.js';

const same = (item) => item;
const counted = (group) => ({ n: group.count() });
const messageOf = async (act) => String(await failureOf(act));

describeEachWay(({ Chain, isAsync }) => {
  /** The items come after enough of `filler` for the step to be generated. */
  const late = (filler, items) => Chain.repeat(filler, HOT).concat(items);

  /** One figure about the items, which must be the same early and late in a pass. */
  async function figureOf(items, figure) {
    const { result } = await Chain.from(items).summarize((group) => ({ result: figure(group) }));
    const rows = late(1, items).summarizeBy(
      (_, index) => ({ isLate: index >= HOT }),
      (group) => ({ result: figure(group) }),
    );
    if (items.length > 0) expect((await rows.last()).result).toEqual(result);
    return result;
  }

  test.each(['minOf', 'maxOf'])('%s gives the first of two equal values', async (name) => {
    const dates = [new Date(0), new Date(0)];
    expect(await figureOf(dates, (group) => group[name](same))).toBe(dates[0]);
    expect(await figureOf([0, -0], (group) => group[name](same))).toBe(0);
    expect(await figureOf([-0, 0], (group) => group[name](same))).toBe(-0);
  });

  test.each([
    [['9.5', null, '100', undefined, '100.0', '9.50'], '9.5', '100'],
    [[3, 20, 1], 1, 20],
    [['1', NaN, '2'], NaN, NaN],
    [[new Date(1), new Date(NaN), new Date(2)], new Date(NaN), new Date(NaN)],
    [[null], undefined, undefined],
  ])('minOf and maxOf of %o take a comparator', async (values, least, greatest) => {
    function byValue(a, b) {
      if ([a, b].some((value) => value === null || Number.isNaN(+value))) throw new Error('Asked');
      return a - b;
    }
    for (const compare of [byValue, [byValue]]) {
      expect(await figureOf(values, (group) => group.minOf(same, { compare }))).toEqual(least);
      expect(await figureOf(values, (group) => group.maxOf(same, { compare }))).toEqual(greatest);
    }
  });

  test('minOf and maxOf convert no value for a comparator, and ignore a key', async () => {
    const days = [2, 3, 1].map((day) => ({ day, valueOf: () => Symbol() + 1 }));
    const compare = (a, b) => a.day - b.day;
    expect(await figureOf(days, (group) => group.maxOf(same, { compare }))).toBe(days[1]);
    for (const key of ['name', 0, Symbol(), null, same]) {
      expect(await figureOf([2, 1], (group) => group.minOf(same, key))).toBe(1);
    }
    const misspelt = () => figureOf([], (group) => group.minOf(same, { comapre: compare }));
    expect(await messageOf(misspelt)).toMatch("group.minOf: unknown option 'comapre'");
  });

  test('a row has the key as first seen, and then the figures', async () => {
    const day = new Date(0);
    const items = [
      { day, shop: null },
      { day: new Date(0) },
      { day: 0, shop: [1, { a: 1, b: 2 }] },
      { day: -0, shop: [1, { b: 2, a: 1 }] },
      { day: '0', shop: Buffer.of(128) },
      { day: '0', shop: Uint8Array.of(128) },
      { day: '0', shop: Uint8Array.of(129) },
    ];
    for (const key of [['day', 'shop'], ({ day, shop }) => ({ day, shop })]) {
      const rows = await late({ day: 1, shop: 1 }, items)
        .summarizeBy(key, counted)
        .drop(1)
        .toArray();
      expect(rows).toEqual([0, 2, 4, 6].map((at) => ({ ...items[at], n: at < 6 ? 2 : 1 })));
      expect([Object.keys(rows[0]), rows[0].day === day]).toEqual([['day', 'shop', 'n'], true]);
    }
  });

  test("the order of a key's fields does not matter, but their names do", async () => {
    const summary = (key) => late({ a: 1, b: 2 }, [key]).summarizeBy(same, counted).toArray();
    expect(await summary({ b: 2, a: 1 })).toEqual([{ a: 1, b: 2, n: HOT + 1 }]);
    for (const key of [{ a: 1 }, { a: 1, c: 2 }, { a: 1, b: 2, c: 3 }]) {
      expect(await messageOf(() => summary(key))).toMatch(/^TypeError: .*same fields for every/);
    }
    const instance = Object.assign(new (class Key {})(), { a: 1, b: 2 });
    for (const key of [null, 'a', [1, 2], instance]) {
      expect(await messageOf(() => summary(key))).toMatch(/^TypeError: .*a plain object/);
    }
    for (const a of [instance, same]) {
      expect(await messageOf(() => summary({ a, b: 2 }))).toMatch(/^TypeError: .*String\(id\)/);
    }
  });

  test.each(['__proto__', 'constructor', `a"b'c\`\${d}\n`, ''])(
    '%j is a name like any other',
    async (name) => {
      const rows = await late({ [name]: 1 }, [{}])
        .summarizeBy(name, counted)
        .toArray();
      expect(rows.map(Object.entries)).toEqual([
        [
          [name, 1],
          ['n', HOT],
        ],
        [
          [name, undefined],
          ['n', 1],
        ],
      ]);
      const total = await late(1, []).summarize((group) => ({ [name]: group.toArray() }));
      expect([Object.keys(total), Object.getPrototypeOf(total)]).toEqual([
        [name],
        Object.prototype,
      ]);
    },
  );

  test('a name in both the key and the figures is refused', async () => {
    const rows = Chain.of(1).summarizeBy((n) => ({ n }), counted);
    expect(await messageOf(() => rows.drain())).toMatch(
      /^TypeError: summarizeBy: .*same name.*"n"/,
    );
  });

  test('a key without fields gives one row, if there are items', async () => {
    expect(await late(1, []).summarizeBy([], counted).toArray()).toEqual([{ n: HOT }]);
    expect(await Chain.empty().summarizeBy([], counted).toArray()).toEqual([]);
  });

  test.each([
    ['sum', [], 0],
    ['sum', [1, null, 2, undefined], 3],
    ['sum', [1e100, 1, -1e100], 1],
    ['sum', [1, Infinity, 1], Infinity],
    ['sum', [1, NaN], NaN],
    ['average', [null], undefined],
    ['average', [1, null, 2], 1.5],
    ['average', [NaN, 1], NaN],
    ['minOf', [5, null, 3], 3],
    ['minOf', [], undefined],
    ['minOf', [2, NaN, 1], NaN],
    ['minOf', ['b', 'a'], 'a'],
    ['maxOf', [NaN, 1, 2], NaN],
    ['maxOf', [1, 10n, 2], 10n],
    ['maxOf', [new Date(1), new Date(5), new Date(2)], new Date(5)],
    ['maxOf', [new Date(1), new Date(NaN), new Date(2)], new Date(NaN)],
    [
      'maxOf',
      [
        [1, 2],
        [1, 10],
      ],
      [1, 10],
    ],
    ['firstOf', [undefined, 1], undefined],
    ['firstOf', [], undefined],
    ['lastOf', [1, null], null],
    ['countDistinct', [1, '1', 1, null, NaN, NaN, [1], [1], new Date(1), new Date(1)], 5],
    ['toArray', [2, null], [2, null]],
  ])('%s of %o is %o', async (name, items, expected) => {
    expect(await figureOf(items, (group) => group[name](same))).toEqual(expected);
  });

  test.each([
    [0.5, [10, null, 1, 2, 9], 5.5],
    [
      [0, 0.25, 1],
      [1, 2, 3],
      [1, 1.5, 3],
    ],
    [[0.5, 1], [], [undefined, undefined]],
    [
      [0, 0.5],
      [1, NaN, 2],
      [NaN, NaN],
    ],
    [
      [0.25, 0.5, 0.75, 1],
      [-Infinity, 1, Infinity],
      [-Infinity, 1, Infinity, Infinity],
    ],
  ])('the quantile %j of %o is %o', async (p, items, expected) => {
    expect(await figureOf(items, (group) => group.quantile(p, same))).toEqual(expected);
  });

  test('smallest, largest and reduce are like those of the chain', async () => {
    const items = [3, 12, 1, 22];
    expect(await figureOf(items, (group) => group.smallest(2))).toEqual([1, 3]);
    expect(await figureOf(items, (group) => group.smallest(0))).toEqual([]);
    expect(await figureOf(items, (group) => group.largest(3, (n) => n % 10))).toEqual([3, 12, 22]);
    const add = (set, n) => set.add(n % 10);
    expect(await figureOf(items, (group) => group.reduce(add, () => new Set()))).toEqual(
      new Set([3, 2, 1]),
    );
    expect(await figureOf([], (group) => group.reduce(add, 7))).toBe(7);
  });

  test('each where tests an item once, and only if it passed the one before', async () => {
    const [isEven, isLarge] = [vi.fn((n) => n % 2 === 0), vi.fn((n) => n >= HOT)];
    const totals = await Chain.range(0, 2 * HOT).summarize(({ where, count }) => {
      const even = where(isEven);
      return { large: even.where(isLarge).minOf(same), even: even.count(), all: count() };
    });
    expect(totals).toEqual({ large: HOT, even: HOT, all: 2 * HOT });
    expect([isEven, isLarge].map(({ mock }) => mock.calls.length)).toEqual([2 * HOT, HOT]);
  });

  test('figures is called once, and its callbacks get only the item', async () => {
    const seen = new Set();
    function note(...args) {
      seen.add(`${this} ${args.length}`);
      return 1;
    }
    const figures = vi.fn((group) => ({
      a: group.where(note).sum(note),
      b: group.reduce(note, 0),
    }));
    const rows = late('x', []).summarizeBy('length', figures);
    expect([figures.mock.calls.length, seen.size]).toEqual([1, 0]);
    expect(await rows.concat(rows).toArray()).toEqual(Array(2).fill({ length: 1, a: HOT, b: 1 }));
    expect([figures.mock.calls.length, [...seen]]).toEqual([1, ['undefined 1', 'undefined 2']]);
  });

  test.each(
    Object.entries({
      sum: (group, value) => group.sum(value),
      lastOf: (group, value) => group.lastOf(value),
      largest: (group, value) => group.largest(1, value),
      where: (group, value) => group.where(value).count(),
      reduce: (group, value) => group.reduce((_, item) => value(item), 0),
    }),
  )('a promise from the callback of %s is refused, and the source closes', async (name, figure) => {
    const closed = vi.fn();
    const value = (n) => n || Promise.reject(new Error('Never awaited'));
    const total = () =>
      late(1, [0, 1])
        .onClose(closed)
        .summarize((group) => ({ a: figure(group, value) }));
    expect(await messageOf(total)).toMatch(
      new RegExp(`^TypeError: group.${name}: .*never awaited`),
    );
    expect(closed).toHaveBeenCalledOnce();
  });

  test.each([
    [(group) => group.sum(same), '1', /group.sum: each term must be a number/],
    [(group) => group.average(same), 1n, /group.average: each term must be a number/],
    [(group) => group.quantile(1, same), '1', /group.quantile: each term must be a number/],
    [(group) => group.maxOf(same), {}, /group.maxOf: .*a value with an order/],
    [(group) => group.countDistinct(same), new Set(), /group.countDistinct: .*String\(id\)/],
  ])('a bad value is refused: %s', async (figure, bad, message) => {
    for (const chain of [Chain.of(bad), late(1, [bad])]) {
      expect(await messageOf(() => chain.summarize((group) => ({ a: figure(group) })))).toMatch(
        message,
      );
    }
  });

  test('only an async chain awaits its key', async () => {
    const rows = late(1, [2]).summarizeBy(
      (key) => (key < 2 ? { key } : Promise.resolve({ key })),
      counted,
    );
    if (isAsync) expect(await rows.last()).toEqual({ key: 2, n: 1 });
    else expect(() => rows.last()).toThrow(/toAsync/);
  });
});

test('1,000,000 times 0.01 is 10,000', () => {
  const totals = lazy(upTo(1e6)).summarize((group) => ({ sum: group.sum(() => 0.01) }));
  expect(totals).toEqual({ sum: 10_000 });
});

test.each([
  [(group) => group.count() / 2, TypeError, /later map/],
  [(group) => `${group.count()}`, TypeError, /later map/],
  [(group) => [group.count()], TypeError, /later map/],
  [(group) => group.where(1), TypeError, /later map/],
  [(group) => group.count(same), TypeError, /group\.where/],
  [(group) => group.sum('cents'), TypeError, /group\.sum: value must be a function/],
  [(group) => group.quantile(50, same), RangeError, /from 0 to 1/],
  [(group) => group.quantile([0.5, NaN], same), RangeError, /from 0 to 1/],
  [(group) => group.largest(-1), RangeError, /group\.largest: count/],
  [(group) => group.reduce(same, []), TypeError, /a function that makes a total/],
  [(group) => group.reduce(same), TypeError, /a function that makes a total/],
  [(group) => group.where([[]]), TypeError, /group\.where: pattern/],
])('%s is refused at the call', (figure, Kind, message) => {
  const call = () => AsyncLazy.of(1).summarizeBy('id', (group) => ({ a: figure(group) }));
  expect(call).toThrow(Kind);
  expect(call).toThrow(message);
});
