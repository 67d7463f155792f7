// The four joins, given the same tables of unclean keys.
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { modes, outcomeOf } from '../support/probe.js';
import { seeded } from '../support/seeded.js';

const small = fc.constantFrom(1, 2, 10, 128, 129);
const numbers = fc.oneof(small, fc.constantFrom(0, -0, 1.5, Infinity));
const texts = fc.oneof(small.map(String), fc.constantFrom('', 'n/a', '01', '！', '😀'));
const dates = fc.oneof(small, fc.constant(NaN)).map((time) => new Date(time));
const bytes = fc
  .array(small, { maxLength: 2 })
  .chain((list) => fc.constantFrom(Buffer.from(list), Uint8Array.from(list)));
const orGap = (keys) =>
  fc.oneof({ arbitrary: keys, weight: 5 }, fc.constantFrom(null, undefined, NaN));
const KINDS = [
  numbers,
  texts,
  small.map(BigInt),
  dates,
  bytes,
  fc.tuple(orGap(small), texts),
  fc.tuple(dates, bytes),
];

const tableOf = (keys) =>
  fc
    .array(orGap(keys), { maxLength: 10, size: 'max' })
    .map((list) => list.map((key, id) => ({ id, key })));

const keyOf = (row) => row.key;
const holds = (key, test) =>
  Array.isArray(key) ? key.some((part) => holds(part, test)) : test(key);
const isNull = (key) => key === null || key === undefined;
const isInvalid = (key) => Number.isNaN(key instanceof Date ? key.getTime() : key);
const contentOf = (key) =>
  Array.isArray(key)
    ? key.map(contentOf)
    : key instanceof Uint8Array
      ? { bytes: [...key] }
      : key === 0
        ? 0
        : key;
const haveOneContent = (a, b) =>
  !holds(a, isInvalid) && isDeepStrictEqual(contentOf(a), contentOf(b));

const pairsBy = (left, right, matches) =>
  left.flatMap((l) => right.filter((r) => matches(l.key, r.key)).map((r) => `${l.id}-${r.id}`));
const named = (pairs) => pairs.filter(([l, r]) => l && r).map(([l, r]) => `${l.id}-${r.id}`);

describe.each(modes)('$name', ({ Chain, of }) => {
  const sortedJoin = (left, right, descending) =>
    outcomeOf(
      Chain.joinSorted(...[left, right].map((rows) => of(rows).sortBy(keyOf, { descending })), {
        key: keyOf,
        descending,
      }),
    );

  async function checkHashJoins(left, right) {
    const matches = (a, b) => !holds(a, isNull) && haveOneContent(a, b);
    const expected = pairsBy(left, right, matches);
    expect(named(await of(left).innerJoin(right, keyOf).toArray())).toEqual(expected);
    const outer = await of(left).leftJoin(right, keyOf).toArray();
    expect([named(outer), new Set(outer.map(([row]) => row)).size]).toEqual([
      expected,
      left.length,
    ]);

    const { items, error } = await outcomeOf(
      of(left).lookup(right, { key: 'key', as: 'match', missing: 'drop' }),
    );
    const hasDuplicate = right.some((a) => right.some((b) => a !== b && matches(a.key, b.key)));
    if (hasDuplicate && left.length > 0) expect(error.code).toBe('ERR_LAZY_DUPLICATE_KEY');
    else
      expect([named(items.map((row) => [row, row.match])), error]).toEqual([expected, undefined]);
  }

  test('on keys of one type, they give the same matches', async () => {
    const tables = fc
      .constantFrom(...KINDS)
      .chain((keys) => fc.tuple(tableOf(keys), tableOf(keys)));
    const property = fc.asyncProperty(tables, fc.boolean(), async ([left, right], descending) => {
      await checkHashJoins(left, right);
      const { items, error } = await sortedJoin(left, right, descending);
      // The released difference: in `joinSorted`, a null inside an array matches its equal.
      const expected = pairsBy(left, right, (a, b) => !isNull(a) && haveOneContent(a, b));
      expect([named(items).sort(), error]).toEqual([expected.sort(), undefined]);
    });
    await fc.assert(property, seeded(600));
  });

  test('on keys of any types, the hash joins give the same matches', async () => {
    const table = tableOf(fc.oneof(...KINDS));
    await fc.assert(fc.asyncProperty(table, table, checkHashJoins), seeded(300));
  });

  test('text against numbers gives joinSorted every match, or an error that names the mix', async () => {
    const outcomes = new Set();
    const wrappers = fc.constantFrom(
      (key) => key,
      (key) => ['EU', key],
    );
    const sides = fc.tuple(fc.array(texts), fc.array(fc.oneof(small, small.map(BigInt))));
    const property = fc.asyncProperty(
      sides,
      wrappers,
      fc.boolean(),
      fc.boolean(),
      async (lists, wrap, isSwapped, descending) => {
        const [left, right] = (isSwapped ? lists.toReversed() : lists).map((list) =>
          list.map((key, id) => ({ id, key: wrap(key) })),
        );
        const { items, error } = await sortedJoin(left, right, descending);
        const valueOf = (key) => Number([key].flat().at(-1));
        const expected = pairsBy(left, right, (a, b) => valueOf(a) === valueOf(b));
        if (error)
          expect([error.code, error.message]).toEqual([
            'ERR_LAZY_UNSORTED',
            expect.stringContaining('text and numbers'),
          ]);
        else expect(named(items).sort()).toEqual(expected.sort());
        outcomes.add(error ? 'refused' : expected.length > 0 ? 'matched' : 'empty');
      },
    );
    await fc.assert(property, seeded(1000));
    expect(outcomes.size).toBe(3);
  });

  test('text and numbers whose orders agree still match', async () => {
    expect(
      await Chain.joinSorted(['1', '2', '2', '3'], [1, 2, 3]).count(
        (pair) => !pair.includes(undefined),
      ),
    ).toBe(4);
    const { error } = await outcomeOf(Chain.joinSorted(['1', '10', '2'], [1, 2, 10]));
    expect(error).toMatchObject({ code: 'ERR_LAZY_UNSORTED', position: 2 });
  });
});
