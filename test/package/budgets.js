/**
 * The most that each import may cost by itself, in kB, minified and gzipped. `*` is the whole entry
 * point. `node bench/sizes.js` prints the current sizes.
 */
export const BUDGETS = {
  'lazy-enumerator': {
    '*': 37,
    AsyncCursor: 32.5,
    AsyncLazy: 35,
    Cursor: 32.5,
    Lazy: 34.5,
    LazyError: 1.5,
    STOP: 1.5,
    compositeKey: 1.5,
    configure: 1.5,
    lazy: 32.5,
    paginate: 33.5,
    rateLimiter: 2,
  },
  'lazy-enumerator/text': {
    '*': 59.5,
    decode: 36,
    lines: 37,
    matchAll: 56,
    replaceAll: 56.5,
    tokenizer: 57.5,
  },
  'lazy-enumerator/http': {
    '*': 39,
    fetchPages: 39,
  },
  // About 90 kB of each is the encoding tables, which are run only for a legacy encoding.
  'lazy-enumerator/node': {
    '*': 164,
    allocate: 95,
    appendLines: 135,
    followLines: 134,
    readBlocks: 127,
    readBlocksSync: 127,
    readLines: 133.5,
    readLinesSync: 133.5,
    readText: 130,
    readTextSync: 130,
    replaceInFile: 155,
    rewriteLines: 136.5,
    writeAt: 95.5,
    writeAtomic: 132,
    writeLines: 132,
  },
};

/** The same, as rows of `{ path, name, budget }`. */
export const IMPORTS = Object.entries(BUDGETS).flatMap(([path, budgets]) =>
  Object.entries(budgets).map(([name, budget]) => ({ path, name, budget })),
);
