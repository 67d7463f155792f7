import { Readable } from 'node:stream';
import fc from 'fast-check';
import { AsyncLazy, lazy, LazyError, resumable, STOP } from 'lazy-enumerator';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { runModule } from '../support/child.js';
import { code, iterate, never, outcomeOf, probe, tick, upTo } from '../support/probe.js';
import { seeded } from '../support/seeded.js';

const boom = new Error('boom');

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  // With no jitter, the waits are exact.
  vi.spyOn(Math, 'random').mockReturnValue(0);
});
afterEach(() => {
  const timersLeft = vi.getTimerCount();
  vi.useRealTimers();
  vi.restoreAllMocks();
  expect(timersLeft).toBe(0);
});

/** Moves the fake clock until the promise has settled, and no further. */
async function settled(promise) {
  let isPending = true;
  const finish = () => (isPending = false);
  promise.then(finish, finish);
  for (;;) {
    await new Promise(setImmediate);
    if (!isPending) return promise;
    vi.advanceTimersToNextTimer();
  }
}

const fail = () => Promise.reject(boom);
const breaking = (...items) => probe(items, { isAsync: true, error: boom });

async function* quietFor(ms, ...items) {
  for (const item of items) yield tick(ms).then(() => item);
  await tick(ms);
  throw boom;
}

/**
 * A chain whose `open` gives these results in turn, and then `STOP`. A function is called first.
 * Each item is the key after it.
 */
function scripted(results, options) {
  const calls = [];
  const startedAt = performance.now();
  const chain = resumable({
    start: 0,
    open(key, context) {
      const result = calls.length < results.length ? results[calls.length] : STOP;
      calls.push({ key, ...context, at: performance.now() - startedAt });
      return typeof result === 'function' ? result(context) : result;
    },
    keyAfter: (item) => item,
    ...options,
  });
  return { chain, each: (name) => calls.map((call) => call[name]) };
}

async function run(results, options, later = (chain) => chain) {
  const { chain, each } = scripted(results, options);
  return { ...(await settled(outcomeOf(later(chain)))), each };
}

const abortsOf = (each) => each('signal').map(({ aborted }) => aborted);

describe('keys', () => {
  test('only undefined keeps the key', async () => {
    const keys = [null, false, '', 0, undefined];
    const { items, each } = await run(
      keys.map((key) => breaking(key)),
      { start: 'first' },
    );
    expect([items, each('key')]).toEqual([keys, ['first', null, false, '', 0, 0]]);
  });

  test('without start, the first key is undefined, and STOP ends the chain', async () => {
    const { items, error, each } = await run([async () => STOP, [1]], { start: undefined });
    expect([items, error, each('key')]).toEqual([[], undefined, [undefined]]);
  });

  test('an item waits for its key, and is not yielded if that fails', async () => {
    const keyAfter = (item) => tick(10).then(() => (item === 3 ? fail() : item));
    const { items, error, each } = await run([breaking(1), [2, 3]], { keyAfter });
    expect([items, error, each('key')]).toEqual([[1, 2], boom, [0, 1]]);
  });
});

describe('the count of attempts', () => {
  test('by default there are three, with the usual backoff, and the last error is thrown', async () => {
    const errors = upTo(3).map((n) => new Error(`error ${n}`));
    const { error, each } = await run([
      () => Promise.reject(errors[0]),
      probe([], { error: errors[1] }),
      () => {
        throw errors[2];
      },
    ]);
    expect(error).toBe(errors[2]);
    expect([each('attempt'), each('at'), each('error')]).toEqual([
      [1, 2, 3],
      [0, 250, 750],
      [undefined, errors[0], errors[1]],
    ]);
  });

  test('the count and the backoff start again when the key has changed', async () => {
    const { error, each } = await run([fail, fail, breaking(1), fail, breaking(2), fail, fail]);
    expect([error, each('attempt'), each('at')]).toEqual([
      boom,
      [1, 2, 3, 2, 3, 2, 3],
      [0, 250, 750, 1000, 1500, 1750, 2250],
    ]);
  });

  test('one attempt means no retry, even after progress', async () => {
    const { items, error } = await run([breaking(1), [2]], { retry: { attempts: 1 } });
    expect([items, error]).toEqual([[1], boom]);
  });

  test.each([
    ['the same item', () => breaking(7)],
    ['an item that keeps the key', () => breaking(undefined)],
    ['a new key of equal content', () => breaking({ page: [1], at: new Date(0) })],
    ['keys that come round again', () => breaking(1, 2, 3)],
  ])('a source that keeps giving %s runs out of attempts', async (_, source) => {
    const { error, each } = await run(Array(9).fill(source));
    expect([error, each('attempt')]).toEqual([boom, [1, 2, 3]]);
  });

  test('a key that is changed in place has changed', async () => {
    const keyAfter = (id, key) => void (key.id = id);
    const sources = upTo(5).map((id) => breaking(id));
    const { error, each } = await run(sources, { start: {}, keyAfter });
    expect([error, each('attempt')]).toEqual([undefined, [1, 2, 2, 2, 2, 2]]);
  });

  test.each([
    ['in one silence', () => quietFor(60_000), {}, undefined],
    ['in all', () => quietFor(20_000, undefined, undefined), {}, undefined],
    ['not quite', () => quietFor(59_999), {}, boom],
    ['by its own limit', () => quietFor(10), { resetAfterMs: 10 }, undefined],
    ['with no limit', () => quietFor(1e9), { resetAfterMs: Infinity }, boom],
    ['while it was being opened', () => tick(60_000).then(() => breaking()), {}, boom],
    ['by no source at all', fail, { resetAfterMs: 0 }, boom],
  ])('waited for during resetAfterMs: %s', async (_, source, options, expected) => {
    expect((await run(Array(5).fill(source), options)).error).toBe(expected);
  });

  test('the time of the consumer and of keyAfter does not count', async () => {
    const slowly = () => tick(60_000);
    const sources = Array(5).fill(breaking('again'));
    const { error } = await run(sources, { keyAfter: slowly }, (chain) => chain.tap(slowly));
    expect(error).toBe(boom);
  });

  test('nor does the time for which the consumer leaves a read unanswered', async () => {
    const { chain, each } = scripted([fail, () => quietFor(100)]);
    const cursor = chain.consuming();
    const impatient = await settled(outcomeOf(cursor.timeout(300)));
    await settled(tick(60_000));
    await settled(cursor.drain());
    expect([impatient.error, each('attempt')]).toEqual([code('ERR_LAZY_TIMEOUT'), [1, 2, 3]]);
  });
});

describe('the retry policy', () => {
  test('its callbacks get each failure and its place in the row', async () => {
    const log = [];
    const spy =
      (name, answer) =>
      async (...args) => (log.push([name, ...args]), answer);
    const retry = { when: spy('when', true), delayFor: spy('delay', 7), onRetry: spy('retry') };
    const { each } = await run([fail, breaking(), breaking(1)], { retry });
    expect(log).toEqual(
      [1, 2, 1].flatMap((attempt) => [
        ['when', boom, attempt],
        ['delay', boom, attempt],
        ['retry', boom, attempt, 7],
      ]),
    );
    expect(each('at')).toEqual([0, 7, 14, 21]);
  });

  test.each([{ when: () => false }, { delayFor: () => 60_001 }])('%o gives up', async (retry) => {
    const { items, error } = await run([breaking(1), [2]], { retry });
    expect([items, error]).toEqual([[1], boom]);
  });

  test("a server's wait is honoured", async () => {
    const busy = new LazyError('ERR_LAZY_HTTP', 'busy', { retryAfterMs: 5000 });
    expect((await run([probe([], { error: busy })])).each('at')).toEqual([0, 5000]);
  });

  test('an error of its own callback ends the chain, and keeps the failure', async () => {
    const full = new Error('The log is full');
    const { error } = await run([breaking(), [1]], {
      retry: { onRetry: () => Promise.reject(full) },
    });
    expect([error, full.cause]).toEqual([full, boom]);
  });

  test('a failure need not be an object', async () => {
    const { items, each } = await run([() => Promise.reject(), () => Promise.reject(null), [1]]);
    expect([items, each('attempt'), each('error')[2]]).toEqual([[1], [1, 2, 3], null]);
  });
});

describe('what is never retried', () => {
  const retry = { when: () => true };

  test('an AbortError, from open or from the source', async () => {
    const { reason } = AbortSignal.abort();
    for (const result of [() => Promise.reject(reason), probe([], { error: reason })])
      expect((await run([result, [1]], { retry })).error).toBe(reason);
  });

  test('an error of a later method', async () => {
    const { error, each } = await run([[1], [2]], { retry }, (chain) => chain.tap(() => fail()));
    expect([error, abortsOf(each)]).toEqual([boom, [true]]);
  });

  test.each([['text'], [undefined], [null], [7], [{}], [new Response('')]])(
    'a result that is no source: %o',
    async (result) => {
      for (const given of [result, async () => result]) {
        const { error, each } = await run([given, [1]], { retry });
        expect(String(error)).toMatch(/^TypeError: resumable: the result of open must be an it/);
        expect(abortsOf(each)).toEqual([true]);
      }
    },
  );

  test.each([
    ['an iterator', () => breaking(1).iterator()],
    ['a chain', () => lazy(breaking(1).iterator())],
    ['a stream', () => Readable.from(breaking(1))],
  ])('%s that is given twice', async (_, make) => {
    const source = make();
    const { error } = await run([source, source, [2]], { retry });
    expect(error).toMatchObject({ code: 'ERR_LAZY_CONSUMED', cause: boom });
    expect(error.message).toMatch(/^resumable: the result of open has been read already/);
  });

  test('a one-shot source that comes again inside a new chain, or in a later pass', async () => {
    const once = lazy(breaking(1).iterator());
    const { error } = await run([once.timeout(9), once.timeout(9), [2]], { retry });
    const { chain } = scripted(Array(2).fill([1].values()));
    expect([error, await outcomeOf(chain), await outcomeOf(chain)]).toEqual([
      code('ERR_LAZY_CONSUMED'),
      { items: [1] },
      { items: [], error: code('ERR_LAZY_CONSUMED') },
    ]);
  });
});

describe('timeoutMs', () => {
  test('a slow call is aborted and retried, and its late source is closed unread', async () => {
    const late = probe([9], { isAsync: true });
    const slow = () => tick(150).then(late.iterator);
    const { items, each } = await run([slow, [1]], { timeoutMs: 100 });
    expect([items, late.log, each('at')]).toEqual([[1], ['open', 'close'], [0, 350]]);
    expect(each('signal')[0].reason).toBe(each('error')[1]);
  });

  test('the last one to run out is the error, and a late rejection is harmless', async () => {
    const { error } = await run([() => tick(150).then(fail), never, never], { timeoutMs: 100 });
    expect(error).toMatchObject({
      code: 'ERR_LAZY_TIMEOUT',
      message: 'resumable: open took longer than 100 ms',
      key: 0,
    });
  });

  test('it does not limit the source, whose signal lives on', async () => {
    const { items, each } = await run(
      [({ signal }) => AsyncLazy.of(1).map(() => tick(500).then(() => signal.aborted))],
      { timeoutMs: 100 },
    );
    expect([items, abortsOf(each)]).toEqual([[false], [false]]);
  });

  test('a late source that is given again is an error, and not an empty source', async () => {
    const connection = tick(150).then(() => Readable.from([1]));
    const { error } = await run([connection, connection], { timeoutMs: 100 });
    expect(error).toEqual(code('ERR_LAZY_CONSUMED'));
  });
});

describe('reopenAfterMs', () => {
  test('without it, a clean end ends the chain', async () => {
    expect((await run([[1], [2]])).items).toEqual([1]);
  });

  test('a clean end is no failure, and starts the count again', async () => {
    const onRetry = vi.fn();
    const options = { reopenAfterMs: 1000, retry: { attempts: 2, onRetry } };
    const { items, each } = await run([fail, [], fail, [1]], options);
    expect([items, onRetry.mock.calls.length]).toEqual([[1], 2]);
    expect(['key', 'attempt', 'error', 'at'].map(each)).toEqual([
      [0, 0, 0, 0, 1],
      [1, 2, 1, 2, 1],
      [undefined, boom, undefined, boom, undefined],
      [0, 250, 1250, 1500, 2500],
    ]);
    expect(abortsOf(each)).toEqual([true, false, true, false, false]);
  });

  test('even a wait of 0 goes through a timer, so empty sources starve nothing', async () => {
    const { chain, each } = scripted([[], []], { reopenAfterMs: 0 });
    const draining = chain.drain();
    await new Promise(setImmediate);
    expect(each('key')).toHaveLength(1);
    await settled(draining);
    expect(each('key')).toHaveLength(3);
  });
});

describe('exits', () => {
  test('a broken source has finished closing, and is aborted, before the wait', async () => {
    const log = [];
    const source = ({ signal }) => {
      signal.addEventListener('abort', () => log.push('abort'));
      return lazy(breaking()).onClose(() => tick(1000).then(() => log.push('closed')));
    };
    const { each } = await run([source], { retry: { onRetry: () => log.push('retry') } });
    expect([log, each('at')]).toEqual([
      ['closed', 'abort', 'retry'],
      [0, 1250],
    ]);
  });

  test.each([
    ['a backoff', [fail], {}, true],
    ['the wait to reopen', [[]], { reopenAfterMs: 1000 }, false],
    ['a call of open', [never], { timeoutMs: 1000 }, true],
    ['a read', [probe([], { isAsync: true, stall: true })], {}, true],
    ['keyAfter', [[1]], { keyAfter: never }, true],
    ['retry.when', [fail], { retry: { when: never } }, true],
  ])(
    'closing during %s returns at once, and leaves no timer',
    async (_, results, options, isAborted) => {
      const { chain, each } = scripted(results, options);
      const pass = iterate(chain);
      const read = pass.next();
      await new Promise(setImmediate);
      await pass.return();
      await new Promise(setImmediate);
      expect([(await read).done, abortsOf(each), vi.getTimerCount()]).toEqual([
        true,
        [isAborted],
        0,
      ]);
    },
  );

  test.each(upTo(16))(
    'a source is closed if the pass ends %i microtasks into open',
    async (count) => {
      const source = probe([1], { isAsync: true });
      const pass = iterate(scripted([async () => source.iterator()]).chain);
      void pass.next();
      for (let step = 0; step < count; step++) await null;
      await pass.return();
      await new Promise(setImmediate);
      expect([source.opens, source.closes]).toEqual([1, 1]);
    },
  );

  test('a clean-up error that only echoes the abort of its signal is ignored', async () => {
    const body = ({ signal }) =>
      new ReadableStream({
        start(controller) {
          controller.enqueue(1);
          signal.addEventListener('abort', () => controller.error(signal.reason));
        },
      });
    expect(await scripted([body]).chain.first()).toBe(1);
  });

  test('a stream that fails before its first read does not end the process', async () => {
    const script = `import { Readable } from 'node:stream';
      import { resumable } from 'lazy-enumerator';
      const open = (_, { error }) => error ? [error.message] : new Readable().destroy(Error('refused'));
      // From a timer, the stream's error event comes before any promise callback.
      setTimeout(async () => console.log(JSON.stringify(await resumable({ open, keyAfter() {} }).first())));`;
    expect(await runModule(script)).toBe('refused');
  });
});

const FAULTS = ['refuses', 'comes late', 'breaks', 'stalls', 'ends'];

const isOpen = ({ opens, closes, ends }) => opens > closes + ends;

/** Serves the numbers below `total`. Each connection has the next fault, after so many items. */
function faultyFeed(total, faults) {
  const connections = [];
  function open(key, { signal }) {
    const [fault, count] = faults[connections.length] ?? ['ends', total];
    const ending = { breaks: { error: boom }, stalls: { stall: true } }[fault];
    const source = probe(upTo(total).slice(key, key + count), { isAsync: true, ...ending });
    const isOverlap = connections.some(({ source }) => isOpen(source));
    connections.push({ fault, source, signal, isOverlap });
    if (fault === 'refuses') throw boom;
    if (key === total) return STOP;
    return tick(fault === 'comes late' ? 150 : 1).then(() => lazy(source.iterator()).timeout(50));
  }
  return { open, connections };
}

const feeds = fc.record({
  total: fc.nat(30),
  faults: fc.array(fc.tuple(fc.constantFrom(...FAULTS), fc.nat(4)), { maxLength: 20, size: 'max' }),
});
const ON_FEED = { start: 0, keyAfter: (n) => n + 1, timeoutMs: 100, reopenAfterMs: 10 };

const EXITS = {
  end: (chain) => chain,
  take: (chain, n) => chain.take(n),
  error: (chain, n) => chain.tap((item) => item === n && fail()),
  prefetch: (chain, n) => chain.prefetch(3).take(n),
  timeout: (chain, n) => chain.timeout(20 * n),
};

test('whatever breaks, no item is lost or repeated', async () => {
  const property = fc.asyncProperty(feeds, async ({ total, faults }) => {
    const { open } = faultyFeed(total, faults);
    const chain = resumable({ ...ON_FEED, open, retry: { attempts: Infinity } });
    expect(await settled(chain.toArray())).toEqual(upTo(total));
  });
  await fc.assert(property, seeded(300));
});

test('on every exit, each source is closed once and before the next, and no timer is left', async () => {
  const uses = fc.record({
    exit: fc.constantFrom(...Object.keys(EXITS)),
    n: fc.nat(20),
    attempts: fc.integer({ min: 1, max: 6 }),
  });
  const property = fc.asyncProperty(
    feeds,
    uses,
    async ({ total, faults }, { exit, n, attempts }) => {
      const { open, connections } = faultyFeed(total, faults);
      let arriving = 0;
      function countedOpen(...args) {
        const result = open(...args);
        if (result === STOP) return STOP;
        arriving++;
        return result.finally(() => arriving--);
      }
      const chain = resumable({ ...ON_FEED, open: countedOpen, retry: { attempts } });
      const { items } = await settled(outcomeOf(EXITS[exit](chain, n)));
      expect([items, vi.getTimerCount()]).toEqual([upTo(items.length), arriving]);
      await settled(tick(200));
      for (const [index, { fault, source, signal, isOverlap }] of connections.entries()) {
        const hasEnded = fault === 'ends' && source.ends === 1;
        expect([isOpen(source), source.closes > 1, isOverlap]).toEqual([false, false, false]);
        // The exit may have come just as the last one was ending.
        if (index < connections.length - 1) expect(signal.aborted).toBe(!hasEnded);
        else if (source.opens && !hasEnded) expect(signal.aborted).toBe(true);
      }
    },
  );
  await fc.assert(property, seeded(600));
});

test.each([
  ['breaks', 'async function* (n) { yield n; throw new Error(); }'],
  ['ends', '(n) => [n]'],
  ['cannot be opened', '() => { throw new Error(); }'],
])('a source that %s 100,000 times costs no more at the end', async (_, open) => {
  // The depth of the stack stands in for time: it is nesting that would make that quadratic.
  const script = `import { resumable, STOP } from 'lazy-enumerator';
    globalThis.setTimeout = (callback) => setImmediate(callback);
    globalThis.clearTimeout = clearImmediate;
    const samples = [];
    let calls = 0;
    function sample() {
      Error.stackTraceLimit = Infinity;
      gc();
      samples.push([process.memoryUsage().heapUsed, new Error().stack.split('\\n').length]);
      Error.stackTraceLimit = 0;
    }
    await resumable({
      start: 0,
      open(key) {
        if (++calls === 10_000 || calls === 100_000) sample();
        return calls < 100_000 ? (${open})(key) : STOP;
      },
      keyAfter: (n) => n + 1,
      retry: { attempts: Infinity },
      reopenAfterMs: 0,
    }).drain();
    console.log(JSON.stringify(samples[1].map((value, index) => value - samples[0][index])));`;
  const [bytes, frames] = await runModule(script, '--expose-gc');
  expect(bytes).toBeLessThan(500_000);
  expect(frames).toBe(0);
});
