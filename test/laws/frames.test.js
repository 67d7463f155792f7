// `frames` is a function over a source, so it is in none of the tables of methods.
import { AsyncLocalStorage } from 'node:async_hooks';
import { frames } from 'lazy-enumerator';
import { describe, expect, test } from 'vitest';
import { code, failureOf, iterate, modes, probe, tick } from '../support/probe.js';
import { expectRefusal, trace } from './trace.js';

const boom = new Error('boom');
const CHUNKS = [[1, 2], [3], [4, 5, 6, 7], [8]].map((list) => Uint8Array.from(list));
const PAIRS = [1, 3, 5, 7].map((n) => Uint8Array.of(n, n + 1));
const OF_TWO = { headerLength: 1, sizeOf: () => 2 };

function* model(chunks) {
  const held = [];
  for (const chunk of chunks) {
    held.push(...chunk);
    while (held.length >= 2) yield Uint8Array.from(held.splice(0, 2));
  }
}

describe.each(modes)('$name', (mode) => {
  test('law 1: building does nothing, and the chain is of the kind of its source', async () => {
    const source = mode.probe(CHUNKS);
    const chain = frames(source, OF_TWO);
    iterate(chain);
    await tick();
    expect([source.log, chain instanceof mode.Chain]).toEqual([[], true]);
  });

  test('laws 2 and 3: it reads, fails and closes as its model does', async () => {
    for (const error of [undefined, boom]) {
      for (let limit = 0; limit <= PAIRS.length + 1; limit++) {
        const [actual, expected] = [[], []];
        await trace(frames(mode.probe(CHUNKS, { log: actual, error }), OF_TWO), actual, limit);
        await trace(model(probe(CHUNKS, { log: expected, error })), expected, limit);
        expect(actual).toEqual(expected);
      }
    }
  });

  test('law 3: an error of sizeOf closes, and wins, and an unread source closes too', async () => {
    const [source, unread] = [
      mode.probe(CHUNKS, { closeError: new Error('close') }),
      mode.probe([]),
    ];
    function sizeOf() {
      throw boom;
    }
    expect(await failureOf(() => frames(source, { headerLength: 1, sizeOf }).drain())).toBe(boom);
    await frames(unread.iterator(), OF_TWO).take(0).drain();
    expect([source.closes, unread.closes]).toEqual([1, 1]);
  });

  test('law 4: each pass starts afresh, or throws', async () => {
    const chain = frames(mode.probe(CHUNKS), OF_TWO);
    expect(await chain.zip(chain).toArray()).toEqual(PAIRS.map((pair) => [pair, pair]));
    const once = frames(mode.probe(CHUNKS).iterator(), OF_TWO);
    await once.first();
    expect(await failureOf(() => once.first())).toEqual(code('ERR_LAZY_CONSUMED'));
  });

  test('law 5: sizeOf has no this', async () => {
    function sizeOf() {
      return this === undefined ? 2 : NaN;
    }
    expect(await frames(mode.probe(CHUNKS), { headerLength: 1, sizeOf }).toArray()).toEqual(PAIRS);
  });

  test('law 6: bad arguments throw at the call, and close nothing', async () => {
    const source = mode.probe(CHUNKS).iterator();
    const { sizeOf } = OF_TWO;
    const bad = [
      undefined,
      {},
      { size: 0 },
      { size: 1.5 },
      { size: null },
      { size: 2, sizeOf },
      { size: 2, headerLength: 1 },
      { sizeOf },
      { headerLength: 1 },
      { headerLength: 0, sizeOf },
      { size: 2, maxLength: 1 },
      { size: 2, maxLength: 0 },
      { size: 2, length: 2 },
    ];
    for (const options of bad) await expectRefusal('frames', () => frames(source, options));
    for (const other of [undefined, 'text', new ArrayBuffer(1)])
      await expectRefusal('frames', () => frames(other, OF_TWO));
    expect(await frames(source, OF_TWO).toArray()).toEqual(PAIRS);
  });

  test('law 8: 10,000 of them in a row work', async () => {
    let chain = mode.of(CHUNKS);
    for (let count = 0; count < 10_000; count++) chain = frames(chain, OF_TWO);
    expect(await chain.toArray()).toEqual(PAIRS);
  });
});

test('law 7: reads are answered in order and in their context, and a stall holds up no close', async () => {
  const storage = new AsyncLocalStorage();
  const source = probe(CHUNKS, { isAsync: true, stall: true });
  const pass = iterate(frames(source, OF_TWO).map((frame) => [frame[0], storage.getStore()]));
  const reads = [...'abcde'].map((name) => storage.run(name, () => pass.next()));
  await tick();
  await pass.return();
  expect((await Promise.all(reads)).map(({ value }) => value?.join(''))).toEqual([
    '1a',
    '3b',
    '5c',
    '7d',
    undefined,
  ]);
  expect(source.closes).toBe(1);
});
