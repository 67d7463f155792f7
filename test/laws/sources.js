// Every static source, and every method that shares a pass. Each gives 0, 1, 2, ... at first.
// `make(Chain, source, spy)` may use `source`, a probe of those numbers, or a spied callback.
import { expect } from 'vitest';
import { BAD_COUNT, BAD_FUNCTION, BAD_ORDER, BAD_PATTERN } from './operators.js';

const next = (value) => value + 1;

export const sources = {
  from: {
    make: (Chain, source) => Chain.from(source),
    bad: [[], [null], [1], [{}], [next]],
    wraps: true,
  },
  of: { make: (Chain) => Chain.of(0, 1, 2, 3) },
  empty: { make: (Chain) => Chain.empty().append(0, 1, 2) },
  defer: {
    make: (Chain, source, spy) => Chain.defer(spy(() => source)),
    bad: BAD_FUNCTION,
    reads: true,
    calls: 1,
  },
  produce: {
    make: (Chain, _, spy) => Chain.produce(0, spy(next)),
    bad: [[], [0], [0, 1], [next, { after: 1 }], [0, next, { until: [[]] }]],
    calls: 2,
  },
  chainOf: {
    make: (Chain, _, spy) => Chain.chainOf(0, spy(next)),
    bad: [[0], [0, 'parent']],
    calls: 2,
  },
  range: {
    make: (Chain) => Chain.range(0, Infinity),
    bad: [[3], [0, NaN], [0, 3, 0], [Infinity, 0], ['0', 3], [0, 3, Infinity]],
  },
  repeat: {
    make: (Chain) => Chain.repeat('x').map((_, index) => index),
    bad: BAD_COUNT.map(([times]) => ['x', times]),
  },
  concat: { make: (Chain, source) => Chain.concat([], source), bad: [[1]], wraps: true },
  zip: {
    make: (Chain, source) => Chain.zip([source]).flat(),
    bad: [
      [],
      ['ab'],
      [[1]],
      [[], { mode: 'long' }],
      [[], { pad: [] }],
      [[], { mode: 'longest', padding: 0 }],
    ],
    wraps: true,
  },
  mergeSorted: {
    make: (Chain, source) => Chain.mergeSorted([[], source]),
    bad: [[], ['ab'], [[1]], [[], { key: 'id' }], ...BAD_ORDER.map((options) => [[], options])],
    wraps: true,
  },
  joinSorted: {
    make: (Chain, source) => Chain.joinSorted([1], source).map(([, right]) => right),
    bad: [
      [],
      [[]],
      [[], 1],
      [[], [], { rightKey: 'id' }],
      ...BAD_ORDER.map((options) => [[], [], options]),
    ],
    wraps: true,
  },
  traverse: {
    make: (Chain, _, spy) =>
      Chain.traverse(
        0,
        spy((n) => [n + 1]),
      ),
    bad: [[0], [0, 'children'], [0, next, { order: 'level' }], [0, next, { key: 'id' }]],
    calls: 2,
  },
};

export const asyncSources = {
  create: {
    make: (Chain, _, spy) => Chain.create(({ push }) => spy(() => [0, 1, 2, 3].forEach(push))()),
    bad: [...BAD_FUNCTION, [next, { maxBuffer: 0 }], [next, { whenFull: 'wait' }]],
    calls: 1,
  },
  merge: { make: (Chain, source) => Chain.merge(source, []), bad: [[1]], wraps: true },
};

const BAD_BUFFER = [{ maxBuffer: -1 }, { maxBuffer: '1' }, { whenFull: 'drop' }, { buffer: 1 }];

/** `share(chain)` gives a chain to read, and something whose `close()` ends the sharing. */
export const sharers = {
  partition: {
    share(chain) {
      const branches = chain.partition(() => true);
      return [branches[0], branches];
    },
    bad: [...BAD_PATTERN, ...BAD_BUFFER.map((options) => [1, options])],
  },
  tee: {
    share(chain) {
      const branches = chain.tee();
      return [branches[0], branches];
    },
    bad: [[0], [1.5], ...BAD_BUFFER.map((options) => [2, options])],
  },
  cache: { share: (chain) => Array(2).fill(chain.cache()) },
  consuming: { share: (chain) => Array(2).fill(chain.consuming()) },
};

/** `reads` is how many reads of 0, 1, 2, ... one call on a fresh cursor takes. */
export const cursorMethods = {
  next: { args: [], gives: { value: 0, done: false }, reads: 1, position: 1 },
  read: { args: [], gives: 0, reads: 1, position: 1 },
  peek: { args: [2], gives: 2, reads: 3, position: 0, bad: BAD_COUNT },
  isEmpty: { args: [], gives: false, reads: 1, position: 0 },
  nextIf: { args: [1], gives: undefined, reads: 1, position: 0, bad: BAD_PATTERN },
  expect: { args: [0], gives: 0, reads: 1, position: 1, bad: [...BAD_PATTERN, [0, {}]] },
  takeRun: { args: [0], gives: expect.anything(), reads: 0, position: 0, bad: BAD_PATTERN },
  advance: { args: [2], gives: 2, reads: 2, position: 2, bad: BAD_COUNT },
  advanceWhile: { args: [(item) => item < 2], gives: 2, reads: 3, position: 2, bad: BAD_PATTERN },
  putBack: { args: [9], gives: undefined, reads: 0, position: -1 },
  close: { args: [], gives: undefined, reads: 0, position: 0 },
};
