import { expect, test } from 'vitest';
import { runModule } from '../support/child.js';

/** How many bytes the live heap grows between item 100,000 and item 1,000,000 of a chain. */
const growthOf = (build) =>
  runModule(
    `import { AsyncLazy, Lazy, lazy } from 'lazy-enumerator';
     const objects = Lazy.range(0, 1e6).map((n) => ({ n }));
     const source = lazy((async function* () { yield* objects; })());
     const silent = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
     const heap = () => (gc(), process.memoryUsage().heapUsed);
     let before;
     await (${build}).take(999_990).forEach((_, index) => {
       if (index === 100_000) before = heap();
       if (index === 999_980) console.log(heap() - before);
     });`,
    '--expose-gc',
  );

test.concurrent.each([
  'objects.windows(3).dropLast(2).chunks(2).flat().distinctAdjacent().withPosition()',
  'objects.flatMap((item) => new Set([item])).sliceWhen(() => true).between(() => true, null)',
  'Lazy.zip(objects.tee()).consuming()',
  'Lazy.of(1).cycle().map((n) => ({ n }))',
  'AsyncLazy.merge(silent, source)',
  'source.withSignal(new AbortController().signal)',
  'source.mapConcurrent(async (item) => item, { concurrency: 4 })',
  'source.mapConcurrent(async (item) => item, { concurrency: 4, ordered: false })',
  'source.mapSettled(async (item) => item, { concurrency: 4, waitOnExit: true })',
  'source.chunks(4).flatMapConcurrent((items) => new Set(items), { concurrency: 4, waitOnExit: true })',
  'source.chunks(4).flatMapConcurrent(async (items) => items, { concurrency: 4, ordered: false })',
  'AsyncLazy.of(source, silent).flatMapConcurrent((each) => each, { concurrency: 2 })',
  'AsyncLazy.create(({ push }) => void source.forEach(push))',
  'Lazy.mergeSorted([objects, objects], { key: ({ n }) => n })',
  'source.prefetch(8)',
  'source.batch({ size: 8, maxWaitMs: 1000 }).flat()',
  'source.throttle({ limit: 1e6, intervalMs: 5 })',
  'source.timeout(60_000)',
  "AsyncLazy.merge(...source.partition(({ n }) => n % 3, { maxBuffer: 8, whenFull: 'wait' }))",
  'lazy(source.toReadableStream())',
])('memory stays flat over a million items: %s', async (build) => {
  expect(await growthOf(build)).toBeLessThan(2_000_000);
});

test('create gives back the memory of a burst while it is still open', async () => {
  const script = `import { AsyncLazy } from 'lazy-enumerator';
    const heap = () => (gc(), process.memoryUsage().heapUsed);
    const before = heap();
    await AsyncLazy.create(({ push }) => { for (let n = 0; n < 5e6; n++) push(n); })
      .take(5e6)
      .forEach((n) => n === 5e6 - 1 && console.log(heap() - before));`;
  expect(await runModule(script, '--expose-gc')).toBeLessThan(2_000_000);
});

test.concurrent.each([
  'rows.reduceBy(({ n }) => n % 1000, (sum, { n }) => sum + n, 0)',
  'rows.reduceBy(({ n }) => compositeKey(n % 10, n % 100), (sum, { n }) => sum + n, 0)',
  'Lazy.joinSorted(rows, Lazy.range(0, 5e6).map((n) => ({ n: 2 * n })), { key: ({ n }) => n }).drain()',
  'rows.innerJoin([{ n: 1 }], ({ n }) => n % 2).drain()',
  'rows.sortBy(({ n }) => -n).first(10)',
])('memory stays flat over ten million rows: %s', async (job) => {
  const script = `import { compositeKey, Lazy } from 'lazy-enumerator';
    const heap = () => (gc(), process.memoryUsage().heapUsed);
    let before;
    const rows = Lazy.range(0, 1e7).map((n) => {
      if (n === 1e6) before = heap();
      if (n === 1e7 - 1) console.log(heap() - before);
      return { n };
    });
    ${job};`;
  expect(await runModule(script, '--expose-gc')).toBeLessThan(2_000_000);
});

test('partitionBy stays flat over two million rows, with one slow consumer', async () => {
  const script = `import { AsyncLazy } from 'lazy-enumerator';
    const heap = () => (gc(), process.memoryUsage().heapUsed);
    let before;
    const rows = AsyncLazy.range(0, 2e6).map((n) => {
      if (n === 2e5) before = heap();
      if (n === 2e6 - 1) console.log(heap() - before);
      return { n };
    });
    await rows.partitionBy(
      ({ n }) => n % 200,
      (branch, key) => branch.forEach(() => key === 0 && new Promise(setImmediate)),
    );`;
  expect(await runModule(script, '--expose-gc')).toBeLessThan(4_000_000);
});

test('10,000,000 rows are summarized behind a lookup by an array key, in a 128 MB heap', async () => {
  const script = `
    import { Lazy } from 'lazy-enumerator';
    const rates = [0, 1].map((day) => ({ currency: 'EUR', day, rate: 2 }));
    const rows = Lazy.range(0, 1e7)
      .map((id) => ({ currency: 'EUR', day: id % 2 ? 1 : id, cents: 1 }))
      .lookup(rates, { key: (row) => [row.currency, row.day], as: 'fx', missing: 'keep' })
      .summarizeBy(
        ({ fx }) => ({ day: fx?.day }),
        (group) => ({ cents: group.sum(({ cents, fx }) => cents * (fx?.rate ?? 1)) }),
      );
    console.log(JSON.stringify(rows.toArray()));`;
  expect(await runModule(script, '--max-old-space-size=128')).toEqual([
    { day: 0, cents: 2 },
    { day: 1, cents: 10_000_000 },
    { cents: 4_999_999 },
  ]);
});

test('10,000,000 rows are joined by an array key, in a 128 MB heap', async () => {
  const script = `
    import { Lazy } from 'lazy-enumerator';
    console.log(Lazy.range(0, 1e7).innerJoin([5, 9_999_999], (id) => ['order', id]).count());`;
  expect(await runModule(script, '--max-old-space-size=128')).toBe(2);
});

test.each([
  ['id', 'a', 'b', 'c'],
  ['a', 'id', 'b', 'c'],
  ['a', 'b', 'c', 'id'],
])('a group by %s, %s, %s and %s takes under 300 bytes', async (...fields) => {
  const bytes = await runModule(
    `import { Lazy } from 'lazy-enumerator';
    const used = () => (gc(), process.memoryUsage().heapUsed);
    const [count, before] = [1_000_000, used()];
    let peak;
    const groups = Lazy.range(0, count)
      .map((id) => ({ id, a: id % 3, b: 'b' + (id % 5), c: id % 7 }))
      .tap(({ id }) => id === count - 1 && (peak = used()))
      .summarizeBy(${JSON.stringify(fields)}, (group) => ({ n: group.count() }))
      .count();
    console.log(groups === count && (peak - before) / count);`,
    '--expose-gc',
    '--max-old-space-size=512',
  );
  expect(bytes).toBeLessThan(300);
  expect(bytes).toBeGreaterThan(50);
});
