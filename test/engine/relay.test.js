// `flatMap` and the joins have their usual case written into the generated loop. Each test runs the
// unusual cases too, long after the loop has taken over.
import { expect, test } from 'vitest';
import { upTo } from '../support/probe.js';
import { describeEachWay, HOT } from '../support/tiers.js';

const COUNT = 4 * HOT;

class Backwards extends Array {
  *[Symbol.iterator]() {
    for (let index = this.length - 1; index >= 0; index--) yield this[index];
  }
}

const EXPANSIONS = [
  (n) => [n, -n],
  () => [],
  (n) => [n],
  (n) => new Set([n, 'set']),
  (n) => [n, undefined, n].values(),
  (n) => Backwards.of(n, 'backwards'),
  () => new Array(2),
];

describeEachWay(({ of }) => {
  test('flatMap gives the items of every kind of source, and counts its calls', async () => {
    const expand = (n, index) => EXPANSIONS[index % EXPANSIONS.length](n);
    const expected = upTo(COUNT).flatMap((n, index) => [...expand(n, index)]);
    expect(await of(upTo(COUNT)).flatMap(expand).toArray()).toEqual(expected);
  });

  test('flatMap stops inside an array, and closes a source that it stops in', async () => {
    let [calls, closes] = [0, 0];
    function* pair(n) {
      try {
        yield* [n, n];
      } finally {
        closes++;
      }
    }
    const lastOf = (expand) =>
      of(upTo(COUNT))
        .flatMap((n) => (calls++, expand(n)))
        .take(2 * HOT + 1)
        .last();
    expect(await lastOf((n) => [n, n])).toBe(HOT);
    expect(await lastOf((n) => (n < HOT ? [n, n] : pair(n)))).toBe(HOT);
    expect([calls, closes]).toEqual([2 * (HOT + 1), 1]);
  });

  test('flatMap refuses a late result that is no source', async () => {
    const chain = of(upTo(COUNT)).flatMap((n) => (n < COUNT - 1 ? [n] : n));
    await expect(async () => chain.count()).rejects.toThrow("flatMap: the callback's result");
  });

  test.each([
    ['innerJoin', []],
    ['leftJoin', [undefined]],
  ])('%s pairs an item with none, one or many', async (method, noMatches) => {
    const others = [1, 2, 2, 2, '3', 3n, null, NaN].map((key, id) => ({ key, id }));
    const KEYS = [0, 1, 2, 3, '3', 3n, null, undefined, NaN];
    const keyOf = (_, index) => KEYS[index % KEYS.length];
    const pairsOf = (n, index) => {
      const matches = others.filter(({ key }) => key !== null && key === keyOf(n, index));
      return (matches.length > 0 ? matches : noMatches).map((match) => [n, match]);
    };
    const pairs = of(upTo(COUNT))[method](others, keyOf, (other) => other.key);
    expect(await pairs.toArray()).toEqual(upTo(COUNT).flatMap(pairsOf));
  });
});
