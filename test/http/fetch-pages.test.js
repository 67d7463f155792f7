import { once } from 'node:events';
import { fetchPages } from 'lazy-enumerator/http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { code, failureOf, iterate, outcomeOf, tick, withResolvers } from '../support/probe.js';
import { cutShort, next, serve } from '../support/routes.js';

const retry = { delayMs: 1 };

const THREE_PAGES = {
  '/1': [200, next('2'), '[1]'],
  '/2': [200, next('/3'), ''],
  '/3': [200, {}, '[3]'],
};

test('follows Link headers, and requests nothing after the last page', async () => {
  const { url, paths } = await serve(THREE_PAGES);
  const pages = fetchPages(new URL(`${url}/1`));
  await tick();
  expect(paths()).toEqual([]);
  const page = (n, body, nextUrl) => ({
    body,
    status: 200,
    headers: expect.any(Headers),
    url: `${url}/${n}`,
    links: { next: nextUrl },
    nextUrl,
  });
  expect(await pages.toArray()).toEqual([
    page(1, [1], `${url}/2`),
    page(2, undefined, `${url}/3`),
    page(3, [3], undefined),
  ]);
  await pages.first(2);
  await tick(20);
  expect(paths()).toEqual(['/1', '/2', '/3', '/1', '/2']);
});

test('takes its own parse and next, whose errors pass through untried', async () => {
  const { url, paths } = await serve({ '/a': [200, {}, 'b'], '/b': [200, {}, ''] });
  const options = { parse: (response) => response.text(), next: async ({ body }) => body };
  expect(
    await fetchPages(`${url}/a`, options)
      .map(({ body }) => body)
      .toArray(),
  ).toEqual(['b', '']);
  const boom = new TypeError('boom');
  await expect(fetchPages(`${url}/a`, { parse: () => Promise.reject(boom) }).drain()).rejects.toBe(
    boom,
  );
  expect(
    await outcomeOf(fetchPages(`${url}/a`, { ...options, next: () => Promise.reject(boom) })),
  ).toMatchObject({ items: [{ body: 'b' }], error: boom });
  expect(paths()).toEqual(['/a', '/b', '/a', '/a']);
});

test.each(['return', 'timeout', 'init.signal'])(
  'the request in flight is aborted by %s',
  async (exit) => {
    const [arrived, controller] = [withResolvers(), new AbortController()];
    const { url, paths } = await serve({
      '/': (response) => arrived.resolve(response.writeHead(200)),
    });
    const pages = fetchPages(url, { init: { signal: controller.signal }, retry });
    const pass = iterate(exit === 'timeout' ? pages.timeout(1000) : pages);
    const read = pass.next().then(
      ({ done }) => done,
      (error) => error.code ?? error,
    );
    const closed = once(await arrived.promise, 'close');
    if (exit === 'return') await pass.return();
    if (exit === 'init.signal') controller.abort('enough');
    await closed;
    expect(await read).toBe(
      { return: true, timeout: 'ERR_LAZY_TIMEOUT', 'init.signal': 'enough' }[exit],
    );
    await tick(20);
    expect(paths()).toEqual(['/']);
  },
);

test.each([
  ...[408, 429, 500, 502, 503, 504].map((status) => [status, [status, {}]]),
  ['403 with Retry-After', [403, { 'retry-after': '0' }]],
  ['a reset', (response) => response.destroy()],
  ['a body cut short', cutShort],
])('%s gets three attempts, even for a POST', async (_, failure) => {
  const { url, requests } = await serve({
    '/': [failure, failure, [200, {}, '1'], failure, failure, failure],
  });
  const pages = fetchPages(url, { retry, init: { method: 'POST', body: 'query' } });
  expect((await pages.first()).body).toBe(1);
  const details = Array.isArray(failure) ? { status: failure[0] } : { cause: expect.any(Error) };
  expect(await failureOf(() => pages.first())).toMatchObject({
    code: 'ERR_LAZY_HTTP',
    url: `${url}/`,
    ...details,
  });
  expect(requests.map(({ body }) => body)).toEqual(Array(6).fill('query'));
});

test.each([
  [404, {}, 'gone'],
  [403, {}, 'no'],
  [200, {}, '<html>'],
  [429, { 'retry-after': '9999999999' }, ''],
])('%i %j fails at once, with a URL to resume from', async (status, headers, body) => {
  const { url, paths } = await serve({
    '/1': [200, next('/2?key=secret'), '1'],
    '/2': [status, headers, body],
  });
  const { items, error } = await outcomeOf(fetchPages(`${url}/1`, { retry }));
  expect(error).toMatchObject({
    code: 'ERR_LAZY_HTTP',
    url: `${url}/2?key=secret`,
    status,
    body,
    headers: expect.any(Headers),
  });
  expect(error.message).toContain(`${url}/2 `);
  expect([items.length, paths().length]).toEqual([1, 2]);
});

test.each([
  [429, () => '2', 2000, 2000],
  [503, () => new Date(Date.now() + 30_000).toUTCString(), 20_000, 30_000],
  [503, () => 'soon', 777 / 2, 777],
])('%i waits as Retry-After says', async (status, value, least, most) => {
  const { url } = await serve({
    '/': [
      [status, { 'retry-after': value() }],
      [200, {}, '1'],
    ],
  });
  const { setTimeout } = globalThis;
  const waits = [];
  // The wait is recorded rather than served.
  vi.stubGlobal('setTimeout', (callback, ms, ...rest) =>
    setTimeout(callback, callback.name === 'finish' ? (waits.push(ms), 0) : ms, ...rest),
  );
  onTestFinished(() => vi.unstubAllGlobals());
  expect((await fetchPages(url, { retry: { delayMs: 777 } }).first()).body).toBe(1);
  expect(waits).toEqual([expect.toSatisfy((ms) => ms >= least && ms <= most)]);
});

test('retry.when replaces the default test', async () => {
  const { url, paths } = await serve({
    '/': [
      [404, {}],
      [503, {}],
    ],
  });
  const pages = fetchPages(url, { retry: { ...retry, when: ({ status }) => status === 404 } });
  expect([(await failureOf(() => pages.first())).status, paths().length]).toEqual([503, 2]);
});

test('links resolve against the URL after redirects, and init goes with every request', async () => {
  const { url, requests } = await serve({
    '/old': [307, { location: '/v2/a' }],
    '/v2/a': [200, next('b'), '1'],
    '/v2/b': [303, { location: 'c' }],
    '/v2/c': [200, {}, '2'],
  });
  const init = { method: 'POST', body: 'q', headers: { authorization: 'key' } };
  expect(
    await fetchPages(`${url}/old`, { init })
      .map((page) => page.url)
      .toArray(),
  ).toEqual([`${url}/v2/a`, `${url}/v2/c`]);
  expect(
    requests.map(({ method, body, headers }) => `${method} ${body} ${headers.authorization}`),
  ).toEqual(['POST q key', 'POST q key', 'POST q key', 'GET  key']);
});

test('raw UTF-8 in a Location or a Link is followed as it was meant', async () => {
  const raw = (text) => Buffer.from(text).toString('latin1');
  const { url, paths } = await serve({
    '/': [302, { location: raw('/é') }],
    '/%C3%A9': [200, next(raw('/ü'))],
    '/%C3%BC': [200, {}],
  });
  await fetchPages(url).drain();
  expect(paths()).toEqual(['/', '/%C3%A9', '/%C3%BC']);
});

test('a failure keeps its status when its body is cut short', async () => {
  const { url, paths } = await serve({
    '/': (response) =>
      response.writeHead(404, { 'content-length': 99 }).write('x', () => response.destroy()),
  });
  expect([(await failureOf(() => fetchPages(url, { retry }).drain())).status, paths()]).toEqual([
    404,
    ['/'],
  ]);
});

test('a redirect loop ends', async () => {
  const { url, paths } = await serve({ '/': [302, { location: '/' }] });
  await expect(fetchPages(url).drain()).rejects.toThrow('redirects more than 20 times');
  expect(paths()).toHaveLength(21);
});

test.each(['link', 'redirect'])(
  'a %s to another origin is requested only if that is allowed',
  async (kind) => {
    const other = await serve({ '/': [200, {}, '2'] });
    const { url } = await serve({
      '/': kind === 'link' ? [200, next(other.url), '1'] : [302, { location: other.url }],
    });
    const { items, error } = await outcomeOf(fetchPages(url));
    expect([items.length, error, other.paths()]).toEqual([
      kind === 'link' ? 1 : 0,
      code('ERR_LAZY_ORIGIN'),
      [],
    ]);
    expect((await fetchPages(url, { allowOrigins: [other.url] }).last()).body).toBe(2);
  },
);

test.each(['</2; rel=next', '<http://[>; rel=next'])(
  'the Link header %s never makes a last page',
  async (link) => {
    const { url } = await serve({ '/': [200, { link }, '1'] });
    const { items, error } = await outcomeOf(fetchPages(url));
    expect([items[0].body, error]).toEqual([1, code('ERR_LAZY_HTTP')]);
    expect(() => items[0].nextUrl).toThrow(error);
  },
);

test("credentials that the platform's fetch refuses are a bad argument, not a network error", async () => {
  const error = await failureOf(() => fetchPages('http://user:secret@127.0.0.1/list?token=secret'));
  expect([error.name, error.message, error.cause]).toEqual([
    'TypeError',
    'fetchPages: url cannot contain credentials, got "http://127.0.0.1/list". Send them in init.headers',
    undefined,
  ]);
});

test('messages leave out the query and credentials', async () => {
  const url = 'https://user:secret@api.example/list?token=secret';
  const looping = async () => new Response('1', { headers: next('?token=secret') });
  const failing = (target) => Promise.reject(new TypeError(`cannot fetch ${target}`));
  for (const [fetch, expected] of [
    [looping, 'ERR_LAZY_PAGE_LOOP'],
    [failing, 'ERR_LAZY_HTTP'],
  ]) {
    const error = await failureOf(() => fetchPages(url, { fetch, retry }).drain());
    expect([
      error.code,
      error.message.includes('api.example/list'),
      error.message.includes('secret'),
    ]).toEqual([expected, true, false]);
  }
  expect(() => fetchPages('api.example/list?token=secret')).toThrow(
    'must be an http or https URL, got "api.example/list"',
  );
});

test.each([
  { init: 1 },
  { init: { body: 'with GET' } },
  { init: { body: new ReadableStream() } },
  { parse: 1 },
  { allowOrigins: 'x' },
  { allowOrigins: ['x'] },
  { allowOrigins: new Array(1) },
  { maxPages: -1 },
  { headers: {} },
  { items: [] },
  { validate: true },
  { timeoutMs: -1 },
  { maxBodyBytes: 0 },
  { retry: { delayFor: 5 } },
])('refuses %j at the call', (options) =>
  expect(() => fetchPages('http://127.0.0.1/', options)).toThrow(/^fetchPages: /),
);

test('inherited options count', async () => {
  const defaults = { fetch: async () => new Response('a'), parse: (response) => response.text() };
  const page = await fetchPages('https://api.example/', Object.create(defaults)).first();
  expect(page.body).toBe('a');
});

test.each([
  ['a 404', [404], {}],
  ['a 404 under a time limit', [404], { timeoutMs: 60_000 }],
  ['a timeout', () => {}, { timeoutMs: 1 }],
  ['a cut', cutShort, {}],
  ['bad JSON', [200, {}, '<'], {}],
  ['a malformed Link header', [200, { link: '<' }, '[]'], {}],
  ['a loop', [200, next(''), '[]'], {}],
  ['a large body', [200, {}, '[]'], { maxBodyBytes: 1 }],
  ['a refused page', [200, {}, '[]'], { validate: () => Promise.reject('no') }],
])('the stack of %s names the function that awaited the chain', async (_, reply, options) => {
  const { url } = await serve({ '/': reply });
  async function nightlyJob(items) {
    await fetchPages(url, { retry, items, ...options }).toArray();
  }
  for (const items of [undefined, ({ body }) => body]) {
    expect((await failureOf(() => nightlyJob(items))).stack).toContain('nightlyJob');
  }
});
