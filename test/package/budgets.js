/**
 * The most that each import may cost by itself, in kB, minified and gzipped. `*` is the whole entry
 * point. `node bench/sizes.js` prints the current sizes.
 */
export const BUDGETS = {
  'lazy-enumerator': {
    '*': 39,
    AsyncCursor: 33,
    AsyncLazy: 36,
    Cursor: 33,
    Lazy: 35.5,
    LazyError: 1.5,
    STOP: 1.5,
    compositeKey: 1.5,
    configure: 1.5,
    frames: 34,
    lazy: 33,
    paginate: 34,
    rateLimiter: 2,
  },
  'lazy-enumerator/text': {
    '*': 60,
    decode: 36.5,
    lines: 37.5,
    matchAll: 56.5,
    replaceAll: 57,
    tokenizer: 58,
  },
  'lazy-enumerator/http': {
    '*': 39.5,
    fetchPages: 39.5,
  },
  // About 90 kB of each is the encoding tables, which are run only for a legacy encoding.
  'lazy-enumerator/node': {
    '*': 164.5,
    allocate: 95,
    appendLines: 135.5,
    followLines: 134.5,
    readBlocks: 127.5,
    readBlocksSync: 127.5,
    readLines: 134,
    readLinesSync: 134,
    readText: 130.5,
    readTextSync: 130.5,
    replaceInFile: 155.5,
    rewriteLines: 137,
    writeAt: 95.5,
    writeAtomic: 132.5,
    writeLines: 132.5,
  },
};

/** The same, as rows of `{ path, name, budget }`. */
export const IMPORTS = Object.entries(BUDGETS).flatMap(([path, budgets]) =>
  Object.entries(budgets).map(([name, budget]) => ({ path, name, budget })),
);
