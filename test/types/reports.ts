import {
  AsyncLazy,
  compositeKey,
  type Joined,
  Lazy,
  lazy,
  type SortOptions,
} from 'lazy-enumerator';
import { typeOf } from './exact.js';

type Order = { id: number; customer: string; day: Date; cents: number };
type Customer = { id: number; name: string };
type Folder = { name: string; folders?: Folder[] };
declare const orders: Lazy<Order>;
declare const feed: AsyncLazy<Order>;
declare const customers: Customer[];
declare const root: Folder;
const customer = (order: Order) => order.customer;

// Keys
typeOf(compositeKey('Ann', new Date())).is<readonly [string, Date]>();
const totals = orders.reduceBy(
  (o) => compositeKey(o.customer, o.day),
  (sum, o) => sum + o.cents,
  0,
);
typeOf(totals).is<Map<readonly [string, Date], number>>();
typeOf(totals.get(compositeKey('Ann', new Date()))).is<number | undefined>();

// Totals
typeOf(
  feed.reduceBy(
    async (o) => o.id,
    async (text, o) => text + o.customer,
    '',
  ),
).is<Promise<Map<number, string>>>();
typeOf(
  orders.reduceBy(
    customer,
    (ids, o) => ids.add(o.id),
    () => new Set<number>(),
  ),
).is<Map<string, Set<number>>>();
typeOf(
  orders.reduceBy(
    customer,
    (row, o) => ({ ...row, cents: row.cents + o.cents }),
    (name: string) => ({ name, cents: 0 }),
  ),
).is<Map<string, { name: string; cents: number }>>();
typeOf(
  feed.reduceBy(
    customer,
    (ids, o) => [...ids, o.id],
    async (): Promise<number[]> => [],
  ),
).is<Promise<Map<string, number[]>>>();
typeOf(orders.reduceBy(customer, (was, o) => was || o.cents > 9, false)).is<Map<string, boolean>>();
typeOf(orders.reduceBy(customer, (first: Order | undefined, o) => first ?? o, undefined)).is<
  Map<string, Order | undefined>
>();
declare const shared: number[];
// @ts-expect-error Every key would share this array.
orders.reduceBy(customer, (ids) => ids, shared);
typeOf(orders.average((order) => order.cents)).is<number | undefined>();
typeOf(AsyncLazy.of(1).average()).is<Promise<number | undefined>>();
// @ts-expect-error Orders are not numbers.
orders.average();

// Joins
typeOf(
  orders.innerJoin(
    customers,
    (o) => o.customer,
    (c) => c.name,
  ),
).is<Lazy<[Order, Customer]>>();
typeOf(orders.leftJoin(customers, (row) => row.id)).is<Lazy<[Order, Customer | undefined]>>();
typeOf(feed.innerJoin(AsyncLazy.from(customers), async (row) => row.id)).is<
  AsyncLazy<[Order, Customer]>
>();
// @ts-expect-error One key has to suit both sides.
orders.innerJoin(customers, (o) => o.customer);
// @ts-expect-error A sync chain cannot read an async source.
orders.innerJoin(feed, customer);
typeOf(Lazy.joinSorted(orders, customers, { key: (row) => row.id })).is<
  Lazy<Joined<Order, Customer>>
>();
typeOf(
  AsyncLazy.joinSorted(feed, customers, {
    key: (o) => o.customer,
    rightKey: (c) => c.name,
    compare: (a, b) => a.localeCompare(b),
  }),
).is<AsyncLazy<Joined<Order, Customer>>>();
for (const [old, now] of Lazy.joinSorted([1], ['1']))
  if (old === undefined) typeOf(now).is<string>();
// @ts-expect-error One key has to suit both sides.
Lazy.joinSorted(orders, customers, { key: customer });

// Trees
typeOf(Lazy.traverse(root, (folder) => folder.folders, { key: (folder) => folder.name })).is<
  Lazy<Folder>
>();
typeOf(AsyncLazy.traverse('/', async (path, depth) => (depth < 3 ? [`${path}a`] : null))).is<
  AsyncLazy<string>
>();
typeOf(Lazy.traverse(1, (n) => [2 * n, 2 * n + 1], { order: 'breadth' })).is<Lazy<number>>();
declare const importsOf: (name: string) => string[] | undefined;
typeOf(Lazy.traverse('app', importsOf)).is<Lazy<string>>();
typeOf(AsyncLazy.traverse('app', importsOf, { key: String })).is<AsyncLazy<string>>();
typeOf(Lazy.traverse({ name: '/' }, (folder: Folder) => folder.folders)).is<Lazy<Folder>>();
// @ts-expect-error The children are of another type.
Lazy.traverse(root, (folder) => [folder.name]);

// Order
const { compare } = new Intl.Collator();
declare const anyOrder: SortOptions;
typeOf(orders.sortBy(customer, { compare })).is<Lazy<Order>>();
typeOf(orders.sortBy(customer, anyOrder)).is<Lazy<Order>>();
typeOf(orders.sortBy((o) => [o.customer, o.cents], { descending: [false, true] })).is<
  Lazy<Order>
>();
feed.sortBy(async (o) => o.day, { compare: (a, b) => a.getTime() - b.getTime() });
lazy([root]).sortBy((folder) => folder.folders, { compare: (a, b) => a.length - b.length });
Lazy.mergeSorted([['a'], ['b']], { compare: (a, b) => a.localeCompare(b) });
AsyncLazy.mergeSorted([feed], { key: async (o) => o.cents, compare: (a, b) => a - b });
// @ts-expect-error The keys are not strings.
orders.sortBy((order) => order.cents, { compare });
// @ts-expect-error It cannot be async.
feed.sortBy(customer, { compare: async () => 0 });

// Stops
typeOf(orders.dropAfter({ id: 1 }, { unclosed: 'throw' })).is<Lazy<Order>>();
typeOf(feed.takeWhileAfter((order) => order.id, { unclosed: 'keep' })).is<AsyncLazy<Order>>();
typeOf(orders.takeUntil({ id: 1 }, { inclusive: true, unclosed: 'throw' })).is<Lazy<Order>>();
const letters = lazy('ab');
typeOf(['a'].map(letters.dropAfter, letters)).is<Lazy<string>[]>();
// @ts-expect-error Only a stop can be missed.
orders.dropUntil({ id: 1 }, { unclosed: 'throw' });

// What compiled before the options came
declare const either: Lazy<string> | AsyncLazy<string>;
typeOf(either.dropAfter('.').takeWhileAfter('a').sliceBefore('b')).is<
  Lazy<string[]> | AsyncLazy<string[]>
>();
const cursor = letters.consuming();
cursor.expect.call(cursor, 'a', 'a letter');
Lazy.mergeSorted<string[]>([['a']], { key: (text) => text.length });

// A comparator for each element, and for the extremes
orders.sortBy((o) => [o.customer, o.cents], { compare: [compare], descending: [false, true] });
orders.sortBy((o) => [o.customer, o.day], {
  compare: [(a, b) => a.localeCompare(b), (a, b) => a.getDay() - b.getDay()],
});
feed.sortBy(async (o) => [o.cents, o.customer], { compare: [undefined, compare] });
Lazy.mergeSorted([orders], {
  key: (o) => [o.customer, o.id],
  compare: [(a, b) => a.localeCompare(b)],
});
AsyncLazy.joinSorted(feed, feed, { key: (o) => [o.id, o.customer], compare: [undefined, compare] });
typeOf(orders.max(customer, { compare })).is<Order | undefined>();
typeOf(orders.min(undefined, { compare: (a, b) => a.id - b.id })).is<Order | undefined>();
typeOf(feed.largest(2, async (o) => o.day, { compare: (a, b) => a.getDay() - b.getDay() })).is<
  Promise<Order[]>
>();
typeOf(orders.smallest(2, (o) => [o.customer, o.id], { compare: [compare] })).is<Order[]>();
// @ts-expect-error The first element is no string.
orders.sortBy((o) => [o.cents, o.customer], { compare: [compare] });
// @ts-expect-error Nor is this key.
orders.max((o) => o.cents, { compare });
