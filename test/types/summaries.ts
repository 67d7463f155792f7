import { type AsyncLazy, type Cursor, type Group, type Lazy, lazy } from 'lazy-enumerator';
import { typeOf } from './exact.js';

interface Order {
  readonly id: number;
  region: string;
  day: Date;
  cents: number;
  discount: number | null;
  coupon?: string;
}
declare const orders: Lazy<Order>;
declare const feed: AsyncLazy<Order>;
declare const cursor: Cursor<Order>;
const counted = <T>(group: Group<T>) => ({ n: group.count() });

// Keys
typeOf(orders.summarizeBy('region', counted)).is<Lazy<{ region: string; n: number }>>();
typeOf(cursor.summarizeBy(['id', 'day', 'coupon'], counted)).is<
  Lazy<{ id: number; day: Date; coupon: string | undefined; n: number }>
>();
typeOf(
  orders.summarizeBy(
    (order, index) => ({ year: order.day.getFullYear(), odd: index % 2 > 0 }),
    counted,
  ),
).is<Lazy<{ year: number; odd: boolean; n: number }>>();
typeOf(
  feed.summarizeBy(
    async ({ region }) => ({ region }),
    (group) => ({ cents: group.sum((order) => order.cents) }),
  ),
).is<AsyncLazy<{ region: string; cents: number }>>();
declare const column: 'id' | 'region';
typeOf(orders.summarizeBy(column, counted)).is<
  Lazy<{ id: number; n: number } | { region: string; n: number }>
>();
// @ts-expect-error There is no such field.
orders.summarizeBy('regoin', counted);
// @ts-expect-error Nor in a list.
orders.summarizeBy(['region', 'month'], counted);
// @ts-expect-error A key function names its fields.
orders.summarizeBy((order) => order.region, counted);
// @ts-expect-error So it gives no array,
orders.summarizeBy((order) => [order.region], counted);
// @ts-expect-error and no date.
orders.summarizeBy((order) => order.day, counted);
// @ts-expect-error A sync chain cannot await it.
orders.summarizeBy(async ({ region }) => ({ region }), counted);

// Figures have `undefined` only where they can lack a value.
const everything = (group: Group<Order>) => ({
  sum: group.sum((order) => order.discount),
  mean: group.average((order) => order.cents),
  meanOrNone: group.average((order) => order.discount),
  least: group.minOf((order) => order.day),
  mostOrNone: group.maxOf((order) => order.discount),
  first: group.firstOf((order) => order.discount),
  last: group.lastOf((order) => order.region),
  kinds: group.countDistinct((order) => [order.region, order.day]),
  median: group.quantile(0.5, (order) => order.cents),
  tails: group.quantile([0.1, 0.9], (order) => order.cents),
  top: group.largest(3, (order) => order.cents),
  bottom: group.smallest(3),
  all: group.toArray(),
  ids: group.toArray((order) => order.id),
  text: group.reduce((text, order) => text + order.region, ''),
  set: group.reduce(
    (set, order) => set.add(order.id),
    () => new Set<number>(),
  ),
  paid: group.where({ discount: null }).maxOf((order) => order.cents),
  large: group.where((order) => order.cents > 9).count(),
});
type Common = {
  sum: number;
  meanOrNone: number | undefined;
  mostOrNone: number | undefined;
  kinds: number;
  top: Order[];
  bottom: Order[];
  all: Order[];
  ids: number[];
  text: string;
  set: Set<number>;
  paid: number | undefined;
  large: number;
};
type With<Fields> = { [Name in keyof (Common & Fields)]: (Common & Fields)[Name] };
typeOf(orders.summarizeBy('id', everything)).is<
  Lazy<
    With<{
      id: number;
      mean: number;
      least: Date;
      first: number | null;
      last: string;
      median: number;
      tails: [number, number];
    }>
  >
>();
typeOf(feed.summarize(everything)).is<
  Promise<
    With<{
      mean: number | undefined;
      least: Date | undefined;
      first: number | null | undefined;
      last: string | undefined;
      median: number | undefined;
      tails: [number | undefined, number | undefined];
    }>
  >
>();
// @ts-expect-error A figure has no value yet.
orders.summarize((group) => ({ half: group.count() / 2 }));
// @ts-expect-error A field must be a figure.
orders.summarize((group) => ({ n: group.count(), label: 'all' }));
// @ts-expect-error The figures go in an object.
orders.summarize((group) => group.count());
// @ts-expect-error They are not awaited.
feed.summarize(async (group) => ({ n: group.count() }));
// @ts-expect-error Nor are their callbacks.
feed.summarize((group) => ({ cents: group.sum(async (order) => order.cents) }));
// @ts-expect-error Use `where`.
orders.summarize((group) => ({ n: group.count({ region: 'EU' }) }));
// @ts-expect-error Every group would share this array.
orders.summarize((group) => ({ ids: group.reduce((ids) => ids, [] as number[]) }));

// Unions
type Event = { kind: 'sale'; shop: string; cents: number } | { kind: 'visit'; shop: string };
declare const events: Lazy<Event>;
const isSale = (event: Event): event is Event & { kind: 'sale' } => event.kind === 'sale';
typeOf(
  events.summarizeBy(['kind', 'shop'], (group) => ({
    cents: group.where({ kind: 'sale' }).sum((sale) => sale.cents),
    most: group
      .where(isSale)
      .where({ shop: /^A/ })
      .maxOf((sale) => sale.cents),
  })),
).is<Lazy<{ kind: 'sale' | 'visit'; shop: string; cents: number; most: number | undefined }>>();
// @ts-expect-error Only some events have this field.
events.summarizeBy('cents', counted);

// Generic helpers
const latency = <T extends { ms: number }>(group: Group<T>) => ({
  slowest: group.maxOf((call) => call.ms),
  p99: group.quantile(0.99, (call) => call.ms),
});
const calls = lazy([{ path: '/', ms: 1 }]);
typeOf(calls.summarizeBy('path', (group) => ({ ...latency(group), n: group.count() }))).is<
  Lazy<{ path: string; slowest: number; p99: number; n: number }>
>();
typeOf(calls.summarize((group) => ({ ...latency(group) }))).is<{
  slowest: number | undefined;
  p99: number | undefined;
}>();
const byRegion = <T extends { region: string }>(rows: Lazy<T>) =>
  rows.summarizeBy('region', counted).filter((row) => row.n > row.region.length);
typeOf(byRegion(orders)).is<Lazy<{ region: string; n: number }>>();
const countBy = <T, Name extends keyof T & string>(rows: Lazy<T>, name: Name) =>
  rows.summarizeBy(name, counted);
typeOf(countBy(orders, 'day')).is<Lazy<{ day: Date; n: number }>>();

// A summary of a summary
typeOf(
  orders
    .summarizeBy(['region', 'day'], counted)
    .summarizeBy('region', (group) => ({ best: group.maxOf((row) => row.n) })),
).is<Lazy<{ region: string; best: number }>>();

// A figure cannot take the name of a key's field.
{
  const sales = lazy([{ shop: 'A', cents: 2 }]);
  // @ts-expect-error: the key has this name
  sales.summarizeBy('cents', (group) => ({ cents: group.count() }));
  // @ts-expect-error: the key has this name
  sales.summarizeBy(['shop', 'cents'], (group) => ({ cents: group.count() }));
  sales.summarizeBy(
    (sale) => ({ n: sale.shop }),
    // @ts-expect-error: the key has this name
    (group) => ({ n: group.count() }),
  );
  sales.summarizeBy(
    (sale): Record<string, string> => ({ shop: sale.shop }),
    (group) => ({ n: group.count() }),
  );
}
