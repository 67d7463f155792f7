// Random chains do exactly what their models do, sync and async, in every tier: as a short run,
// interpreted, and compiled from any point.
import fc from 'fast-check';
import { lazy } from 'lazy-enumerator';
import { expect, test, vi } from 'vitest';
import { probe } from '../support/probe.js';
import { seeded } from '../support/seeded.js';
import { apply, operators, weigh } from './operators.js';
import { spying, trace } from './trace.js';

const tier = vi.hoisted(() => ({ switchAt: Infinity, compiled: 0, short: 0 }));

vi.mock('../../src/engine/tuning.ts', async (original) => ({
  ...(await original()),
  get LONG_ARRAY() {
    return 4 * tier.switchAt;
  },
  get FIRST_LOOK() {
    return tier.switchAt;
  },
}));

vi.mock('../../src/engine/loop-cache.ts', async () => {
  const { compile, compileStep } = await import('../../src/engine/compiler.ts');
  return {
    loopFor(pass) {
      tier.compiled++;
      return compile(pass);
    },
    stepFor: compileStep,
  };
});

vi.mock('../../src/engine/short-run.ts', async (original) => {
  const { runShort } = await original();
  return {
    runShort(plan) {
      const result = runShort(plan);
      if (typeof result !== 'symbol') tier.short++;
      return result;
    },
  };
});

const STATELESS = [
  'map',
  'filter',
  'reject',
  'take',
  'drop',
  'takeWhile',
  'takeWhileAfter',
  'takeUntil',
  'dropAfter',
  'filterMap',
];

const stepsOf = (names) =>
  fc.array(fc.tuple(fc.constantFrom(...names), fc.integer({ min: 1, max: 7 })), { maxLength: 5 });

const boom = new Error('boom');

const COLLECTIONS = {
  array: (items) => items,
  set: (items) => new Set(items),
  map: (items) => new Map(items.entries()),
};

function groupsOf(pairs) {
  const groups = new Map();
  for (const [key, item] of pairs) groups.set(key, [...(groups.get(key) ?? []), item]);
  return groups;
}

/** The terminals that are machines, each with its result for some `[key, item]` pairs. */
const BY_KEY = {
  groupBy: groupsOf,
  keyBy: (pairs) => new Map(pairs),
  tally: (pairs) => new Map(Array.from(groupsOf(pairs), ([key, { length }]) => [key, length])),
  max: (pairs) => pairs.toSorted(([a], [b]) => b - a)[0]?.[1],
};

const scenario = fc.record({
  items: fc.array(fc.nat(20), { maxLength: 30, size: 'max' }),
  steps: fc.oneof(stepsOf(Object.keys(operators)), stepsOf(STATELESS)),
  limit: fc.oneof(fc.constant(Infinity), fc.nat(10)),
  sourceError: fc.constantFrom(undefined, undefined, boom),
  failingCall: fc.oneof(fc.constant(-1), fc.nat(60)),
  source: fc.constantFrom('array', 'array', 'set', 'map', 'iterator', 'iterator', 'iterator'),
  ending: fc.constantFrom('loop', 'loop', 'loop', 'reduce', 'toArray', ...Object.keys(BY_KEY)),
  switchAt: fc.integer({ min: 1, max: 8 }),
});

/** Builds the scenario with the library or with the models, and gives everything that happened. */
async function history({ items, steps, limit, sourceError, failingCall, source, ending }, kind) {
  const log = [];
  const isAsync = kind === 'async';
  let calls = 0;
  const spy = (fn) =>
    spying(
      log,
      isAsync,
    )((...args) => {
      if (calls++ === failingCall) throw boom;
      return fn(...args);
    });

  let chain = COLLECTIONS[source]?.(items) ?? probe(items, { isAsync, log, error: sourceError });
  if (kind !== 'model') chain = isAsync ? lazy(chain).toAsync() : lazy(chain);
  for (const [name, n] of steps) {
    const { args, model } = operators[name];
    chain = kind === 'model' ? model(chain, ...args(spy, n)) : apply(chain, name, args(spy, n));
  }
  if (kind === 'model') chain = operators.concat.model(chain);
  if (ending === 'loop') return trace(chain, log, limit);

  const add = spy((sum, item) => sum + weigh(item));
  const key = spy((item) => weigh(item) % 2);
  const keyed = () => [...operators.map.model(chain, (item, index) => [key(item, index), item])];
  try {
    if (ending in BY_KEY)
      log.push(kind === 'model' ? BY_KEY[ending](keyed()) : await chain[ending](key));
    else if (ending === 'toArray') log.push(kind === 'model' ? [...chain] : await chain.toArray());
    else if (kind === 'model') log.push([...operators.scan.model(chain, add, 0)].at(-1) ?? 0);
    else log.push(await chain.reduce(add, 0));
  } catch (error) {
    log.push(error);
  }
  return log;
}

test.each(['sync', 'async'])('%s passes agree with the models in every tier', async (kind) => {
  tier.compiled = tier.short = 0;
  const property = fc.asyncProperty(scenario, async (given) => {
    const expected = await history(given, 'model');
    for (tier.switchAt of [Infinity, given.switchAt])
      expect(await history(given, kind)).toEqual(expected);
  });
  await fc.assert(property, seeded(3000));
  expect(tier.compiled).toBeGreaterThan(1000);
  expect(tier.short > 200).toBe(kind === 'sync');
});
