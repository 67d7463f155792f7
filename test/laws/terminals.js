// Every terminal. `reads` is how many reads of SAMPLE it takes, where 9 includes the end.
import { BAD_COUNT, BAD_FIGURES, BAD_FUNCTION, BAD_PATTERN, SAMPLE } from './operators.js';

const even = (spy) => [spy((item) => item % 2 === 0)];
const parity = (spy) => [spy((item) => item % 2)];
const pairs = (chain) => chain.chunks(2);

export const terminals = {
  toArray: { gives: SAMPLE },
  toSet: { gives: new Set(SAMPLE) },
  toMap: {
    after: pairs,
    gives: new Map([
      [1, 3],
      [3, 4],
      [7, 8],
      [2, 5],
    ]),
  },
  toObject: { after: pairs, gives: { 1: 3, 3: 4, 7: 8, 2: 5 } },
  forEach: { args: parity, bad: BAD_FUNCTION, gives: undefined },
  drain: { gives: undefined },
  reduce: { args: (spy) => [spy((sum, item) => sum + item), 100], bad: BAD_FUNCTION, gives: 133 },
  some: { args: even, bad: BAD_FUNCTION, gives: true, reads: 4 },
  every: { args: parity, bad: BAD_FUNCTION, gives: false, reads: 4 },
  find: { args: even, bad: BAD_FUNCTION, gives: 4, reads: 4 },
  findIndex: { args: even, bad: BAD_PATTERN, gives: 3, reads: 4 },
  includes: {
    args: () => [3, 2],
    bad: [
      [1, -1],
      [1, 0.5],
      [1, '1'],
    ],
    gives: true,
    reads: 3,
  },
  join: { args: () => ['-'], gives: '1-3-3-4-7-8-2-5' },
  first: { args: () => [2], bad: BAD_COUNT, gives: [1, 3], reads: 2 },
  last: { args: () => [2], bad: BAD_COUNT, gives: [2, 5] },
  at: { args: () => [4], bad: [[], [0.5], ['1']], gives: 7, reads: 5 },
  count: { args: even, bad: BAD_PATTERN.slice(1), gives: 3 },
  isEmpty: { gives: false, reads: 1 },
  sum: { args: parity, bad: [[1]], gives: 5 },
  average: { args: parity, bad: [[1]], gives: 5 / 8 },
  reduceBy: {
    args: (spy) => [(item) => item % 2, spy((sum, item) => sum + item), 100],
    bad: [...BAD_FUNCTION, [Number], [Number, Number], [Number, Number, []], [Number, Number, {}]],
    gives: new Map([
      [1, 119],
      [0, 114],
    ]),
  },
  // Law 5 has an exception for the callbacks of figures: see summaries.test.js.
  summarize: {
    args: () => [(group) => ({ count: group.count(), sum: group.sum(Number) })],
    bad: BAD_FIGURES,
    gives: { count: 8, sum: 33 },
  },
  min: {
    args: parity,
    bad: [[1], [Number, { compare: 1 }], [Number, { descending: true }]],
    gives: 4,
  },
  max: {
    args: parity,
    bad: [[1], [Number, { compare: 1 }], [Number, { descending: true }]],
    gives: 1,
  },
  smallest: { args: (spy) => [2, ...parity(spy)], bad: [[], ...BAD_COUNT, [1, 1]], gives: [4, 8] },
  largest: { args: (spy) => [2, ...parity(spy)], bad: [[], ...BAD_COUNT, [1, 1]], gives: [1, 3] },
  groupBy: {
    args: parity,
    bad: BAD_FUNCTION,
    gives: new Map([
      [1, [1, 3, 3, 7, 5]],
      [0, [4, 8, 2]],
    ]),
  },
  keyBy: {
    args: parity,
    bad: BAD_FUNCTION,
    gives: new Map([
      [1, 5],
      [0, 2],
    ]),
  },
  tally: {
    args: parity,
    bad: [[1]],
    gives: new Map([
      [1, 5],
      [0, 3],
    ]),
  },
};

export const asyncTerminals = {
  partitionBy: {
    args: (spy) => [...parity(spy), (branch) => branch.sum(), { maxBuffer: 1 }],
    bad: [
      ...BAD_FUNCTION,
      [Number],
      ...[{ maxBuffer: 0 }, { maxKeys: 0.5 }, { keys: 1 }, { signal: {} }].map((options) => [
        Number,
        Number,
        options,
      ]),
    ],
    gives: new Map([
      [1, 19],
      [0, 14],
    ]),
  },
};
