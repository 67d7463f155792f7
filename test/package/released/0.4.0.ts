// Uses every export, method and option that 0.4.0 added. Do not edit it: if it fails, the change is
// a break.
import { deepStrictEqual as same, ok, rejects } from 'node:assert';
import * as core from 'lazy-enumerator';

type Sale = { shop: string; cents: number; tip: number | null; day: Date };
type Counts = { n: core.Figure<number> };

export type Types = [
  core.ByteSource,
  core.Figure<number>,
  core.Figure<number, number | undefined>,
  core.Figures<Counts>,
  core.FramesOptions,
  core.Group<Sale>,
  core.Group<Sale, undefined>,
  core.GroupKey<Sale, 'async'>,
  core.LookedUp<Sale, { shop: string }[], 'shop', 'owner', 'keep', 'sync'>,
  core.LookupKey<Sale>,
  core.LookupOptions<'shop', undefined, 'owner', 'drop'>,
  core.SummaryRow<Sale, 'shop', Counts, 'sync'>,
  core.Totals<Counts>,
];

const { AsyncLazy, frames, Lazy, lazy, LazyError } = core;

/** Checks the items of a chain, and that their type still fits. */
async function gives<T>(chain: core.Lazy<T> | core.AsyncLazy<T>, ...items: NoInfer<T>[]) {
  same(await chain.toArray(), items);
}

async function is<T>(value: T | Promise<T>, expected: NoInfer<T>) {
  same(await value, expected);
}

const fails = (act: () => unknown, code: core.LazyErrorCode, details: core.LazyErrorDetails = {}) =>
  rejects(async () => act(), { code, ...details });

const [monday, tuesday] = [new Date(0), new Date(86_400_000)];
const a1: Sale = { shop: 'a', cents: 1, tip: null, day: monday };
const a3: Sale = { shop: 'a', cents: 3, tip: 2, day: new Date(0) };
const b5: Sale = { shop: 'b', cents: 5, tip: null, day: tuesday };
const centsOf = (sale: Sale) => sale.cents;
const shopOf = (sale: Sale) => sale.shop;
const counts = (group: core.Group<Sale>) => ({ n: group.count() });
const backwards = { compare: (a: number, b: number) => b - a };
const byValue = { compare: (a: string, b: string) => Number(a) - Number(b) };

// The two kinds of chain have the same members, so the async ones run under the sync types.
for (const Chain of [Lazy, AsyncLazy as unknown as typeof Lazy]) {
  const sales = Chain.of(a1, a3, b5);
  await gives(sales.summarizeBy('shop', counts), { shop: 'a', n: 2 }, { shop: 'b', n: 1 });
  await gives(
    sales.summarizeBy(['shop', 'day'], counts),
    { shop: 'a', day: monday, n: 2 },
    { shop: 'b', day: tuesday, n: 1 },
  );
  await gives(
    sales.summarizeBy((sale) => ({ isOdd: sale.cents % 2 === 1 }), counts),
    { isOdd: true, n: 3 },
  );
  await is(
    sales.summarize((group) => ({
      sum: group.sum((sale) => sale.tip),
      mean: group.average(centsOf),
      least: group.minOf(centsOf),
      latest: group.maxOf((sale) => sale.day),
      first: group.firstOf((sale) => sale.tip),
      last: group.lastOf(shopOf),
      days: group.countDistinct((sale) => sale.day),
      median: group.quantile(0.5, centsOf),
      ends: group.quantile([0, 1], centsOf),
      smallest: group.smallest(1, centsOf, backwards),
      largest: group.largest(2, centsOf),
      all: group.toArray(),
      shops: group.toArray(shopOf),
      text: group.reduce((text, sale) => text + sale.shop, ''),
      list: group.reduce(
        (list, sale) => [...list, sale.cents],
        (): number[] => [],
      ),
      inA: group.where({ shop: 'a' }).count(),
      none: group.where((sale) => sale.cents > 9).maxOf(centsOf),
      passed: [centsOf].map(group.maxOf)[0]!,
    })),
    {
      sum: 2,
      mean: 3,
      least: 1,
      latest: tuesday,
      first: null,
      last: 'b',
      days: 2,
      median: 3,
      ends: [1, 5],
      smallest: [b5],
      largest: [b5, a3],
      all: [a1, a3, b5],
      shops: ['a', 'a', 'b'],
      text: 'aab',
      list: [1, 3, 5],
      inA: 2,
      none: undefined,
      passed: 5,
    },
  );

  const owner = { shop: 'a', name: 'a', day: monday };
  const owners = [owner];
  const [first, last] = [sales.take(1), sales.drop(2)];
  await gives(first.lookup(owners, { key: 'shop', as: 'owner' }), { ...a1, owner });
  await gives(first.lookup(owners, { key: ['shop', 'day'], as: 'owner' }), { ...a1, owner });
  await gives(first.lookup(owners, { key: shopOf, otherKey: 'name', as: 'shop' }), {
    ...a1,
    shop: owner,
  });
  await gives(first.lookup(new Map([['a', 7]]), { key: 'shop', as: 'n' }), { ...a1, n: 7 });
  await gives(last.lookup(owners, { key: 'shop', as: 'owner', missing: 'drop' }));
  await gives(last.lookup(owners, { key: 'shop', as: 'owner', missing: 'keep' }), {
    ...b5,
    owner: undefined,
  });
  await fails(
    () => last.lookup(owners, { key: 'shop', as: 'owner', missing: 'throw' }).drain(),
    'ERR_LAZY_NO_MATCH',
    { key: 'b' },
  );
  await fails(
    () => first.lookup([owner, owner], { key: 'shop', as: 'owner' }).drain(),
    'ERR_LAZY_DUPLICATE_KEY',
    { key: 'a' },
  );

  const prices = Chain.of('9.5', '100', '20');
  await is(prices.min(undefined, byValue), '9.5');
  await is(prices.max(String, byValue), '100');
  await is(prices.smallest(2, String, byValue), ['9.5', '20']);
  await is(
    prices.largest(1, (text) => [text], { compare: [byValue.compare] }),
    ['100'],
  );
  await is(prices.max(Number, 0), '100');
  await gives(
    sales.sortBy((sale) => [sale.shop, sale.cents], { compare: [undefined, backwards.compare] }),
    a3,
    a1,
    b5,
  );
  await gives(sales.sortBy(centsOf, backwards).drop(1).take(1), a3);
  await gives(Chain.mergeSorted([[3, 1], [2]], { compare: [backwards.compare] }), 3, 2, 1);
  await gives(Chain.of(Uint8Array.of(10), Uint8Array.of(9)).sort().map(String), '9', '10');
  await gives(
    first.innerJoin([a3], (sale) => [sale.shop, sale.day]),
    [a1, a3],
  );
}

const either = lazy([a1, b5]) as core.Lazy<Sale> | core.AsyncLazy<Sale>;
same(await either.max(centsOf, backwards), a1);
for (const method of ['min', 'max'] as const) ok(lazy([a1])[method](centsOf, backwards) === a1);

const signal = AbortSignal.abort();
await rejects(
  AsyncLazy.of(1).partitionBy(String, (branch) => branch.drain(), { signal }),
  { name: 'AbortError' },
);

const bytes = Uint8Array.of(1, 7, 2, 8, 9);
const prefixed: core.FramesOptions = { headerLength: 1, sizeOf: (view) => 1 + view.getUint8(0) };
await gives(frames(bytes, prefixed), Uint8Array.of(1, 7), Uint8Array.of(2, 8, 9));
await is(
  frames(new Blob([bytes]), { headerLength: 1, sizeOf: (_, all) => 1 + all[0]! }).count(),
  2,
);
await is(frames(new Response(bytes), { size: 1, maxLength: 1 }).count(), 5);
await fails(() => frames([bytes], { size: 2 }).drain(), 'ERR_LAZY_UNCLOSED', { offset: 4 });
await fails(() => frames(bytes, { ...prefixed, maxLength: 2 }).drain(), 'ERR_LAZY_TOO_LONG');
await fails(() => frames(bytes, { headerLength: 1, sizeOf: () => 0 }).drain(), 'ERR_LAZY_SYNTAX');

const error = new LazyError('ERR_LAZY_NO_MATCH', 'No match', { key: 1n, position: 2 });
same(JSON.parse(JSON.stringify(error)).position, 2);

console.log('ok');
