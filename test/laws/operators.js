// Every operator of both kinds of chain, with a plain generator as its model.
//
// `args(spy, n)` makes arguments, from a wrapper for callbacks and a small positive number.
// `bad` lists argument lists that must be refused. `gives` is the result for SAMPLE with n = 2.

import { rateLimiter } from 'lazy-enumerator';

export const SAMPLE = [1, 3, 3, 4, 7, 8, 2, 5];

/** A number for any item, so that operators can follow one another in any order. */
export function weigh(item) {
  if (typeof item === 'number') return Math.abs(item);
  if (typeof item === 'string') return item.length;
  return Object.values(item ?? {}).reduce((sum, part) => sum + weigh(part), 0);
}

const divisible = (spy, n) => [spy((item) => weigh(item) % n === 0)];
const indivisible = (spy, n) => [spy((item) => weigh(item) % n !== 0)];
const residue = (spy, n) => [spy((item) => weigh(item) % n)];
const markers = (spy, n) => [spy((item) => weigh(item) % (n + 1) === 0), ...divisible(spy, n)];
const neighbours = (spy, n) => [spy((a, b) => weigh(b) - weigh(a) >= n)];
const count = (_, n) => [n];
const none = () => [];
const counted = (group) => ({ count: group.count() });

export const BAD_FUNCTION = [[], [null], [/x/], ['x']];
export const BAD_PATTERN = [
  [undefined],
  [[[1]]],
  [[undefined]],
  [new Date(0)],
  [{ field: undefined }],
];
export const BAD_COUNT = [[-1], [1.5], [NaN], ['1'], [null]];
export const BAD_ORDER = [
  { descending: 1 },
  { descending: [1] },
  { order: 'desc' },
  { compare: 'en' },
  { compare: ['en'] },
  { compare: weigh, descending: [true] },
];
export const BAD_FIGURES = [
  [],
  [{}],
  [() => null],
  [() => ({ count: 1 })],
  [(group) => group.count()],
];
const BY_ID = { key: 'id', as: 'match' };
const BAD_LIMIT = [[], [-1], [NaN], [2 ** 53], [1n]];
const BAD_SIZE = [[], [0], [1.5], [Infinity], ['1'], [2 ** 32]];
const BAD_RANGE = [[1], [1, 2, { markers: 'all' }], [1, 2, { closeOnStart: 1 }], [1, 2, { x: 1 }]];
const BAD_STOP = [...BAD_PATTERN, [1, true], [1, { unclosed: 'drop' }], [1, { strict: true }]];
const BAD_JOIN = [[], [[]], [1, weigh], [[], 'id'], [[], weigh, 'id']];
const BAD_UNTIL = [...BAD_PATTERN, [1, true], [1, { inclusive: 1 }], [1, { include: true }]];

export function* indexed(items) {
  let index = 0;
  for (const item of items) yield [item, index++];
}

/** The model of an operator that gives `expand(item, index)` for each item. */
function* each(items, expand) {
  for (const [item, index] of indexed(items)) yield* expand(item, index);
}

function* stopping(items, isStop, keepsStop) {
  for (const [item, index] of indexed(items)) {
    const stops = isStop(item, index);
    if (!stops || keepsStop) yield item;
    if (stops) return;
  }
}

function starting(items, isStart) {
  let hasStarted = false;
  return keep(items, (item, index) => (hasStarted ||= isStart(item, index)));
}

function* cuttingBefore(items, cuts) {
  let group = [];
  for (const [item, index] of indexed(items)) {
    if (cuts(item, index, group) && group.length > 0) yield group.splice(0);
    group.push(item);
  }
  if (group.length > 0) yield group;
}

function* cuttingAfter(items, cuts) {
  const group = [];
  for (const [item, index] of indexed(items)) {
    group.push(item);
    if (cuts(item, index)) yield group.splice(0);
  }
  if (group.length > 0) yield group;
}

function* ranges(items, start, end) {
  let isOpen = false;
  for (const [item, index] of indexed(items)) {
    const wasOpen = isOpen;
    isOpen = wasOpen ? !end(item, index) : start(item, index);
    if (wasOpen || isOpen) yield [item, !isOpen];
  }
}

function* joining(...sources) {
  for (const source of sources) yield* source;
}

/** `unmatched` is what an item with no match is paired with. */
const joinModel = (unmatched) =>
  function* (items, other, key, otherKey) {
    let keys;
    for (const [item, index] of indexed(items)) {
      const wanted = key(item, index);
      keys ??= other.map((each, position) => otherKey(each, position));
      const matches = other.filter((_, position) => keys[position] === wanted);
      for (const match of matches.length > 0 ? matches : unmatched) yield [item, match];
    }
  };

const joinArguments = (spy, n) => [
  [n, 4, 2 * n + 6],
  ...residue(spy, 2 * n),
  ...residue(spy, 2 * n),
];

const take = (items, n) => stopping(items, (_, index) => index + 1 === n, true);
const keep = (items, test) => each(items, (item, index) => (test(item, index) ? [item] : []));
const not =
  (test) =>
  (...args) =>
    !test(...args);
const present = (value) => (value === null || value === undefined ? [] : [value]);

/** Calls an operator of the tables below. */
export const apply = (chain, name, args) =>
  (operators[name]?.boxed ? chain.map((item) => ({ item })) : chain)[name](...args);

export const operators = {
  take: { args: count, bad: BAD_LIMIT, gives: [1, 3], model: take },
  drop: {
    args: count,
    bad: BAD_LIMIT,
    gives: [3, 4, 7, 8, 2, 5],
    model: (items, n) => keep(items, (_, index) => index >= n),
  },
  slice: {
    args: (_, n) => [n, 2 * n],
    bad: [...BAD_COUNT, [0, -1]],
    gives: [3, 4],
    model: (items, start, end) => keep(take(items, end), (_, index) => index >= start),
  },
  stepBy: {
    args: count,
    bad: [...BAD_COUNT, [0]],
    gives: [1, 3, 7, 2],
    model: (items, n) => keep(items, (_, index) => index % n === 0),
  },
  takeWhile: {
    args: indivisible,
    bad: BAD_PATTERN,
    gives: [1, 3, 3],
    model: (items, test) => stopping(items, not(test), false),
  },
  takeWhileAfter: {
    args: indivisible,
    bad: BAD_STOP,
    gives: [1, 3, 3, 4],
    model: (items, test) => stopping(items, not(test), true),
  },
  takeUntil: {
    args: divisible,
    bad: [...BAD_UNTIL, ...BAD_STOP],
    gives: [1, 3, 3],
    model: (items, test) => stopping(items, test, false),
  },
  dropAfter: {
    args: divisible,
    bad: BAD_STOP,
    gives: [1, 3, 3, 4],
    model: (items, test) => stopping(items, test, true),
  },
  dropWhile: {
    args: indivisible,
    bad: BAD_PATTERN,
    gives: [4, 7, 8, 2, 5],
    model: (items, test) => starting(items, not(test)),
  },
  dropUntil: { args: divisible, bad: BAD_UNTIL, gives: [4, 7, 8, 2, 5], model: starting },
  takeLast: {
    args: count,
    bad: BAD_COUNT,
    gives: [2, 5],
    *model(items, n) {
      yield* [...items].slice(-n);
    },
  },
  dropLast: {
    args: count,
    bad: BAD_COUNT,
    gives: [1, 3, 3, 4, 7, 8],
    model(items, n) {
      const seen = [];
      return each(items, (item, index) => (seen.push(item) > n ? [seen[index - n]] : []));
    },
  },

  between: {
    args: markers,
    bad: BAD_RANGE,
    gives: [3, 3, 4],
    model: (items, start, end) => each(ranges(items, start, end), ([item]) => [item]),
  },
  sections: {
    args: markers,
    bad: [...BAD_RANGE, [1, 2, { unclosed: true }]],
    gives: [[3, 3, 4]],
    model: (items, start, end) =>
      each(
        cuttingAfter(ranges(items, start, end), ([, closes]) => closes),
        (pairs) => [pairs.map(([item]) => item)],
      ),
  },
  sliceBefore: {
    args: divisible,
    bad: [...BAD_PATTERN, [1, { idleMs: -1 }], [1, { waitMs: 1 }]],
    gives: [[1, 3, 3], [4, 7], [8], [2, 5]],
    model: (items, test) => cuttingBefore(items, (item, index) => test(item, index)),
  },
  sliceAfter: {
    args: divisible,
    bad: BAD_PATTERN,
    gives: [[1, 3, 3, 4], [7, 8], [2], [5]],
    model: cuttingAfter,
  },
  sliceWhen: {
    args: neighbours,
    bad: BAD_FUNCTION,
    gives: [[1], [3, 3, 4], [7, 8, 2], [5]],
    model: (items, test) =>
      cuttingBefore(items, (item, index, group) => index > 0 && test(group.at(-1), item)),
  },
  chunkWhile: {
    args: neighbours,
    bad: BAD_FUNCTION,
    gives: [[1, 3], [3], [4, 7], [8], [2, 5]],
    model: (items, test) =>
      cuttingBefore(items, (item, index, group) => index > 0 && !test(group.at(-1), item)),
  },
  chunkBy: {
    args: residue,
    bad: BAD_FUNCTION,
    gives: [
      [1, [1, 3, 3]],
      [0, [4]],
      [1, [7]],
      [0, [8, 2]],
      [1, [5]],
    ],
    model(items, key) {
      const keyed = each(items, (item, index) => [[key(item, index), item]]);
      const runs = cuttingBefore(keyed, ([itemKey], _, group) => itemKey !== group[0]?.[0]);
      return each(runs, (run) => [[run[0][0], run.map(([, item]) => item)]]);
    },
  },
  splitOn: {
    args: divisible,
    bad: BAD_PATTERN,
    gives: [[1, 3, 3], [7], [], [5]],
    *model(items, test) {
      let piece;
      for (const [item, index] of indexed(items)) {
        piece ??= [];
        if (test(item, index)) yield piece.splice(0);
        else piece.push(item);
      }
      if (piece) yield piece;
    },
  },
  chunks: {
    args: (_, n) => [n + 1],
    bad: BAD_SIZE,
    gives: [
      [1, 3, 3],
      [4, 7, 8],
      [2, 5],
    ],
    model: (items, n) => cuttingAfter(items, (_, index) => (index + 1) % n === 0),
  },
  windows: {
    args: (_, n) => [3 * n],
    bad: [...BAD_SIZE, [2, 'partial']],
    gives: [SAMPLE.slice(0, 6), SAMPLE.slice(1, 7), SAMPLE.slice(2)],
    model(items, n) {
      const seen = [];
      return each(items, (item) => (seen.push(item) >= n ? [seen.slice(-n)] : []));
    },
  },
  withPosition: {
    args: none,
    gives: SAMPLE.map((value, index) => ({ value, index, isFirst: !index, isLast: index === 7 })),
    *model(items) {
      let held;
      for (const [value, index] of indexed(items)) {
        if (held) yield held;
        held = { value, index, isFirst: index === 0, isLast: false };
      }
      if (held) yield { ...held, isLast: true };
    },
  },

  map: {
    args: (spy, n) => [spy((item, index) => weigh(item) * n + index)],
    bad: BAD_FUNCTION,
    gives: [2, 7, 8, 11, 18, 21, 10, 17],
    model: (items, fn) => each(items, (item, index) => [fn(item, index)]),
  },
  filter: { args: divisible, bad: BAD_FUNCTION, gives: [4, 8, 2], model: keep },
  grep: { args: divisible, bad: [...BAD_PATTERN, ['text']], gives: [4, 8, 2], model: keep },
  reject: {
    args: divisible,
    bad: BAD_PATTERN,
    gives: [1, 3, 3, 7, 5],
    model: (items, test) => keep(items, not(test)),
  },
  filterMap: {
    args: (spy) => [spy((item) => [0, null, undefined, 9][weigh(item) % 4])],
    bad: BAD_FUNCTION,
    gives: [9, 9, 0, 9, 0],
    model: (items, fn) => each(items, (item, index) => present(fn(item, index))),
  },
  compact: { args: none, gives: SAMPLE, model: (items) => each(items, present) },
  flatMap: {
    args: (spy, n) => [spy((item) => [[], [item, n], new Set([n])][weigh(item) % 3])],
    bad: BAD_FUNCTION,
    gives: [1, 2, 4, 2, 7, 2, 2, 2, 2],
    model: each,
  },
  flat: {
    args: none,
    gives: SAMPLE,
    model: (items) => each(items, (item) => [item].flat()),
  },
  tap: {
    args: residue,
    bad: BAD_FUNCTION,
    gives: SAMPLE,
    model: (items, fn) => each(items, (item, index) => (fn(item, index), [item])),
  },
  scan: {
    args: (spy, n) => [spy((sum, item) => sum + weigh(item)), n],
    bad: [...BAD_FUNCTION, [weigh]],
    gives: [3, 6, 9, 13, 20, 28, 30, 35],
    model: (items, fn, total) => each(items, (item, index) => [(total = fn(total, item, index))]),
  },
  withIndex: {
    args: count,
    bad: [[1.5], ['1']],
    gives: SAMPLE.map((item, index) => [item, index + 2]),
    model: (items, start) => each(items, (item, index) => [[item, start + index]]),
  },
  distinct: {
    args: residue,
    bad: [[1]],
    gives: [1, 4],
    model(items, key) {
      const keys = [];
      return keep(items, (item, index) => keys.indexOf((keys[index] = key(item, index))) === index);
    },
  },
  distinctAdjacent: {
    args: residue,
    bad: [[1]],
    gives: [1, 4, 7, 8, 5],
    model(items, key) {
      const keys = [];
      return keep(items, (item, index) => (keys[index] = key(item, index)) !== keys[index - 1]);
    },
  },
  // Which pairs a sort compares is its own affair, so its callback is not spied on.
  sort: {
    args: (_, n) => [(a, b) => (weigh(a) % n) - (weigh(b) % n)],
    bad: [[1]],
    gives: [4, 8, 2, 1, 3, 3, 7, 5],
    *model(items, compare) {
      yield* [...items].sort(compare);
    },
  },
  sortBy: {
    args: (spy, n) => [...residue(spy, n), { descending: true }],
    bad: [...BAD_FUNCTION, ...BAD_ORDER.map((options) => [weigh, options])],
    gives: [1, 3, 3, 7, 5, 4, 8, 2],
    *model(items, key) {
      const keyed = Array.from(indexed(items), ([item, index]) => [item, key(item, index)]);
      for (const [item] of keyed.sort(([, a], [, b]) => b - a)) yield item;
    },
  },
  reverse: {
    args: none,
    gives: SAMPLE.toReversed(),
    *model(items) {
      yield* [...items].reverse();
    },
  },

  concat: {
    args: (_, n) => [[n], new Set([0])],
    bad: [[1], [[], null]],
    gives: [...SAMPLE, 2, 0],
    model: joining,
  },
  append: {
    args: count,
    gives: [...SAMPLE, 2],
    model: (items, value) => joining(items, [value]),
  },
  prepend: {
    args: count,
    gives: [2, ...SAMPLE],
    model: (items, value) => joining([value], items),
  },
  intersperse: {
    args: () => [0],
    gives: [1, 0, 3, 0, 3, 0, 4, 0, 7, 0, 8, 0, 2, 0, 5],
    model: (items, value) => each(items, (item, index) => (index > 0 ? [value, item] : [item])),
  },
  zip: {
    args: (_, n) => [Array(n).fill(0)],
    bad: [[1]],
    gives: [
      [1, 0],
      [3, 0],
    ],
    *model(items, other) {
      for (const [item, index] of indexed(items)) {
        if (index === other.length) return;
        yield [item, other[index]];
      }
    },
  },
  innerJoin: {
    args: joinArguments,
    bad: BAD_JOIN,
    gives: [
      [4, 4],
      [8, 4],
      [2, 2],
      [2, 10],
    ],
    model: joinModel([]),
  },
  leftJoin: {
    args: joinArguments,
    bad: BAD_JOIN,
    gives: [
      [1, undefined],
      [3, undefined],
      [3, undefined],
      [4, 4],
      [7, undefined],
      [8, 4],
      [2, 2],
      [2, 10],
      [5, undefined],
    ],
    model: joinModel([undefined]),
  },
  // Its items must be plain objects, so it is `boxed`: see `apply`.
  lookup: {
    boxed: true,
    args: (spy, n) => [
      [n, n + 1],
      {
        key: residue(spy, 2 * n)[0],
        otherKey: spy((other) => other - n),
        as: 'match',
        missing: n % 2 ? 'keep' : 'drop',
      },
    ],
    bad: [
      [],
      [[]],
      [1, BY_ID],
      [{ 1: 'a' }, BY_ID],
      [new Map(), { ...BY_ID, otherKey: 'id' }],
      ...[
        { key: 1 },
        { key: [] },
        { otherKey: ['id'] },
        { as: undefined },
        { missing: 'skip' },
        { on: 'id' },
      ].map((options) => [[], { ...BY_ID, ...options }]),
    ],
    gives: [
      { item: 1, match: 3 },
      { item: 4, match: 2 },
      { item: 8, match: 2 },
      { item: 5, match: 3 },
    ],
    *model(items, other, { key, otherKey, missing }) {
      const boxes = each(items, (item) => [{ item }]);
      const pairs = joinModel(missing === 'keep' ? [undefined] : [])(boxes, other, key, otherKey);
      for (const [box, match] of pairs) yield { ...box, match };
    },
  },
  summarizeBy: {
    args: (spy, n) => [
      spy((item) => ({ rest: weigh(item) % n })),
      (group) => ({ count: group.count(), most: group.maxOf(weigh) }),
    ],
    bad: [
      [],
      [1, counted],
      [['id', 1], counted],
      [['id', 'id'], counted],
      ['count', counted],
      ['id'],
      ...BAD_FIGURES.map(([figures]) => ['id', figures]),
    ],
    gives: [
      { rest: 1, count: 5, most: 7 },
      { rest: 0, count: 3, most: 8 },
    ],
    *model(items, key) {
      const rows = [];
      for (const [item, index] of indexed(items)) {
        const { rest } = key(item, index);
        if (!rows.some((row) => row.rest === rest)) rows.push({ rest, count: 0, most: 0 });
        const row = rows.find((each) => each.rest === rest);
        Object.assign(row, { count: row.count + 1, most: Math.max(row.most, weigh(item)) });
      }
      yield* rows;
    },
  },
  // A later round reopens the chain before it, which a generator cannot model. See combine.test.js.
  cycle: { args: () => [1], bad: BAD_COUNT, gives: SAMPLE, model: (items) => joining(items) },
  catchError: {
    args: () => [
      (error) => {
        throw error;
      },
    ],
    bad: BAD_FUNCTION,
    gives: SAMPLE,
    model: (items) => joining(items),
  },
  onClose: {
    args: () => [() => {}],
    bad: BAD_FUNCTION,
    gives: SAMPLE,
    model: (items) => joining(items),
  },
  pipe: {
    args: (_, n) => [(chain) => chain.take(n)],
    bad: BAD_FUNCTION,
    gives: [1, 3],
    model: (items, operator) => operator({ take: (n) => take(items, n) }),
  },
  toAsync: { args: none, gives: SAMPLE, model: (items) => joining(items) },
};

const BAD_CONCURRENCY = [
  [weigh],
  [1, { concurrency: 1 }],
  [weigh, { concurrency: 0 }],
  [weigh, { concurrency: 1, buffer: 0 }],
  [weigh, { concurrency: 1, ordered: 1 }],
  [weigh, { concurrency: 1, waitOnExit: 1 }],
];
const BAD_CALLS = [
  ...BAD_CONCURRENCY,
  [weigh, { concurrency: 1, retry: 3 }],
  [weigh, { concurrency: 1, retry: { attempts: 0 } }],
  [weigh, { concurrency: 1, retry: { onRetry: 'log' } }],
  [weigh, { concurrency: 1, timeoutMs: -1 }],
  [weigh, { concurrency: 1, rateLimit: { limit: 1, intervalMs: 1 } }],
];

/**
 * The async operators that read nothing ahead have a model. The others have `ahead`, their bound,
 * and a `result` that models their items alone.
 */
export const asyncOperators = {
  withSignal: {
    args: () => [new AbortController().signal],
    bad: [[], [{}]],
    gives: SAMPLE,
    model: (items) => joining(items),
  },
  timeout: {
    args: () => [600_000],
    bad: [[], [-1], [NaN], [2 ** 31]],
    gives: SAMPLE,
    model: (items) => joining(items),
  },
  throttle: {
    args: () => [{ limit: 1e6, intervalMs: 1 }],
    bad: [[], [{ limit: 0, intervalMs: 1 }], [{ limit: 1 }], [{ limit: 1, intervalMs: 1, x: 1 }]],
    gives: SAMPLE,
    model: (items) => joining(items),
  },
  batch: {
    args: () => [{ size: 3, maxWaitMs: 600_000 }],
    bad: [
      [],
      [{ size: 0 }],
      [{ size: 1, maxWaitMs: -1 }],
      [{ size: 1, wait: 1 }],
      [{}],
      [{ maxWeight: 1 }],
      [{ size: 1, weigh }],
      [{ maxWeight: 0, weigh }],
    ],
    gives: operators.chunks.gives,
    ahead: 2,
  },
  prefetch: {
    args: count,
    bad: [...BAD_COUNT, [0]],
    gives: SAMPLE,
    ahead: 2,
    result: (items) => items,
  },
  mapConcurrent: {
    args: (spy, n) => [spy((item) => -weigh(item)), { concurrency: n }],
    bad: BAD_CALLS,
    gives: SAMPLE.map((item) => -item),
    ahead: 4,
    result: operators.map.model,
  },
  // An error of its callback is an item, so the callback is not spied on.
  mapSettled: {
    args: (_, n) => [weigh, { concurrency: n }],
    bad: BAD_CALLS,
    gives: SAMPLE.map((item) => ({ status: 'fulfilled', value: item, item })),
    ahead: 4,
    result: (items) => items.map((item) => ({ status: 'fulfilled', value: weigh(item), item })),
  },
  flatMapConcurrent: {
    args: (spy, n) => [spy((item) => [item, n]), { concurrency: n }],
    bad: [...BAD_CONCURRENCY, [weigh, { concurrency: 1, retry: {} }]],
    gives: SAMPLE.flatMap((item) => [item, 2]),
    ahead: 1,
    result: operators.flatMap.model,
  },
};

/** Options that take another path through an async operator, and so go through the laws as well. */
export const asyncVariants = {
  'sliceBefore with idleMs': {
    ...operators.sliceBefore,
    method: 'sliceBefore',
    args: (spy, n) => [...divisible(spy, n), { idleMs: 600_000 }],
  },
  'mapConcurrent with rateLimit': {
    ...asyncOperators.mapConcurrent,
    method: 'mapConcurrent',
    args: (spy, n) => [
      spy((item) => -weigh(item)),
      { concurrency: n, rateLimit: rateLimiter({ limit: 1e6, intervalMs: 1 }) },
    ],
  },
  'withSignal of undefined': {
    ...asyncOperators.withSignal,
    method: 'withSignal',
    args: () => [undefined],
  },
};
