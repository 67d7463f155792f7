import { getEventListeners } from 'node:events';
import { AsyncLazy, rateLimiter } from 'lazy-enumerator';
import { fetchPages } from 'lazy-enumerator/http';
import { appendLines } from 'lazy-enumerator/node';
import { expect, test } from 'vitest';
import { fileOf } from './files.js';
import { never, tick, upTo } from './probe.js';

const stalled = () => AsyncLazy.of(never());
const fetch = (_, { signal }) => stalled().withSignal(signal).first();

function pausedLimiter() {
  const limiter = rateLimiter({ limit: 1, intervalMs: 60_000 });
  limiter.pause(60_000);
  return limiter;
}

const bound = (make, use) => () => use.bind(undefined, make());

test.each([
  ['wait', 20_000, bound(pausedLimiter, (limiter, signal) => limiter.wait(signal))],
  ['withSignal', 2000, () => (signal) => stalled().withSignal(signal).drain()],
  [
    'fetchPages',
    50,
    () => (signal) => fetchPages('http://127.0.0.1/', { fetch, init: { signal } }).drain(),
  ],
  ['appendLines', 50, bound(fileOf, (path, signal) => appendLines(path, stalled(), { signal }))],
])('%s: %i calls share one listener, and all hear the abort', async (_, count, prepare) => {
  const controller = new AbortController();
  const start = prepare();
  const outcomes = Promise.allSettled(upTo(count).map(() => start(controller.signal)));
  await tick();
  expect(getEventListeners(controller.signal, 'abort')).toHaveLength(1);
  controller.abort('enough');
  expect(new Set((await outcomes).map(({ reason }) => reason))).toEqual(new Set(['enough']));
  await expect.poll(() => getEventListeners(controller.signal, 'abort')).toEqual([]);
});
