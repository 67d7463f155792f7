// Stopping early aborts the signals that the pass handed out, and then closes what was opened with them.
import { setTimeout as sleep } from 'node:timers/promises';
import { AsyncLazy, paginate } from 'lazy-enumerator';
import { lines } from 'lazy-enumerator/text';
import { afterAll, expect, test } from 'vitest';
import { listen } from '../support/loopback.js';
import { failureOf } from '../support/probe.js';

const server = await listen((_, response) => response.write('a\nb\n'));
afterAll(server.close);

const get = (signal) => fetch(server.url, { signal });
const getLines = async (signal) => lines(await get(signal));
const pages = { getPage: (_, { signal }) => get(signal), next: () => null, items: lines };
const one = AsyncLazy.of(1);

const CHAINS = {
  defer: AsyncLazy.defer(getLines),
  paginate: paginate(pages),
  'paginate, with a time limit': paginate({ ...pages, timeoutMs: 60_000, retry: {} }),
  'paginate and flatMap': paginate({ ...pages, items: undefined }).flatMap((page) => lines(page)),
  produce: AsyncLazy.produce(null, (_, __, signal) => get(signal))
    .compact()
    .flatMap((response) => lines(response)),
  flatMapConcurrent: one.flatMapConcurrent((_, __, signal) => getLines(signal), {
    concurrency: 2,
    buffer: 1,
  }),
  'a cursor under defer': AsyncLazy.defer(async function* (signal) {
    const cursor = (await getLines(signal)).consuming();
    try {
      yield* cursor;
    } finally {
      await cursor.close();
    }
  }),
  create: AsyncLazy.create(async ({ push, signal }) => {
    const { body } = await get(signal);
    push('a');
    return () => body.cancel();
  }),
  "one of Node's functions in the clean-up": AsyncLazy.defer(async function* (signal) {
    try {
      yield 'a';
    } finally {
      await sleep(1, undefined, { signal });
    }
  }),
};

test.each(Object.entries(CHAINS))('%s stops without an error of its own', async (_, chain) => {
  expect(await chain.first()).toBe('a');
  for await (const line of chain) if (line) break;
  const cursor = chain.consuming();
  expect([await cursor.read(), await cursor.close()]).toEqual(['a', undefined]);
});

test('the abort of a concurrent call is no failure of the source either', async () => {
  const signals = [];
  const source = AsyncLazy.range(0, 9).onClose(() => signals.at(-1).throwIfAborted());
  const work = (n, _, signal) => (signals.push(signal), n);
  expect(await source.mapConcurrent(work, { concurrency: 2 }).first()).toBe(0);
  expect(signals.at(-1).aborted).toBe(true);
});

test('any other error of the clean-up is still thrown', async () => {
  const errors = [
    () => AbortSignal.abort().reason,
    (signal) => new Error('Cannot commit', { cause: signal.reason }),
  ];
  for (const errorFor of errors) {
    let thrown;
    const chain = AsyncLazy.defer(async (signal) =>
      (await getLines(signal)).onClose(() => Promise.reject((thrown = errorFor(signal)))),
    );
    expect(await failureOf(() => chain.first())).toBe(thrown);
  }
});
