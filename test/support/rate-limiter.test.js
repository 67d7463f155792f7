import { getEventListeners } from 'node:events';
import { mock } from 'node:test';
import FakeTimers from '@sinonjs/fake-timers';
import fc from 'fast-check';
import { AsyncLazy, paginate, rateLimiter } from 'lazy-enumerator';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { tick, upTo } from './probe.js';
import { seeded } from './seeded.js';

beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => vi.useRealTimers());

async function finished(promise) {
  await vi.runAllTimersAsync();
  return promise;
}

test('callers start in order, within the limit, and as early as that allows', async () => {
  const caller = fc.record({ gap: fc.nat(30), isAborted: fc.boolean() });
  const limits = fc.integer({ min: 1, max: 4 });
  const property = fc.asyncProperty(
    fc.array(caller, { size: 'medium' }),
    limits,
    async (callers, limit) => {
      const { wait } = rateLimiter({ limit, intervalMs: 50 });
      const [starts, expected] = [[], []];
      for (const [id, { gap, isAborted }] of callers.entries()) {
        await vi.advanceTimersByTimeAsync(gap);
        const controller = new AbortController();
        wait(controller.signal).then(
          () => starts.push([id, Date.now()]),
          () => {},
        );
        const dueAt = Math.max(Date.now(), (expected.at(-limit)?.[1] ?? -Infinity) + 50);
        if (isAborted) controller.abort();
        else expected.push([id, dueAt]);
      }
      expect(await finished(starts)).toEqual(expected);
    },
  );
  await fc.assert(property, seeded(300));
});

test('with nobody waiting, it keeps no timer and no listener', async () => {
  const limiter = rateLimiter({ limit: 1, intervalMs: 1000 });
  const controller = new AbortController();
  await limiter.wait(controller.signal);
  limiter.pause(5000);
  expect([vi.getTimerCount(), getEventListeners(controller.signal, 'abort')]).toEqual([0, []]);
  const waiting = limiter.wait(controller.signal);
  controller.abort('enough');
  await expect(waiting).rejects.toBe('enough');
  await expect(limiter.wait(controller.signal)).rejects.toBe('enough');
  expect(vi.getTimerCount()).toBe(0);
});

test('a pause holds back those who wait already, and a shorter one does not end it', async () => {
  const { wait, pause } = rateLimiter({ limit: 1, intervalMs: 10 });
  const times = Promise.all(upTo(3).map(() => wait().then(Date.now)));
  await vi.advanceTimersByTimeAsync(5);
  pause(100);
  pause(1);
  expect(await finished(times)).toEqual([0, 105, 115]);
});

test('it follows fake timers that leave the clock alone', async () => {
  vi.useRealTimers().useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const { wait } = rateLimiter({ limit: 2, intervalMs: 3_600_000 });
  let count = 0;
  for (let caller = 0; caller < 4; caller++) wait().then(() => count++);
  await vi.advanceTimersByTimeAsync(3_599_000);
  expect(count).toBe(2);
  await vi.advanceTimersByTimeAsync(2000);
  expect(count).toBe(4);
});

function sinonTimers(toFake) {
  const clock = FakeTimers.install({ toFake });
  onTestFinished(() => clock.uninstall());
  return clock;
}

function nodeTimers() {
  mock.timers.enable({ apis: ['setTimeout'] });
  onTestFinished(() => mock.timers.reset());
  return mock.timers;
}

const settle = () => new Promise(setImmediate);

describe.each([
  ['node:test', nodeTimers],
  ['sinon', () => sinonTimers(['setTimeout', 'clearTimeout', 'Date', 'performance'])],
  ['sinon, without the clock', () => sinonTimers(['setTimeout', 'clearTimeout'])],
])('under the synchronous timers of %s', (_, install) => {
  /** Gives a `tick` that fails, rather than hangs, if timers keep setting themselves. */
  function fakeTick() {
    vi.useRealTimers();
    const timers = install();
    const { setTimeout } = globalThis;
    let count = 0;
    globalThis.setTimeout = (...args) => (++count < 1000 ? setTimeout(...args) : undefined);
    return (ms) => {
      timers.tick(ms);
      expect(count).toBeLessThan(1000);
      return settle();
    };
  }

  test('a tick returns, and the next caller then starts', async () => {
    const tick = fakeTick();
    const { wait } = rateLimiter({ limit: 1, intervalMs: 10_000 });
    const started = [];
    for (const id of upTo(3)) wait().then(() => started.push(id));
    await settle();
    await tick(5000);
    expect(started).toEqual([0]);
    await tick(6000);
    expect(started).toEqual([0, 1]);
    await tick(20_000);
    expect(started).toEqual([0, 1, 2]);
  });

  test.each([1, 2, 3])('each tick lets %i more callers start', async (limit) => {
    const tick = fakeTick();
    const { wait } = rateLimiter({ limit, intervalMs: 10_000 });
    let count = 0;
    for (let caller = 0; caller < 4 * limit; caller++) wait().then(() => count++);
    await settle();
    for (const turn of [2, 3, 4]) {
      await tick(10_100);
      expect(count).toBe(turn * limit);
    }
  });

  test('a tick straight after the calls returns too', async () => {
    const tick = fakeTick();
    const { wait } = rateLimiter({ limit: 1, intervalMs: 1000 });
    const both = Promise.all([wait(), wait()]);
    await tick(2000);
    await tick(2000);
    expect(await both).toEqual([undefined, undefined]);
  });

  test('throttle goes on after each tick', async () => {
    const tick = fakeTick();
    const items = AsyncLazy.of(1, 2).throttle({ limit: 1, intervalMs: 1000 }).toArray();
    await settle();
    await tick(2000);
    expect(await items).toEqual([1, 2]);
  });
});

test('it goes on after fake timers that had moved the clock', async () => {
  const { wait } = rateLimiter({ limit: 1, intervalMs: 5 });
  await vi.advanceTimersByTimeAsync(1e9);
  await finished(Promise.all([wait(), wait()]));
  vi.useRealTimers();
  await expect(wait()).resolves.toBeUndefined();
});

test('no caller depends on the timer of another', async () => {
  const { wait } = rateLimiter({ limit: 1, intervalMs: 100 });
  await wait();
  void wait();
  await vi.advanceTimersByTimeAsync(10);
  // As when a request ends in a worker, or fake timers are removed.
  vi.clearAllTimers();
  const times = Promise.all([wait(), wait()].map((turn) => turn.then(Date.now)));
  expect(await finished(times)).toEqual([200, 300]);
});

test('100,000 callers can wait, and half of them leave', async () => {
  const { wait } = rateLimiter({ limit: 1000, intervalMs: 1 });
  const controllers = upTo(100_000).map((n) => (n % 2 ? new AbortController() : undefined));
  const outcomes = Promise.allSettled(controllers.map((controller) => wait(controller?.signal)));
  for (const controller of controllers) controller?.abort(0);
  expect((await finished(outcomes)).filter(({ status }) => status === 'fulfilled')).toHaveLength(
    50_000,
  );
});

test('bad arguments are refused', async () => {
  expect(() => rateLimiter({ limit: 0, intervalMs: 1 })).toThrow(/^rateLimiter: limit must be/);
  expect(() => rateLimiter({ limit: 1 })).toThrow(/^rateLimiter: intervalMs must be/);
  const { wait, pause } = rateLimiter({ limit: 1, intervalMs: 1 });
  expect(() => pause(NaN)).toThrow(/^pause: ms must be/);
  await expect(wait({})).rejects.toThrow(/^wait: signal must be/);
});

test.each([
  [
    'mapConcurrent',
    (work, options) => AsyncLazy.of(1).mapConcurrent(work, { concurrency: 1, ...options }),
  ],
  [
    'mapSettled',
    (work, options) => AsyncLazy.of(1).mapSettled(work, { concurrency: 1, ...options }),
  ],
  ['paginate', (getPage, options) => paginate({ getPage, next: () => null, ...options })],
])('%s waits for any rateLimit before each try, outside timeoutMs', async (_, chainOf) => {
  const times = [];
  const work = () => (times.push(Date.now()) < 3 ? Promise.reject(1) : tick(5));
  const rateLimit = {
    ms: 100,
    wait(signal) {
      expect(signal).toBeInstanceOf(AbortSignal);
      return tick(this.ms);
    },
  };
  const chain = chainOf(work, { rateLimit, timeoutMs: 10, retry: { delayFor: () => 1 } });
  expect([await finished(chain.count()), times]).toEqual([1, [100, 201, 302]]);
});

test('an early end gives up the turns that its calls were waiting for', async () => {
  const rateLimit = rateLimiter({ limit: 1, intervalMs: 1000 });
  const work = vi.fn();
  await AsyncLazy.range(0, 99).mapConcurrent(work, { concurrency: 9, rateLimit }).first();
  expect([work.mock.calls.length, vi.getTimerCount()]).toEqual([1, 0]);
  expect(await finished(rateLimit.wait().then(Date.now))).toBe(1000);
});

test('the limit holds for real starts, though sync work comes between a turn and its call', async () => {
  const rateLimit = rateLimiter({ limit: 2, intervalMs: 50 });
  const busyFor = (ms) => void vi.advanceTimersByTime(ms);
  function work(n) {
    const startedAt = Date.now();
    busyFor(n === 0 ? 60 : 0);
    return startedAt;
  }
  const chain = AsyncLazy.range(0, 8).tap(() => busyFor(30));
  const starts = await finished(chain.mapConcurrent(work, { concurrency: 8, rateLimit }).toArray());
  expect(starts.filter((at, n) => at - starts[n - 2] < 50)).toEqual([]);
});
