// Two dozen other pipelines, run first so that a library's call sites are as mixed as in an application.

/** Pipelines whose callbacks all have their own source text, as they would in real code. */
export function* otherPipelines() {
  const numbers = Array.from({ length: 3000 }, (_, n) => n);
  const kinds = [
    [numbers, (n) => `x * ${n}`, (n) => `x % ${n} > 0`],
    [numbers.map((x) => x / 7), (n) => `x + 0.${n}`, (n) => `x > ${n}`],
    [numbers.map(String), (n) => `x + '${n}'`, (n) => `x.length > ${n % 3}`],
    [numbers.map((id) => ({ id })), (n) => `({ key${n}: x.id })`, (n) => `x.key${n} % 3 > 0`],
  ];
  for (let n = 2; n < 26; n++) {
    const [all, mapped, test] = kinds[n % kinds.length];
    const items = n % 5 < 2 ? all.slice(0, n) : all;
    const sources = [
      () => items,
      () => new Set(items),
      function* () {
        yield* items;
      },
    ];
    yield {
      id: n,
      items,
      source: sources[n % sources.length],
      // Some pipelines have a stage ahead of the map, since libraries specialize on the first.
      before: [undefined, 'filter', 'map'][Math.floor(n / 4) % 3],
      same: (0, eval)(`(x${n}) => x${n}`),
      map: (0, eval)(`(x) => ${mapped(n)}`),
      filter: (0, eval)(`(x) => ${test(n)}`),
      reduce: (0, eval)(`(total, x) => total + (x ? ${n} : 0)`),
      key: (0, eval)(`(x) => (x ? ${n} : 'none')`),
      number: (0, eval)(`(x) => (x ? ${n} : 0.5)`),
      expand: (0, eval)(`(x) => [x, ${n}]`),
    };
  }
}

const RARE_ENDINGS = [
  'flatMap',
  'chunks',
  'groupBy',
  'tally',
  'max',
  'summary',
  'join',
  'totals',
  'cursor',
  'bound',
];

/** The same pipeline with bound callbacks, which all have the same source text. */
const bound = (pipeline) => ({
  ...pipeline,
  ...Object.fromEntries(
    ['map', 'filter', 'reduce'].map((name) => {
      // A method has a name, as those that programs bind do.
      const value = `${name}${pipeline.id}`;
      return [name, Object.defineProperty(pipeline[name], 'name', { value }).bind(null)];
    }),
  ),
});

/** `run(pipeline, ending)` runs one with the library, to one of the endings that it has. */
export async function makeBusy(run) {
  for (const pipeline of otherPipelines()) {
    for (let round = 0; round < 12_000 / pipeline.items.length; round++) {
      for (const ending of ['reduce', 'toArray', 'loop']) await run(pipeline, ending);
    }
    // The other methods that are measured get their share too, or the JIT would favour a library
    // that has separate code for each.
    const boundPipeline = bound(pipeline);
    for (let round = 0; round < 6000 / pipeline.items.length; round++) {
      for (const ending of RARE_ENDINGS)
        await run(ending === 'bound' ? boundPipeline : pipeline, ending);
    }
  }
}
