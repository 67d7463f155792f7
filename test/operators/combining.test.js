import { AsyncLazy, lazy } from 'lazy-enumerator';
import { describe, expect, test, vi } from 'vitest';
import { failureOf, iterate, modes, outcomeOf, tick, upTo } from '../support/probe.js';

const boom = new Error('boom');

describe.each(modes)('$name', ({ Chain, of, probe, isAsync }) => {
  test('flatMap closes the inner source and then the outer one', async () => {
    const log = [];
    const named = (name) => lazy(probe([1, 2])).onClose(() => log.push(name));
    await named('outer')
      .flatMap(() => named('inner'))
      .first();
    expect(log).toEqual(['inner', 'outer']);
  });

  test('flatMap closes the outer source when the inner one throws, or is a string', async () => {
    const [outer, inner] = [probe([1, 2]), probe([], { error: boom })];
    expect(
      await failureOf(() =>
        lazy(outer)
          .flatMap(() => inner)
          .drain(),
      ),
    ).toBe(boom);
    expect(
      (
        await failureOf(() =>
          lazy(outer)
            .flatMap(() => 'ab')
            .drain(),
        )
      ).message,
    ).toMatch(/^flatMap: .*"ab"/);
    expect([outer.closes, inner.closes]).toEqual([2, 0]);
  });

  test('concat opens a source only once the one before has closed', async () => {
    const log = [];
    await lazy(probe([1, 2], { log }))
      .take(1)
      .concat(probe([], { log }))
      .drain();
    expect(log).toEqual(['open', 'read', 'close', 'open', 'read']);
  });

  test.each(['concat', 'zip'])(
    '%s closes every handed iterator, despite errors, and opens no iterable',
    async (name) => {
      const sources = [
        probe([1], { closeError: boom }),
        probe([1], { closeError: boom }),
        probe([1]),
      ];
      const chain = lazy(sources[0].iterator())[name](sources[1].iterator(), sources[2]);
      expect(await failureOf(() => iterate(chain).return())).toBe(boom);
      expect(sources.map((source) => source.log)).toEqual([
        ['open', 'close'],
        ['open', 'close'],
        [],
      ]);
    },
  );

  test('cycle replays what it can, and remembers what it cannot', async () => {
    const [again, once] = [probe([1, 2]), probe([1, 2])];
    expect(await lazy(again).cycle(3).join('')).toBe('121212');
    expect(await lazy(once.iterator()).cycle().take(5).join('')).toBe('12121');
    expect(await of([1, 2]).consuming().cycle(2).join('')).toBe('1212');
    expect([again.opens, once.opens]).toEqual([3, 1]);
    expect(await Chain.empty().cycle().toArray()).toEqual([]);
  });

  test('catchError follows an upstream error, and no other', async () => {
    const failing = lazy(probe([1], { error: boom }));
    expect(await failing.catchError((error) => [error]).toArray()).toEqual([1, boom]);
    const recover = vi.fn(() => failing);
    expect(await outcomeOf(failing.catchError(recover))).toEqual({ items: [1, 1], error: boom });
    expect(
      await failureOf(() =>
        of([1])
          .catchError(recover)
          .forEach(() => {
            throw boom;
          }),
      ),
    ).toBe(boom);
    expect(recover).toHaveBeenCalledTimes(1);
  });

  test('onClose runs once for each pass, after the source has closed', async () => {
    const log = [];
    const chain = (options) =>
      lazy(probe([1], { log, ...options }).iterator()).onClose(() => log.push('then'));
    const logOf = async (act) => (await outcomeOf(act()), log.splice(0).slice(-2).join());
    expect(await logOf(() => chain())).toBe('read,then');
    expect(await logOf(() => chain().take(1))).toBe('close,then');
    expect(await logOf(() => chain({ error: boom }))).toBe('read,then');
    expect(await logOf(() => chain().take(0))).toBe('close,then');
  });

  describe.each(
    Object.entries({
      'behind prepend': (chain) => chain.prepend(0).first(),
      'before take(0)': (chain) => chain.take(0).drain(),
      'as a later source': (chain) => Chain.of(0).concat(chain).first(),
      'as the other side of a join': (chain) => Chain.empty().innerJoin(chain, Number).drain(),
      'in a cursor': (chain) => chain.consuming().close(),
      'in branches': (chain) => chain.tee().close(),
      'under an operator': (chain) => chain.pipe(() => []).drain(),
      'after an abort': (chain) =>
        failureOf(() => chain.toAsync().withSignal(AbortSignal.abort()).drain()),
    }),
  )('an onClose that is never read, %s,', (_, leave) => {
    async function callsOver(chain) {
      const release = vi.fn();
      await leave(chain.map(Number).onClose(release).onClose(release));
      return release.mock.calls.length;
    }

    test('runs for a source that was open', async () => {
      const source = probe([1]);
      expect([await callsOver(lazy(source.iterator())), source.closes]).toEqual([2, 1]);
      expect(await callsOver(Chain.concat([], probe([1]).iterator()))).toBe(2);
      expect(await callsOver(of([1]).tee(1)[0])).toBe(2);
    });

    test('does not run for a source that has acquired nothing', async () => {
      const generator = isAsync ? (async function* () {})() : (function* () {})();
      const cursor = lazy(probe([1]).iterator()).consuming();
      const chains = [lazy(generator), of([1]), lazy(probe([1]), { oneShot: true }), cursor];
      for (const chain of chains) expect(await callsOver(chain)).toBe(0);
    });
  });

  test('pipe calls the operator once a pass, and closes what it abandons', async () => {
    const source = probe(upTo(9));
    const operator = vi.fn((chain) => Chain.of(iterate(chain).next()));
    const piped = lazy(source).pipe(operator);
    expect([
      await piped.count(),
      await piped.count(),
      operator.mock.calls.length,
      source.closes,
    ]).toEqual([1, 1, 2, 2]);
    const ignored = probe([1]);
    await lazy(ignored.iterator())
      .pipe(() => [])
      .drain();
    expect(ignored.closes).toBe(1);
    expect(
      await of([1, 2, 3])
        .pipe((chain) => chain.zip(chain.drop(1)))
        .toArray(),
    ).toEqual([
      [1, 2],
      [2, 3],
    ]);
  });

  test('sort orders numbers as numbers, with undefined last', async () => {
    const compare = isAsync ? async (a, b) => b - a : (a, b) => b - a;
    expect(await of([10, undefined, 9, 1]).sort().toArray()).toEqual([1, 9, 10, undefined]);
    expect(await of([9, undefined, 10, 1]).sort(compare).toArray()).toEqual([10, 9, 1, undefined]);
  });

  test('keys and values are equal by SameValueZero', async () => {
    const items = of([NaN, NaN, 0, -0, undefined, NaN]);
    expect(await items.distinct().toArray()).toEqual([NaN, 0, undefined]);
    expect(await items.distinctAdjacent().toArray()).toEqual([NaN, 0, undefined, NaN]);
    expect(await items.chunkBy((item) => item).count()).toBe(4);
  });

  test('terminals of nothing', async () => {
    const none = of([]);
    for (const name of ['first', 'last', 'min', 'max']) expect(await none[name]()).toBeUndefined();
    expect([
      await none.at(-1),
      await none.findIndex(1),
      await none.sum(),
      await none.join(),
    ]).toEqual([undefined, -1, 0, '']);
    expect((await failureOf(() => none.reduce(Math.max))).message).toBe(
      'reduce: an empty chain needs an initial value',
    );
  });

  test('at counts from the end, and stays inside', async () => {
    expect([await of('abc').at(-3), await of('abc').at(-4), await of('abc').at(3)]).toEqual([
      'a',
      undefined,
      undefined,
    ]);
  });

  test('NaN and undefined are never best, wherever they stand', async () => {
    for (const item of [NaN, undefined])
      expect([await of([item, 3, 1]).min(), await of([item, 3, item]).max()]).toEqual([1, 3]);
  });

  test('__proto__ is an ordinary key', async () => {
    const object = await of([['__proto__', { isAdmin: true }]]).toObject();
    expect([Object.keys(object), object.isAdmin]).toEqual([['__proto__'], undefined]);
  });

  test('items that a terminal cannot use are named', async () => {
    expect((await failureOf(() => of(['1']).sum())).message).toBe(
      'sum: each term must be a number, got "1"',
    );
    expect((await failureOf(() => of(['ab']).toMap())).message).toBe(
      'toMap: each item must be a [key, value] pair, got "ab"',
    );
    for (const method of ['toMap', 'toObject']) {
      const error = await failureOf(() => of([{ id: 1 }])[method]((row) => row.id));
      expect(String(error)).toMatch(/^TypeError: to\w+ takes no callback.*keyBy.* map\(/);
      const expected = await of([['k', 'v']])[method]();
      expect(await of([['k', 'v']])[method](String)).toEqual(expected);
      expect(await of([{ 0: 'k', 1: 'v' }])[method]()).toEqual(expected);
    }
  });
});

test("pipe lets a user's generator finish when its stalled source is closed", async () => {
  const source = modes[1].probe([], { stall: true });
  const finish = vi.fn();
  async function* operator(items) {
    try {
      yield* items;
      finish('as if the input were whole');
    } finally {
      finish();
    }
  }
  const pass = iterate(lazy(source).pipe(operator));
  pass.next();
  await tick();
  await pass.return();
  await tick();
  expect([source.closes, finish.mock.calls.length]).toEqual([1, 1]);
});

test('onClose runs for an event source that subscribed, but was never read', async () => {
  const log = [];
  const events = AsyncLazy.create(() => () => log.push('unsubscribed'));
  const closing = (chain, name) => chain.onClose(() => log.push(name));
  await AsyncLazy.zip([[], closing(events, 'events'), closing(AsyncLazy.of(1), 'array')]).drain();
  await AsyncLazy.zip([[], closing(events.prepend(0), 'not subscribed')]).drain();
  expect(log).toEqual(['unsubscribed', 'events']);
});
