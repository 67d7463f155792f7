import { getEventListeners } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { AsyncLazy, compositeKey, lazy } from 'lazy-enumerator';
import { writeLines } from 'lazy-enumerator/node';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/child.js';
import { code, failureOf, modes, tick, upTo, withResolvers } from '../support/probe.js';
import { seeded } from '../support/seeded.js';

const { probe } = modes[1];
const boom = new Error('boom');
const parity = (n) => n % 2;

test('under any schedule: order, bounds, and no branch that ends well with items missing', async () => {
  const scenario = fc.record({
    keys: fc.array(fc.nat(3), { maxLength: 25, size: 'max' }),
    maxBuffer: fc.integer({ min: 1, max: 4 }),
    wanted: fc.array(fc.oneof(fc.constant(Infinity), fc.nat(4)), { minLength: 4, maxLength: 4 }),
    failAt: fc.oneof(fc.constant(-1), fc.nat(70)),
  });
  const property = fc.asyncProperty(fc.scheduler(), scenario, async (scheduler, given) => {
    const { keys, maxBuffer, wanted, failAt } = given;
    let [events, running] = [0, 0];
    async function event() {
      const number = events++;
      await scheduler.schedule(Promise.resolve());
      if (number === failAt) throw boom;
    }
    const expected = (key) =>
      upTo(keys.length)
        .filter((n) => keys[n] === key)
        .slice(0, wanted[key]);
    const [dealt, taken, faults] = [[0, 0, 0, 0], [0, 0, 0, 0], []];
    function keyOf(n) {
      const key = keys[n];
      if (taken[key] < wanted[key] && dealt[key]++ - taken[key] > maxBuffer)
        faults.push('overfull');
      return event().then(() => key);
    }
    async function consume(branch, key) {
      running++;
      try {
        const items = await branch.tap(() => (taken[key]++, event())).first(wanted[key]);
        if (String(items) !== String(expected(key))) faults.push('items missing');
        return items;
      } finally {
        await scheduler.schedule(Promise.resolve());
        running--;
      }
    }
    const source = probe(upTo(keys.length));
    const job = lazy(source.iterator()).tap(event).partitionBy(keyOf, consume, { maxBuffer });
    const outcome = await scheduler.waitFor(
      job.then(
        (map) => [...map],
        (error) => error,
      ),
    );
    const hasFailed = failAt >= 0 && outcome === boom;
    if (!hasFailed) expect(outcome).toEqual([...new Set(keys)].map((key) => [key, expected(key)]));
    expect([faults, running, source.closes || source.ends]).toEqual([[], 0, 1]);
    await scheduler.waitIdle();
  });
  await fc.assert(property, seeded(1000));
});

test('the source waits while the branch of its next item is full', async () => {
  const [source, gate] = [probe(upTo(99)), withResolvers()];
  const consume = async (branch, key) => (key === 1 && (await gate.promise), branch.count());
  const job = lazy(source).partitionBy(parity, consume, { maxBuffer: 3 });
  await tick();
  expect(source.reads).toBe(8);
  gate.resolve();
  expect([...(await job).values()]).toEqual([50, 49]);
});

test('a consumer that returns without reading holds nothing up, and its branch is then spent', async () => {
  const branches = await AsyncLazy.range(0, 9999).partitionBy(parity, (branch) => branch);
  await expect(branches.get(0).toArray()).rejects.toEqual(code('ERR_LAZY_CONSUMED'));
});

test.each([
  ['stalled', () => lazy(probe([0, 1], { stall: true }))],
  ['endless and never waiting', () => AsyncLazy.range(0, Infinity)],
])('a failed consumer ends the job, though the source is %s', async (_, make) => {
  const errors = [];
  async function consume(branch, key) {
    if (key === 0) return branch.first().then(() => Promise.reject(boom));
    await branch.drain().catch((error) => errors.push(error));
    throw new Error('later');
  }
  expect([await failureOf(() => make().partitionBy(parity, consume)), errors]).toEqual([
    boom,
    [boom],
  ]);
});

test('it waits for the clean-up of a source that a full branch had held up', async () => {
  let isClosed = false;
  const source = AsyncLazy.range(0, Infinity).onClose(() => tick(5).then(() => (isClosed = true)));
  const fail = () => tick().then(() => Promise.reject(boom));
  expect([await failureOf(() => source.partitionBy(parity, fail)), isClosed]).toEqual([boom, true]);
});

test('the first error wins, though a consumer times out while the source cleans up', async () => {
  const source = AsyncLazy.of(1, 2).onClose(() => tick(40));
  const consume = (branch) => branch.timeout(20).drain();
  const key = (n) => (n === 2 ? Promise.reject(boom) : n);
  expect(await failureOf(() => source.partitionBy(key, consume))).toBe(boom);
  const tooMany = source.partitionBy(Number, consume, { maxKeys: 1 });
  await expect(tooMany).rejects.toEqual(code('ERR_LAZY_KEY_LIMIT'));
});

test('a failed consumer ends the job, though a key has stalled', async () => {
  const key = (n) => (n === 0 ? n : new Promise(() => {}));
  const fail = () => tick().then(() => Promise.reject(boom));
  expect(await failureOf(() => AsyncLazy.of(0, 1).partitionBy(key, fail))).toBe(boom);
});

test('one key too many, a date and an array are errors, and a composite key is none', async () => {
  const run = (key, options) =>
    AsyncLazy.range(0, 4).partitionBy(key, (branch) => branch.count(), options);
  await expect(run(Number, { maxKeys: 3 })).rejects.toEqual(code('ERR_LAZY_KEY_LIMIT'));
  expect((await run(Number, { maxKeys: 4 })).size).toBe(4);
  for (const key of [[1], new Date(0)])
    await expect(run(() => key)).rejects.toThrow('compositeKey');
  expect((await run((n) => compositeKey(n % 2))).get(compositeKey(1))).toBe(2);
});

test('10,000 keys work, and one more is too many by default', async () => {
  const run = (count) =>
    AsyncLazy.range(0, 3 * count).partitionBy(
      (n) => n % count,
      (branch) => branch.count(),
    );
  expect(new Set((await run(10_000)).values())).toEqual(new Set([3]));
  const error = await failureOf(() => run(10_001));
  expect([error.code, error.stack.length < 10_000]).toEqual(['ERR_LAZY_KEY_LIMIT', true]);
});

test.each([
  ['nothing', -1, -1],
  ['the source', 150_000, -1],
  ['a consumer', -1, 150_000],
])('if %s fails, each of 200 files is whole or absent', async (_, badRow, badLine) => {
  const folder = scratchFolder();
  const failAt = (bad) => (n) => (n === bad ? Promise.reject(boom) : n);
  const save = (branch, key) =>
    writeLines(join(folder, `${key}.txt`), branch.map(failAt(badLine)).map(String));
  const job = AsyncLazy.range(0, 200_000)
    .map(failAt(badRow))
    .partitionBy((n) => n % 200, save, { maxBuffer: 64 });
  const isWhole = badRow < 0 && badLine < 0;
  expect(
    await job.then(
      ({ size }) => size,
      (error) => error,
    ),
  ).toBe(isWhole ? 200 : boom);
  const counts = readdirSync(folder).map(
    (name) => readFileSync(join(folder, name), 'utf8').split('\n').length - 1,
  );
  expect(counts).toEqual(isWhole ? Array(200).fill(1000) : []);
});

test.each([
  ['after the source has ended', {}, 0],
  ['while the source has stalled', { stall: true }, 1],
])('an abort %s fails every branch', async (_, options, closes) => {
  const [source, controller, errors] = [probe(upTo(100), options), new AbortController(), []];
  const { signal } = controller;
  const slowly = (branch) => branch.forEach(() => tick(50)).catch((error) => errors.push(error));
  const done = lazy(source).partitionBy(parity, slowly, { signal });
  await tick();
  controller.abort(boom);
  await expect(done).rejects.toBe(boom);
  expect([errors, source.closes, getEventListeners(signal, 'abort')]).toEqual([
    [boom, boom],
    closes,
    [],
  ]);
});

test('a signal that has aborted already closes the source unread', async () => {
  const source = probe([1]);
  const done = lazy(source.iterator()).partitionBy(parity, tick, {
    signal: AbortSignal.abort(boom),
  });
  await expect(done).rejects.toBe(boom);
  expect(source.log).toEqual(['open', 'close']);
});

test('a source may abort its own partitionBy', async () => {
  const controller = new AbortController();
  const source = probe(upTo(9));
  const rows = lazy(source).tap((n) => n === 3 && controller.abort(boom));
  const done = rows.partitionBy(parity, (branch) => branch.drain(), { signal: controller.signal });
  await expect(done).rejects.toBe(boom);
  expect([source.reads, source.closes]).toEqual([4, 1]);
});

test("a branch whose consumer has returned keeps its own error, despite another's failure", async () => {
  let abandoned;
  const done = AsyncLazy.of(0, 1).partitionBy(parity, async (branch, isOdd) => {
    if (isOdd) return tick().then(() => Promise.reject(boom));
    abandoned = branch;
  });
  await expect(done).rejects.toBe(boom);
  await expect(abandoned.drain()).rejects.toEqual(code('ERR_LAZY_CONSUMED'));
});
