import { BY_HAND, OURS } from '../libraries.js';

const COUNT = 50_000;
const PAGE = Array.from({ length: 100 }, (_, n) => n);

async function* numbers(count) {
  for (let n = 0; n < count; n++) yield n % 1000;
}

async function* pages(count) {
  for (let n = 0; n < count / PAGE.length; n++) yield { items: PAGE };
}

async function total(items) {
  let sum = 0;
  for await (const n of items) sum += n;
  return sum;
}

async function* itemsOf(count) {
  for await (const page of pages(count)) yield* page.items;
}

async function* tripled(source) {
  for await (const n of source) yield n * 3;
}

const EIGHT = { concurrency: 8 };
const triple = (n) => n * 3;
const isEven = (n) => n % 2 === 0;
const add = (sum, n) => sum + n;
const heeding = async (n, _, signal) => (signal.aborted ? 0 : n * 3);
const items = (page) => page.items;
const common = { items: COUNT, data: () => COUNT, busy: 'async' };

const pagesByHand = async (count) => {
  let sum = 0;
  for await (const page of pages(count)) for (const n of page.items) sum += n;
  return sum;
};

export default {
  'an async generator': {
    ...common,
    bars: [
      { against: 'every peer', times: 2.5 },
      { against: BY_HAND, times: 1 / 1.3 },
    ],
    contenders: {
      [OURS]: (count, { lazy }) => lazy(numbers(count)).map(triple).filter(isEven).reduce(add, 0),
      'iter-ops': (count, { pipeAsync, map, filter, reduce }) =>
        pipeAsync(numbers(count), map(triple), filter(isEven), reduce(add, 0)).first,
      IxJS: (count, { async: { from, map, filter, reduce } }) =>
        reduce(from(numbers(count)).pipe(map(triple), filter(isEven)), { callback: add, seed: 0 }),
      'streaming-iterables': (count, { map, filter, reduce }) =>
        reduce(add, 0, filter(isEven, map(triple, numbers(count)))),
      async [BY_HAND](count) {
        let sum = 0;
        for await (const n of numbers(count)) if (isEven(n * 3)) sum += n * 3;
        return sum;
      },
    },
  },
  'a stage under for await': {
    ...common,
    bars: [],
    contenders: {
      [OURS]: (count, { lazy }) => total(lazy(numbers(count)).map(triple)),
      'iter-ops': (count, { pipeAsync, map }) => total(pipeAsync(numbers(count), map(triple))),
      'streaming-iterables': (count, { map }) => total(map(triple, numbers(count))),
      [BY_HAND]: (count) => total(tripled(numbers(count))),
    },
  },
  'mapConcurrent, from an array': {
    ...common,
    data: () => Array.from({ length: COUNT }, (_, n) => n),
    bars: [],
    contenders: {
      [OURS]: (list, { AsyncLazy }) =>
        AsyncLazy.from(list)
          .mapConcurrent(async (n) => n * 3, EIGHT)
          .toArray(),
      'p-map': (list, { default: pMap }) => pMap(list, async (n) => n * 3, EIGHT),
    },
  },
  'mapConcurrent, from a generator': {
    ...common,
    bars: [],
    contenders: {
      [OURS]: (count, { lazy }) =>
        total(lazy(numbers(count)).mapConcurrent(async (n) => n * 3, EIGHT)),
      'p-map': (count, { pMapIterable }) =>
        total(pMapIterable(numbers(count), async (n) => n * 3, EIGHT)),
    },
  },
  'mapConcurrent, with a signal for each call': {
    ...common,
    bars: [],
    contenders: {
      [OURS]: (count, { lazy }) => total(lazy(numbers(count)).mapConcurrent(heeding, EIGHT)),
      'p-map'(count, { pMapIterable }) {
        const work = (n, index) => heeding(n, index, new AbortController().signal);
        return total(pMapIterable(numbers(count), work, EIGHT));
      },
    },
  },
  'pages, flatMap': {
    ...common,
    bars: [{ against: 'yield*', times: 5 }],
    contenders: {
      [OURS]: (count, { lazy }) => lazy(pages(count)).flatMap(items).reduce(add, 0),
      'yield*': (count) => total(itemsOf(count)),
      'iter-ops': (count, { pipeAsync, map, spread, reduce }) =>
        pipeAsync(pages(count), map(items), spread(), reduce(add, 0)).first,
      IxJS: (count, { async: { from, concatMap, reduce } }) =>
        reduce(from(pages(count)).pipe(concatMap(items)), { callback: add, seed: 0 }),
      'streaming-iterables': (count, { flatMap, reduce }) =>
        reduce(add, 0, flatMap(items, pages(count))),
      [BY_HAND]: pagesByHand,
    },
  },
  'pages, for await': {
    ...common,
    bars: [],
    contenders: {
      [OURS]: (count, { lazy }) => total(lazy(pages(count)).flatMap(items)),
      'yield*': (count) => total(itemsOf(count)),
    },
  },
};
