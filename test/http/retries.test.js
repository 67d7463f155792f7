// Which failures are tried again, and after how long.
import assert from 'node:assert';
import { once } from 'node:events';
import { fetchPages } from 'lazy-enumerator/http';
import { afterEach, expect, test, vi } from 'vitest';
import { failureOf, never, outcomeOf, withResolvers } from '../support/probe.js';
import { cutShort, serve } from '../support/routes.js';
import { NOW, timesOfTries } from './clock.js';

afterEach(() => vi.useRealTimers());

const API = 'https://api.example/';
const dateIn = (seconds) => new Date(NOW + seconds * 1000).toUTCString();
const epochIn = (seconds) => NOW / 1000 + seconds;
const usedUp = (prefix, reset) => ({ [`${prefix}-remaining`]: 0, [`${prefix}-reset`]: reset });

const triesAfter = (answer, options) =>
  timesOfTries((fetch) => fetchPages(API, { fetch, ...options }), answer);

const refusal = (status, headers) => () => new Response('{}', { status, headers });

test.each([
  ['Shopify', 429, { 'retry-after': '2.0' }, 2000],
  ['GitHub', 403, usedUp('x-ratelimit', epochIn(30)), 30_000],
  ['Okta', 429, usedUp('x-rate-limit', epochIn(30)), 30_000],
  ['GitLab', 429, usedUp('ratelimit', epochIn(30)), 30_000],
  ['IETF draft 7', 429, { ratelimit: 'limit=9, remaining=0, reset=2' }, 2000],
  ['IETF drafts 8 to 11', 429, { ratelimit: '"default";r=0;t=2' }, 2000],
  ['IETF draft 12', 403, { ratelimit: 'default;a=0;w=2' }, 2000],
  ['several policies', 429, { ratelimit: 'a;r=0;t=2, b; t=5; r=0;pk=:YQ==:, c;r=1;t=50' }, 5000],
  ['a misleading name', 429, { ratelimit: '"\\",x;r=0;t=9;";r=0;t=2' }, 2000],
  ['limits in two headers', 429, { ...usedUp('x-ratelimit', 1), ratelimit: 'a;r=0;t=3' }, 3000],
  ['a reset in seconds from now', 429, usedUp('ratelimit', 7.5), 7500],
  ['a reset in milliseconds since 1970', 429, usedUp('x-ratelimit', NOW + 900), 900],
  ['a reset that has passed', 403, usedUp('x-ratelimit', epochIn(-5)), 0],
  ['Retry-After over a reset', 403, { 'retry-after': 3, ...usedUp('ratelimit', 9) }, 3000],
  ['a fast clock', 503, { date: dateIn(300), 'retry-after': dateIn(304) }, 4000],
  ['a slow clock', 503, { date: dateIn(-300), 'retry-after': dateIn(-296) }, 4000],
  [
    'a reset by a fast clock',
    403,
    { date: dateIn(300), ...usedUp('ratelimit', epochIn(304)) },
    4000,
  ],
  ['an unreadable Date', 503, { date: 'today', 'retry-after': dateIn(4) }, 4000],
])('the wait for %s', async (_, status, headers, ms) => {
  expect(await triesAfter(refusal(status, headers))).toEqual({ times: [0, ms] });
});

test.each([
  [403, { 'x-ratelimit-remaining': 1, 'x-ratelimit-reset': epochIn(5) }, undefined],
  [403, { ratelimit: 'a;r=0, b;r=1;t=2' }, undefined],
  [403, { ratelimit: 'limit=9, remaining=05, reset=2' }, undefined],
  [403, { ratelimit: 'a;r=0;t=-2, b;xr=0;t=2, "c;r=0;t=2' }, undefined],
  [404, usedUp('x-ratelimit', epochIn(5)), undefined],
  [403, usedUp('x-ratelimit', epochIn(3600)), 3_600_000],
  [429, { 'retry-after': 61 }, 61_000],
])('%i %j fails at once', async (status, headers, retryAfterMs) => {
  const { times, error } = await triesAfter(refusal(status, headers));
  expect([times, error.status, error.retryAfterMs]).toEqual([[0], status, retryAfterMs]);
});

test('delayFor comes ahead of Retry-After, unless it gives nothing', async () => {
  const timesWith = async (delayFor) =>
    (await triesAfter(refusal(429, { 'retry-after': 2 }), { retry: { delayFor } })).times;
  expect(await timesWith(({ retryAfterMs }, attempt) => retryAfterMs + attempt)).toEqual([0, 2001]);
  expect(await timesWith(() => undefined)).toEqual([0, 2000]);
});

test('a page that validate refuses is retried only if retry.when says so', async () => {
  const answer = refusal(200, { 'retry-after': 1 });
  const validate = async ({ body }) => assert(body.ok, 'busy');
  const next = vi.fn();
  expect(await triesAfter(answer, { validate, next })).toMatchObject({
    times: [0],
    error: { code: 'ERR_LAZY_HTTP', url: API, status: 200, body: '{}', cause: { message: 'busy' } },
  });
  expect(next).not.toHaveBeenCalled();
  const retry = { when: ({ cause }) => cause.message === 'busy' };
  expect(await triesAfter(answer, { validate, retry })).toEqual({ times: [0, 1000] });
});

test('bad JSON is not retried, whatever retry.when says', async () => {
  const { times, error } = await triesAfter(() => new Response('<'), {
    retry: { when: () => true },
  });
  expect([times, error.code]).toEqual([[0], 'ERR_LAZY_HTTP']);
});

test('a fetch that ignores its signal times out, and is tried again', async () => {
  const retry = { delayFor: () => 500 };
  expect(await triesAfter(never, { timeoutMs: 100, retry })).toEqual({ times: [0, 600] });
});

test('the time limit covers the body, and drops the connection', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const [closed, answered] = [withResolvers(), withResolvers()];
  const { url } = await serve({
    '/': (response) => (response.write('['), closed.resolve(once(response, 'close'))),
  });
  const fetch = (...request) => globalThis.fetch(...request).finally(answered.resolve);
  const options = { fetch, timeoutMs: 100, retry: { attempts: 1 } };
  const failure = failureOf(() => fetchPages(`${url}/?key=secret`, options).drain());
  await answered.promise;
  await vi.advanceTimersByTimeAsync(100);
  expect(await failure).toMatchObject({
    code: 'ERR_LAZY_TIMEOUT',
    url: `${url}/?key=secret`,
    message: `fetchPages: ${url}/ took longer than 100 ms`,
  });
  await closed.promise;
});

const SCROLL = { init: { method: 'POST' }, onRepeat: 'continue' };

test.each([
  ['a network error', () => Promise.reject(new TypeError('reset')), 1],
  ['a timeout', never, 1],
  ...[500, 502, 504].map((status) => [status, refusal(status), 1]),
  ...[408, 429, 503].map((status) => [status, refusal(status), 2]),
])(
  'after %s, a POST that may repeat is sent again only if that is safe',
  async (_, answer, count) => {
    const triesWith = async (options) =>
      (await triesAfter(answer, { timeoutMs: 100, ...options })).times.length;
    expect(await triesWith(SCROLL)).toBe(count);
    expect(await triesWith({ ...SCROLL, init: () => ({ method: 'put' }) })).toBe(count);
    expect(await triesWith({ ...SCROLL, retry: { when: () => true } })).toBe(2);
    expect(await triesWith({ ...SCROLL, onRepeat: 'throw' })).toBe(2);
    expect(await triesWith({ ...SCROLL, init: {} })).toBe(2);
  },
);

test('a cursor kept by the server loses no page in silence', async () => {
  const { url } = await serve({
    '/': [[200, {}, '[1]'], cutShort, [200, {}, '[3]'], [200, {}, '[]']],
  });
  const rows = fetchPages(url, {
    ...SCROLL,
    items: ({ body }) => body,
    next: ({ body }) => body.length > 0 && {},
  });
  expect(await outcomeOf(rows)).toMatchObject({ items: [1], error: { code: 'ERR_LAZY_HTTP' } });
});
