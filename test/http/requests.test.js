// What is requested: the results of `next`, `init`, links and origins.
import { LazyError } from 'lazy-enumerator';
import { fetchPages } from 'lazy-enumerator/http';
import { expect, test, vi } from 'vitest';
import { code, failureOf, outcomeOf, tick, withResolvers } from '../support/probe.js';
import { next, serve } from '../support/routes.js';

const API = 'https://api.example';
const retry = { delayMs: 1 };

/** A `fetch` that gives these responses in turn, and then empty pages. */
const answering = (...inits) => vi.fn(async () => new Response('[]', inits.shift()));
const urlsOf = (fetch) => fetch.mock.calls.map(([url]) => url);

/** A `next` that gives these results in turn. */
const giving =
  (...results) =>
  () =>
    results.shift();

test.each([
  [{ searchParams: { page: 2 } }, '/list?$top=1,2&page=2&id=%E9&id=b'],
  [{ searchParams: { id: [1, null, 'a&b'], page: null } }, '/list?$top=1,2&id=1&id=a%26b'],
  [{ searchParams: { $top: undefined, page: [], id: null } }, '/list'],
  [{ searchParams: new URLSearchParams('id=1&id=2') }, '/list?$top=1,2&page=1&id=1&id=2'],
  [{ url: 'other?a=1', searchParams: { b: false, c: 0n } }, '/other?a=1&b=false&c=0'],
  [{ url: new URL(`${API}/other`) }, '/other'],
  [
    { url: '/', searchParams: { $filter: 'Id gt 5', 'a b': '+' } },
    '/?%24filter=Id%20gt%205&a%20b=%2B',
  ],
  [{ url: '/?q=a+b', searchParams: new URLSearchParams('r=c+d') }, '/?q=a+b&r=c%20d'],
])('next gives %o', async (result, path) => {
  const fetch = answering();
  const pages = fetchPages(`${API}/list?$top=1,2&page=1&id=%E9&id=b`, {
    fetch,
    next: giving(result),
  });
  const [{ nextUrl }] = await pages.toArray();
  expect([nextUrl, urlsOf(fetch)[1]]).toEqual([API + path, API + path]);
});

test('removing the cursor by mistake is a loop, not a second first page', async () => {
  const next = giving({ searchParams: { cursor: 'a' } }, { searchParams: { cursor: undefined } });
  const { items, error } = await outcomeOf(
    fetchPages(`${API}/?f=a,b`, { fetch: answering(), next }),
  );
  expect([items.length, error]).toEqual([2, code('ERR_LAZY_PAGE_LOOP')]);
});

test.each([
  0,
  true,
  [],
  new Map(),
  { params: {} },
  { url: null },
  { searchParams: 'a=1' },
  { searchParams: { after: { id: 1 } } },
  { json: () => 1 },
])('the result %o of next is refused, after its page', async (result) => {
  const { items, error } = await outcomeOf(
    fetchPages(API, { fetch: answering(), next: () => result }),
  );
  expect([items.length, error.name]).toEqual([1, 'TypeError']);
  expect(error.message).toMatch(/^fetchPages: next's result/);
});

test.each([
  [{}, 'application/json'],
  [{ 'Content-Type': 'application/x-own', 'Content-Length': '5' }, 'application/x-own'],
])('json is the body from then on, with the headers %j', async (headers, type) => {
  const { url, requests } = await serve({ '/a': [200], '/b': [200] });
  const init = { method: 'post', body: 'first', headers };
  await fetchPages(`${url}/a`, { init, next: giving({ json: { after: 1 } }, '/b') }).drain();
  expect(requests.map(({ url, body }) => `${url} ${body}`)).toEqual([
    '/a first',
    '/a {"after":1}',
    '/b {"after":1}',
  ]);
  expect(requests.slice(1).map(({ headers }) => headers['content-type'])).toEqual([type, type]);
});

test('json on a GET is a TypeError, and is not sent', async () => {
  const fetch = answering();
  const { items, error } = await outcomeOf(fetchPages(API, { fetch, next: () => ({ json: 1 }) }));
  expect([items.length, error.name, fetch.mock.calls.length]).toEqual([1, 'TypeError', 1]);
  expect(error.message).toContain("such as 'POST'");
});

test('a page repeats only if its URL and its body both do', async () => {
  const next = giving({ json: 2 }, { url: '/b', json: 1 }, { url: '/a' });
  const init = { method: 'POST', body: '1' };
  const { items, error } = await outcomeOf(
    fetchPages(`${API}/a`, { fetch: answering(), init, next }),
  );
  expect([items.length, error.code, error.url]).toEqual([3, 'ERR_LAZY_PAGE_LOOP', `${API}/a`]);
});

test('a consumer that changes an item cannot change the next request', async () => {
  const { url, requests } = await serve({ '/': [200, {}, '[{"sort":[1]}]'] });
  await fetchPages(url, {
    init: { method: 'POST' },
    items: ({ body }) => body,
    next: ({ body }) => ({ json: body[0].sort }),
  })
    .take(2)
    .forEach((item) => item.sort.pop());
  expect(requests[1].body).toBe('[1]');
});

test('items that are not iterable name their page', async () => {
  const pages = fetchPages(`${API}/a?key=secret`, {
    fetch: answering(),
    items: ({ body }) => body.rows,
  });
  await expect(pages.drain()).rejects.toThrow(
    new TypeError(
      `fetchPages: the items of page 1 (${API}/a) must be an iterable object, got undefined`,
    ),
  );
});

test('an init function is called for each try, and not for each redirect', async () => {
  const { url, requests } = await serve({
    '/1': [[503], [200, next('/2')]],
    '/2': [307, { location: '/3' }],
    '/3': [200],
  });
  const init = async (context) => ({
    headers: { token: `${context.url.at(-1)}.${context.attempt}` },
  });
  await fetchPages(`${url}/1`, { init, retry }).drain();
  expect(requests.map(({ headers }) => headers.token)).toEqual(['1.1', '1.2', '2.1', '2.1']);
});

test.each(['init', 'parse'])(
  'an error from %s passes through, and is not retried',
  async (name) => {
    const error = new LazyError('ERR_LAZY_HTTP', 'from another listing');
    const callback = vi.fn(() => Promise.reject(error));
    const options = { fetch: answering(), [name]: callback, retry: { when: () => true } };
    await expect(fetchPages(API, options).drain()).rejects.toBe(error);
    expect(callback).toHaveBeenCalledOnce();
  },
);

test.each([undefined, new Request(API), { headers: { 'bad name': '' } }])(
  'an init function that gives %o is a TypeError, not a network error',
  async (result) => {
    const { url, requests } = await serve({ '/': [200] });
    const { name, message } = await failureOf(() =>
      fetchPages(url, { init: () => result }).drain(),
    );
    expect([name, message, requests]).toEqual([
      'TypeError',
      expect.stringMatching(/^fetchPages: init/),
      [],
    ]);
  },
);

test('a signal from an init function aborts the request, with its own reason', async () => {
  const controller = new AbortController();
  const { url, requests } = await serve({ '/': () => controller.abort('enough') });
  const pages = fetchPages(url, { init: () => ({ signal: controller.signal }), retry });
  await expect(pages.drain()).rejects.toBe('enough');
  await expect(pages.drain()).rejects.toBe('enough');
  expect(requests).toHaveLength(1);
});

test('nothing is requested if the try ends while init is running', async () => {
  const [init, fetch] = [withResolvers(), answering()];
  const options = { fetch, init: () => init.promise, timeoutMs: 1, retry: { attempts: 1 } };
  await expect(fetchPages(API, options).drain()).rejects.toEqual(code('ERR_LAZY_TIMEOUT'));
  init.resolve({});
  await tick();
  expect(fetch).not.toHaveBeenCalled();
});

test('a Request as init is refused at the call', () => {
  const init = new Request(API, { method: 'POST', headers: { authorization: 'key' } });
  expect(() => fetchPages(API, { init })).toThrow(
    /^fetchPages: init .*\{ method, headers, body \}/,
  );
});

test('what init inherits is sent too', async () => {
  const { url, requests } = await serve({ '/': [200] });
  await fetchPages(url, { init: Object.create({ method: 'POST', headers: { key: 'k' } }) }).drain();
  expect(requests).toMatchObject([{ method: 'POST', headers: { key: 'k' } }]);
});

test.each([
  [
    '<2>; rel="next", </9>; rel="LAST end", <3>; rel=next, <0>; rel=up; anchor="/x", <4>',
    { next: `${API}/a/2`, last: `${API}/9`, end: `${API}/9` },
  ],
  ['</9>; rel=last, </2; rel=next', {}],
  ['<http://[>; rel=last', {}],
  ['', {}],
])('the links of %s', async (link, links) => {
  const next = vi.fn();
  const pages = await fetchPages(`${API}/a/1`, {
    fetch: answering({ headers: { link } }),
    next,
  }).toArray();
  expect([pages[0].links, next.mock.calls[0][0].links]).toStrictEqual([links, links]);
});

test.each([
  ['link', (target) => ({ headers: next(target) })],
  ['redirect', (location) => ({ status: 307, headers: { location } })],
])('a %s from https to http', async (_, pointingTo) => {
  async function follow(start, target, allowOrigins) {
    const fetch = answering(pointingTo(target));
    const { error } = await outcomeOf(fetchPages(start, { fetch, allowOrigins }));
    return urlsOf(fetch)[1] ?? error.message;
  }
  expect(await follow(API, 'http://api.example/2')).toBe(`${API}/2`);
  expect(await follow(API, 'http://api.example:443/2')).toBe(`${API}/2`);
  expect(await follow(`${API}:8443`, 'http://api.example:8443/2')).toBe(`${API}:8443/2`);
  expect(await follow(API, 'http://api.example/2', ['http://api.example'])).toBe(
    'http://api.example/2',
  );
  for (const foreign of ['http://other.example/2', 'http://api.example:8080/2']) {
    expect(await follow(API, foreign)).toBe(
      `fetchPages: ${foreign} is on another origin, and is not https`,
    );
  }
  expect(await follow(API, 'https://other.example/2')).toContain('allowOrigins');
});

test('the URLs that a page shows are upgraded too, since they get saved and requested', async () => {
  const fetch = answering({ headers: { link: '<http://api.example/2>; rel="next last"' } });
  const { nextUrl, links } = await fetchPages(API, { fetch }).first();
  expect([nextUrl, links.last]).toEqual([`${API}/2`, `${API}/2`]);
});

test('where redirects are hidden, as in a browser, fetch follows them from then on', async () => {
  const fetch = vi.fn(async (url, { redirect }) =>
    redirect === 'manual'
      ? { type: 'opaqueredirect' }
      : new Response('[]', {
          headers: url.endsWith('2') ? {} : { link: `<${API}/2>; rel="next"` },
        }),
  );
  expect(await fetchPages(`${API}/1`, { fetch }).count()).toBe(2);
  expect(fetch.mock.calls.map(([, { redirect }]) => redirect)).toEqual([
    'manual',
    undefined,
    undefined,
  ]);
});
