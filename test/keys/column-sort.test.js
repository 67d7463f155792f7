// Sorting by columns never compares two keys, and must give what comparing them gives.
import fc from 'fast-check';
import { lazy } from 'lazy-enumerator';
import { expect, test } from 'vitest';
import { sortByColumns } from '../../src/keys/column-sort.ts';
import { mergeSort } from '../../src/keys/merge-sort.ts';
import { ORDER_OPTIONS, orderOf } from '../../src/keys/order.ts';
import { checkOptions } from '../../src/support/options.ts';
import { upTo } from '../support/probe.js';
import { seeded } from '../support/seeded.js';

const KINDS = [
  fc.integer({ min: -5, max: 5 }),
  fc.double(),
  fc.constantFrom(0, -0, Infinity, -Infinity, NaN, Number.MIN_VALUE, -Number.MAX_VALUE),
  fc.string({ unit: 'binary', maxLength: 2 }),
  fc.constantFrom('', '1', '10', '9'),
  fc.bigInt(),
  fc.boolean(),
  fc.date(),
  fc.uint8Array({ maxLength: 2 }),
  fc.array(fc.nat(2), { maxLength: 2 }),
];

/** A few values, mostly of one kind, with or without gaps. */
const column = fc
  .tuple(fc.constantFrom(...KINDS), fc.constantFrom(...KINDS))
  .chain(([kind, otherKind]) =>
    fc.tuple(
      fc.array(kind, { minLength: 2, maxLength: 40, size: 'max' }),
      fc.subarray([null, undefined, NaN]),
      fc.oneof(fc.constant([]), fc.constant([]), fc.tuple(otherKind)),
    ),
  )
  .map((parts) => parts.flat());

const scenario = fc.record({
  columns: fc.array(column, { minLength: 1, maxLength: 3 }),
  shape: fc.constantFrom('bare', 'array', 'array', 'array', 'ragged'),
  descending: fc.oneof(fc.boolean(), fc.array(fc.boolean(), { minLength: 1, maxLength: 3 })),
  seed: fc.integer({ min: 1, max: 1e9 }),
});

function keysOf({ columns, shape, seed }) {
  const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
  return upTo(300).map(() => {
    const key = columns.map((values) => values[below(values.length)]);
    if (shape === 'bare') return key[0];
    return shape === 'ragged' ? key.slice(0, 1 + below(3)) : key;
  });
}

test('columns give the order of a merge sort, for keys of every kind', () => {
  let sortedByColumns = 0;
  const property = fc.property(scenario, (given) => {
    const order = orderOf(
      'sortBy',
      checkOptions('sortBy', { descending: given.descending }, ORDER_OPTIONS),
    );
    const keys = keysOf(given).map((key) => order.toKey(key));
    const rows = sortByColumns(order, upTo(keys.length), keys);
    if (!rows) return;
    sortedByColumns++;
    expect(rows).toEqual(mergeSort(order, upTo(keys.length), keys));
  });
  const options = seeded(3000);
  fc.assert(property, options);
  expect(sortedByColumns).toBeGreaterThan(options.numRuns / 5);
});

test('a descending sort of many rows puts null before undefined', () => {
  const keys = upTo(1000).map((n) => [undefined, null, n % 7, -n][(n * n + (n >> 2)) % 4]);
  const sorted = lazy(keys).sortBy((key) => key, { descending: true });
  const only = (gap) => keys.filter((key) => key === gap);
  const numbers = keys.filter((key) => typeof key === 'number').sort((a, b) => b - a);
  expect(sorted.toArray()).toEqual([...numbers, ...only(null), ...only(undefined)]);
});
