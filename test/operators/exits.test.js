// However a concurrent operator ends, it aborts what is unwanted, once, and keeps its limits.
import fc from 'fast-check';
import { AsyncLazy, lazy, rateLimiter } from 'lazy-enumerator';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { failureOf, iterate, modes, tick, upTo, withResolvers } from '../support/probe.js';
import { seeded } from '../support/seeded.js';

const { probe } = modes[1];
const boom = new Error('boom');
const METHODS = ['mapConcurrent', 'mapSettled', 'flatMapConcurrent'];

afterEach(() => vi.useRealTimers().restoreAllMocks());

/** Each reads `chain`, and leaves it after `count` items or milliseconds. */
const EXITS = {
  'the end': (chain) => chain.drain(),
  'an early end': (chain, count) => chain.first(count),
  'an error of the consumer': (chain, count) =>
    chain.forEach((_, index) => (index < count ? tick(3) : Promise.reject(boom))),
  'a timeout': (chain, count) => chain.timeout(count).drain(),
  'an abort'(chain, count) {
    const controller = new AbortController();
    setTimeout(() => controller.abort(), 3 * count);
    return chain.withSignal(controller.signal).drain();
  },
  async 'a return under a pending read'(chain, count) {
    const pass = iterate(chain);
    for (let read = 0; read < 20; read++) pass.next().catch(() => {});
    await tick(3 * count);
    await pass.return();
  },
};

const scenario = fc.record({
  count: fc.nat(10),
  sourceFails: fc.boolean(),
  // What each try does, in the order in which they start.
  tries: fc.array(
    fc.record({
      ms: fc.nat(25),
      fails: fc.constantFrom(false, false, false, true),
      heedsSignal: fc.boolean(),
    }),
    { minLength: 1, maxLength: 12 },
  ),
  exit: fc.constantFrom(...Object.keys(EXITS)),
  exitAt: fc.nat(8),
  hasRateLimit: fc.boolean(),
  concurrency: fc.integer({ min: 1, max: 4 }),
});

const COMBINATIONS = METHODS.flatMap((method) =>
  upTo(method === 'flatMapConcurrent' ? 4 : 16).map((bits) => [
    method,
    {
      ordered: Boolean(bits & 1),
      waitOnExit: Boolean(bits & 2),
      ...(bits & 4 && { retry: { delayFor: () => 2 } }),
      ...(bits & 8 && { timeoutMs: 15 }),
    },
  ]),
);

test.each(COMBINATIONS)('%s with %j, on every kind of exit', async (method, options) => {
  vi.useFakeTimers();
  const property = fc.asyncProperty(scenario, async (given) => {
    const { concurrency } = given;
    const source = probe(upTo(given.count), { error: given.sourceFails && boom });
    const [started, running, delivered] = [[], new Set(), new Set()];
    let peak = 0;

    async function work(item, _, signal) {
      const { ms, fails, heedsSignal } = given.tries[started.length % given.tries.length];
      const attempt = { item, signal, at: Date.now() };
      started.push(attempt);
      running.add(attempt);
      // Without `waitOnExit`, a try that timed out no longer counts.
      const counted = [...running].filter((each) => options.waitOnExit || !each.signal.aborted);
      peak = Math.max(peak, counted.length);
      await new Promise((resolve) => {
        setTimeout(resolve, ms);
        if (heedsSignal) signal.addEventListener('abort', resolve);
      });
      running.delete(attempt);
      if (heedsSignal) signal.throwIfAborted();
      if (fails) throw boom;
      attempt.hasSucceeded = true;
      return [item];
    }

    const isLimited = given.hasRateLimit && method !== 'flatMapConcurrent';
    const limit = isLimited && { rateLimit: rateLimiter({ limit: 2, intervalMs: 20 }) };
    const results = lazy(source.iterator())[method](work, { ...options, ...limit, concurrency });
    const chain = results.tap((result) => delivered.add(result.item ?? result[0] ?? result));
    const atExit = EXITS[given.exit](chain, given.exitAt)
      .catch(() => {})
      .then(() => ({ started: started.length, running: running.size }));
    await vi.runAllTimersAsync();

    expect(peak).toBeLessThanOrEqual(concurrency);
    if (isLimited) expect(started.filter(({ at }, n) => at - started[n - 2]?.at < 20)).toEqual([]);
    expect(started.length).toBe((await atExit).started);
    if (options.waitOnExit) expect((await atExit).running).toBe(0);
    // A source may reach its end in the very read during which it is closed.
    expect(source.closes || source.ends).toBe(1);
    for (const { item, signal, hasSucceeded } of started) {
      // An inner source that was read to its end has nothing left to abort.
      if (method === 'flatMapConcurrent' && hasSucceeded) continue;
      const hasTimedOut = signal.reason?.code === 'ERR_LAZY_TIMEOUT';
      expect(signal.aborted).toBe(hasTimedOut || !delivered.has(item));
    }
  });
  await fc.assert(property, seeded(150));
});

describe.each(METHODS)('%s', (method) => {
  test.each([
    [true, 'an early end'],
    [true, 'one failure'],
    [true, 'all failing, last first'],
    [false, 'an early end'],
    [false, 'one failure'],
    [false, 'all failing, last first'],
  ])('with ordered: %s, aborts each of 1,000 calls at most once on %s', async (ordered, exit) => {
    const aborts = vi.spyOn(AbortController.prototype, 'abort');
    const calls = [];
    function work(_, index, signal) {
      calls[index] = { ...withResolvers(), signal };
      signal.addEventListener('abort', () => calls[index].reject(signal.reason));
      return calls[index].promise;
    }
    const chain = AsyncLazy.range(0, 1000)[method](work, { concurrency: 1000, ordered });
    const outcome = chain.first().catch(() => {});
    await tick();
    if (exit === 'an early end') calls[0].resolve([0]);
    else if (exit === 'one failure') calls[0].reject(boom);
    else for (const call of calls.toReversed()) call.reject(boom);
    await outcome;
    await tick();
    expect(calls.filter(({ signal }) => !signal.aborted).length).toBeLessThanOrEqual(1);
    expect(new Set(aborts.mock.contexts).size).toBe(aborts.mock.calls.length);
  });
});

test.each([{}, { timeoutMs: 5000 }, { timeoutMs: 5000, retry: {} }])(
  'with %j, a break aborts the results that were ready, but not the one delivered',
  async (options) => {
    const signals = [];
    const work = (_, index, signal) => (signals[index] = signal);
    await AsyncLazy.range(0, 99)
      .mapConcurrent(work, { concurrency: 4, ...options })
      .tap(() => tick())
      .first();
    expect(signals.map(({ aborted }) => aborted)).toEqual([false, ...Array(8).fill(true)]);
  },
);

test.each([{}, { retry: { delayMs: 0 } }])(
  'under waitOnExit and %j, a try that timed out keeps its slot, but its error is not held up',
  async (options) => {
    vi.useFakeTimers({ now: 0 });
    let [running, peak] = [0, 0];
    async function slow() {
      peak = Math.max(peak, ++running);
      await tick(100);
      running--;
    }
    const times = AsyncLazy.range(0, 12)
      .mapSettled(slow, { concurrency: 2, timeoutMs: 10, waitOnExit: true, ...options })
      .map(() => Date.now())
      .toArray();
    await vi.runAllTimersAsync();
    expect([peak, (await times).length, (await times)[0] % 100]).toEqual([2, 12, 10]);
  },
);

test('an abort that ends the pass from inside a call is not lost', async () => {
  const controller = new AbortController();
  const signals = [];
  const work = (_, index, signal) => signals.push(signal) === 3 && controller.abort(boom);
  const chain = AsyncLazy.range(0, 9).mapConcurrent(work, { concurrency: 3, timeoutMs: 9000 });
  expect(await failureOf(() => chain.withSignal(controller.signal).drain())).toBe(boom);
  expect(signals.at(-1).aborted).toBe(true);
});
