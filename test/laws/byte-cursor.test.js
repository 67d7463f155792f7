// `byteCursor` is a function over a source, so it is in none of the tables of methods.
import { AsyncLocalStorage } from 'node:async_hooks';
import { AsyncLazy } from 'lazy-enumerator';
import { byteCursor } from 'lazy-enumerator/text';
import { describe, expect, test } from 'vitest';
import { code, failureOf, iterate, modes, probe, tick } from '../support/probe.js';
import { expectRefusal, trace } from './trace.js';

const boom = new Error('boom');
const CHUNKS = [[1, 2], [3], [4, 5, 6, 7], [8]].map((list) => Uint8Array.from(list));
const CONSUMED = code('ERR_LAZY_CONSUMED');

/** Each gives all of `CHUNKS`, or all but the last. */
const STREAMS = Object.entries({
  stream: (input) => input.stream(7),
  streamUntil: (input) => input.streamUntil('\x08'),
  rest: (input) => input.rest(),
});

describe.each(modes)('$name', (mode) => {
  test('law 1: a cursor and its streams do nothing until they are read', async () => {
    const source = mode.probe(CHUNKS);
    const input = byteCursor(source);
    const chains = STREAMS.map(([, open]) => open(input));
    chains.forEach(iterate);
    await tick();
    expect([source.log, chains.every((chain) => chain instanceof mode.Chain)]).toEqual([[], true]);
  });

  test('law 2: a call reads only the chunks that it needs', async () => {
    const source = mode.probe(CHUNKS);
    const input = byteCursor(source);
    const readsAfter = async (result) => (await result, source.reads);
    expect([
      await readsAfter(input.read(0)),
      await readsAfter(input.read(2)),
      await readsAfter(input.readUntil('\x03')),
      await readsAfter(input.stream(4).drain()),
      await readsAfter(input.expect('\x08')),
      await readsAfter(input.isEmpty()),
    ]).toEqual([0, 1, 2, 3, 4, 5]);
  });

  test('laws 2 and 3: the chain of rest reads, fails and closes as its source does', async () => {
    for (const error of [undefined, boom]) {
      for (let limit = 1; limit <= CHUNKS.length + 1; limit++) {
        const [actual, expected] = [[], []];
        await trace(byteCursor(mode.probe(CHUNKS, { log: actual, error })).rest(), actual, limit);
        await trace(probe(CHUNKS, { log: expected, error }), expected, limit);
        expect(actual).toEqual(expected);
      }
    }
  });

  test('law 3: only close closes, once, and it throws the error of the clean-up', async () => {
    const source = mode.probe(CHUNKS, { closeError: boom });
    const input = byteCursor(source);
    await input.stream(3).first();
    await failureOf(() => input.expect('x'));
    expect(source.closes).toBe(0);
    expect(await failureOf(() => input.close())).toBe(boom);
    expect([await input.close(), source.closes]).toEqual([undefined, 1]);
  });

  test('law 3: an unread source is closed too, by `using` or by the chain of rest', async () => {
    const [disposed, handedOver] = [mode.probe(CHUNKS), mode.probe(CHUNKS)];
    await byteCursor(disposed.iterator())[mode.isAsync ? Symbol.asyncDispose : Symbol.dispose]();
    const input = byteCursor(handedOver.iterator());
    const rest = input.rest();
    await input.close();
    expect(handedOver.closes).toBe(0);
    await rest.take(0).drain();
    expect([disposed.closes, handedOver.closes]).toEqual([1, 1]);
  });

  test('law 3: onClose hears when an unread rest closes a source that the cursor opened', async () => {
    const source = mode.probe(CHUNKS);
    const input = byteCursor(source);
    await input.read(1);
    await input
      .rest()
      .onClose(() => source.log.push('heard'))
      .take(0)
      .drain();
    expect(source.log).toEqual(['open', 'read', 'close', 'heard']);
  });

  test.each(STREAMS)('law 4: the chain of %s can be read once', async (_, open) => {
    const chain = open(byteCursor(mode.probe(CHUNKS)));
    expect([chain.isReplayable, await chain.first()]).toEqual([false, CHUNKS[0]]);
    expect(await failureOf(() => chain.first())).toEqual(CONSUMED);
  });

  test('law 6: bad arguments to byteCursor throw at the call, and close nothing', async () => {
    const source = mode.probe(CHUNKS).iterator();
    const encodings = ['utf-16', 'utf-16le', 'UTF-16BE', 'ucs2', 'unicode', 'klingon', 8];
    const bad = [null, 5, { maxLength: 0 }, { maxLength: '1' }, { invalid: 'replace' }];
    for (const options of [...bad, ...encodings.map((encoding) => ({ encoding }))])
      await expectRefusal('byteCursor', () => byteCursor(source, options));
    for (const other of [undefined, 'text', new ArrayBuffer(1)])
      await expectRefusal('byteCursor', () => byteCursor(other));
    expect(await byteCursor(source).read(2)).toEqual(CHUNKS[0]);
  });

  test('law 6: a call with a bad argument changes nothing, even for an unread stream', async () => {
    const input = byteCursor(mode.probe(CHUNKS));
    const stream = input.stream(2);
    const lengths = [[], [-1], [1.5], [NaN], [Infinity], ['1'], [1n]];
    const notBytes = [[], [10], [[10]], [/a/], [new ArrayBuffer(1)]];
    const delimiters = [...notBytes, [''], [new Uint8Array()]];
    const limits = [5, { maxLength: 0 }, { encoding: 'utf-8' }];
    const calls = {
      read: lengths,
      readView: lengths,
      readText: lengths,
      peek: lengths,
      advance: lengths,
      stream: lengths,
      expect: notBytes,
      streamUntil: delimiters,
      readUntil: [...delimiters, ...limits.map((options) => ['a', options])],
      readLine: limits.map((options) => [options]),
    };
    for (const [name, lists] of Object.entries(calls)) {
      const rejects = mode.isAsync && !name.startsWith('stream');
      for (const args of lists) await expectRefusal(name, () => input[name](...args), { rejects });
    }
    expect(() => input.streamUntil('')).toThrow(RangeError);
    expect(await stream.toArray()).toEqual([CHUNKS[0]]);
  });

  test('law 8: 100,000 unread streams are skipped in a loop', async () => {
    const input = byteCursor(mode.of([new Uint8Array(100_000), Uint8Array.of(7)]));
    for (let count = 0; count < 100_000; count++) input.stream(1);
    expect(await input.read(1)).toEqual(Uint8Array.of(7));
  });
});

describe('law 7', () => {
  const stalling = () => probe(CHUNKS, { isAsync: true, stall: true });

  test("a stream's reads are answered in order and in their context", async () => {
    const storage = new AsyncLocalStorage();
    const stream = byteCursor(stalling()).stream(9);
    const pass = iterate(stream.map((chunk) => [chunk[0], storage.getStore()]));
    const reads = [...'abcde'].map((name) => storage.run(name, () => pass.next()));
    await tick();
    await pass.return();
    const answers = (await Promise.all(reads)).map(({ value }) => value?.join(''));
    expect(answers).toEqual(['1a', '3b', '4c', '8d', undefined]);
  });

  test.each([
    ['call', (input) => input.read(9)],
    ['stream', (input) => input.stream(9).drain()],
  ])('a stall holds up no close, and the pending %s rejects', async (_, read) => {
    const source = stalling();
    const input = byteCursor(source);
    const failure = failureOf(() => read(input));
    await tick();
    await input.close();
    expect([await failure, source.closes]).toEqual([CONSUMED, 1]);
  });

  test('a chunk that rejects early fails only the call that reaches it', async () => {
    const input = byteCursor(AsyncLazy.from([CHUNKS[0], Promise.reject(boom)]));
    expect(await input.read(2)).toEqual(CHUNKS[0]);
    await tick();
    expect(await failureOf(() => input.isEmpty())).toBe(boom);
  });
});
