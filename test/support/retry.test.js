import { getEventListeners } from 'node:events';
import { LazyError } from 'lazy-enumerator';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { checkOptions } from '../../src/support/options.ts';
import { retrying, TRY_OPTIONS } from '../../src/support/retry.ts';
import { code, never } from './probe.js';

beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => vi.useRealTimers());

/** Starts `task` under these options, and records each try. */
function start(task, options) {
  const [controller, tries] = [new AbortController(), []];
  const { retry, timeoutMs } = checkOptions('job', options, TRY_OPTIONS);
  const outcome = retrying(
    retry,
    controller.signal,
    (signal, attempt) => (tries.push({ signal, attempt, at: Date.now() }), task(attempt)),
    { timeoutMs, subject: 'job: a call', details: { path: 'here' } },
  ).catch((error) => ({ error }));
  return { controller, tries, outcome };
}

async function finish(task, options) {
  const run = start(task, options);
  await vi.runAllTimersAsync();
  expect(getEventListeners(run.controller.signal, 'abort')).toEqual([]);
  return { ...run, outcome: await run.outcome, times: run.tries.map(({ at }) => at) };
}

const fail = (attempt) => Promise.reject(attempt);

test('delayFor sets each wait, or leaves it to the backoff', async () => {
  const delayFor = async (error, attempt) => error === attempt && [700, undefined, -5][attempt - 1];
  const { outcome, times } = await finish(fail, { retry: { attempts: 4, delayMs: 0, delayFor } });
  expect([outcome, times.map((ms) => Math.round(ms / 100))]).toEqual([{ error: 4 }, [0, 7, 7, 7]]);
});

test('onRetry is told of each wait before it starts, and not of the last failure', async () => {
  const told = [];
  const onRetry = (...args) => told.push([Date.now(), ...args]);
  await finish(fail, { retry: { delayFor: (_, attempt) => 100 * attempt, onRetry } });
  expect(told).toEqual([
    [0, 1, 1, 100],
    [100, 2, 2, 200],
  ]);
});

test('an error of onRetry ends the tries', async () => {
  const { outcome, times } = await finish(fail, {
    retry: { onRetry: () => Promise.reject('log') },
  });
  expect([outcome, times]).toEqual([{ error: 'log' }, [0]]);
});

test.each(['when', 'delayFor', 'onRetry'])(
  "an error of %s leads to the try's own",
  async (name) => {
    const thrownBy = async (error) =>
      (await finish(fail, { retry: { [name]: () => Promise.reject(error) } })).outcome.error;
    const [plain, caused] = [new Error('log'), new Error('log', { cause: 'disk' })];
    expect([(await thrownBy(plain)) === plain, plain.cause]).toEqual([true, 1]);
    expect([(await thrownBy(caused)).cause, caused.suppressed]).toEqual(['disk', 1]);
    expect(await thrownBy(Object.freeze(new Error('frozen')))).toMatchObject({ message: 'frozen' });
  },
);

test.each([
  [5000, [0, 5000, 10_000]],
  [120_000, [0, 60_000, 120_000]],
])('an error that asks for %i ms is retried after that, or maxDelayMs', async (ms, expected) => {
  const refused = () => Promise.reject(new LazyError('ERR_LAZY_HTTP', '', { retryAfterMs: ms }));
  expect((await finish(refused, { retry: {} })).times).toEqual(expected);
});

test.each([101, Infinity])('a wait of %d ms, over maxDelayMs, fails at once', async (ms) => {
  const { outcome, times } = await finish(fail, { retry: { maxDelayMs: 100, delayFor: () => ms } });
  expect([outcome, times]).toEqual([{ error: 1 }, [0]]);
});

test.each([NaN, '5'])('a wait of %o is refused, and the failure is its cause', async (ms) => {
  const { outcome } = await finish(fail, { retry: { delayFor: () => ms } });
  expect(outcome.error).toMatchObject({ name: 'TypeError', cause: 1 });
});

test('the limit is on each try, and not on the waits between them', async () => {
  const { outcome, tries, times } = await finish((attempt) => (attempt < 3 ? never() : 'done'), {
    timeoutMs: 100,
    retry: { delayFor: () => 1000 },
  });
  expect([outcome, times]).toEqual(['done', [0, 1100, 2200]]);
  const timeout = code('ERR_LAZY_TIMEOUT');
  expect(tries.map(({ signal }) => signal.reason)).toEqual([timeout, timeout, undefined]);
});

test('a try that fails after its time is up changes nothing', async () => {
  const late = () => new Promise((_, reject) => setTimeout(reject, 200));
  expect((await finish(late, { timeoutMs: 100 })).outcome.error).toMatchObject({
    code: 'ERR_LAZY_TIMEOUT',
    message: 'job: a call took longer than 100 ms',
    path: 'here',
  });
});

test.each([
  ['a try that ignores its signal', never, 'enough'],
  ['a wait', fail, undefined],
])('an abort during %s leaves no timer', async (_, task, reason) => {
  const { controller, tries } = start(task, { timeoutMs: 100, retry: {} });
  await vi.advanceTimersByTimeAsync(1);
  controller.abort('enough');
  expect(vi.getTimerCount()).toBe(0);
  await vi.runAllTimersAsync();
  expect(tries.map(({ signal }) => signal.reason)).toEqual([reason]);
});

test.each([
  ['a timeout', never],
  ["the task's error", async () => JSON.parse(await 'not JSON')],
])('the stack of %s names the function that awaits it', async (_, task) => {
  vi.useRealTimers();
  async function nightlyJob() {
    await retrying({ attempts: 1 }, new AbortController().signal, task, { timeoutMs: 1 });
  }
  expect((await nightlyJob().catch((error) => error)).stack).toContain('nightlyJob');
});
