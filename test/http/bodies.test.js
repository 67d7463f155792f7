import { once } from 'node:events';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { fetchPages } from 'lazy-enumerator/http';
import nodeFetch from 'node-fetch';
import { describe, expect, test } from 'vitest';
import { runModule } from '../support/child.js';
import { code, failureOf, withResolvers } from '../support/probe.js';
import { cutShort, next, serve } from '../support/routes.js';

const retry = { delayMs: 1 };
const BLOCK = Buffer.alloc(100_000, ' ');

function sendBlocks(response, count, ending) {
  function* blocks() {
    for (let sent = 0; sent < count; sent++) yield BLOCK;
    yield ending;
  }
  Readable.from(blocks()).pipe(response);
}

describe.each([
  ['the global fetch', globalThis.fetch],
  ['node-fetch', nodeFetch],
])('%s', (_, fetch) => {
  test.each([undefined, (response) => response.json()])(
    'reads large pages, through redirects and cuts, with parse %o',
    async (parse) => {
      const text = 'é😀'.repeat(50_000);
      const { url } = await serve({
        '/': [302, { location: '/1' }, BLOCK],
        '/1': [200, next('2'), `\ufeff"${text}"`],
        '/2': [cutShort, [200, { 'content-encoding': 'gzip' }, gzipSync('2')]],
      });
      const pages = await fetchPages(url, { fetch, parse, retry }).toArray();
      expect(pages).toMatchObject([{ body: text, url: `${url}/1` }, { body: 2 }]);
    },
  );

  test('parse gets a whole, unread response', async () => {
    const bytes = Uint8Array.of(0, 0xff, 0x80);
    const { url } = await serve({
      '/1': [203, { 'content-type': 'image/png', ...next('2') }, bytes],
      '/2': [204],
    });
    const options = { fetch, parse: (response) => response };
    const [{ body: first }, { body: second }] = await fetchPages(`${url}/1`, options).toArray();
    expect([first.url, first.status, first.headers.get('content-type')]).toEqual([
      `${url}/1`,
      203,
      'image/png',
    ]);
    expect(new Uint8Array(await first.arrayBuffer())).toEqual(bytes);
    expect([second.statusText, await second.text()]).toEqual(['No Content', '']);
  });

  test('an error has the text of its body, with parse too', async () => {
    const { url } = await serve({ '/': [404, {}, 'café'] });
    const pages = fetchPages(url, { fetch, parse: (response) => response.blob() });
    expect((await failureOf(() => pages.drain())).body).toBe('café');
  });

  test('maxBodyBytes counts bytes after decompression', async () => {
    const { url } = await serve({ '/': [200, { 'content-encoding': 'gzip' }, gzipSync(BLOCK)] });
    const read = (maxBodyBytes) => fetchPages(url, { fetch, maxBodyBytes }).count();
    expect(await read(BLOCK.length)).toBe(1);
    await expect(read(BLOCK.length - 1)).rejects.toEqual(code('ERR_LAZY_TOO_LONG'));
  });

  test.each([200, 503])('an endless body with status %i is dropped, once', async (status) => {
    const closed = withResolvers();
    const { url, requests } = await serve({
      '/'(response) {
        closed.resolve(once(response, 'close'));
        sendBlocks(response.writeHead(status), Infinity);
      },
    });
    const pages = fetchPages(url, { fetch, maxBodyBytes: 250_000, retry: { when: () => true } });
    expect(await failureOf(() => pages.drain())).toMatchObject({
      code: 'ERR_LAZY_TOO_LONG',
      url: `${url}/`,
      status,
    });
    await closed.promise;
    expect(requests).toHaveLength(1);
  });
});

test.each([
  ['the body', ({ body }) => body, '[1]'],
  ['a field of it', async ({ body }) => body.rows, '{"rows":[1]}'],
])('an empty body has no items, where items gives %s', async (_, items, full) => {
  const { url } = await serve({
    '/1': [204, next('2')],
    '/2': [200, next('3'), '\n'],
    '/3': [200, next('4'), full],
    '/4': [204],
    '/null': [200, {}, 'null'],
  });
  expect(await fetchPages(`${url}/1`, { items }).toArray()).toEqual([1]);
  await expect(fetchPages(`${url}/null`, { items }).drain()).rejects.toThrow(TypeError);
});

test('items can still read the headers of an empty page, or refuse it', async () => {
  const { url } = await serve({ '/': [204, { ids: '1,2' }] });
  const read = (items) => fetchPages(url, { items }).toArray();
  expect(await read(({ headers }) => headers.get('ids').split(','))).toEqual(['1', '2']);
  await expect(read(() => Promise.reject(new Error('Empty')))).rejects.toThrow('Empty');
});

test('a body is dropped even if a wrapper of fetch has cloned it', async () => {
  const { url } = await serve({ '/': (response) => sendBlocks(response, Infinity) });
  const clones = [];
  async function cloning(...request) {
    const response = await fetch(...request);
    clones.push(response.clone());
    return response;
  }
  const pages = fetchPages(url, { fetch: cloning, maxBodyBytes: 10 });
  await expect(pages.drain()).rejects.toEqual(code('ERR_LAZY_TOO_LONG'));
});

test('by default, a body is refused as soon as it passes 500 MB', async () => {
  const megabyte = new Uint8Array(1_000_000);
  let count = 0;
  const pull = (stream) => (count++, stream.enqueue(megabyte));
  const fetch = async () => new Response(new ReadableStream({ pull }, { highWaterMark: 0 }));
  const pages = fetchPages('https://api.example/', { fetch, parse: (response) => response.blob() });
  await expect(pages.drain()).rejects.toEqual(code('ERR_LAZY_TOO_LONG'));
  expect(count).toBe(501);
});

test('a response without a body stream is read whole', async () => {
  const response = Response.json([1]);
  const { ok, status, headers } = response;
  const fetch = async () => ({ ok, status, headers, arrayBuffer: () => response.arrayBuffer() });
  expect((await fetchPages('https://api.example/', { fetch }).first()).body).toEqual([1]);
});

test('responses that parse hands on outlive a garbage collection', async () => {
  const { url } = await serve({ '/1': [200, next('2'), 'one'], '/2': [200, {}, 'two'] });
  const script = `
    import { fetchPages } from 'lazy-enumerator/http';
    const pages = await fetchPages('${url}/1', { parse: (response) => response }).toArray();
    for (let round = 0; round < 3; round++) await new Promise((resolve) => setTimeout(resolve, 1, gc()));
    console.log(JSON.stringify(await Promise.all(pages.map((page) => page.body.text()))));`;
  expect(await runModule(script, '--expose-gc')).toEqual(['one', 'two']);
});

test('reading a page holds no copies of it beyond its text', async () => {
  // Padding parses to nothing, which leaves the text: once in pieces, and once joined.
  const size = 1500 * BLOCK.length;
  const { url } = await serve({
    '/small': [200, {}, '1'],
    '/large': (response) => sendBlocks(response, size / BLOCK.length, '1'),
  });
  const growth = await runModule(`
    import { fetchPages } from 'lazy-enumerator/http';
    await fetchPages('${url}/small').drain();
    const before = process.memoryUsage.rss();
    await fetchPages('${url}/large').drain();
    console.log(process.resourceUsage().maxRSS * 1024 - before);`);
  expect(growth / size).toBeLessThan(3.3);
});
