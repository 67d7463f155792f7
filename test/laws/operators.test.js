import { AsyncLocalStorage } from 'node:async_hooks';
import { lazy } from 'lazy-enumerator';
import { describe, expect, test } from 'vitest';
import { code, counted, failureOf, iterate, modes, probe, tick, upTo } from '../support/probe.js';
import { apply, asyncOperators, asyncVariants, operators, SAMPLE } from './operators.js';
import { expectRefusal, spying, testIf, trace } from './trace.js';

const plain = (fn) => fn;
const boom = new Error('boom');

describe.each(modes)('$name', (mode) => {
  const tables = mode.isAsync ? [operators, asyncOperators, asyncVariants] : [operators];

  describe.each(tables.flatMap(Object.entries))('%s', (title, entry) => {
    const { method: name = title, args, bad = [], gives, model, ahead } = entry;
    const over = (source, spy = plain) => apply(lazy(source), name, args(spy, 2));
    let callbackCount = 0;
    args(() => callbackCount++, 2);

    test('gives its result', async () => {
      expect(await over(mode.probe(SAMPLE)).toArray()).toEqual(gives);
    });

    test('law 1: building does nothing', async () => {
      const log = [];
      iterate(over(mode.probe(SAMPLE, { log }), spying(log)));
      await tick();
      expect(log).toEqual([]);
    });

    testIf(model)('laws 2, 3 and 5: reads, calls and closes as its model does', async () => {
      for (const error of [undefined, boom]) {
        for (let limit = 0; limit <= gives.length + 1; limit++) {
          const [actual, expected] = [[], []];
          await trace(
            over(mode.probe(SAMPLE, { log: actual, error }), spying(actual, mode.isAsync)),
            actual,
            limit,
          );
          await trace(
            model(probe(SAMPLE, { log: expected, error }), ...args(spying(expected), 2)),
            expected,
            limit,
          );
          expect(actual).toEqual(expected);
        }
      }
    });

    testIf(model)('law 2: reads as many elements of an array as its model does', async () => {
      // A short array takes another path than a long one.
      for (const array of [SAMPLE, upTo(40).flatMap(() => SAMPLE)]) {
        for (const limit of [1, 2, 5, 200]) {
          const [actual, expected] = [counted(array), counted(array)];
          const wanted = [...operators.take.model(model(expected.items, ...args(plain, 2)), limit)];
          const chain = apply(mode.Chain.from(actual.items), name, args(plain, 2));
          expect(await chain.first(limit)).toEqual(wanted);
          // An async pass that has to wait also scans the array for promises, once (law 7).
          const scans = mode.isAsync ? [array.length, array.length + 1] : [];
          expect([0, ...scans]).toContain(actual.reads() - expected.reads());
        }
      }
    });

    testIf(ahead)('law 2: reads no further ahead than it says', async () => {
      const source = mode.probe(SAMPLE);
      await iterate(over(source)).next();
      await tick();
      expect(source.reads).toBe(1 + ahead);
    });

    test('law 3: a handed iterator ends or is closed, once, wherever the pass stops', async () => {
      for (const error of [undefined, boom]) {
        for (let limit = 0; limit <= gives.length + 1; limit++) {
          const source = mode.probe(SAMPLE, { error });
          const chain = over(source.iterator());
          const pass = iterate(chain);
          for (let count = 0; count < limit; count++)
            await Promise.resolve()
              .then(() => pass.next())
              .catch(plain);
          await tick();
          await pass.return();
          await pass.return();
          const { reads } = source;
          expect(await pass.next()).toEqual({ value: undefined, done: true });
          expect([source.closes + source.ends, source.reads]).toEqual([1, reads]);
        }
      }
    });

    testIf(callbackCount)('law 3: an error of its callback closes, and wins', async () => {
      const source = mode.probe(SAMPLE, { closeError: new Error('close') });
      const pass = iterate(
        over(source, () => () => {
          throw boom;
        }),
      );
      expect(await failureOf(() => pass.next())).toBe(boom);
      expect(await pass.next()).toEqual({ value: undefined, done: true });
      expect(source.closes).toBe(1);
    });

    test('law 3: an error of the clean-up alone is thrown', async () => {
      const source = mode.probe(SAMPLE, { closeError: boom });
      expect(await failureOf(() => over(source.iterator()).take(0).toArray())).toBe(boom);
    });

    test('law 4: interleaved passes have their own state', async () => {
      const chain = over(mode.probe(SAMPLE));
      expect(chain.isReplayable).toBe(true);
      expect(await chain.zip(chain).toArray()).toEqual(gives.map((item) => [item, item]));
    });

    test('law 4: a second pass over a one-shot source throws at its first read', async () => {
      const chain = over(mode.probe(SAMPLE).iterator());
      expect([chain.isReplayable, chain.isConsuming]).toEqual([false, false]);
      await chain.first();
      expect(await failureOf(() => iterate(chain).next())).toEqual(code('ERR_LAZY_CONSUMED'));
    });

    testIf(bad.length)('law 6: bad arguments throw at the call, and close nothing', async () => {
      const chain = lazy(mode.probe(SAMPLE).iterator());
      for (const values of bad) await expectRefusal(name, () => chain[name](...values));
      expect(await chain.toArray()).toEqual(SAMPLE);
    });

    testIf(mode.isAsync)('law 7: overlapping reads are answered in order', async () => {
      const pass = iterate(over(mode.probe(SAMPLE), spying([], true)));
      const results = await Promise.all([...gives, 'end', 'end'].map(() => pass.next()));
      expect(results.map(({ value }) => value)).toEqual([...gives, undefined, undefined]);
    });

    testIf(mode.isAsync)('law 7: a stalled source does not hold up closing', async () => {
      const source = mode.probe([], { stall: true });
      const pass = iterate(over(source));
      const reads = [pass.next(), pass.next()];
      await tick();
      await pass.return();
      expect((await Promise.all(reads)).at(-1)).toEqual({ value: undefined, done: true });
      expect(source.closes).toBe(1);
    });

    testIf(mode.isAsync)('law 7: callbacks run in the async context of their reader', async () => {
      const storage = new AsyncLocalStorage();
      const store = () => storage.getStore();
      const slow = () => lazy(mode.probe(SAMPLE)).tap(() => tick());

      // Two requests read one cache, so each is woken by work that the other started.
      const cached = slow().cache();
      async function request() {
        const seen = new Set();
        const note = (value) => (seen.add(store()), value);
        const spy =
          (fn) =>
          (...values) =>
            note(fn(...values));
        await over(cached.map(note), spy).forEach(note);
        return [...seen];
      }
      const users = ['ann', 'bob'];
      const requests = users.map((user) => storage.run(user, request));
      expect(await Promise.all(requests)).toEqual([['ann'], ['bob']]);

      // Each read of one pass is made from another context, without waiting for the one before.
      const pass = iterate(over(slow()).map(store));
      const reads = gives.map((_, index) => storage.run(index, () => pass.next()));
      expect((await Promise.all(reads)).map(({ value }) => value)).toEqual([...gives.keys()]);
      await pass.return();
    });

    // A user's operator calls its upstream itself, so only `pipe` nests on the call stack.
    testIf(name !== 'pipe')('law 8: 10,000 of them in a row work', async () => {
      const source = mode.probe([], { error: boom });
      let chain = lazy(source.iterator());
      const values = args(plain, 2);
      for (let count = 0; count < 10_000; count++) chain = chain[name](...values);
      expect(await failureOf(() => chain.drain())).toBe(boom);
      expect([source.reads, source.closes]).toEqual([1, 0]);
    });
  });
});
