import { once } from 'node:events';
import { createServer, request as httpRequest } from 'node:http';
import { createInterface } from 'node:readline';
import { PassThrough, Readable } from 'node:stream';
import { AsyncCursor, AsyncLazy, Cursor, Lazy, lazy } from 'lazy-enumerator';
import { lines } from 'lazy-enumerator/text';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { code, iterate, modes, outcomeOf, probe, tick } from '../support/probe.js';

test('lazy() picks the kind of chain, and what a second pass does', () => {
  const kindOf = (chain) => [
    [AsyncCursor, Cursor, AsyncLazy, Lazy].find((Class) => chain instanceof Class).name,
    chain.isReplayable,
    chain.isConsuming,
  ];
  expect(kindOf(lazy([]))).toEqual(['Lazy', true, false]);
  expect(kindOf(lazy('text'))).toEqual(['Lazy', true, false]);
  expect(kindOf(lazy(new Map()))).toEqual(['Lazy', true, false]);
  expect(kindOf(lazy({ next() {} }))).toEqual(['Lazy', false, false]);
  expect(kindOf(lazy([], { oneShot: true }))).toEqual(['Lazy', false, false]);
  expect(kindOf(lazy([], { consuming: true }))).toEqual(['Cursor', false, true]);
  expect(kindOf(lazy([]).consuming().map(String))).toEqual(['Lazy', false, true]);
  expect(kindOf(lazy([]).tee()[0])).toEqual(['Lazy', false, false]);
  expect(kindOf(lazy(probe([], { isAsync: true })))).toEqual(['AsyncLazy', true, false]);
  expect(kindOf(lazy(new ReadableStream()))).toEqual(['AsyncLazy', false, false]);
  expect(kindOf(lazy(createInterface(new PassThrough())))).toEqual(['AsyncLazy', false, false]);
  expect(kindOf(lazy(Readable.from([]), { consuming: true }))).toEqual([
    'AsyncCursor',
    false,
    true,
  ]);
});

test('a chain is returned as it is', () => {
  for (const chain of [Lazy.of(1), AsyncLazy.of(1), Lazy.of(1).consuming()])
    expect(lazy(chain)).toBe(chain);
});

test('what is no source is refused, with the way out', () => {
  expect(() => lazy(null)).toThrow('lazy: source must be an iterable or an iterator, got null');
  expect(() => lazy(function* () {})).toThrow(/defer/);
  expect(() => lazy(Promise.resolve([]))).toThrow(/defer/);
  expect(() => lazy([], { once: true })).toThrow("lazy: unknown option 'once'");
  expect(() => Lazy.of(1).concat(AsyncLazy.of(2))).toThrow('.toAsync()');
  expect(() => lazy({ next: async () => ({ done: true }) }).first()).toThrow(
    'Symbol.asyncIterator',
  );
  expect(() => lazy({ next() {} }).first()).toThrow(
    "An iterator's result must be an object, got undefined",
  );
});

test('an array with an iterator of its own is iterated', () => {
  const odd = Object.assign([1, 2], {
    *[Symbol.iterator]() {
      yield 9;
    },
  });
  expect([
    lazy(odd).toArray(),
    Lazy.of(0)
      .flatMap(() => odd)
      .toArray(),
  ]).toEqual([[9], [9]]);
});

describe('streams', () => {
  const exits = {
    'before the first read': (pass) => pass,
    'after a read': (pass) => pass.next(),
    'during a stalled read': (pass) => (pass.next(), pass.next(), tick(5)),
  };

  test.each(Object.keys(exits))('a Node stream is destroyed %s', async (exit) => {
    const stream = new PassThrough();
    stream.write('a');
    const pass = iterate(lazy(stream));
    await exits[exit](pass);
    await pass.return();
    expect(stream.destroyed).toBe(true);
  });

  test.each(Object.keys(exits))('a web stream is cancelled and unlocked %s', async (exit) => {
    let cancels = 0;
    const stream = new ReadableStream({
      start: (controller) => controller.enqueue('a'),
      cancel: () => void cancels++,
    });
    const pass = iterate(lazy(stream));
    await exits[exit](pass);
    await pass.return();
    await tick();
    expect([cancels, stream.locked]).toEqual([1, false]);
  });

  test('a web stream may end or fail between two reads', async () => {
    const boom = new Error('boom');
    for (const error of [undefined, boom]) {
      let controller;
      const stream = new ReadableStream({ start: (given) => (controller = given).enqueue(1) });
      const finish = () => (error ? controller.error(error) : controller.close(), tick());
      expect([await outcomeOf(lazy(stream).tap(finish)), stream.locked]).toEqual([
        { items: [1], error },
        false,
      ]);
    }
    expect(
      await lazy(new Response('a').body)
        .tap(() => tick())
        .first(),
    ).toEqual(Uint8Array.of(97));
  });

  test('a Node stream may fail before its first read', async () => {
    const stream = new PassThrough();
    const chain = AsyncLazy.of(tick(5)).concat(stream);
    stream.destroy(new Error('early'));
    await expect(chain.drain()).rejects.toThrow('early');
  });

  test('their items and errors pass through, once', async () => {
    const boom = new Error('boom');
    for (const stream of [Readable.from([1, 2]), ReadableStream.from([1, 2])]) {
      const chain = lazy(stream);
      expect(await chain.toArray()).toEqual([1, 2]);
      await expect(chain.toArray()).rejects.toEqual(code('ERR_LAZY_CONSUMED'));
    }
    await expect(
      lazy(
        new Readable({
          read() {
            this.destroy(boom);
          },
        }),
      ).drain(),
    ).rejects.toBe(boom);
    await expect(
      lazy(new ReadableStream({ pull: () => Promise.reject(boom) })).drain(),
    ).rejects.toBe(boom);
    await expect(
      AsyncLazy.of(Promise.reject(boom)).toReadableStream().getReader().read(),
    ).rejects.toBe(boom);
  });
});

describe.each(modes)('$name iterators', ({ Chain, isAsync }) => {
  const key = isAsync ? Symbol.asyncIterator : Symbol.iterator;
  const counter = (limit) => {
    let n = 0;
    return () => ({ done: n === limit, value: n++ });
  };

  test.each([3, 10_000])('`next` is looked up once, for %i items', async (count) => {
    for (const isSelf of [true, false]) {
      const get = vi.fn(() => counter(count));
      const iterator = Object.defineProperty({ [key]: () => iterator }, 'next', { get });
      const chain = Chain.from(isSelf ? iterator : { [key]: () => iterator });
      expect([await chain.take(2 * count).count(), get.mock.calls.length]).toEqual([count, 1]);
    }
  });

  test('replacing `next` in mid-pass changes nothing', async () => {
    const iterator = { next: counter(3), [key]: () => iterator };
    const chain = Chain.from(iterator).tap(() => (iterator.next = counter(9)));
    expect(await chain.first(9)).toEqual([0, 1, 2]);
  });

  test('zip lists any iterable of sources, at the call', async () => {
    const sources = new Set([[1], [2]]);
    const zipped = Chain.zip(sources.values());
    sources.clear();
    expect([await zipped.toArray(), await zipped.toArray()]).toEqual([[[1, 2]], [[1, 2]]]);
  });
});

test('a readline interface loses no line before the first read', async () => {
  const chain = lazy(createInterface(Readable.from(['a\nb\n'])));
  await tick(20);
  expect(await chain.toArray()).toEqual(['a', 'b']);
});

test.each([
  [
    'an error',
    (request) =>
      lines(request)
        .map((line) => JSON.parse(line))
        .drain(),
  ],
  ['a timeout', (request) => lazy(request).timeout(5).drain()],
  ['no read at all', (request) => lazy(request).take(0).drain()],
])('an HTTP handler can still answer after %s', async (_, read) => {
  const server = createServer(async (request, response) => {
    await read(request).catch(() => {});
    response.writeHead(400).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = httpRequest({ host: '127.0.0.1', port: server.address().port, method: 'POST' });
  onTestFinished(() => (client.destroy(), server.close().closeAllConnections()));
  client.write('1\nnot JSON\n');
  const [response] = await once(client, 'response');
  expect(response.statusCode).toBe(400);
});

test('a Set is read as for...of reads it, whatever its own values method does', async () => {
  const set = Object.assign(new Set([1, 2]), { values: () => ['other'].values() });
  expect([lazy(set).toArray(), await AsyncLazy.from(set).toArray()]).toEqual([
    [1, 2],
    [1, 2],
  ]);
});
