// Three listings and a `mapConcurrent` share one limiter, against a server that enforces its limit.
import { AsyncLazy, rateLimiter } from 'lazy-enumerator';
import { fetchPages } from 'lazy-enumerator/http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listen } from '../support/loopback.js';
import { failureOf, upTo } from '../support/probe.js';

const LIMIT = 5;
const INTERVAL_MS = 100;

/**
 * The server goes by the time at which each request was sent, which comes in a header. Arrival times
 * would depend on how busy the machine is.
 */
async function runJob(rateLimit, refusal = () => undefined) {
  const sent = [];
  let refusedCount = 0;
  const server = await listen((request, response) => {
    const at = Number(request.headers['x-sent']);
    const count = sent.push(at);
    if (sent.filter((other) => other <= at && other > at - INTERVAL_MS).length > LIMIT) {
      refusedCount++;
      return response.writeHead(429).end();
    }
    const refused = refusal(count, request) ?? (count % 7 === 0 && [503]);
    if (refused) return response.writeHead(...refused).end();
    const page = Number(new URL(request.url, server.url).searchParams.get('page'));
    response.writeHead(200, page < 4 ? { link: `<?page=${page + 1}>; rel="next"` } : {}).end('[1]');
  });
  onTestFinished(server.close);

  const send = (url, init) => fetch(url, { ...init, headers: { 'x-sent': performance.now() } });
  const onRetry = vi.fn();
  const options = { rateLimit, retry: { attempts: 99, delayMs: 1, maxDelayMs: 2000, onRetry } };
  const listing = fetchPages(server.url, { ...options, fetch: send });
  async function call() {
    const response = await send(`${server.url}/call`);
    await response.arrayBuffer();
    if (!response.ok) throw new Error(response.statusText);
  }
  const calls = AsyncLazy.range(0, 15).mapConcurrent(call, { ...options, concurrency: 8 });
  const job = Promise.all([...upTo(3).map(() => listing.count()), calls.count()]);

  // Only the clock is fake, and it moves only between real events.
  const ticker = setInterval(() => vi.advanceTimersByTime(10), 1);
  expect(await job.finally(() => clearInterval(ticker))).toEqual([5, 5, 5, 15]);
  return { sent, refusedCount, retryCount: onRetry.mock.calls.length };
}

function newLimiter() {
  vi.useFakeTimers({ toFake: ['performance', 'setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  return rateLimiter({ limit: LIMIT, intervalMs: INTERVAL_MS });
}

test('nobody is refused, though retries go on', async () => {
  const { refusedCount, retryCount } = await runJob(newLimiter());
  expect([refusedCount, retryCount]).toEqual([0, 4]);
});

test('without the limiter, the same job is refused', async () => {
  newLimiter();
  expect((await runJob(undefined)).refusedCount).toBeGreaterThan(0);
});

test('when the server asks one listing to wait, everyone waits', async () => {
  const limiter = newLimiter();
  const pauses = [];
  const pause = (ms) => (pauses.push([performance.now(), ms]), limiter.pause(ms));
  const waits = [[429, { 'retry-after': '1' }]];
  const refusal = (count, { url }) => (count > 8 && url !== '/call' ? waits.pop() : undefined);
  const { sent } = await runJob({ wait: limiter.wait, pause }, refusal);
  expect(pauses).toEqual([[expect.any(Number), 1000]]);
  const [[from]] = pauses;
  expect(sent.filter((at) => at > from && at < from + 1000)).toEqual([]);
  expect(sent.filter((at) => at >= from + 1000).length).toBeGreaterThan(0);
});

test.each([
  ['a wait that delayFor reads from a refusal', 429, () => 2, [[2]]],
  ['the usual wait after a refusal', 429, () => undefined, []],
  ['a wait of delayFor after a fault', 500, () => 2, []],
])('pause is called only if the server asked: %s', async (_, status, delayFor, calls) => {
  const replies = [new Response('', { status }), Response.json([])];
  const rateLimit = { wait() {}, pause: vi.fn() };
  const retry = { delayMs: 1, delayFor };
  await fetchPages('http://127.0.0.1/', {
    fetch: async () => replies.shift(),
    rateLimit,
    retry,
  }).drain();
  expect(rateLimit.pause.mock.calls).toEqual(calls);
});

test.each([
  ['a wait that is too long', '120', {}, 60_000, true],
  ['a wait that is too long, with one attempt', '120', { attempts: 1 }, 60_000, true],
  ['a wait of delayFor that is too long', '1', { delayFor: () => 9, maxDelayMs: 5 }, 5, true],
  ['the last attempt', '2', { attempts: 1 }, 2000, false],
  ['a refusal that is not to be retried', '2', { when: () => false }, 2000, false],
])('the limiter pauses though no retry follows %s', async (_, seconds, retry, ms, isTooLong) => {
  const rateLimit = { wait() {}, pause: vi.fn(() => Promise.reject(new Error('Not stored'))) };
  const fetch = async () => new Response('', { status: 429, headers: { 'retry-after': seconds } });
  const error = await failureOf(() =>
    fetchPages('http://127.0.0.1/', { fetch, rateLimit, retry }).drain(),
  );
  expect([error.status, rateLimit.pause.mock.calls]).toEqual([429, [[ms]]]);
  expect(
    [error.message, error.stack].map((text) => text.split('too long to retry').length - 1),
  ).toEqual([Number(isTooLong), Number(isTooLong)]);
});

test('of 50 listings that share a limiter, those behind a long refusal wait', async () => {
  const rateLimit = newLimiter();
  const fetch = vi.fn(
    async () => new Response(null, { status: 429, headers: { 'retry-after': '120' } }),
  );
  const controller = new AbortController();
  const options = { fetch, rateLimit, init: { signal: controller.signal } };
  const listings = upTo(50).map(() =>
    failureOf(() => fetchPages('http://127.0.0.1/', options).drain()),
  );
  await Promise.all(listings.slice(0, LIMIT));
  await vi.advanceTimersByTimeAsync(59_000);
  expect(fetch).toHaveBeenCalledTimes(LIMIT);
  controller.abort();
  await Promise.all(listings);
});

test.each([
  ['0.0', 42_000],
  ['00', 42_000],
  ['0.5', undefined],
  ['', undefined],
])('a 429 with %j requests remaining has a retryAfterMs of %s', async (remaining, expected) => {
  const headers = { 'x-ratelimit-remaining': remaining, 'x-ratelimit-reset': '42' };
  const fetch = async () => new Response('', { status: 429, headers });
  const pages = fetchPages('http://127.0.0.1/', { fetch, retry: { attempts: 1 } });
  expect((await failureOf(() => pages.drain())).retryAfterMs).toBe(expected);
});
