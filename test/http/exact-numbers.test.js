// Cursors with more digits than a JavaScript number holds.
import fc from 'fast-check';
import { fetchPages } from 'lazy-enumerator/http';
import { parse, parseNumberAndBigInt } from 'lossless-json';
import { expect, onTestFinished, test, vi } from 'vitest';
import { outcomeOf, upTo } from '../support/probe.js';
import { seeded } from '../support/seeded.js';
import { startVendors } from '../support/vendors.js';

const API = 'https://api.example/';
const parseExactly = async (response) => parse(await response.text(), null, parseNumberAndBigInt);

/** Answers the first request with `text`, and tells what the second held, or else the error. */
async function secondRequest(text, next, options) {
  const fetch = vi.fn(async () => new Response(text));
  const pages = fetchPages(API, { fetch, next, init: { method: 'POST' }, ...options });
  const { error } = await outcomeOf(pages.take(2));
  const [url, init] = fetch.mock.calls[1] ?? [];
  return url ? (init.body ?? new URL(url).search) : error.code;
}

test('an Elasticsearch listing with 64-bit ids fails after its first page, or is exact', async () => {
  const { fetch, statuses, close } = await startVendors();
  onTestFinished(close);
  const url = 'https://elastic.example/events/_search';
  const query = { size: 4, sort: ['time', 'id'] };
  const headers = { 'content-type': 'application/json' };
  const idsWith = (options) =>
    fetchPages(url, {
      fetch,
      init: { method: 'POST', headers, body: JSON.stringify(query) },
      items: ({ body }) => body.hits.hits.map((hit) => hit._id),
      next: ({ body }) => ({ json: { ...query, search_after: body.hits.hits.at(-1).sort } }),
      ...options,
    }).take(12);
  const ids = upTo(12).map((index) => String(1700000000000000200n + BigInt(index)));

  const { items, error } = await outcomeOf(idsWith({ retry: { when: () => true } }));
  expect([items, error.code, error.url]).toEqual([ids.slice(0, 4), 'ERR_LAZY_HTTP', url]);
  expect(error.message).toMatch(
    /rounded to 1700000000000000300\. Read it as a bigint .* parseNumberAndBigInt/,
  );
  expect(statuses).toEqual([200]);
  expect(await idsWith({ parse: parseExactly }).toArray()).toEqual(ids);
});

test.each([
  '9007199254740993',
  '-9223372036854775808',
  // A number holds this one exactly, but is written with other digits.
  '1700000000000000256',
  '1700000000.123456789',
  '1.2345678901234567891E+5',
  '9'.repeat(400),
])('the cursor %s is never sent back rounded', async (literal) => {
  for (const options of [{}, { parse: (response) => response.json() }]) {
    for (const next of [
      ({ body }) => ({ json: { deep: [{ after: body.pop() }] } }),
      ({ body }) => ({ searchParams: { after: body[0] } }),
      ({ body }) => ({ searchParams: { after: body } }),
    ]) {
      expect(await secondRequest(`[${literal}]`, next, options)).toBe('ERR_LAZY_HTTP');
    }
  }
});

test.each([
  ['9007199254740991', '9007199254740991'],
  ['1700000000000000300', '1700000000000000300'],
  ['1700000000.123456', '1700000000.123456'],
  ['0.10000000000000001', '0.1'],
  ['1.5000000000000000000', '1.5'],
  ['1.7976931348623157E308', '1.7976931348623157e+308'],
  ['"1700000000000000201"', '"1700000000000000201"'],
])('the cursor %s loses nothing, and is sent', async (literal, sent) => {
  expect(await secondRequest(literal, ({ body }) => ({ json: body }))).toBe(sent);
});

test.each([
  ['other large numbers', '[1800000000000000001]', {}],
  ['a quoted id near it', '["1700000000000000001"]', {}],
  ['an id near it that is parsed exactly', '[{"id":1700000000000000001}]', { parse: parseExactly }],
  ['a fraction that rounds to the page size', '[99.99999999999999999999]', {}],
])("the user's own constants pass, on a page with %s", async (_, text, options) => {
  const next = () => ({ json: { from: 1.7e18, size: 100 } });
  expect(await secondRequest(text, next, options)).toBe('{"from":1700000000000000000,"size":100}');
});

test('any 64-bit cursor is sent exactly or refused, and as a bigint it is always sent', async () => {
  const next = ({ body }) => ({ json: body });
  const property = fc.asyncProperty(fc.bigInt(-(2n ** 63n), 2n ** 64n), async (id) => {
    const text = `{"id":${id}}`;
    const survives = JSON.stringify(JSON.parse(text)) === text;
    expect(await secondRequest(text, next)).toBe(survives ? text : 'ERR_LAZY_HTTP');
    expect(await secondRequest(text, next, { parse: parseExactly })).toBe(text);
  });
  await fc.assert(property, seeded(200));
});

test('beside bigints, json is written as JSON.stringify writes it', async () => {
  const json = { id: -(2n ** 64n), text: '"12n" $1', at: new Date(0), gone: undefined, all: [0n] };
  expect(await secondRequest('1', () => ({ json }))).toBe(
    '{"id":-18446744073709551616,"text":"\\"12n\\" $1","at":"1970-01-01T00:00:00.000Z","all":[0]}',
  );
});

test('a large page is checked, where quadratic work would never end', async () => {
  const ids = upTo(200_000).map((index) => 1700000000000000001n + BigInt(index) * 1000n);
  const text = `[0.1${'0'.repeat(1_000_000)},${ids}]`;
  const next = ({ body }) => ({ json: [0.1, body.at(-1)] });
  expect(await secondRequest(text, next)).toBe('ERR_LAZY_HTTP');
});
