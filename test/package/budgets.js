/**
 * The most that each import may cost by itself, in kB, minified and gzipped. `*` is the whole entry
 * point. `node bench/sizes.js` prints the current sizes.
 */
export const BUDGETS = {
  'lazy-enumerator': {
    '*': 30,
    AsyncCursor: 25.5,
    AsyncLazy: 28.5,
    Cursor: 25.5,
    Lazy: 28,
    LazyError: 1.5,
    STOP: 1.5,
    compositeKey: 1.5,
    configure: 1.5,
    lazy: 25.5,
    paginate: 26.5,
    rateLimiter: 2,
  },
  'lazy-enumerator/text': {
    '*': 53,
    decode: 29.5,
    lines: 30,
    matchAll: 49.5,
    replaceAll: 50,
    tokenizer: 50.5,
  },
  'lazy-enumerator/http': {
    '*': 32,
    fetchPages: 32,
  },
  // About 90 kB of each is the encoding tables, which are run only for a legacy encoding.
  'lazy-enumerator/node': {
    '*': 157,
    allocate: 94.5,
    appendLines: 128,
    followLines: 127.5,
    readBlocks: 120.5,
    readBlocksSync: 120.5,
    readLines: 127,
    readLinesSync: 127,
    readText: 123.5,
    readTextSync: 123.5,
    replaceInFile: 148.5,
    rewriteLines: 130,
    writeAt: 95.5,
    writeAtomic: 125,
    writeLines: 125,
  },
};

/** The same, as rows of `{ path, name, budget }`. */
export const IMPORTS = Object.entries(BUDGETS).flatMap(([path, budgets]) =>
  Object.entries(budgets).map(([name, budget]) => ({ path, name, budget })),
);
