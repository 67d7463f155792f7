// The joins and `reduceBy`, against SQLite.
import fc from 'fast-check';
import { compositeKey, lazy } from 'lazy-enumerator';
import Database from 'libsql';
import { describe, expect, test } from 'vitest';
import { code, failureOf, modes, outcomeOf } from '../support/probe.js';
import { seeded } from '../support/seeded.js';

const table = fc
  .array(
    fc.record({
      a: fc.option(fc.nat(3), { freq: 4 }),
      b: fc.option(fc.constantFrom('x', 'y'), { freq: 4 }),
      cents: fc.nat(99),
    }),
    { maxLength: 12 },
  )
  .map((rows) => rows.map((row, id) => ({ id, ...row })));

const database = new Database(':memory:');
for (const name of 'lr') database.exec(`create table ${name} (id, a, b, cents)`);
const query = (sql) => database.prepare(sql).raw().all();

function load(tables) {
  for (const [name, rows] of Object.entries(tables)) {
    database.exec(`delete from ${name}`);
    const insert = database.prepare(`insert into ${name} values (?, ?, ?, ?)`);
    for (const { id, a, b, cents } of rows) insert.run([id, a, b, cents]);
  }
}

const idsOf = (pairs) => pairs.map((pair) => pair.map((row) => row?.id ?? null)).toArray();

describe.each(modes)('$name', ({ Chain, of, probe, isAsync }) => {
  describe.each([
    ['one column', (row) => row.a, 'l.a = r.a'],
    ['a composite key', (row) => compositeKey(row.a, row.b), 'l.a is r.a and l.b is r.b'],
    [
      'a composite key that is null if a part is',
      ({ a, b }) => (a === null || b === null ? null : compositeKey(a, b)),
      'l.a = r.a and l.b = r.b',
    ],
  ])('on %s', (_, keyOf, condition) => {
    const key = isAsync ? async (row) => keyOf(row) : keyOf;
    const joined = (kind) =>
      query(`select l.id, r.id from l ${kind} join r on ${condition} order by l.id, r.id`);

    test('the joins agree with SQLite', async () => {
      const property = fc.asyncProperty(table, table, fc.boolean(), async (l, r, descending) => {
        load({ l, r });
        expect(await idsOf(of(l).innerJoin(of(r), key))).toEqual(joined('inner'));
        expect(await idsOf(of(l).leftJoin(r, key))).toEqual(joined('left'));

        const sides = [l, r].map((rows) => of(rows).sortBy(key, { descending }));
        const full = Chain.joinSorted(...sides, { key, descending });
        expect((await idsOf(full)).map(String).sort()).toEqual(joined('full').map(String).sort());
        const sorted = full.sortBy(([left, right]) => key(left ?? right), { descending });
        expect(await idsOf(full)).toEqual(await idsOf(sorted));
      });
      await fc.assert(property, seeded(150));
    });
  });

  test('reduceBy agrees with SQLite', async () => {
    const property = fc.asyncProperty(table, async (l) => {
      load({ l });
      const add = (sum, row) => (isAsync ? Promise.resolve(sum + row.cents) : sum + row.cents);
      const totals = await of(l).reduceBy((row) => compositeKey(row.a, row.b), add, 0);
      expect(Array.from(totals, ([key, total]) => [...key, total])).toEqual(
        query('select a, b, sum(cents) from l group by a, b order by min(id)'),
      );
    });
    await fc.assert(property, seeded(150));
  });

  test('reduceBy makes a first total for each key, once', async () => {
    const keys = [];
    const initial = (key) => (keys.push(key), isAsync ? Promise.resolve([key]) : [key]);
    const totals = await of('abA').reduceBy(
      (s) => s.toLowerCase(),
      (list, s) => [...list, s],
      initial,
    );
    expect([[...totals.values()], keys]).toEqual([
      [
        ['a', 'a', 'A'],
        ['b', 'b'],
      ],
      ['a', 'b'],
    ]);
  });

  test.each([[new Date(0)], [[1, 2]]])('%o is refused as a key of reduceBy', async (bad) => {
    const error = await failureOf(() => of([bad]).reduceBy((key) => key, Number, 0));
    expect(String(error)).toMatch(/^TypeError: reduceBy: a key cannot .*compositeKey/);
  });

  const pairsOf = (one, other) =>
    of([one])
      .innerJoin([other], (key) => key)
      .count();

  test('arrays, dates and bytes match by content, and other objects by identity', async () => {
    const makers = [() => Buffer.of(128), () => new Date(1), () => [1, new Date(1), { a: 1 }]];
    for (const make of makers) expect(await pairsOf(make(), make())).toBe(1);
    const token = { a: 1 };
    expect([await pairsOf(token, token), await pairsOf(token, { a: 1 })]).toEqual([1, 0]);
    expect(await pairsOf(compositeKey(token, NaN), compositeKey(token, NaN))).toBe(1);
  });

  test('a key that is or holds NaN or null matches nothing', async () => {
    expect(await of(['n/a', '?']).innerJoin(['none', 'x'], Number).count()).toBe(0);
    for (const key of [new Date(NaN), [1, NaN], [1, null], [[undefined]]]) {
      expect(await pairsOf(key, key)).toBe(0);
    }
  });

  test.each([
    [[1], compositeKey(1), /compositeKey never matches a plain array/],
    [compositeKey(1), [1], /compositeKey never matches a plain array/],
    [[new Map()], 1, /String\(id\)/],
    [1, [new Map()], /String\(id\)/],
  ])('a join of %o and %o is refused', async (one, other, message) => {
    expect((await failureOf(() => pairsOf(one, other))).message).toMatch(message);
  });

  test('a join with no items reads nothing of the other side, but closes it', async () => {
    const other = probe([1]);
    const joined = of([]).innerJoin(other.iterator(), Number);
    expect([await joined.toArray(), other.log, joined.isReplayable]).toEqual([
      [],
      ['open', 'close'],
      false,
    ]);
  });

  test('joinSorted names the side and the position of a key out of order', async () => {
    const left = probe([1, 2, 3, 4]);
    const { items, error } = await outcomeOf(Chain.joinSorted(left, [1, 3, 2]));
    expect(items).toEqual([
      [1, 1],
      [2, undefined],
      [3, 3],
    ]);
    expect([error, error.position, left.closes]).toEqual([code('ERR_LAZY_UNSORTED'), 2, 1]);
    expect(error.message).toMatch(
      'right source is out of order at position 2: the key 2 comes after 3',
    );
    expect((await outcomeOf(Chain.joinSorted([2, 1], []))).error.message).toMatch(/left .* 1:/);
  });

  test('joinSorted gives a match before it reads on, and takes a key for each side', async () => {
    const [left, right] = [probe(['1', '2']), probe([{ n: 1 }, { n: 1 }])];
    const joined = Chain.joinSorted(left, right, { key: Number, rightKey: ({ n }) => n });
    expect([await joined.first(), left.reads, right.reads]).toEqual([['1', { n: 1 }], 1, 1]);
  });

  test('in joinSorted, null matches nothing even where compare takes it for 0', async () => {
    const joined = Chain.joinSorted([0], [null, 0, null], { compare: (a, b) => a - b });
    expect(await joined.toArray()).toEqual([
      [undefined, null],
      [0, 0],
      [undefined, null],
    ]);
  });

  test('joinSorted takes no tie for a match', async () => {
    const byIdentity = Chain.joinSorted([{}], [{}], { key: (row) => compositeKey(row, 1) });
    expect((await failureOf(() => byIdentity.drain())).message).toMatch(/^joinSorted: each key/);
    const joined = Chain.joinSorted([1, NaN], [1, 2], { compare: (a, b) => a - b });
    expect(await joined.toArray()).toEqual([
      [1, 1],
      [NaN, undefined],
      [undefined, 2],
    ]);
  });

  test('joinSorted refuses a comparator that gives NaN for sound keys', async () => {
    const minus = (a, b) => a - b;
    for (const options of [{ compare: minus }, { key: (name) => [name], compare: [minus] }]) {
      const error = await failureOf(() => Chain.joinSorted(['Ann'], ['Bob'], options).drain());
      expect(String(error)).toMatch(
        /^TypeError: joinSorted: compare returned NaN .*"Ann" and "Bob"/,
      );
    }
    const matchCount = (left, right, compare) =>
      Chain.joinSorted([left], [right], { compare }).count((pair) => !pair.includes(undefined));
    expect(await matchCount(Infinity, Infinity, minus)).toBe(1);
    const byParts = (a, b) => a[0] - b[0] || a[1] - b[1];
    expect(await matchCount([1, Infinity], [1, Infinity], byParts)).toBe(1);
    expect(await matchCount({ 0: 1, name: 'Ann' }, { 0: 1, name: 'Bob' }, byParts)).toBe(1);
    expect(await matchCount(new Date(NaN), new Date(1), minus)).toBe(0);
    expect(await matchCount([1, NaN], [1, NaN])).toBe(0);
    // A comparator may give nothing for a tie.
    expect(await matchCount(new Date(1), new Date(1), (a, b) => a - b || undefined)).toBe(1);
  });

  test('average is undefined for no items, and takes only numbers', async () => {
    expect([await of([]).average(), await of([1, 2]).average()]).toEqual([undefined, 1.5]);
    expect((await failureOf(() => of(['1']).average())).message).toMatch(/^average: each term/);
  });
});

test('an async key on a sync chain is an error, and not a new key for each item', () => {
  const key = async () => 1;
  const compare = (a, b) => a - b;
  expect(() => lazy([2, 1]).sortBy(key, { compare }).drain()).toThrow('.toAsync()');
  expect(() => lazy([1]).reduceBy(key, Number, 0)).toThrow('.toAsync()');
  expect(() => lazy([1]).innerJoin([1], key).drain()).toThrow('.toAsync()');
});
