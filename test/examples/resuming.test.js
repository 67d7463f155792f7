// The recipes for streams and tokens that fail, against servers on loopback that misbehave.
import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { fetchPages } from 'lazy-enumerator/http';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { download, downloadRecords } from '../../examples/recipes/download.ts';
import { httpRetry } from '../../examples/recipes/http-retry.ts';
import { subscribe } from '../../examples/recipes/server-sent-events.ts';
import { fetchWithToken } from '../../examples/recipes/token-renewal.ts';
import { failureOf, outcomeOf, upTo, withResolvers } from '../support/probe.js';
import { next, serve } from '../support/routes.js';
import { seeded } from '../support/seeded.js';

const retry = { ...httpRetry, delayMs: 0 };

/** Gives the replies in turn, and the last one from then on. */
async function serveInTurn(...replies) {
  const { url, requests } = await serve({
    '/': (...args) => (replies.length > 1 ? replies.shift() : replies[0])(...args),
  });
  return { url, sent: (name) => requests.map(({ headers }) => headers[name]) };
}

const status = (number, headers) => (response) =>
  response.writeHead(number, headers).end('<h1>Sorry</h1>');

describe('server-sent events', () => {
  const options = { retry, reopenAfterMs: 0 };
  const event = (id) => `id: ${id}\ndata: é${id}\n\n`;
  const begin = (response) =>
    response.writeHead(200, { 'content-type': 'text/event-stream; charset=utf-8' });
  const ending = (text) => (response) => begin(response).end(text);
  const dataOf = (events) => events.map(({ data }) => data);

  test('wherever a connection drops or ends, each event comes once, and whole', async () => {
    let cuts;
    const { url } = await serveInTurn((response, { headers }) => {
      const rest = upTo(6).slice(Number(headers['last-event-id'] ?? -1) + 1);
      if (rest.length === 0) return response.writeHead(204).end();
      const [length, how] = cuts.shift() ?? [Infinity, 'end'];
      const bytes = Buffer.from(rest.map(event).join('')).subarray(0, length);
      begin(response).write(bytes, () => response[how]());
    });
    const cut = fc.tuple(fc.integer({ min: 1, max: 60 }), fc.constantFrom('destroy', 'end'));
    const property = fc.asyncProperty(fc.array(cut, { maxLength: 8 }), async (list) => {
      cuts = [...list];
      expect(await dataOf(subscribe(url, options)).toArray()).toEqual(upTo(6).map((n) => `é${n}`));
    });
    await fc.assert(property, seeded(40));
  });

  test('the last id is kept, sent as UTF-8, and cleared by an empty one', async () => {
    const { url, sent } = await serveInTurn(
      ending(`${event('日')}data: no id\n\n`),
      ending('id: 9\ndata: half an event\n'),
      ending('id:\ndata: cleared\n\n'),
      status(204),
    );
    const data = await dataOf(subscribe(url, { ...options, lastId: 'saved' })).toArray();
    const ids = sent('last-event-id').map((id) => id && Buffer.from(id, 'latin1').toString());
    expect(data).toEqual(['é日', 'no id', 'cleared']);
    expect(ids).toEqual(['saved', '日', '日', undefined]);
  });

  test('a server that stalls, before or after its headers, is hung up on', async () => {
    const hangUps = [];
    const stalling = (act) => (response) => (
      hangUps.push(response.destroyed || once(response, 'close')),
      act(response)
    );
    const { url } = await serveInTurn(
      stalling(() => {}),
      stalling((response) => begin(response).write('id: 0\ndata: ha')),
      ending(event(1)),
    );
    expect(await dataOf(subscribe(url, { ...options, maxSilenceMs: 300 })).first()).toBe('é1');
    expect(await Promise.all(hangUps)).toHaveLength(2);
  });

  test('comments keep a connection alive, and a quiet stream never runs out of attempts', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    const decode = vi.spyOn(TextDecoder.prototype, 'decode');
    onTestFinished(() => (vi.useRealTimers(), decode.mockRestore()));
    const turn = () => new Promise(setImmediate);
    const quiet = async (response) => {
      begin(response);
      for (let count = 0; count < 3; count++) {
        decode.mockClear();
        response.write(': alive\n\n');
        while (!decode.mock.results.some(({ value }) => value === ': alive\n\n')) await turn();
        await turn();
        vi.advanceTimersByTime(30_000);
      }
      response.destroy();
    };
    const { url } = await serveInTurn(quiet, quiet, quiet, ending(event(1)));
    const errors = [];
    function onRetry(error) {
      errors.push(error.name);
      setImmediate(() => vi.advanceTimersByTime(0));
    }
    const events = subscribe(url, { retry: { ...retry, attempts: 2, onRetry } });
    expect([await dataOf(events).first(), errors]).toEqual(['é1', Array(3).fill('TypeError')]);
  });

  test('leaving the loop hangs up', async () => {
    const { promise, resolve } = withResolvers();
    const { url } = await serveInTurn((response) =>
      begin(response).on('close', resolve).write(event(1)),
    );
    expect(await dataOf(subscribe(url)).first()).toBe('é1');
    await promise;
  });

  test.each([
    ['a 404', status(404), 'answered with status 404', 1],
    ['a web page', status(200, { 'content-type': 'text/html' }), 'other than an event stream', 1],
    ['a 503 every time', status(503), 'answered with status 503', 10],
  ])('%s is an error', async (_, reply, message, requests) => {
    const { url, sent } = await serveInTurn(reply);
    await expect(subscribe(url, options).drain()).rejects.toThrow(message);
    expect(sent('accept')).toEqual(Array(requests).fill('text/event-stream'));
  });
});

describe('a download', () => {
  const RECORDS = upTo(40).map((id) => ({ id, name: `é${id}` }));
  const FILE = Buffer.from(RECORDS.map((record) => `${JSON.stringify(record)}\n`).join(''));
  const OTHER = Buffer.from(FILE.toString().replaceAll('name', 'NAME'));

  /** A server of ranges. The options are its faults, and `send` may break the response. */
  const file =
    ({ content = FILE, etag = '"1"', ignores, shift = 0, most = Infinity, send, headers } = {}) =>
    (response, request) => {
      const isCurrent = ignores === 'if-range' || (request.headers['if-range'] ?? etag) === etag;
      const from = Number(/\d+/.exec(request.headers.range)) + shift;
      const isPart = isCurrent && ignores !== 'range';
      if (isPart && from >= content.length)
        return status(416, { 'content-range': `bytes */${content.length}` })(response);
      const body = isPart ? content.subarray(from, from + most) : content;
      const range = `bytes ${from}-${from + body.length - 1}/${content.length}`;
      response.writeHead(isPart ? 206 : 200, {
        ...(etag && { etag }),
        ...(isPart && { 'content-range': range }),
        ...headers,
      });
      return send ? send(response, body) : response.end(body);
    };

  /** Reads a file whose first response breaks once `length` bytes have arrived. */
  async function afterBreak({ length = 100, ...first }, ...replies) {
    let held;
    const send = (response, body) => (held = response).write(body.subarray(0, length));
    const { url, sent } = await serveInTurn(file({ ...first, send }), ...replies);
    let count = 0;
    // Until then it must not break, since `fetch` would discard the bytes that it holds.
    const breakOff = (bytes) => (count += bytes.length) === length && void held.destroy();
    const { items, error } = await outcomeOf(download(url, { retry }).tap(breakOff));
    return { bytes: Buffer.concat(items), error, sent };
  }

  test('wherever it breaks, and whether or not ranges are honoured, the records are right', async () => {
    let faults;
    const { url } = await serveInTurn((...args) => {
      const { length = Infinity, ignores, most } = faults.shift() ?? {};
      const send = (response, body) =>
        length >= body.length
          ? response.end(body)
          : response.write(body.subarray(0, length), () => response.destroy());
      file({ ignores, most, send })(...args);
    });
    const size = fc.integer({ min: 1, max: 400 });
    const fault = fc.record(
      { length: size, most: size, ignores: fc.constant('range') },
      { requiredKeys: [] },
    );
    const property = fc.asyncProperty(fc.array(fault, { maxLength: 8 }), async (list) => {
      faults = [...list];
      expect(await downloadRecords(url, { retry }).toArray()).toEqual(RECORDS);
    });
    await fc.assert(property, seeded(40));
  });

  test('it asks for the rest of the same version, uncompressed', async () => {
    const { bytes, sent } = await afterBreak({}, file());
    expect([bytes, ...['range', 'if-range', 'accept-encoding'].map(sent)]).toEqual([
      FILE,
      ['bytes=0-', 'bytes=99-'],
      [undefined, '"1"'],
      ['identity', 'identity'],
    ]);
  });

  test.each([
    ['ignores the range', {}, [file({ ignores: 'range' })]],
    ['starts too early', {}, [file({ shift: -50 })]],
    ['sends small parts', {}, [file({ most: 30 })]],
    ['answers 503 for a while', {}, [status(503), status(503), file()]],
    ['breaks after the last byte', { length: FILE.length, ignores: 'range' }, [file()]],
    [
      'ends a whole file early',
      {},
      [file({ ignores: 'range', content: FILE.subarray(0, 200) }), file()],
    ],
  ])('a server that %s gives the right bytes', async (_, first, replies) => {
    expect(await afterBreak(first, ...replies)).toMatchObject({ bytes: FILE, error: undefined });
  });

  const changed = { content: OTHER, etag: '"2"' };
  const compressed = {
    headers: { 'content-encoding': 'gzip' },
    send: (response, body) => response.end(gzipSync(body)),
  };

  test.each([
    ['changes the file', {}, file(changed), 'a file other'],
    [
      'changes it, and ignores If-Range',
      {},
      file({ ...changed, ignores: 'if-range' }),
      'a file other',
    ],
    ['changes its size but not its ETag', {}, file({ content: OTHER.subarray(9) }), 'a file other'],
    ['empties the file', {}, file({ content: Buffer.of(), ignores: 'if-range' }), 'status 416'],
    ['gives a weak ETag', { etag: 'W/"1"' }, file({ content: OTHER, etag: 'W/"1"' }), 'no strong'],
    ['gives no ETag', { etag: '' }, file({ content: OTHER, etag: '' }), 'no strong ETag'],
    ['starts too late', {}, file({ shift: 2 }), 'skipped from byte 100 to byte 101'],
    ['sends more than its range', {}, file({ send: (response) => response.end(FILE) }), 'too many'],
    ['hides the range', {}, status(206, { etag: '"1"' }), 'did not say where'],
    ['compresses the body', {}, file(compressed), 'compressed the file'],
    ['sends a login page', {}, status(200), 'a file other'],
    ['answers 503 every time', {}, status(503), 'status 503'],
  ])('a server that %s gives an error, and no wrong byte', async (_, first, reply, message) => {
    const { bytes, error, sent } = await afterBreak(first, reply);
    expect([bytes, error.message]).toEqual([
      FILE.subarray(0, 100),
      expect.stringContaining(message),
    ]);
    expect(sent('if-range').join()).not.toContain('W/');
    expect(sent('range')).toHaveLength(message === 'status 503' ? 10 : 2);
  });

  test.each([
    ['is empty', { content: Buffer.of() }, []],
    ['has no ETag, and does not break', { etag: '', ignores: 'range' }, RECORDS],
  ])('a file that %s is read', async (_, options, records) => {
    const { url } = await serveInTurn(file(options));
    expect(await downloadRecords(url).toArray()).toEqual(records);
  });

  test('a server that stalls is asked again', async () => {
    const send = (response, body) => response.write(body.subarray(0, 100));
    const { url } = await serveInTurn(() => {}, file({ send }), file());
    expect(await downloadRecords(url, { retry, maxSilenceMs: 300 }).toArray()).toEqual(RECORDS);
  });

  test.each([
    ['2', 2000],
    [new Date(Date.UTC(2030, 0, 1, 0, 0, 3)).toUTCString(), 3000],
    ['soon', 0],
  ])('Retry-After: %s is a wait of %i ms', async (value, expected) => {
    vi.useFakeTimers({ now: Date.UTC(2030, 0, 1), toFake: ['Date'] });
    onTestFinished(() => vi.useRealTimers());
    const { url } = await serveInTurn(status(503, { 'retry-after': value }));
    const onRetry = (_error, _attempt, delayMs) => Promise.reject(delayMs);
    expect(await failureOf(() => download(url, { retry: { ...retry, onRetry } }).drain())).toBe(
      expected,
    );
  });
});

describe('token renewal', () => {
  /** An API of two pages, where each login revokes the token before it. */
  async function startApi({ intercept } = {}) {
    const api = { logins: 0, valid: undefined };
    const { url, requests } = await serve({
      async '/'(response, { url, headers }) {
        if (await intercept?.(response, url)) return;
        if (headers.authorization !== `Bearer ${api.valid}`) return status(401)(response);
        const isLast = url.includes('last');
        response.writeHead(200, isLast ? {} : next('?last')).end(isLast ? '[2]' : '[1]');
      },
    });
    api.logIn = async () => (api.valid = `token-${++api.logins}`);
    const fetch = fetchWithToken(() => api.logIn());
    const list = (query = '', options) =>
      fetchPages(`${url}/?${query}`, {
        fetch,
        items: ({ body }) => body,
        retry: { delayMs: 0 },
        ...options,
      }).toArray();
    return Object.assign(api, { list, requests });
  }

  test('eight listings at once cause one login, and one more when the token expires', async () => {
    const api = await startApi();
    for (const logins of [1, 2]) {
      expect(await Promise.all(upTo(8).map((n) => api.list(n)))).toEqual(Array(8).fill([1, 2]));
      expect(api.logins).toBe(logins);
      api.valid = undefined;
    }
  });

  test('a refusal that comes after the renewal causes no other', async () => {
    const [arrival, renewal] = [withResolvers(), withResolvers()];
    const intercept = (_, url) => url.includes('slow') && (arrival.resolve(), renewal.promise);
    const api = await startApi({ intercept });
    const slow = api.list('slow');
    await arrival.promise;
    api.valid = undefined;
    await api.list();
    renewal.resolve();
    expect([await slow, api.logins]).toEqual([[1, 2], 2]);
  });

  test('the default retries still apply, and cause no login', async () => {
    const faults = [status(503), (response) => response.destroy()];
    const api = await startApi({ intercept: (response) => faults.shift()?.(response) });
    expect([await api.list(), api.logins, api.requests.length]).toEqual([[1, 2], 1, 4]);
  });

  test('a login that fails is tried again', async () => {
    const api = await startApi();
    vi.spyOn(api, 'logIn').mockRejectedValueOnce(new Error('The login server is down'));
    expect(await Promise.all(upTo(8).map((n) => api.list(n)))).toEqual(Array(8).fill([1, 2]));
    expect(api.logIn).toHaveBeenCalledTimes(2);
  });

  test('a new token that is refused too is an error, and the request is sent unchanged', async () => {
    const api = await startApi({ intercept: status(401) });
    const init = { method: 'POST', body: 'query', headers: { accept: 'text/x' } };
    expect(await failureOf(() => api.list('', { init }))).toMatchObject({
      code: 'ERR_LAZY_HTTP',
      status: 401,
    });
    expect(api.requests).toMatchObject([
      { ...init, headers: { ...init.headers, authorization: 'Bearer token-1' } },
      { ...init, headers: { ...init.headers, authorization: 'Bearer token-2' } },
    ]);
  });
});
