/**
 * The most that each import may cost by itself, in kB, minified and gzipped. `*` is the whole entry
 * point. `node bench/sizes.js` prints the current sizes.
 */
export const BUDGETS = {
  'lazy-enumerator': {
    '*': 39.5,
    AsyncCursor: 33.5,
    AsyncLazy: 36.5,
    Cursor: 33.5,
    Lazy: 36,
    LazyError: 1.5,
    STOP: 1.5,
    compositeKey: 1.5,
    configure: 1.5,
    frames: 34.5,
    lazy: 33.5,
    paginate: 34.5,
    rateLimiter: 2,
    resumable: 37,
  },
  'lazy-enumerator/text': {
    '*': 60.5,
    byteCursor: 41,
    decode: 37,
    jsonLines: 39.5,
    lines: 38,
    matchAll: 57,
    replaceAll: 57.5,
    tokenizer: 58,
  },
  'lazy-enumerator/http': {
    '*': 40,
    fetchPages: 40,
  },
  // About 90 kB of each is the encoding tables, which are run only for a legacy encoding.
  'lazy-enumerator/node': {
    '*': 165,
    allocate: 95,
    appendLines: 136,
    followLines: 135,
    readBlocks: 128,
    readBlocksSync: 128,
    readLines: 134.5,
    readLinesSync: 134.5,
    readText: 131,
    readTextSync: 131,
    replaceInFile: 156,
    rewriteLines: 137.5,
    writeAt: 95.5,
    writeAtomic: 133,
    writeLines: 133,
  },
};

/** The same, as rows of `{ path, name, budget }`. */
export const IMPORTS = Object.entries(BUDGETS).flatMap(([path, budgets]) =>
  Object.entries(budgets).map(([name, budget]) => ({ path, name, budget })),
);
