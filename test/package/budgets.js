/**
 * The most that each import may cost by itself, in kB, minified and gzipped. `*` is the whole entry
 * point. `node bench/sizes.js` prints the current sizes.
 */
export const BUDGETS = {
  'lazy-enumerator': {
    '*': 44.5,
    AsyncCursor: 37,
    AsyncLazy: 40,
    Cursor: 37,
    Lazy: 39.5,
    LazyError: 1.5,
    STOP: 1.5,
    compositeKey: 1.5,
    configure: 1.5,
    frames: 38,
    lazy: 37,
    paginate: 38,
    rateLimiter: 2,
    resumable: 38,
  },
  'lazy-enumerator/text': {
    '*': 69.5,
    byteCursor: 42,
    decode: 40.5,
    jsonLines: 42,
    lines: 41.5,
    matchAll: 60.5,
    replaceAll: 61,
    tokenizer: 63.5,
  },
  'lazy-enumerator/http': {
    '*': 43.5,
    fetchPages: 43.5,
  },
  // About 90 kB of each is the encoding tables, which are run only for a legacy encoding.
  'lazy-enumerator/node': {
    '*': 169.5,
    allocate: 95.5,
    appendLines: 139.5,
    followLines: 139,
    readBlocks: 131.5,
    readBlocksSync: 131.5,
    readLines: 138.5,
    readLinesSync: 138.5,
    readText: 134.5,
    readTextSync: 134.5,
    replaceInFile: 159.5,
    rewriteLines: 141.5,
    writeAt: 96.5,
    writeAtomic: 136.5,
    writeLines: 136.5,
  },
};

/** The same, as rows of `{ path, name, budget }`. */
export const IMPORTS = Object.entries(BUDGETS).flatMap(([path, budgets]) =>
  Object.entries(budgets).map(([name, budget]) => ({ path, name, budget })),
);
