// Orders of keys other than numbers and text.
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { KeyOrder } from '../../src/keys/order.ts';
import { modes, upTo } from '../support/probe.js';
import { seeded } from '../support/seeded.js';

const same = (key) => key;

describe.each(modes)('$name', ({ Chain, of }) => {
  test('bytes compare byte by byte, in every order', async () => {
    const bytes = fc
      .uint8Array({ maxLength: 3 })
      .chain((array) => fc.constantFrom(array, Buffer.from(array)));
    const property = fc.asyncProperty(fc.array(bytes), async (keys) => {
      const sorted = keys.toSorted(Buffer.compare);
      const falling = keys.toSorted((a, b) => Buffer.compare(b, a));
      expect(await of(keys).sort().toArray()).toEqual(sorted);
      expect(
        await of(keys)
          .sortBy((key) => [1, key], { descending: true })
          .toArray(),
      ).toEqual(falling);
      expect([await of(keys).min(), await of(keys).largest(2)]).toEqual([
        sorted[0],
        falling.slice(0, 2),
      ]);
      expect(
        await Chain.mergeSorted([sorted.slice(1), sorted.slice(0, 1)])
          .map((key) => [...key])
          .toArray(),
      ).toEqual(sorted.map((key) => [...key]));
      expect(await of(keys).summarize((group) => ({ most: group.maxOf(same) }))).toEqual({
        most: falling[0],
      });
    });
    await fc.assert(property, seeded(200));
  });

  test('256 binary ids match only themselves, even from a buffer that is reused', async () => {
    const reused = (buffer) => (byte) => buffer.fill(byte);
    const options = { key: reused(Buffer.of(0)), rightKey: reused(Uint8Array.of(0)) };
    expect(await Chain.joinSorted(upTo(256), upTo(256), options).toArray()).toEqual(
      upTo(256).map((byte) => [byte, byte]),
    );
  });

  const { compare } = new Intl.Collator('en');

  test('each element of a key may have a comparator and a direction', async () => {
    const rows = fc.array(fc.tuple(fc.constantFrom('é', 'e', 'Z', 'a'), fc.nat(11), fc.nat(11)));
    const directions = fc.oneof(fc.boolean(), fc.array(fc.boolean(), { maxLength: 3 }));
    const byText = (a, b) => compare(`${a}`, `${b}`);
    const property = fc.asyncProperty(rows, directions, async (keys, descending) => {
      const sign = (index) => (descending === true || descending[index] ? -1 : 1);
      const expected = keys.toSorted(
        (a, b) =>
          sign(0) * compare(a[0], b[0]) || sign(1) * (a[1] - b[1]) || sign(2) * byText(a[2], b[2]),
      );
      const options = { compare: [compare, undefined, byText], descending };
      expect(await of(keys).sortBy(same, options).toArray()).toEqual(expected);
      expect(await of(keys).sortBy(same, options).first(2)).toEqual(expected.slice(0, 2));
      const halves = [0, 1].map((odd) => expected.filter((_, index) => index % 2 === odd));
      expect(await Chain.mergeSorted(halves, options).toArray()).toEqual(expected);
      const matches = Chain.joinSorted(expected, halves[0], options).filter(([, right]) => right);
      expect(await matches.count()).toBe(await of(keys).innerJoin(halves[0], same).count());
    });
    await fc.assert(property, seeded(200));
  });

  test('an array of comparators also orders keys that are no arrays', async () => {
    const sorted = of([undefined, 'Z', ['é', 10], null, ['é', 9], 'a']).sortBy(same, {
      compare: [compare],
    });
    expect(await sorted.toArray()).toEqual([null, 'a', ['é', 9], ['é', 10], 'Z', undefined]);
  });

  test('min, max, smallest and largest take a comparator, and ignore an index', async () => {
    const prices = of(['9.50', '100.00', '20']);
    const byValue = { compare: (a, b) => a - b };
    expect([await prices.min(undefined, byValue), await prices.max(String, byValue)]).toEqual([
      '9.50',
      '100.00',
    ]);
    expect(await prices.smallest(2, String, byValue)).toEqual(['9.50', '20']);
    expect(await prices.largest(2, (text) => [text], { compare: [byValue.compare] })).toEqual([
      '100.00',
      '20',
    ]);
    expect(await prices.summarize((group) => ({ top: group.largest(1, String, byValue) }))).toEqual(
      { top: ['100.00'] },
    );
    expect(await Promise.all([String, Number].map(prices.max, prices))).toEqual(['9.50', '100.00']);
  });

  test('the pages of a sort hold each row once, whatever the comparator', async () => {
    const comparators = [
      (a, b) => (a > b ? 1 : -1),
      (a, b) => (a < b ? -1 : 1),
      (a, b) => a - b,
      (a, b) => Number(a > b),
    ];
    const pagings = [
      (rows, start, size) => rows.drop(start).take(size),
      (rows, start, size) => rows.slice(start, start + size),
      (rows, start, size) =>
        rows
          .map(same)
          .take(start + size)
          .filter(Boolean)
          .drop(start),
    ];
    const property = fc.asyncProperty(
      fc.array(fc.constantFrom(1, 2, 3, NaN, undefined), { maxLength: 100, size: 'max' }),
      fc.integer({ min: 1, max: 40 }),
      fc.constantFrom(undefined, ...comparators, ...comparators.map((compare) => [compare])),
      fc.boolean(),
      fc.constantFrom(...pagings),
      async (keys, size, compare, descending, pageOf) => {
        const rows = of(keys.map((key, id) => ({ key, id })));
        const sorted = rows.sortBy((row) => row.key, { compare, descending });
        const paged = [];
        for (let start = 0; start < keys.length; start += size) {
          paged.push(...(await pageOf(sorted, start, size).toArray()));
        }
        expect(paged).toEqual(await sorted.toArray());
        expect(new Set(paged).size).toBe(keys.length);
        expect(new Set(await sorted.first(size)).size).toBe(Math.min(size, keys.length));
      },
    );
    await fc.assert(property, seeded(500));
  });

  test('a page of a sort without a comparator is picked, and not sorted', async () => {
    const sorted = Chain.range(0, 10_000)
      .map((n) => (n * 7919) % 10_000)
      .sortBy(same);
    const compare = vi.spyOn(KeyOrder.prototype, 'compare');
    onTestFinished(() => compare.mockRestore());
    for (const page of [sorted.drop(50).take(50), sorted.drop(20).map(same).drop(30).take(50)]) {
      compare.mockClear();
      expect(await page.toArray()).toEqual(upTo(100).slice(50));
      expect(compare.mock.calls.length).toBeGreaterThan(9000);
      expect(compare.mock.calls.length).toBeLessThan(20_000);
    }
    expect(
      await sorted
        .drop(5)
        .filter((n) => n % 2)
        .drop(1)
        .first(2),
    ).toEqual([7, 9]);
  });

  test('against text, a Buffer is its text', async () => {
    const b = Buffer.from('b');
    expect(await of(['c', b, 'a']).sort().toArray()).toEqual(['a', b, 'c']);
    const bytes = Buffer.from('é');
    expect(await Chain.joinSorted([bytes], ['é']).toArray()).toEqual([[bytes, 'é']]);
    expect(await Chain.joinSorted(['é'], [bytes]).toArray()).toEqual([['é', bytes]]);
    expect(await Chain.joinSorted([b], ['b']).toArray()).toEqual([[b, 'b']]);
  });
});
