// Short chains, as most in an application are. A case runs its chains over many small arrays.
import { BY_HAND, OURS } from '../libraries.js';

const ITEMS = 30_000;
const upTo = (count) => Array.from({ length: count }, (_, n) => n);

/** Orders, numbers and words, in arrays of `size`. */
const batchesOf = (size) =>
  upTo(Math.ceil(ITEMS / size / 3)).map((batch) => {
    const numbers = upTo(size).map((n) => n + batch);
    return {
      orders: numbers.map((id) => ({ id, isPaid: id % 3 > 0, price: id % 90 })),
      numbers,
      words: numbers.map((n) => `${n % 5 ? 'user' : '#note'}-${n}`),
    };
  });

/** Sums what `run` gives for each batch. */
const overBatches = (run) => (batches, library) => {
  let total = 0;
  for (const batch of batches) total += run(batch, library);
  return total;
};

/** Three chains, with 2 to 4 stages and a terminal each. Only one library runs in a process. */
const threeChains = (wrap, toArray, first) =>
  overBatches(({ orders, numbers, words }, library) => {
    const prices = wrap(orders, library)
      .filter((order) => order.isPaid)
      .map((order) => order.price);
    const sum = wrap(numbers, library)
      .map((n) => n * 3)
      .filter((n) => n % 2 === 0)
      .reduce((total, n) => total + n, 0);
    // The match is the last item, so that array methods do no more work than the others.
    const lengths = wrap(words, library)
      .map((word) => word.length)
      .map((length) => length + 1)
      .filter(countdown(words.length));
    return toArray(prices).length + sum + first(lengths);
  });

const countdown = (count) => () => --count === 0;
const callToArray = (chain) => chain.toArray();
const callFirst = (chain) => chain.first();

const arraysOf = (size, bars) => ({
  items: 3 * size * Math.ceil(ITEMS / size / 3),
  data: () => batchesOf(size),
  bars,
  contenders: {
    [OURS]: threeChains((items, { lazy }) => lazy(items), callToArray, callFirst),
    iterare: threeChains(
      (items, { iterate }) => iterate(items),
      callToArray,
      (chain) => chain.next().value,
    ),
    'Lazy.js': threeChains((items, { Lazy }) => Lazy(items), callToArray, callFirst),
    'iterator helpers': threeChains(
      (items) => items.values(),
      callToArray,
      (chain) => chain.next().value,
    ),
    'array methods': threeChains(
      (items) => items,
      (items) => items,
      (items) => items[0],
    ),
  },
});

const TINY = [{ against: 'iterare', times: 1.3 }];

const OF_FIVE = {
  items: ITEMS / 3,
  data: () => batchesOf(5),
  bars: [{ against: 'iterare', times: 1 }],
};

export default {
  'arrays of 10': arraysOf(10, TINY),
  'arrays of 100': arraysOf(100, [{ against: 'Lazy.js', times: 1.5 }]),
  'arrays of 1,000': arraysOf(1000, [{ against: 'array methods', times: 1.5 }]),
  'zip of short arrays': {
    ...OF_FIVE,
    contenders: {
      [OURS]: overBatches(
        ({ numbers, words }, { lazy }) => lazy(numbers).zip(words).toArray().length,
      ),
      iterare: overBatches(({ numbers, words }, { zip }) => zip(numbers, words).toArray().length),
      'Lazy.js': overBatches(
        ({ numbers, words }, { Lazy }) => Lazy(numbers).zip(words).toArray().length,
      ),
      [BY_HAND]: overBatches(
        ({ numbers, words }) => numbers.map((n, index) => [n, words[index]]).length,
      ),
    },
  },
};
