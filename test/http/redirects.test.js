// What a redirect changes for its own page, and for the pages after it.
import { createHash } from 'node:crypto';
import { fetchPages } from 'lazy-enumerator/http';
import { expect, onTestFinished, test } from 'vitest';
import { listen } from '../support/loopback.js';
import { code } from '../support/probe.js';
import { cutShort, next, serve } from '../support/routes.js';

const init = { method: 'POST', body: 'q', headers: { 'content-type': 'text/plain', key: 'k' } };
const summaryOf = ({ method, url, body }) => `${method} ${url} ${body}`.trim();

test.each([
  [301, 'GET', ''],
  [302, 'GET', ''],
  [303, 'GET', ''],
  [307, 'POST', 'q'],
  [308, 'POST', 'q'],
])('after a POST is answered by %i, links are requested by %s', async (status, method, body) => {
  const { url, requests } = await serve({
    '/search': [status, { location: '/1' }],
    '/1': [200, next('/2')],
    '/2': [[503], [200, next('/3')]],
    '/3': [200],
  });
  await fetchPages(`${url}/search`, { init: () => init, retry: { delayMs: 1 } }).drain();
  expect(requests.slice(1)).toMatchObject(
    ['/1', '/2', '/2', '/3'].map((url) => ({ url, method, body, headers: { key: 'k' } })),
  );
  expect('content-type' in requests.at(-1).headers).toBe(method === 'POST');
});

test.each([
  ['/result?page=2', 'GET /result?page=2'],
  [{ searchParams: { page: 2 } }, 'GET /result?page=2'],
  [{ json: 2 }, 'POST /result 2'],
  ['/search?page=2', 'POST /search?page=2 q'],
])('after a 303, the result %j of next leads to %s', async (result, expected) => {
  const { url, requests } = await serve({
    '/search': [303, { location: '/result' }],
    '/result': [200],
  });
  await fetchPages(`${url}/search`, { init, next: () => result }).first(2);
  expect(summaryOf(requests[2])).toBe(expected);
});

test('a link to the URL that took the POST is a GET, and so no loop', async () => {
  const { url, requests } = await serve({
    '/search': [[303, { location: '/result' }], [200]],
    '/result': [200, next('/search')],
  });
  await fetchPages(`${url}/search`, { init: { method: 'POST' } }).drain();
  expect(requests.map(summaryOf)).toEqual(['POST /search', 'GET /result', 'GET /search']);
});

test('a page that has become a GET is retried as one', async () => {
  const { url } = await serve({
    '/search': [303, { location: '/1' }],
    '/1': [200, next('/2')],
    '/2': [cutShort, [200]],
  });
  const options = { init, onRepeat: 'continue', retry: { delayMs: 1 } };
  expect(await fetchPages(`${url}/search`, options).count()).toBe(2);
});

test('parse can tell whether its own page was redirected', async () => {
  const { url } = await serve({
    '/': [302, { location: '/1' }],
    '/1': [200, next('2')],
    '/2': [200],
  });
  const pages = await fetchPages(url, { parse: (response) => response.redirected }).toArray();
  expect(pages.map(({ body }) => body)).toEqual([true, false]);
});

test('integrity is checked, and a redirect fails it, as the manual says', async () => {
  const { url } = await serve({ '/old': [302, { location: '/new' }], '/new': [200, {}, '1'] });
  const integrity = `sha256-${createHash('sha256').update('1').digest('base64')}`;
  const read = (path) =>
    fetchPages(url + path, { init: { integrity }, retry: { attempts: 1 } }).first();
  expect((await read('/new')).body).toBe(1);
  await expect(read('/old')).rejects.toEqual(code('ERR_LAZY_HTTP'));
});

test.each(['GET', 'POST'])(
  'after a 303, a %s has the headers that fetch would send',
  async (method) => {
    const types = [];
    const server = await listen(({ url, headers }, response) => {
      if (url === '/') return response.writeHead(303, { location: '/result' }).end();
      types.push(headers['content-type']);
      response.end('1');
    });
    onTestFinished(server.close);
    const init = { method, headers: { 'content-type': 'application/json' } };
    await (await fetch(server.url, init)).text();
    await fetchPages(server.url, { init }).drain();
    expect(types).toEqual(Array(2).fill(method === 'GET' ? 'application/json' : undefined));
  },
);
