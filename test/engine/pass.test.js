import { AsyncLazy, Lazy, lazy, LazyError, STOP } from 'lazy-enumerator';
import { describe, expect, test } from 'vitest';
import { failureOf, iterate, modes, never, probe, tick, upTo } from '../support/probe.js';

const DONE = { value: undefined, done: true };

describe.each(modes)('$name', (mode) => {
  const { Chain, of } = mode;

  test.each([
    ['concat', (chain, close) => chain.takeWhile(close).concat([7, 8])],
    ['zip', (chain, close) => chain.tap(close).zip([7, 8])],
    ['flatMap', (chain, close) => chain.flatMap(() => (close(), [7, 8])).drop(1)],
    ['a bare flatMap', (chain, close) => chain.flatMap(() => (close(), [7, 8]))],
  ])('an array in %s is not read on after a callback has closed the pass', async (_, build) => {
    const cursor = build(of([1, 2]), () => void cursor.close()).consuming();
    expect((await cursor.toArray()).flat()).not.toContain(8);
    expect(await cursor.isEmpty()).toBe(true);
  });

  test('concat closes its parts from last to first', async () => {
    const [a, b] = ['a', 'b'].map((closeError) => mode.probe([1, 2], { closeError }));
    expect(await failureOf(() => lazy(a).concat(b.iterator()).first())).toBe('b');
  });

  test('a pass is iterable itself', async () => {
    const pass = iterate(of([1, 2]));
    await pass.next();
    expect(await lazy(pass).toArray()).toEqual([2]);
  });

  test('reduce needs a seed on an empty chain, and tally needs no key', async () => {
    expect((await failureOf(() => of([]).reduce(Math.max))).message).toMatch(
      /needs an initial value/,
    );
    expect(await of('aa').tally()).toEqual(new Map([['a', 2]]));
  });

  test('undefined, NaN and STOP are ordinary items', async () => {
    const items = [undefined, NaN, STOP, null];
    expect(
      await Chain.from(items)
        .map((item) => item)
        .filter(() => true)
        .toArray(),
    ).toEqual(items);
    expect(await of(items).consuming().chunks(1).flat().toArray()).toEqual(items);
  });

  test('a source that yields again after done stays done', async () => {
    const results = [{ value: 1 }, { done: true }, { value: 2 }];
    const cursor = Chain.from({ next: () => results.shift() }).consuming();
    expect(await cursor.toArray()).toEqual([1]);
    expect([await cursor.peek(), await cursor.peek(), await cursor.next()]).toEqual([
      undefined,
      undefined,
      DONE,
    ]);
  });

  test('an operator that flushes still does after a stop', async () => {
    expect(await of(upTo(9)).take(2).chunks(5).toArray()).toEqual([[0, 1]]);
    expect(await of(upTo(9)).take(5).chunks(2).take(2).chunks(9).toArray()).toEqual([
      [
        [0, 1],
        [2, 3],
      ],
    ]);
  });

  test('take(0) and its kin open nothing', async () => {
    const source = mode.probe([1]);
    const chain = lazy(source).map(String);
    for (const empty of [chain.take(0), chain.slice(2, 2), chain.takeLast(0), chain.cycle(0)]) {
      expect(await empty.toArray()).toEqual([]);
    }
    expect([await chain.first(0), await chain.last(0), source.log]).toEqual([[], [], []]);
  });

  test('the message of a second pass says what to do', async () => {
    const chain = lazy(mode.probe([1]), { oneShot: true });
    await chain.drain();
    const error = await failureOf(() => chain.drain());
    expect(error).toBeInstanceOf(LazyError);
    expect(error.message).toMatch(/\.consuming\(\).*\.cache\(\).*defer/);
  });

  test('a thrown undefined is an error like any other', async () => {
    const chain = of([1])
      .map(() => {
        throw undefined;
      })
      .cache();
    expect([await failureOf(() => chain.drain()), await failureOf(() => chain.drain())]).toEqual([
      undefined,
      undefined,
    ]);
  });

  test('return() from inside a callback ends the pass', async () => {
    const source = mode.probe(upTo(9));
    const pass = iterate(lazy(source).filter((n) => (n === 2 && pass.return(), false)));
    expect(await pass.next()).toEqual(DONE);
    await tick();
    expect([source.reads, source.closes]).toEqual([3, 1]);
  });

  test('iterators are disposable', async () => {
    const source = mode.probe([1, 2]);
    const pass = iterate(lazy(source));
    await pass.next();
    await pass[mode.isAsync ? Symbol.asyncDispose : Symbol.dispose]();
    expect(source.closes).toBe(1);
  });

  test('law 8: 100,000 empty inner sources', async () => {
    expect(
      await Chain.range(0, 1e5)
        .flatMap((n) => (n % 2 ? [] : new Set()))
        .append(1)
        .toArray(),
    ).toEqual([1]);
  });

  test('law 8: items and closes go through 10,000 nested operators', async () => {
    const source = mode.probe(upTo(9));
    let chain = lazy(source);
    for (let n = 0; n < 5000; n++) chain = chain.flatMap((item) => [item + 1]).concat([]);
    expect(await chain.first(3)).toEqual([5000, 5001, 5002]);
    expect([source.reads, source.closes]).toEqual([3, 1]);
  });

  test('law 8: a recursive walk 10,000 levels deep', async () => {
    const down = (n) => Chain.of(n).flatMap(() => (n === 0 ? mode.of(['a', 'b']) : down(n - 1)));
    expect(await down(10_000).toArray()).toEqual(['a', 'b']);
  });

  test('law 8: 10,000 concatenations, nested to either side', async () => {
    const parts = upTo(10_000).map((n) => Chain.of(n));
    expect(await parts.reduce((all, part) => all.concat(part)).toArray()).toEqual(upTo(10_000));
    expect(await parts.reduceRight((all, part) => part.concat(all)).toArray()).toEqual(
      upTo(10_000),
    );
  });
});

test.each([
  'filter',
  'reject',
  'takeWhile',
  'dropAfter',
  'dropWhile',
  'sliceBefore',
  'splitOn',
  'chunkWhile',
  'between',
  'find',
  'findIndex',
  'every',
  'count',
  'sort',
])('law 5: %s refuses a promise on a sync chain, and closes', (name) => {
  const source = probe([1, 2]);
  const late = () => Promise.reject(new Error('must not go unhandled'));
  const apply = () => lazy(source)[name](...(name === 'between' ? [late, late] : [late]));
  expect(() => apply().toArray()).toThrow(
    expect.objectContaining({ name: 'TypeError', message: expect.stringContaining('.toAsync()') }),
  );
  expect(source.closes + source.ends).toBe(1);
});

test('a sync chain passes promises on as items, until toAsync()', async () => {
  const promises = lazy([1, 2]).map(async (n) => n * 2);
  expect(promises.first()).toBeInstanceOf(Promise);
  expect(await promises.toAsync().toArray()).toEqual([2, 4]);
});

test('a rejected item closes the generator that yielded it', async () => {
  let isClosed = false;
  function* items() {
    try {
      yield Promise.reject(new Error('boom'));
    } finally {
      isClosed = true;
    }
  }
  await expect(lazy(items()).toAsync().toArray()).rejects.toThrow('boom');
  expect(isClosed).toBe(true);
});

test('law 7: closing, and an error, wait for the clean-up', async () => {
  const log = [];
  async function* items() {
    try {
      yield 1;
    } finally {
      await tick(5);
      log.push('cleaned');
    }
  }
  const pass = iterate(lazy(items()));
  await pass.next();
  pass.return();
  await pass.return().then(() => log.push('returned'));
  await lazy(items())
    .map(() => Promise.reject('failed'))
    .drain()
    .catch((error) => log.push(error));
  expect(log).toEqual(['cleaned', 'returned', 'cleaned', 'failed']);
});

test.each([
  ['mapConcurrent', (chain) => chain.mapConcurrent(async (n) => n, { concurrency: 1 })],
  ['prefetch', (chain) => chain.prefetch(1)],
  ['merge', (chain) => AsyncLazy.merge(chain)],
])('law 8: items that come late go through 10,000 of %s', async (_, apply) => {
  expect(
    await upTo(10_000)
      .reduce(apply, modes[1].of([1, 2]))
      .toArray(),
  ).toEqual([1, 2]);
});

test('law 8: nothing is lost under 400 operators that read in the background', async () => {
  const nested = (apply, start) => upTo(400).reduce(apply, start).count();
  expect(await nested((chain) => chain.prefetch(1), AsyncLazy.range(0, 100))).toBe(100);
  expect(await nested((chain, n) => AsyncLazy.merge(chain, [n]), AsyncLazy.empty())).toBe(400);
});

test('law 7: closing does not wait for a pending callback', async () => {
  const pass = iterate(AsyncLazy.of(1).map(never));
  const read = pass.next();
  await pass.return();
  expect(await read).toEqual(DONE);
});

test('reading a sync pass from its own callback is an error', () => {
  const pass = iterate(Lazy.of(1).map(() => pass.next()));
  expect(() => pass.next()).toThrow('read from the same pass that is calling it');
});

test('an array that grows during a pass is followed, as by for...of', () => {
  const queue = [1];
  expect(
    lazy(queue)
      .tap((n) => n < 9000 && queue.push(n + 1))
      .last(),
  ).toBe(9000);
});
