import { getEventListeners, once } from 'node:events';
import { AsyncLazy, lazy } from 'lazy-enumerator';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { code, iterate, modes, outcomeOf, tick } from '../support/probe.js';

const { probe } = modes[1];
const reason = new Error('stop');

beforeEach(() =>
  vi.useFakeTimers({ now: 0, toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] }),
);
afterEach(() => vi.useRealTimers());

/** Each number arrives that many milliseconds after it is asked for. */
const after = (...delays) => AsyncLazy.from(delays).tap((ms) => ms && tick(ms));

/** What a chain gives and when, on the fake clock. No timer may be left when it ends. */
async function timeline(chain, timersLeft = 0) {
  const outcome = outcomeOf(chain.map((item) => [Date.now(), item])).then((result) => ({
    result,
    timers: vi.getTimerCount(),
  }));
  await vi.runAllTimersAsync();
  expect((await outcome).timers).toBe(timersLeft);
  return (await outcome).result;
}

test('batch cuts when full, or when the first item has waited', async () => {
  const batches = after(0, 0, 0, 50, 4, 30, 1).batch({ size: 3, maxWaitMs: 10 });
  expect((await timeline(batches)).items).toEqual([
    [0, [0, 0, 0]],
    [60, [50, 4]],
    [85, [30, 1]],
  ]);
});

test('throttle holds in every interval, not only in aligned ones', async () => {
  const paced = AsyncLazy.range(0, 6)
    .throttle({ limit: 2, intervalMs: 100 })
    .tap((n) => n === 0 && tick(90));
  expect((await timeline(paced)).items.map(([time]) => time)).toEqual([90, 90, 100, 190, 200, 290]);
});

test('throttle spaces out items that arrive together', async () => {
  const pages = after(300, 300).map(() => [1, 2]);
  const { items } = await timeline(pages.flat().throttle({ limit: 1, intervalMs: 200 }));
  expect(items.map(([time]) => time)).toEqual([300, 500, 800, 1000]);
});

test('slow reads do not lower the rate of throttle', async () => {
  const { items } = await timeline(after(150, 150, 150).throttle({ limit: 1, intervalMs: 200 }));
  expect(items.map(([time]) => time)).toEqual([150, 350, 550]);
});

test('throttle follows fake timers that leave the clock alone', async () => {
  vi.useRealTimers().useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const seen = [];
  const paced = AsyncLazy.range(0, 99).throttle({ limit: 2, intervalMs: 3_600_000 });
  // Real time passes between the first two items, as it does on a busy machine.
  const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  const done = paced.take(6).forEach((n) => seen.push(n) === 1 && block(20));
  for (const count of [2, 4, 6]) {
    await new Promise(setImmediate);
    expect(seen).toHaveLength(count);
    vi.advanceTimersByTime(3_600_000);
  }
  await done;
});

test('timeout limits each read, and not the time between reads', async () => {
  const chain = after(9, 9, 11)
    .timeout(10)
    .tap(() => tick(50));
  expect(await timeline(chain, 1)).toEqual({
    items: [
      [59, 9],
      [118, 9],
    ],
    error: code('ERR_LAZY_TIMEOUT'),
  });
});

test('timeout closes a stalled source without waiting for it', async () => {
  const source = probe([], { stall: true });
  expect([await timeline(lazy(source).timeout(10)), source.closes]).toEqual([
    { items: [], error: code('ERR_LAZY_TIMEOUT') },
    1,
  ]);
});

test.each([
  ['batch', (chain) => chain.batch({ size: 9, maxWaitMs: 100 })],
  ['throttle', (chain) => chain.throttle({ limit: 1, intervalMs: 100 }).drop(1)],
  ['timeout', (chain) => chain.timeout(100).drop(1)],
])('the timer of %s ends with the pass', async (_, apply) => {
  const pass = iterate(apply(lazy(probe([1], { stall: true }))));
  pass.next();
  await vi.advanceTimersByTimeAsync(1);
  expect(vi.getTimerCount()).toBe(1);
  await pass.return();
  expect(vi.getTimerCount()).toBe(0);
});

test.each([0, 1])(
  'an abort closes the source at once, with %i reads pending',
  async (pendingCount) => {
    const [source, controller] = [probe([1], { stall: true }), new AbortController()];
    const pass = iterate(lazy(source).withSignal(controller.signal));
    await pass.next();
    const pending = pendingCount && pass.next().catch((error) => error);
    controller.abort(reason);
    await vi.advanceTimersByTimeAsync(0);
    expect(source.closes).toBe(1);
    expect(await (pending || pass.next().catch((error) => error))).toBe(reason);
    expect([await pass.next(), getEventListeners(controller.signal, 'abort')]).toEqual([
      { value: undefined, done: true },
      [],
    ]);
  },
);

test('a signal that has aborted already opens nothing', async () => {
  const source = probe([1]);
  await expect(lazy(source).withSignal(AbortSignal.abort(reason)).drain()).rejects.toBe(reason);
  expect(source.log).toEqual([]);
});

test('a source may abort its own pass', async () => {
  const controller = new AbortController();
  const cleanUp = vi.fn();
  function* items() {
    try {
      controller.abort(reason);
      yield* [1, 2];
    } finally {
      cleanUp();
    }
  }
  await expect(AsyncLazy.from(items()).withSignal(controller.signal).drain()).rejects.toBe(reason);
  expect(cleanUp).toHaveBeenCalledOnce();
});

test('an abort during a read wins over its item', async () => {
  const controller = new AbortController();
  const chain = AsyncLazy.of(1, 2)
    .tap(() => controller.abort(reason))
    .drop(1);
  await expect(chain.withSignal(controller.signal).first()).rejects.toBe(reason);
});

test('no listener outlives a pass that is not aborted', async () => {
  const { signal } = new AbortController();
  const chain = AsyncLazy.of(1, 2).withSignal(signal);
  await Promise.all([chain.drain(), chain.first(), iterate(chain).return()]);
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

test.each([
  ['an array', () => AsyncLazy.of(0, 1)],
  ['a Set', () => AsyncLazy.from(new Set([0, 1]))],
  ['a range', () => AsyncLazy.range(0, 2)],
  [
    'a sync chain with stages',
    () =>
      lazy(new Set([0, 1]))
        .map(Number)
        .toAsync()
        .tap(Number),
  ],
  ['a chain that has been cut', () => lazy(probe([0, 1, 2])).take(2)],
])('throttle ends at once after the last item of %s', async (_, make) => {
  const paced = make().throttle({ limit: 2, intervalMs: 3000 }).append('end');
  expect((await timeline(paced)).items.map(([time]) => time)).toEqual([0, 0, 0]);
});

test('throttle still paces the work that the end of an array sets off', async () => {
  const times = AsyncLazy.of(1, 2, 3)
    .chunks(2)
    .map(() => Date.now());
  const { items } = await timeline(times.throttle({ limit: 1, intervalMs: 100 }));
  expect(items.map(([, time]) => time)).toEqual([0, 100]);
});

test('throttle reads a Set live, though it looks for its end', async () => {
  const jobs = new Set(['a', 'b', 'c']);
  setTimeout(() => jobs.delete('b') && jobs.add('d'), 50);
  const paced = AsyncLazy.from(jobs).throttle({ limit: 1, intervalMs: 100 });
  expect((await timeline(paced)).items).toEqual([
    [0, 'a'],
    [100, 'c'],
    [200, 'd'],
  ]);
});

test('sliceBefore with idleMs hands on the open slice in a silence, once', async () => {
  const log = after(1, 2, 500, 3, 1, 2, 40).sliceBefore(1, { idleMs: 50 });
  expect((await timeline(log)).items).toEqual([
    [53, [1, 2]],
    [507, [500, 3]],
    [549, [1, 2, 40]],
  ]);
});

test('sliceBefore with idleMs keeps no timer while it has nothing to hand on', async () => {
  const pass = iterate(lazy(probe(['a'], { stall: true })).sliceBefore('a', { idleMs: 5 }));
  const [first] = [pass.next(), pass.next()];
  await vi.advanceTimersByTimeAsync(5);
  expect([(await first).value, vi.getTimerCount()]).toEqual([['a'], 0]);
  await pass.return();
});

test('sliceBefore with idleMs loses no item of a cursor', async () => {
  const cursor = after(1, 2, 1, 500).consuming();
  const slices = AsyncLazy.range(0, 3).map(() => cursor.sliceBefore(1, { idleMs: 50 }).first());
  expect((await timeline(slices)).items.map(([, slice]) => slice)).toEqual([[1, 2], [1], [500]]);
});

test('idleMs is refused on a sync chain, where sliceBefore still works as a callback', () => {
  const chain = lazy('ab');
  expect(() => chain.sliceBefore('b', { idleMs: 5 })).toThrow(/^sliceBefore: idleMs .*toAsync/);
  expect(['b'].map(chain.sliceBefore, chain)[0].toArray()).toEqual([['a'], ['b']]);
});

test('after a silence, sliceBefore takes nothing from a cursor until it is asked', async () => {
  const cursor = after(1, 2, 40, 3).consuming();
  const slices = cursor.sliceBefore(1, { idleMs: 10 }).tap(() => tick(80));
  const { items } = await timeline(slices.take(1).concat(cursor));
  expect(items.map(([, item]) => item)).toEqual([[1, 2], 40, 3]);
});

test('throttle gives an item that moves to the end of a Set once', async () => {
  const jobs = new Set('abc');
  setTimeout(() => jobs.delete('b') && jobs.add('b'), 50);
  const { items } = await timeline(AsyncLazy.from(jobs).throttle({ limit: 1, intervalMs: 100 }));
  expect(items.map(([, item]) => item)).toEqual([...'acb']);
});

test('onClose can abort the request behind a generator that has stalled', async () => {
  const [controller, cleanUp] = [new AbortController(), vi.fn()];
  async function* answer() {
    try {
      yield await once(controller.signal, 'abort');
    } finally {
      cleanUp();
    }
  }
  const events = lazy(answer())
    .timeout(100)
    .onClose(() => controller.abort());
  expect((await timeline(events)).error).toEqual(code('ERR_LAZY_TIMEOUT'));
  expect(cleanUp).toHaveBeenCalledOnce();
});
