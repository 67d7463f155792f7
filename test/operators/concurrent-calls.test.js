// What surrounds each concurrent call: its signal, retries, time limit, and being waited for.
import { AsyncLazy, lazy } from 'lazy-enumerator';
import { describe, expect, test } from 'vitest';
import { code, failureOf, iterate, modes, never, outcomeOf, tick } from '../support/probe.js';

const { probe } = modes[1];
const boom = new Error('boom');

test.each([
  ['three parameters', (a, b, signal) => signal],
  ['a rest', (...args) => args[2]],
  ['a default', (a, b = 0, signal = b) => signal],
  [
    'arguments',
    function () {
      return arguments[2];
    },
  ],
  ['a redefined length', Object.defineProperty((a, b, signal) => signal, 'length', { value: 1 })],
  ['destructuring', Object.defineProperty(({ a, b }, _, c) => a ?? b ?? c, 'length', { value: 0 })],
  ['a bound function', ((...args) => args[2]).bind(null)],
  ['a proxy', new Proxy((a) => a, { apply: (_, __, args) => args[2] })],
])('a callback with %s gets a signal of its own', async (_, work) => {
  const signals = await AsyncLazy.of(1, 2).mapConcurrent(work, { concurrency: 2 }).toSet();
  expect([...signals]).toEqual([expect.any(AbortSignal), expect.any(AbortSignal)]);
});

test('mapSettled gives failed calls as items, but an error of the source as an error', async () => {
  function work(n) {
    if (n === 1) throw 'now';
    return n === 2 ? Promise.reject('later') : -n;
  }
  expect(
    await outcomeOf(lazy(probe([1, 2, 3], { error: boom })).mapSettled(work, { concurrency: 2 })),
  ).toEqual({
    items: [
      { status: 'rejected', reason: 'now', item: 1 },
      { status: 'rejected', reason: 'later', item: 2 },
      { status: 'fulfilled', value: -3, item: 3 },
    ],
    error: boom,
  });
});

test('a call keeps its slot while it waits to be tried again', async () => {
  const calls = [];
  function work(n) {
    if (calls.push(n) < 3) throw boom;
    return n;
  }
  const options = { concurrency: 1, retry: { delayMs: 2 } };
  expect(await AsyncLazy.of('a', 'b').mapConcurrent(work, options).toArray()).toEqual(['a', 'b']);
  expect(calls).toEqual(['a', 'a', 'a', 'b']);
});

test('an early end cancels a retry', async () => {
  const calls = [];
  const work = (n) => (calls.push(n), n === 1 ? tick() : Promise.reject(boom));
  await AsyncLazy.of(1, 2)
    .mapSettled(work, { concurrency: 2, retry: { delayMs: 40 } })
    .first();
  await tick(60);
  expect(calls).toEqual([1, 2]);
});

test('each try has its own time limit and signal, even if it ignores the signal', async () => {
  const signals = [];
  const work = (n, _, signal) => (signals.push(signal) === 2 ? n : never());
  const options = { concurrency: 1, timeoutMs: 5, retry: { attempts: 2, delayMs: 0 } };
  expect(await AsyncLazy.of(1, 2).mapSettled(work, options).toArray()).toEqual([
    { status: 'fulfilled', value: 1, item: 1 },
    {
      status: 'rejected',
      reason: expect.objectContaining({
        code: 'ERR_LAZY_TIMEOUT',
        message: 'mapSettled: the call at index 1 took longer than 5 ms',
      }),
      item: 2,
    },
  ]);
  expect(signals.map(({ aborted }) => aborted)).toEqual([true, false, true, true]);
});

describe.each(['mapConcurrent', 'mapSettled', 'flatMapConcurrent'])(
  '%s with waitOnExit',
  (name) => {
    /** The first call gives an item. The second runs until some time after it is aborted. */
    function setUp(options) {
      const log = [];
      async function work(n, _, signal) {
        if (n === 1) return [n];
        await new Promise((resolve) => signal.addEventListener('abort', resolve));
        await tick(20);
        log.push('settled');
        throw signal.reason;
      }
      const source = lazy(probe([1, 2], { stall: true }));
      const chain = source[name](work, { concurrency: 3, waitOnExit: true, ...options });
      return { log, chain, free: () => log.push('freed') };
    }

    async function underPendingRead(chain) {
      const pass = iterate(chain);
      await pass.next();
      pass.next();
      await tick();
      await pass.return();
    }

    test.each([
      [
        'an early end',
        (chain, free) =>
          chain
            .onClose(free)
            .tap(() => tick())
            .first(),
      ],
      [
        'an error',
        (chain, free) =>
          failureOf(() =>
            chain.onClose(free).forEach(() => tick().then(() => Promise.reject(boom))),
          ),
      ],
      ['a return under a pending read', (chain, free) => underPendingRead(chain.onClose(free))],
      ['a timeout', (chain, free) => failureOf(() => chain.timeout(10).drain().finally(free))],
      [
        'an abort',
        (chain, free) =>
          failureOf(() => chain.withSignal(AbortSignal.timeout(10)).onClose(free).drain()),
      ],
      [
        'a timeout while it is closing',
        (chain, free) => failureOf(() => chain.timeout(5).onClose(free).timeout(15).drain()),
      ],
    ])('waits for the calls after %s', async (_, leave) => {
      const { log, chain, free } = setUp();
      await leave(chain, free);
      expect(log).toEqual(['settled', 'freed']);
    });

    test('without it, nothing is waited for', async () => {
      const { log, chain, free } = setUp({ waitOnExit: false });
      await underPendingRead(chain.onClose(free));
      expect(log).toEqual(['freed']);
    });
  },
);

test('waitOnExit waits for a try that timed out', async () => {
  let isSettled = false;
  const work = () => tick(30).then(() => (isSettled = true));
  const chain = AsyncLazy.of(1).mapConcurrent(work, {
    concurrency: 1,
    timeoutMs: 1,
    waitOnExit: true,
  });
  expect([await failureOf(() => chain.drain()), isSettled]).toEqual([
    code('ERR_LAZY_TIMEOUT'),
    true,
  ]);
});
