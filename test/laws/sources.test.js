import { AsyncCursor, AsyncLazy, Cursor, Lazy, lazy } from 'lazy-enumerator';
import { describe, expect, test } from 'vitest';
import { code, failureOf, iterate, modes, tick, upTo } from '../support/probe.js';
import { asyncOperators, operators } from './operators.js';
import { asyncSources, cursorMethods, sharers, sources } from './sources.js';
import { asyncTerminals, terminals } from './terminals.js';
import { expectRefusal, spying, testIf } from './trace.js';

const plain = (fn) => fn;
const DONE = { value: undefined, done: true };

test('every public method is enrolled in the law suites', () => {
  const namesOf = (object) =>
    Object.getOwnPropertyNames(object)
      .filter((name) => !INTERNAL.includes(name))
      .sort();
  const INTERNAL = [
    'constructor',
    'length',
    'name',
    'prototype',
    'derive',
    'deriveCursor',
    'deriveBranch',
    'plan',
    'isReplayable',
    'isConsuming',
  ];
  const enrolled = (...tables) => tables.flatMap(Object.keys).sort();

  const STATICS = 'Add the static to test/laws/sources.js';
  const METHODS =
    'Add an operator to test/laws/operators.js, a terminal to test/laws/terminals.js, ' +
    'or a method that shares a pass to test/laws/sources.js';

  expect(namesOf(Lazy), STATICS).toEqual(enrolled(sources));
  expect(namesOf(AsyncLazy), STATICS).toEqual(enrolled(sources, asyncSources));
  expect(namesOf(Lazy.prototype), METHODS).toEqual(enrolled(operators, terminals, sharers));
  expect(namesOf(AsyncLazy.prototype), METHODS).toEqual(
    enrolled(operators, asyncOperators, terminals, asyncTerminals, sharers, {
      toReadableStream: 'below',
    }),
  );
  for (const { prototype } of [Cursor, AsyncCursor]) {
    expect(namesOf(prototype), 'Add it to cursorMethods in test/laws/sources.js').toEqual(
      enrolled(cursorMethods, { position: 'with each method' }),
    );
  }
});

describe.each(modes)('$name', (mode) => {
  const { Chain } = mode;

  describe.each(Object.entries({ ...sources, ...(mode.isAsync && asyncSources) }))(
    'static %s',
    (name, entry) => {
      const { make, bad = [], wraps, reads = wraps, calls = 0 } = entry;

      test('laws 1 to 3: does nothing until read, and then only what is asked', async () => {
        const [source, log] = [mode.probe(upTo(9)), []];
        const pass = iterate(make(Chain, source, spying(log, mode.isAsync)).take(3));
        await tick();
        expect([...source.log, ...log]).toEqual([]);
        for (const value of [0, 1, 2]) expect(await pass.next()).toEqual({ value, done: false });
        expect(source.closes).toBe(0);
        expect([await pass.next(), await pass.next()]).toEqual([DONE, DONE]);
        expect(source.log).toEqual(reads ? ['open', 'read', 'read', 'read', 'close'] : []);
        expect(log.map((call) => call.this)).toEqual(Array(calls).fill(undefined));
      });

      test('law 4: interleaved passes have their own state', async () => {
        const chain = make(Chain, mode.probe(upTo(9)), plain);
        expect(await chain.zip(chain).first(2)).toEqual([
          [0, 0],
          [1, 1],
        ]);
      });

      testIf(wraps)(
        'laws 3 and 4: a handed iterator is closed unread, and is one-shot',
        async () => {
          const source = mode.probe(upTo(9));
          const chain = make(Chain, source.iterator(), plain);
          await iterate(chain).return();
          expect(await failureOf(() => chain.first())).toEqual(code('ERR_LAZY_CONSUMED'));
          expect(source.log).toEqual(['open', 'close']);
        },
      );

      testIf(bad.length)('law 6: bad arguments throw at the call', async () => {
        for (const values of bad) await expectRefusal(name, () => Chain[name](...values));
      });
    },
  );

  describe.each(Object.entries(sharers))('%s', (name, { share, bad = [] }) => {
    test('laws 1 to 3: reads on demand, and closes once, when told to', async () => {
      const source = mode.probe(upTo(9));
      const [chain, owner] = share(lazy(source));
      await tick();
      expect(source.log).toEqual([]);
      expect(await chain.first(2)).toEqual([0, 1]);
      expect(source.log).toEqual(['open', 'read', 'read']);
      await owner.close();
      await owner[mode.isAsync ? Symbol.asyncDispose : Symbol.dispose]();
      expect(source.log).toEqual(['open', 'read', 'read', 'close']);
    });

    test('law 3: closes a handed iterator unread, but not one that has ended', async () => {
      const [unread, ended] = [mode.probe([1]), mode.probe([1])];
      await share(lazy(unread.iterator()))[1].close();
      const [chain, owner] = share(lazy(ended.iterator()));
      await chain.drain();
      await owner.close();
      expect([unread.closes, ended.closes]).toEqual([1, 0]);
    });

    testIf(bad.length)('law 6: bad arguments throw at the call, and close nothing', async () => {
      const chain = lazy(mode.probe([1]).iterator());
      for (const values of bad) await expectRefusal(name, () => chain[name](...values));
      expect(await chain.toArray()).toEqual([1]);
    });

    testIf(mode.isAsync)(
      'law 7: closing does not wait for a stalled read, but ends it',
      async () => {
        const source = mode.probe([], { stall: true });
        const [chain, owner] = share(lazy(source));
        const pending = chain.toArray().catch((error) => error.code);
        await tick();
        await owner.close();
        expect(await pending).toEqual(name === 'cache' ? 'ERR_LAZY_CONSUMED' : []);
        expect(source.closes).toBe(1);
      },
    );
  });

  test.each(Object.entries(cursorMethods))(
    'cursor %s obeys laws 2, 3 and 6',
    async (name, method) => {
      const source = mode.probe(upTo(9));
      const cursor = lazy(source).consuming();
      const rejects = mode.isAsync && name !== 'takeRun';
      for (const values of method.bad ?? [])
        await expectRefusal(name, () => cursor[name](...values), { rejects });
      expect(await cursor[name](...method.args)).toEqual(method.gives);
      expect([source.reads, source.closes, cursor.position]).toEqual([
        method.reads,
        0,
        method.position,
      ]);
    },
  );
});

test('toReadableStream reads only when it is read, and cancelling closes once', async () => {
  const source = modes[1].probe(upTo(9));
  const reader = lazy(source).toReadableStream().getReader();
  await tick();
  expect(source.log).toEqual([]);
  expect(await reader.read()).toEqual({ value: 0, done: false });
  await tick();
  await reader.cancel();
  expect(source.log).toEqual(['open', 'read', 'close']);
});
