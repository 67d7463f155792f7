// `resumable` is a function of its own, so it is in none of the tables of methods.
import { AsyncLocalStorage } from 'node:async_hooks';
import { AsyncLazy, lazy, resumable } from 'lazy-enumerator';
import { describe, expect, test } from 'vitest';
import { failureOf, iterate, modes, probe, tick, upTo } from '../support/probe.js';
import { expectRefusal, trace } from './trace.js';

const boom = new Error('boom');
const ITEMS = upTo(5);
const COUNTING = { start: 0, keyAfter: (item) => item + 1, retry: { delayMs: 0 } };

/** Each source breaks after two items, unless the items have run out. */
const opener = (mode, log) => (key) =>
  mode.probe(ITEMS.slice(key, key + 2), { log, error: key + 2 < ITEMS.length && boom });

async function* model(open) {
  for (let key = 0; ;) {
    try {
      for await (const item of open(key)) {
        key = item + 1;
        yield item;
      }
      return;
    } catch {
      // Every source makes progress, so the attempts never run out.
    }
  }
}

describe.each(modes)('over $name sources', (mode) => {
  test('law 1: building does nothing, and the chain is async', async () => {
    const log = [];
    const chain = resumable({ ...COUNTING, open: () => (log.push('call'), mode.probe([])) });
    iterate(chain);
    await iterate(chain).return();
    await chain.take(0).drain();
    await tick();
    expect([log, chain instanceof AsyncLazy]).toEqual([[], true]);
  });

  test('laws 2 and 3: it opens, reads and closes as its model does', async () => {
    for (let limit = 0; limit <= ITEMS.length + 1; limit++) {
      const [actual, expected] = [[], []];
      await trace(resumable({ ...COUNTING, open: opener(mode, actual) }), actual, limit);
      await trace(model(opener(mode, expected)), expected, limit);
      expect(actual).toEqual(expected);
    }
  });

  test('law 3: an error of keyAfter closes, and wins over that of the clean-up', async () => {
    const closeError = new Error('close');
    const source = mode.probe(ITEMS, { closeError });
    const options = { ...COUNTING, open: () => source };
    const keyAfter = () => Promise.reject(boom);
    expect(await failureOf(() => resumable({ ...options, keyAfter }).drain())).toBe(boom);
    expect(await failureOf(() => resumable(options).first())).toBe(closeError);
    expect([source.opens, source.closes]).toEqual([2, 2]);
  });

  test('law 4: each pass starts afresh, even at the same time', async () => {
    const chain = resumable({ ...COUNTING, open: opener(mode) });
    expect(await chain.zip(chain).toArray()).toEqual(ITEMS.map((item) => [item, item]));
    expect([await chain.toArray(), chain.isReplayable]).toEqual([ITEMS, true]);
  });

  test('law 5: callbacks have no this, and results and items are awaited', async () => {
    const calls = [];
    const chain = resumable({
      start: 0,
      async open(key) {
        calls.push([this, key]);
        return mode.probe([Promise.resolve('a'), 'b']);
      },
      async keyAfter(...args) {
        calls.push([this, ...args]);
        return args[1] + 1;
      },
    });
    expect(await chain.toArray()).toEqual(['a', 'b']);
    expect(calls).toEqual([
      [undefined, 0],
      [undefined, 'a', 0],
      [undefined, 'b', 1],
    ]);
  });
});

test('law 6: bad arguments throw at the call', async () => {
  const changes = [
    { open: undefined },
    { open: [] },
    { keyAfter: undefined },
    { keyAfter: 'id' },
    { retry: 3 },
    { retry: null },
    { retry: { attempts: 0 } },
    { retry: { tries: 1 } },
    { timeoutMs: -1 },
    { reopenAfterMs: Infinity },
    { reopenAfterMs: '1' },
    { resetAfterMs: NaN },
    { next: () => 1 },
  ];
  const bad = changes.map((change) => ({ ...COUNTING, open: () => [], ...change }));
  for (const options of [undefined, null, () => [], ...bad])
    await expectRefusal('resumable', () => resumable(options));
});

test('law 7: reads are answered in order and in their context, and a stall holds up no close', async () => {
  const storage = new AsyncLocalStorage();
  const calls = [];
  const note = (name) => void calls.push(`${name} ${storage.getStore()}`);
  const stalled = probe([2], { isAsync: true, stall: true });
  const sources = [probe([0, 1], { isAsync: true, error: boom }), stalled];
  const pass = iterate(
    resumable({
      open: () => (note('open'), lazy(sources.shift()).tap(() => note('tap'))),
      keyAfter: () => note('key'),
      retry: { delayMs: 0, onRetry: () => note('retry') },
    }),
  );
  const reads = [...'abcd'].map((name) => storage.run(name, () => pass.next()));
  await reads[2];
  await tick();
  await pass.return();
  expect((await Promise.all(reads)).map(({ value }) => value)).toEqual([0, 1, 2, undefined]);
  expect(calls.join(', ')).toBe(
    'open a, tap a, key a, tap b, key b, retry c, open c, tap c, key c',
  );
  expect(stalled.closes).toBe(1);
});

test('law 8: 10,000 of them, each the source of the next, work', async () => {
  let chain = lazy(ITEMS);
  for (let count = 0; count < 10_000; count++) {
    const source = chain;
    chain = resumable({ ...COUNTING, open: () => source });
  }
  expect([await chain.toArray(), await chain.first()]).toEqual([ITEMS, 0]);
});
