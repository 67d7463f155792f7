// Random trees, under shuffled schedules, errors and early ends: the items are the model's, every
// source is closed once, and nothing hangs. Vitest itself fails on an unhandled rejection.
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { AsyncLazy, Lazy } from 'lazy-enumerator';
import { expect, test, vi } from 'vitest';
import { iterate } from '../support/probe.js';
import { seeded } from '../support/seeded.js';
import { trees } from './trees.js';

const tuning = vi.hoisted(() => ({ depth: 200 }));

vi.mock('../../src/engine/tuning.ts', async (original) => ({
  ...(await original()),
  get TRAMPOLINE_DEPTH() {
    return tuning.depth;
  },
}));

const boom = new Error('boom');

/** What a tree is built from. Reads and callbacks are events, and event `failAt` throws. */
function worldOf(
  isAsync,
  scheduler,
  failAt,
  record = { events: 0, sources: [], owned: [], faults: [], hooks: [] },
) {
  const Chain = isAsync ? AsyncLazy : Lazy;
  const later = (act) => scheduler.schedule(Promise.resolve()).then(act);

  function event(act, mayWait = isAsync) {
    const number = record.events++;
    const run = () => {
      if (number === failAt) throw boom;
      return act();
    };
    return mayWait && number % 3 > 0 ? later(run) : run();
  }

  function open(items, isGenerator) {
    const source = { isGenerator, closes: 0, reads: 0, isOver: false, isReading: false };
    record.sources.push(source);
    function step() {
      const done = source.reads === items.length;
      source.isOver = done;
      return { done, value: items[source.reads++] };
    }
    function next() {
      if (source.closes || source.isOver || source.isReading) record.faults.push('a bad read');
      if (!isAsync) return ((source.isOver = true), event(step));
      source.isReading = true;
      const result = new Promise((resolve) => resolve(event(step)));
      result.catch(() => (source.isOver = true));
      return result.finally(() => (source.isReading = false));
    }
    function close() {
      source.closes++;
      return isAsync ? later(() => ({ done: true })) : { done: true };
    }
    const iterator = { next, return: close, [key]: () => iterator };
    if (isGenerator) iterator[Symbol.toStringTag] = isAsync ? 'AsyncGenerator' : 'Generator';
    return iterator;
  }

  const key = isAsync ? Symbol.asyncIterator : Symbol.iterator;
  return {
    Chain,
    record,
    sync: isAsync && worldOf(false, scheduler, failAt, record),
    source(items, kind) {
      if (kind === 'array') return Chain.from(items);
      if (kind === 'iterable') return Chain.from({ [key]: () => open(items) });
      return Chain.from(open(items, kind === 'generator'));
    },
    withOnClose(node) {
      const start = record.sources.length;
      const chain = node.build(this);
      const ahead = record.sources.slice(start).filter(({ isShared }) => !isShared);
      const hook = { runs: 0, ahead };
      record.hooks.push(hook);
      return chain.onClose(() => void hook.runs++);
    },
    spy:
      (fn) =>
      (...args) =>
        event(() => fn(...args)),
    /** For a callback that is never awaited. */
    spyNow: (fn) => (item) => event(() => fn(item), false),
    /** A cache or a cursor is closed by its owner, and not by the passes behind it. */
    owns(node, share) {
      const start = record.sources.length;
      const closable = share(node.build(this));
      for (const source of record.sources.slice(start)) source.isShared = true;
      record.owned.push(closable);
      return closable;
    },
    checkOff(items) {
      const left = [...items];
      return (item, index) => {
        const place = left.findIndex((other) => isDeepStrictEqual(other, item));
        if (place < 0) record.faults.push('an item that is not due');
        left.splice(place, 1);
        return index;
      };
    },
    copy: isAsync
      ? async function* (chain) {
          yield* chain;
        }
      : function* (chain) {
          yield* chain;
        },
  };
}

/** Reads up to `limit` items. With `isAbrupt`, it closes the pass while one more read is pending. */
async function consume(chain, { limit, isAbrupt }, pause) {
  const pass = iterate(chain);
  const outcome = { items: [], isDone: false };
  try {
    while (outcome.items.length < limit && !outcome.isDone) {
      const { done, value } = await pass.next();
      if (done) outcome.isDone = true;
      else if (outcome.items.push(value) % 2) await pause();
    }
    const pending =
      isAbrupt && (async () => pass.next())().catch((error) => expect(error).toBe(boom));
    await pause();
    await pass.return();
    await pending;
  } catch (error) {
    outcome.error = error;
  }
  return outcome;
}

const ending = fc.record({
  failAt: fc.oneof(fc.constant(-1), fc.nat(60)),
  limit: fc.oneof(fc.constant(Infinity), fc.nat(6)),
  isAbrupt: fc.boolean(),
});

test.each([
  ['sync', 200],
  ['sync', 2],
  ['async', 200],
  ['async', 2],
  ['sync', 1],
  ['async', 1],
])('%s trees, with a trampoline every %i levels', async (kind, depth) => {
  tuning.depth = depth;
  const seen = { errors: 0, items: 0, closes: 0, unread: 0 };
  const property = fc.asyncProperty(
    trees[kind],
    ending,
    fc.scheduler(),
    async (tree, end, scheduler) => {
      const world = worldOf(kind === 'async', scheduler, end.failAt);
      const { record } = world;
      const pause = () => scheduler.schedule(Promise.resolve());
      const { items, isDone, error } = await scheduler.waitFor(
        consume(tree.build(world), end, pause),
      );

      // A late callback may still build a subtree, and so add to what is owned.
      do {
        await scheduler.waitFor(Promise.all(record.owned.splice(0).map((each) => each.close())));
        await scheduler.waitIdle();
        await new Promise(setImmediate);
      } while (record.owned.length > 0 || scheduler.count() > 0);

      expect(record.faults).toEqual([]);
      expect(error).toBe(error && boom);
      expect(items).toEqual(isDone ? tree.items : tree.items.slice(0, items.length));
      expect(
        record.sources.filter(({ closes, isOver }) => closes > 1 || !(closes || isOver)),
      ).toEqual([]);
      // The one exception is a generator that was never read, which has acquired nothing.
      const isDue = ({ ahead }) =>
        ahead.some(({ isGenerator, reads }) => !isGenerator || reads > 0);
      expect(record.hooks.filter((hook) => hook.runs > 1 || (isDue(hook) && !hook.runs))).toEqual(
        [],
      );
      seen.unread += record.hooks.filter(
        (hook) => isDue(hook) && hook.ahead.every(({ reads }) => reads === 0),
      ).length;
      seen.errors += error ? 1 : 0;
      seen.items += items.length;
      seen.closes += record.sources.filter(({ closes }) => closes).length;
    },
  );
  // The time limit turns a hang into a counterexample.
  await fc.assert(property, { ...seeded(300), timeout: 20_000, endOnFailure: !process.env.SHRINK });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(10);
});
