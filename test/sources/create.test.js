import { EventEmitter } from 'node:events';
import { AsyncLazy } from 'lazy-enumerator';
import { expect, test, vi } from 'vitest';
import { code, failureOf, iterate, modes, never, outcomeOf, tick, upTo } from '../support/probe.js';

const boom = new Error('boom');

test('each pass subscribes for itself, and unsubscribes', async () => {
  const events = new EventEmitter();
  const chain = AsyncLazy.create(({ push, end }) => {
    events.on('data', push).on('end', end);
    return () => events.off('data', push).off('end', end);
  });
  const passes = [chain.first(1), chain.toArray()];
  for (const n of [1, 2]) events.emit('data', n);
  events.emit('end', 'an argument');
  expect(await Promise.all(passes)).toEqual([[1], [1, 2]]);
  expect(events.eventNames()).toEqual([]);
});

test.each([
  ['end', ({ end }) => end(), undefined],
  ['fail', ({ fail }) => fail(boom), boom],
])('items before %s are delivered, and later calls do nothing', async (_, finish, error) => {
  for (const wrap of [
    (subscribe) => subscribe,
    (subscribe) => async (emitter) => subscribe(emitter),
  ]) {
    let isClean = false;
    let signal;
    const subscribe = (emitter) => {
      ({ signal } = emitter);
      emitter.push(1);
      finish(emitter);
      emitter.push(2);
      emitter.fail(new Error('late'));
      emitter.end();
      return () => tick().then(() => (isClean = true));
    };
    expect(await outcomeOf(AsyncLazy.create(wrap(subscribe)))).toEqual({ items: [1], error });
    expect([isClean, signal.aborted]).toEqual([true, Boolean(error)]);
  }
});

test('a throw is a fail, and returning is no end', async () => {
  const throwing = ({ push }) => {
    push(1);
    throw boom;
  };
  for (const subscribe of [throwing, async (emitter) => throwing(emitter)]) {
    expect(await outcomeOf(AsyncLazy.create(subscribe))).toEqual({ items: [1], error: boom });
  }
  expect(await AsyncLazy.create(async ({ push }) => setTimeout(push, 5, 'late')).first()).toBe(
    'late',
  );
});

test('an early end aborts, does not wait for the function, and runs a late clean-up', async () => {
  const cleanUp = vi.fn();
  let signal;
  const late = AsyncLazy.create(async (emitter) => {
    ({ signal } = emitter);
    emitter.push(1);
    await tick(5);
    return cleanUp;
  });
  expect([await late.first(), signal.aborted, cleanUp.mock.calls]).toEqual([1, true, []]);
  await vi.waitFor(() => expect(cleanUp).toHaveBeenCalledTimes(1));
  expect(await AsyncLazy.create(({ push }) => (push(1), never())).first()).toBe(1);
});

test('an error of the clean-up is thrown', async () => {
  const chain = AsyncLazy.create(({ end }) => (end(), () => Promise.reject(boom)));
  expect(await failureOf(() => chain.toArray())).toBe(boom);
});

test.each([
  ['throw', { items: [0, 1], error: code('ERR_LAZY_BUFFER_FULL') }],
  ['dropOldest', { items: [3, 4] }],
  ['dropNewest', { items: [0, 1] }],
])('whenFull: %s', async (whenFull, outcome) => {
  const cleanUp = vi.fn();
  const subscribe = ({ push, end }) => (upTo(5).forEach(push), end(), cleanUp);
  expect(await outcomeOf(AsyncLazy.create(subscribe, { maxBuffer: 2, whenFull }))).toEqual(outcome);
  expect(cleanUp).toHaveBeenCalledTimes(1);
});

test('an overflow cleans up at once, and push does not throw', async () => {
  const cleanUp = vi.fn(() => {
    throw boom;
  });
  let emitter;
  const pass = iterate(
    AsyncLazy.create((given) => ((emitter = given).push(0), cleanUp), { maxBuffer: 1 }),
  );
  await pass.next();
  [1, 2, 3].forEach(emitter.push);
  expect([cleanUp.mock.calls.length, emitter.signal.aborted]).toEqual([1, true]);
  expect((await pass.next()).value).toBe(1);
  expect(await failureOf(() => pass.next())).toEqual(code('ERR_LAZY_BUFFER_FULL'));
  expect(cleanUp).toHaveBeenCalledTimes(1);
});

test('a pushed promise that rejects while it waits fails the pass in its turn', async () => {
  const chain = AsyncLazy.create(({ push }) => [1, Promise.reject(boom)].forEach(push));
  expect(await outcomeOf(chain.tap(() => tick(5)))).toEqual({ items: [1], error: boom });
});

test('an emitter given as a source gets a pointer to create', () => {
  for (const emitter of [new EventEmitter(), new EventTarget()]) {
    expect(() => AsyncLazy.from(emitter)).toThrow('try AsyncLazy.create');
  }
});

test('the clean-up is awaited when an async function overflows before it returns', async () => {
  let isClean = false;
  const subscribe = async ({ push }) => (
    [1, 2].forEach(push),
    () => tick(5).then(() => (isClean = true))
  );
  await failureOf(() => AsyncLazy.create(subscribe, { maxBuffer: 1 }).toArray());
  expect(isClean).toBe(true);
});

/** A source of the events with this name. */
const eventsOf = (emitter, name) =>
  AsyncLazy.create(({ push, end }) => {
    emitter.on(name, push).on('end', end);
    return () => emitter.off(name, push).off('end', end);
  });

const STAGES = {
  'no stage': (chain) => chain,
  map: (chain) => chain.map((n) => n),
  flatMap: (chain) => chain.flatMap((n) => [n]).timeout(9000),
  'batch and append': (chain) => chain.batch({ size: 1 }).flat().append(),
  'a branch': (chain) => chain.tee(1)[0],
  'a nested zip': (chain) => AsyncLazy.zip([chain]).flat(),
};

test.each(Object.entries(STAGES))(
  'zip and mergeSorted miss no event, behind %s',
  async (_, add) => {
    for (const combine of [(a, b) => a.zip(b).flat(), (a, b) => AsyncLazy.mergeSorted([a, b])]) {
      const emitter = new EventEmitter();
      const items = combine(add(eventsOf(emitter, 'a')), add(eventsOf(emitter, 'b'))).toArray();
      for (const event of [['b', 2], ['a', 1], ['b', 4], ['a', 3], ['end']]) emitter.emit(...event);
      expect([await items, emitter.eventNames()]).toEqual([[1, 2, 3, 4], []]);
    }
  },
);

test('zip unsubscribes a source that it never read, and starts no other source early', async () => {
  const emitter = new EventEmitter();
  const later = vi.fn();
  const unread = modes[1].probe([1]);
  const sources = [
    [],
    eventsOf(emitter, 'b'),
    unread,
    AsyncLazy.of(1).concat(AsyncLazy.create(later)),
  ];
  expect(await AsyncLazy.zip(sources).toArray()).toEqual([]);
  expect([emitter.eventNames(), unread.log, later.mock.calls]).toEqual([[], [], []]);
});

test('zip subscribes to no source that its reader would never start', async () => {
  const subscribe = vi.fn();
  const live = AsyncLazy.create(subscribe);
  await AsyncLazy.of(1).zip(AsyncLazy.empty().innerJoin(live, Number)).drain();
  await failureOf(() => AsyncLazy.of(1).zip(live.withSignal(AbortSignal.abort())).drain());
  expect(subscribe).not.toHaveBeenCalled();
});
