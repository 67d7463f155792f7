// Sync chains. Each contender's callbacks are written out for it, so none shares a call site.
import { BY_HAND, OURS } from '../libraries.js';

const upTo = (count) => Array.from({ length: count }, (_, n) => n);
const MILLION = 1_000_000;
const numbers = () => upTo(MILLION).map((n) => n % 1000);
const AHEAD = { against: 'every peer', times: 1 };
const AS_FAST = { against: 'iterare', times: 1 };

/** Map, filter and reduce over whatever `source(data)` gives. */
const mapFilterReduce = (source = (data) => data) => ({
  [OURS]: (data, { lazy }) =>
    lazy(source(data))
      .map((n) => n * 3)
      .filter((n) => n % 2 === 0)
      .reduce((sum, n) => sum + n, 0),
  iterare: (data, { iterate }) =>
    iterate(source(data))
      .map((n) => n * 3)
      .filter((n) => n % 2 === 0)
      .reduce((sum, n) => sum + n, 0),
  'iter-ops': (data, { pipeSync, map, filter, reduce }) =>
    pipeSync(
      source(data),
      map((n) => n * 3),
      filter((n) => n % 2 === 0),
      reduce((sum, n) => sum + n, 0),
    ).first,
  IxJS: (data, { from, map, filter, reduce }) =>
    reduce(
      from(source(data)).pipe(
        map((n) => n * 3),
        filter((n) => n % 2 === 0),
      ),
      { callback: (sum, n) => sum + n, seed: 0 },
    ),
  'iterator helpers': (data) =>
    Iterator.from(source(data))
      .map((n) => n * 3)
      .filter((n) => n % 2 === 0)
      .reduce((sum, n) => sum + n, 0),
  [BY_HAND](data) {
    let sum = 0;
    for (const n of source(data)) if ((n * 3) % 2 === 0) sum += n * 3;
    return sum;
  },
});

const overArrays = {
  ...mapFilterReduce(),
  'Lazy.js': (data, { Lazy }) =>
    Lazy(data)
      .map((n) => n * 3)
      .filter((n) => n % 2 === 0)
      .reduce((sum, n) => sum + n, 0),
  'array methods': (data) =>
    data
      .map((n) => n * 3)
      .filter((n) => n % 2 === 0)
      .reduce((sum, n) => sum + n, 0),
  [BY_HAND](data) {
    let sum = 0;
    for (let index = 0; index < data.length; index++) {
      const n = data[index] * 3;
      if (n % 2 === 0) sum += n;
    }
    return sum;
  },
};

/** The contenders with the same fluent methods. Only one runs in a process, so they can share `chain`. */
const fluent = (chain) => ({
  [OURS]: (data, { lazy }) => chain(lazy(data)),
  iterare: (data, { iterate }) => chain(iterate(data)),
  'Lazy.js': (data, { Lazy }) => chain(Lazy(data)),
  'iterator helpers': (data) => chain(data.values()),
});

/** The same stages for every library: `[method, argument]` pairs, and then a sum. */
function summed(stages, byHand) {
  const add = (sum, n) => sum + n;
  const applied = (chain) =>
    stages.reduce((result, [name, argument]) => result[name](argument), chain).reduce(add, 0);
  const operators = (library) => stages.map(([name, argument]) => library[name](argument));
  return {
    ...fluent(applied),
    'array methods': applied,
    'iter-ops': (data, library) =>
      library.pipeSync(data, ...operators(library), library.reduce(add, 0)).first,
    IxJS: (data, library) =>
      library.reduce(library.from(data).pipe(...operators(library)), { callback: add, seed: 0 }),
    [BY_HAND]: byHand,
  };
}

function* generate(count) {
  for (let n = 0; n < count; n++) yield n % 1000;
}

function total(items) {
  let sum = 0;
  for (const n of items) sum += n;
  return sum;
}

const HOT = [{ against: 'iterare', times: 5 }, AHEAD, { against: BY_HAND, times: 1 / 3 }];
const triple = (n) => n * 3;
const isEven = (n) => n % 2 === 0;
const twins = (n) => [n, n + 1, n + 2];
const lengthOf = (items) => items.length;

export default {
  'numbers, 3 stages': { items: MILLION, data: numbers, bars: HOT, contenders: overArrays },
  objects: {
    items: 200_000,
    data: () =>
      upTo(200_000).map((id) => ({ id, isPaid: id % 3 > 0, price: id % 90, count: id % 7 })),
    bars: [{ against: 'iterare', times: 4 }, AHEAD],
    contenders: summed(
      [
        ['filter', (order) => order.isPaid],
        ['map', (order) => ({ id: order.id, total: order.price * order.count })],
        ['map', (line) => line.total],
      ],
      (data) => {
        let sum = 0;
        for (const order of data) if (order.isPaid) sum += order.price * order.count;
        return sum;
      },
    ),
  },
  strings: {
    items: 200_000,
    data: () => upTo(200_000).map((n) => ` ${n % 5 ? 'user' : '#note'}-${n} `),
    bars: [AHEAD],
    contenders: summed(
      [
        ['map', (text) => text.trim()],
        ['filter', (text) => !text.startsWith('#')],
        ['map', (text) => text.length],
      ],
      (data) => {
        let sum = 0;
        for (const line of data) {
          const text = line.trim();
          if (!text.startsWith('#')) sum += text.length;
        }
        return sum;
      },
    ),
  },
  'a generator': {
    items: 200_000,
    data: () => 200_000,
    bars: [AHEAD],
    contenders: mapFilterReduce(generate),
  },
  flatMap: {
    items: 300_000,
    data: () => upTo(100_000),
    bars: [AHEAD, { against: 'Lazy.js', times: 1.3 }],
    contenders: {
      ...summed([['flatMap', twins]], (data) => data.reduce((sum, n) => sum + total(twins(n)), 0)),
      iterare: (data, { iterate }) =>
        iterate(data)
          .map(twins)
          .flatten()
          .reduce((sum, n) => sum + n, 0),
      'Lazy.js': (data, { Lazy }) =>
        Lazy(data)
          .map(twins)
          .flatten()
          .reduce((sum, n) => sum + n, 0),
      'iter-ops': (data, { pipeSync, map, spread, reduce }) =>
        pipeSync(
          data,
          map(twins),
          spread(),
          reduce((sum, n) => sum + n, 0),
        ).first,
    },
  },
  chunks: {
    items: MILLION,
    data: numbers,
    bars: [AHEAD],
    contenders: {
      [OURS]: (data, { lazy }) =>
        lazy(data)
          .chunks(16)
          .map(lengthOf)
          .reduce((sum, n) => sum + n, 0),
      'Lazy.js': (data, { Lazy }) =>
        Lazy(data)
          .chunk(16)
          .map(lengthOf)
          .reduce((sum, n) => sum + n, 0),
      'iter-ops': (data, { pipeSync, page, map }) => total(pipeSync(data, page(16), map(lengthOf))),
      IxJS: (data, { from, buffer, map }) => total(from(data).pipe(buffer(16), map(lengthOf))),
      [BY_HAND](data) {
        let sum = 0;
        let chunk = [];
        for (const n of data) {
          if (chunk.push(n) < 16) continue;
          sum += lengthOf(chunk);
          chunk = [];
        }
        return sum;
      },
    },
  },
  'for...of': {
    items: MILLION,
    data: numbers,
    bars: [AS_FAST],
    contenders: {
      [OURS]: (data, { lazy }) => total(lazy(data).map(triple).filter(isEven)),
      iterare: (data, { iterate }) => total(iterate(data).map(triple).filter(isEven)),
      'iter-ops': (data, { pipeSync, map, filter }) =>
        total(pipeSync(data, map(triple), filter(isEven))),
      IxJS: (data, { from, map, filter }) => total(from(data).pipe(map(triple), filter(isEven))),
      'iterator helpers': (data) => total(data.values().map(triple).filter(isEven)),
      [BY_HAND]: overArrays[BY_HAND],
    },
  },
  'compile: false': {
    items: MILLION,
    data: numbers,
    bars: [{ against: 'iterare', times: 1.3 }],
    prepare: ({ configure }) => configure?.({ compile: false }),
    contenders: overArrays,
  },
};
