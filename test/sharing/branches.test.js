import fc from 'fast-check';
import { AsyncLazy, Lazy, lazy } from 'lazy-enumerator';
import { describe, expect, test, vi } from 'vitest';
import { code, failureOf, iterate, modes, outcomeOf, tick, upTo } from '../support/probe.js';
import { seeded } from '../support/seeded.js';

const isEven = (n) => n % 2 === 0;
const boom = new Error('boom');

describe.each(modes)('$name', ({ Chain, of, probe }) => {
  test('errors and the rest from one pass over a log', async () => {
    const source = probe(['a', 'E1', 'b', 'c', 'E2', 'd', 'E3']);
    const isError = vi.fn((line) => line[0] === 'E');
    const [errors, rest] = lazy(source).partition(isError);
    expect(await errors.first(2)).toEqual(['E1', 'E2']);
    expect([errors.buffered, rest.buffered, source.closes]).toEqual([0, 3, 0]);
    expect(await rest.first(2)).toEqual(['a', 'b']);
    expect([source.reads, isError.mock.calls.length, rest.buffered, source.closes]).toEqual([
      5, 5, 0, 1,
    ]);
  });

  test('one side of 100,000 items, and then the other', async () => {
    const [even, odd] = Chain.range(0, 100_000).partition(isEven);
    expect([await even.sum(), await odd.sum()]).toEqual([2_499_950_000, 2_500_000_000]);
  });

  test('a closed branch gets no more, and a second pass throws', async () => {
    const [even, odd] = of(upTo(9)).partition(isEven, { maxBuffer: 1 });
    await odd.close();
    expect([await even.count(), odd.buffered, await odd.toArray()]).toEqual([5, 0, []]);
    expect(await failureOf(() => even.drain())).toEqual(code('ERR_LAZY_CONSUMED'));
  });

  test('return() on branches that were never started closes the source', async () => {
    const source = probe([1]);
    for (const branch of lazy(source.iterator()).tee(3)) {
      expect(source.closes).toBe(0);
      await iterate(branch.map(String)).return();
    }
    expect(source.closes).toBe(1);
  });

  test('an error reaches every branch, after its buffered items', async () => {
    const failAtThree = (n) => {
      if (n === 3) throw boom;
      return isEven(n);
    };
    const source = probe(upTo(9));
    for (const [even, odd] of [
      lazy(probe(upTo(3), { error: boom })).partition(isEven),
      lazy(source).partition(failAtThree),
    ]) {
      expect([await outcomeOf(even), await outcomeOf(odd)]).toEqual([
        { items: [0, 2], error: boom },
        { items: [1], error: boom },
      ]);
    }
    expect(source.closes).toBe(1);
  });

  test('past maxBuffer the reader fails, and the others lose nothing', async () => {
    const error = code('ERR_LAZY_BUFFER_FULL');
    const [even, odd] = of(upTo(9)).partition(isEven, { maxBuffer: 2 });
    expect([await outcomeOf(even), await outcomeOf(odd)]).toEqual([
      { items: [0, 2, 4], error },
      { items: [1, 3, 5, 7] },
    ]);
    const [first, second] = of(upTo(5)).tee(2, { maxBuffer: 2 });
    expect([await outcomeOf(first), await outcomeOf(second)]).toEqual([
      { items: [0, 1], error },
      { items: upTo(5) },
    ]);
  });

  test('cache reads once and on demand, and repeats how its source ended', async () => {
    const source = probe([1, 2], { error: boom });
    const cached = lazy(source.iterator()).cache();
    expect([cached.isReplayable, await cached.first(), source.reads]).toEqual([true, 1, 1]);
    for (let pass = 0; pass < 2; pass++)
      expect(await outcomeOf(cached.zip(cached))).toEqual({
        items: [
          [1, 1],
          [2, 2],
        ],
        error: boom,
      });
    expect(source.reads).toBe(3);
  });

  test('a cache that was cut short says so, and a whole one outlives close()', async () => {
    const [cut, whole] = [of([1, 2]).cache(), of([1, 2]).cache()];
    await Promise.all([cut.first(), whole.drain()]);
    await Promise.all([cut.close(), whole.close()]);
    expect([await outcomeOf(cut), await outcomeOf(whole)]).toEqual([
      { items: [1], error: code('ERR_LAZY_CONSUMED') },
      { items: [1, 2] },
    ]);
  });

  test('a cache that its own source closes does not pass for whole', async () => {
    const cached = of([1, 2, 3])
      .filter((n) => n < 2 || void cached.close())
      .cache();
    for (let pass = 0; pass < 2; pass++)
      expect(await outcomeOf(cached)).toEqual({ items: [1], error: code('ERR_LAZY_CONSUMED') });
  });
});

test("whenFull: 'wait' is refused on a sync chain", () => {
  expect(() => Lazy.of(1).tee(2, { whenFull: 'wait' })).toThrow('.toAsync()');
});

test('async branches that are read together take turns, even over a source that never waits', async () => {
  const branches = AsyncLazy.range(0, 10_000).partition(isEven, { maxBuffer: 10 });
  expect(await Promise.all(branches.map((branch) => branch.count()))).toEqual([5000, 5000]);
});

test('a waiting reader goes on when the full branch is closed', async () => {
  const [fast, idle] = AsyncLazy.range(0, 9).tee(2, { maxBuffer: 2, whenFull: 'wait' });
  const seen = [];
  const done = fast.forEach((n) => seen.push(n));
  await tick();
  expect([seen, idle.buffered]).toEqual([[0, 1], 2]);
  await idle.close();
  await done;
  expect(seen).toEqual(upTo(9));
});

test('under any schedule: source order on each branch, one read at a time, buffers within bounds', async () => {
  const limits = fc.constantFrom(0, 1, 3, Infinity);
  const stops = fc.tuple(fc.nat(20), fc.nat(20));
  const property = fc.asyncProperty(
    fc.scheduler(),
    fc.array(fc.nat(9)),
    limits,
    fc.boolean(),
    stops,
    async (scheduler, items, maxBuffer, isTee, counts) => {
      const pause = () => scheduler.schedule(Promise.resolve());
      const iterator = items.values();
      let pendingReads = 0;
      async function next() {
        expect(++pendingReads).toBe(1);
        await pause();
        pendingReads--;
        return iterator.next();
      }
      const source = lazy({ [Symbol.asyncIterator]: () => ({ next }) });
      const options = { maxBuffer, whenFull: 'wait' };
      const branches = isTee
        ? source.tee(2, options)
        : source.partition((n) => pause().then(() => isEven(n)), options);
      async function check() {
        await pause();
        for (const branch of branches)
          expect(branch.buffered).toBeLessThanOrEqual(Math.max(maxBuffer, 1));
      }
      const results = Promise.all(
        branches.map((branch, side) => branch.tap(check).first(counts[side])),
      );
      expect(await scheduler.waitFor(results)).toEqual(
        counts.map((count, side) => items.filter((n) => isTee || n % 2 === side).slice(0, count)),
      );
    },
  );
  await fc.assert(property, seeded(400));
});
