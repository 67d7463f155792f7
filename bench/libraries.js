// How each contender is loaded, and how it runs the pipelines that make a process busy.

export const OURS = 'lazy-enumerator';
export const BY_HAND = 'by hand';
export const USUAL_LOOP = 'the usual loop';
export const CAREFUL_LOOP = 'the careful loop';

/** Runs a chain to its ending. `rare` has the library's way to each of the rarer ones. */
function finish(chain, ending, job, rare = {}) {
  const { reduce } = job;
  if (ending === 'reduce' || ending === 'bound') return chain.reduce(reduce, 0);
  if (ending !== 'toArray' && ending !== 'loop') return rare[ending]?.(chain, job);
  if (ending === 'toArray') return chain.toArray();
  for (const item of chain) reduce(0, item);
}

async function loopAsync(chain, { reduce }) {
  for await (const item of chain) reduce(0, item);
}

async function* asynchronously(items) {
  yield* items.slice(0, 1500);
}

const staged = (chain, { before, same, map, filter }) =>
  (before ? chain[before](same) : chain).map(map).filter(filter);

const fluent = (wrap, rare) => (library, job, ending) =>
  finish(staged(wrap(library, job.source()), job), ending, job, rare);

const flattening = (chain, { expand, reduce }) => chain.map(expand).flatten().reduce(reduce, 0);
const flatMapping = (chain, { expand, reduce }) => chain.flatMap(expand).reduce(reduce, 0);

/** For a library of functions, which has only the three common endings. */
const common = (run) => (library, job, ending) =>
  ['reduce', 'toArray', 'loop', 'bound'].includes(ending) && run(library, job, ending);

const ours = {
  load: async () => ({
    ...(await import('lazy-enumerator')),
    ...(await import('lazy-enumerator/text')),
    ...(await import('lazy-enumerator/node')),
  }),
  sync: fluent(({ lazy }, source) => lazy(source), {
    flatMap: flatMapping,
    chunks: (chain, { reduce }) => chain.chunks(4).reduce(reduce, 0),
    groupBy: (chain, { key }) => chain.groupBy(key),
    tally: (chain, { key }) => chain.tally(key),
    max: (chain, { key }) => chain.max(key),
    summary: (chain, { id, key, number }) =>
      chain
        .map((item) => ({ [`field${id}`]: key(item), item }))
        .lookup([{ id }], { key: `field${id}`, otherKey: 'id', as: `match${id}`, missing: 'keep' })
        .summarizeBy(`field${id}`, (group) => ({
          count: group.where({ [`field${id}`]: 'none' }).count(),
          sum: group.sum(number),
          most: group.maxOf(id % 2 ? number : String),
        }))
        .toArray(),
    join: (chain, { id, key }) => chain.innerJoin([id], key).count(),
    totals: (chain, { key, reduce }) => chain.reduceBy(key, reduce, 0),
    cursor(chain, { same }) {
      const cursor = chain.consuming();
      while (!cursor.isEmpty()) if (!cursor.nextIf(same)) cursor.read(cursor.peek());
    },
  }),
  async: common(({ lazy }, job, ending) => {
    const chain = lazy(asynchronously(job.items)).map(job.map).filter(job.filter);
    return ending === 'loop' ? loopAsync(chain, job) : finish(chain, ending, job);
  }),
};

export const libraries = {
  [OURS]: ours,
  // Two rows set one way of using this library against another.
  'a function': ours,
  'a string key': ours,
  [BY_HAND]: {},
  [USUAL_LOOP]: {},
  [CAREFUL_LOOP]: {},
  // It generates code for each query, so other queries do not slow it.
  arquero: { load: () => import('arquero') },
  iterare: {
    load: () => import('iterare'),
    sync: fluent(({ iterate }, source) => iterate(source), { flatMap: flattening }),
  },
  'Lazy.js': {
    load: async () => ({ Lazy: (await import('lazy.js')).default }),
    // It predates iterables, so where the others get a `Set` or a generator, it gets its own kinds.
    sync({ Lazy }, job, ending) {
      const { id, items } = job;
      const sources = [
        () => Lazy(items),
        () => Lazy({ ...items }).values(),
        () => Lazy.generate((index) => items[index], items.length),
      ];
      const chain = staged(sources[id % sources.length](), job);
      if (ending === 'loop') return chain.each(job.filter);
      return finish(chain, ending, job, {
        flatMap: flattening,
        chunks: () => chain.chunk(4).reduce(job.reduce, 0),
        max: () => chain.max(job.key),
      });
    },
  },
  'es-toolkit': {
    load: () => import('es-toolkit'),
    sync({ groupBy, countBy, maxBy, sumBy }, job, ending) {
      const summary = (items, key) =>
        Object.values(groupBy(items, key)).map((group) => [
          sumBy(group, job.number),
          maxBy(group, job.number),
        ]);
      const run = { groupBy, tally: countBy, summary, totals: summary }[ending];
      return run?.(staged(job.items, job), job.key);
    },
  },
  'iter-ops': {
    load: () => import('iter-ops'),
    sync({ pipeSync, map, filter, reduce, spread, page }, job, ending) {
      const total = reduce(job.reduce, 0);
      const last = {
        reduce: [total],
        flatMap: [map(job.expand), spread(), total],
        chunks: [page(4), total],
      }[ending];
      return [...pipeSync(job.source(), map(job.map), filter(job.filter), ...(last ?? []))];
    },
    async: common(({ pipeAsync, map, filter }, job) =>
      loopAsync(pipeAsync(asynchronously(job.items), map(job.map), filter(job.filter)), job),
    ),
  },
  IxJS: {
    load: async () => ({
      ...(await import('ix/iterable')),
      ...(await import('ix/iterable/operators')),
      async: {
        ...(await import('ix/asynciterable')),
        ...(await import('ix/asynciterable/operators')),
      },
    }),
    sync({ from, map, filter, reduce, toArray, innerJoin, groupBy }, job, ending) {
      const chain = from(job.source()).pipe(map(job.map), filter(job.filter));
      if (ending === 'join')
        return toArray(chain.pipe(innerJoin([job.id], job.key, job.key, job.same)));
      if (ending === 'totals') return toArray(chain.pipe(groupBy(job.key)));
      return ending === 'reduce'
        ? reduce(chain, { callback: job.reduce, seed: 0 })
        : toArray(chain);
    },
    async: common(({ async: { from, map, filter } }, job) =>
      loopAsync(from(asynchronously(job.items)).pipe(map(job.map), filter(job.filter)), job),
    ),
  },
  'iter-tools': {
    load: () => import('iter-tools-es'),
    sync({ map, filter, reduce, toArray, peekerate }, job, ending) {
      const chain = filter(job.filter, map(job.map, job.source()));
      if (ending === 'reduce') return reduce(0, job.reduce, chain);
      if (ending !== 'cursor') return toArray(chain);
      for (const cursor = peekerate(chain); !cursor.done; cursor.advance()) job.same(cursor.value);
    },
  },
  'p-map': {
    load: () => import('p-map'),
    async: common(({ pMapIterable }, job) =>
      loopAsync(pMapIterable(asynchronously(job.items), job.map, { concurrency: 4 }), job),
    ),
  },
  'streaming-iterables': {
    load: () => import('streaming-iterables'),
    async: common(({ map, filter, reduce }, job) =>
      reduce(job.reduce, 0, filter(job.filter, map(job.map, asynchronously(job.items)))),
    ),
  },
  'array methods': {
    sync: common((_, job) => staged(job.items, job).reduce(job.reduce, 0)),
  },
  'iterator helpers': {
    isAvailable: typeof Iterator !== 'undefined',
    sync: fluent((_, source) => Iterator.from(source), { flatMap: flatMapping }),
  },
  'it-length-prefixed': { load: () => import('it-length-prefixed') },
  'tar-stream': { load: async () => ({ tar: (await import('tar-stream')).default }) },
  busboy: { load: async () => ({ busboy: (await import('busboy')).default }) },
  'yield*': {},
  readline: { load: () => import('node:readline') },
  split2: { load: async () => ({ split2: (await import('split2')).default }) },
  moo: { load: async () => ({ moo: (await import('moo')).default }) },
  '@streamparser/json': { load: () => import('@streamparser/json') },
  sed: {},
  'write streams': {},
  'native regex': {},
};
