// Random trees of operators. A node has `items`, what it gives if nothing fails, and `build(world)`.
import fc from 'fast-check';
import { AsyncLazy } from 'lazy-enumerator';
import { apply, asyncOperators, asyncVariants, operators, weigh } from './operators.js';

const plain = (fn) => fn;
const isEven = (item) => weigh(item) % 2 === 0;
const small = fc.integer({ min: 1, max: 4 });
const rowsOf = (a, b) => a.slice(0, b.length).map((item, index) => [item, b[index]]);
const buildAll = (nodes, world) => nodes.map((node) => node.build(world));
const itemsOf = (nodes) => nodes.flatMap((node) => node.items);

/** Keeps the model small. It is also an early end, wherever it lands. */
const capped = ({ items, build }) =>
  items.length <= 40
    ? { items, build }
    : { items: items.slice(0, 40), build: (world) => build(world).take(40) };

/** Puts an `onClose` behind a node. The world checks that it runs when it should. */
const watched = (node) => ({ ...node, build: (world) => world.withOnClose(node) });

/** Items that come in any order are checked on the spot, and go on as their indexes. */
const unordered = (items, build) => ({
  items: [...items.keys()],
  build: (world) => build(world).map(world.checkOff(items)),
});

/** Makers of nodes, from two children and a small number. `then` applies a method to the first. */
const then = (node, items, step) => ({ items, build: (world) => step(node.build(world), world) });

const fromTable = (table) =>
  Object.entries(table).map(([name, { method = name, args, model, result = model }]) => [
    name,
    (a, _, n) =>
      then(a, [...result(a.items, ...args(plain, n))], (chain, world) =>
        apply(chain, method, args(world.spy, n)),
      ),
  ]);

const anyKind = {
  ...Object.fromEntries(fromTable(operators).filter(([name]) => name !== 'toAsync')),
  'static concat': (a, b) => ({
    items: itemsOf([a, b]),
    build: (world) => world.Chain.concat(...buildAll([a, b], world)),
  }),
  'static zip': (a, b) => ({
    items: rowsOf(a.items, b.items),
    build: (world) => world.Chain.zip(buildAll([a, b], world)),
  }),
  mergeSorted: (a, b) => ({
    items: itemsOf([a, b]).sort((x, y) => weigh(x) - weigh(y)),
    build: (world) =>
      world.Chain.mergeSorted(
        buildAll([a, b], world).map((chain) => chain.sortBy(weigh)),
        { key: world.spy(weigh) },
      ),
  }),
  joinSorted(a, b, n) {
    const key = (item) => weigh(item) % (n + 2);
    const rowsFor = (wanted) => {
      const [lefts, rights] = [a, b].map(({ items }) =>
        items.filter((item) => key(item) === wanted),
      );
      if (lefts.length === 0) return rights.map((right) => [undefined, right]);
      return lefts.flatMap((left) =>
        (rights.length > 0 ? rights : [undefined]).map((right) => [left, right]),
      );
    };
    return {
      items: [0, 1, 2, 3, 4, 5].flatMap(rowsFor),
      build: (world) =>
        world.Chain.joinSorted(...buildAll([a, b], world).map((chain) => chain.sortBy(key)), {
          key: world.spy(key),
        }),
    };
  },
  'leftJoin to a tree': (a, b) =>
    then(a, [...operators.leftJoin.model(a.items, b.items, isEven, isEven)], (chain, world) =>
      chain.leftJoin(b.build(world), world.spy(isEven)),
    ),
  'lookup in a tree': (a, b) =>
    then(
      a,
      a.items.map((item) => ({
        item,
        match: b.items.find((other) => isEven(other) === isEven(item)),
      })),
      (chain, world) =>
        chain
          .map((item) => ({ item }))
          .lookup(b.build(world).distinct(isEven), {
            key: world.spy(isEven),
            as: 'match',
            missing: 'keep',
          }),
    ),
  // The root's children are `a`, and the first two of those have `b` as theirs.
  traverse(a, b, n) {
    const order = n % 2 ? 'depth' : 'breadth';
    const childrenOf = (index) => (index < 2 ? b.items : []);
    return {
      items:
        order === 'depth'
          ? [n, ...a.items.flatMap((item, index) => [item, ...childrenOf(index)])]
          : [n, ...a.items, ...a.items.flatMap((_, index) => childrenOf(index))],
      build(world) {
        const children = ([, index], depth) =>
          depth < 2 && index < 2 ? [a, b][depth].build(world).withIndex() : null;
        const options = { order, key: world.spy(plain) };
        return world.Chain.traverse([n, 0], world.spy(children), options).map(([item]) => item);
      },
    };
  },
  'reduceBy and average': (a) => ({
    items: [...new Set(a.items.map(isEven))].map(
      (key) => a.items.filter((item) => isEven(item) === key).length,
    ),
    build: (world) =>
      world.Chain.defer(() =>
        a.build(world).reduceBy(
          world.spy(isEven),
          world.spy((count) => count + 1),
          world.spy(() => 0),
        ),
      ).map(([, count]) => world.Chain.of(count - 1, count + 1).average(world.spy(plain))),
  }),
  summarize: (a) => ({
    items: [{ even: a.items.filter(isEven) }],
    build: (world) =>
      world.Chain.defer(() => [
        a
          .build(world)
          .summarize((group) => ({ even: group.where(world.spyNow(isEven)).toArray() })),
      ]),
  }),
  'sortBy and take': (a, _, n) =>
    then(a, a.items.toSorted((x, y) => weigh(y) - weigh(x)).slice(0, n), (chain, world) =>
      chain.sortBy(world.spy(weigh), { compare: (x, y) => y - x }).take(n),
    ),
  'a stop that must come': (a) =>
    then(a, a.items, (chain, world) =>
      chain.append('end').takeUntil(
        world.spy((item) => item === 'end'),
        { unclosed: 'throw' },
      ),
    ),
  largest: (a, _, n) => ({
    items: a.items.toSorted((x, y) => weigh(y) - weigh(x)).slice(0, n),
    build: (world) => world.Chain.defer(() => a.build(world).largest(n, world.spy(weigh))),
  }),
  'flatMap to trees': (a, b, n) =>
    then(a, itemsOf(a.items.slice(0, n).map(() => b)), (chain, world) =>
      chain.take(n).flatMap(world.spy(() => b.build(world))),
    ),
  defer: (a) => ({ ...a, build: (world) => world.Chain.defer(world.spy(() => a.build(world))) }),
  'pipe to a generator': (a) => then(a, a.items, (chain, world) => chain.pipe(world.copy)),
  tee: (a) => then(a, rowsOf(a.items, a.items), (chain, { Chain }) => Chain.zip(chain.tee())),
  partition: (a) =>
    then(
      a,
      [...a.items.filter(isEven), ...a.items.filter((item) => !isEven(item))],
      (chain, world) => world.Chain.concat(...chain.partition(world.spy(isEven))),
    ),
  cache: (a, _, n) => ({
    items: [...a.items.slice(0, n), ...a.items],
    build(world) {
      const cached = world.owns(a, (chain) => chain.cache());
      return cached.take(n).concat(cached);
    },
  }),
  cursor: (a, _, n) => ({
    items: a.items,
    build(world) {
      const cursor = world.owns(a, (chain) => chain.consuming());
      return cursor.take(n).concat(cursor.takeRun(world.spy(isEven)), cursor);
    },
  }),
};

const asyncOnly = {
  ...Object.fromEntries(fromTable({ ...asyncOperators, ...asyncVariants })),
  partitionBy: (a, _, maxBuffer) => ({
    items: [...new Set(a.items.map(isEven))].map((key) =>
      a.items.filter((item) => isEven(item) === key).slice(0, key ? maxBuffer : Infinity),
    ),
    build(world) {
      const consume = (branch, key) =>
        branch.tap(world.spy(plain)).first(key ? maxBuffer : Infinity);
      return AsyncLazy.defer((signal) =>
        a
          .build(world)
          .withSignal(signal)
          .partitionBy(world.spy(isEven), world.spy(consume), { maxBuffer }),
      ).map(([, items]) => items);
    },
  }),
  merge: (a, b) =>
    unordered(itemsOf([a, b]), (world) => AsyncLazy.merge(...buildAll([a, b], world))),
  'merged branches': (a, _, n) =>
    unordered(a.items, (world) =>
      AsyncLazy.merge(
        ...a.build(world).partition(world.spy(isEven), { maxBuffer: n - 1, whenFull: 'wait' }),
      ),
    ),
  'unordered mapConcurrent': (a, _, n) =>
    unordered(a.items, (world) =>
      a.build(world).mapConcurrent(world.spy(plain), { concurrency: n, ordered: false }),
    ),
  'flatMapConcurrent to trees': (a, b, n) =>
    then(a, itemsOf(a.items.slice(0, 3).map(() => b)), (chain, world) =>
      chain.take(3).flatMapConcurrent(
        world.spy(() => b.build(world)),
        { concurrency: n, buffer: 2, waitOnExit: n % 2 === 0 },
      ),
    ),
  'unordered flatMapConcurrent': (a, b, concurrency) =>
    unordered(itemsOf([a, b, a]), (world) =>
      AsyncLazy.of(a, b, a).flatMapConcurrent(
        world.spy((node) => node.build(world)),
        { concurrency, ordered: false, buffer: 1 },
      ),
    ),
  'mapConcurrent that waits on exit': (a, _, concurrency) =>
    then(a, a.items, (chain, world) =>
      chain.mapConcurrent(world.spy(plain), { concurrency, waitOnExit: true, timeoutMs: 60_000 }),
    ),
  create: (a) => ({
    ...a,
    build: (world) =>
      AsyncLazy.create(({ push, end, fail, signal }) => {
        a.build(world).withSignal(signal).forEach(push).then(end, fail);
      }),
  }),
  'weighted batch': (a, _, n) =>
    then(a, a.items, (chain, world) =>
      chain.batch({ maxWeight: 10 * n, weigh: world.spy(weigh) }).flatMap(plain),
    ),
  // Where it cuts depends on time and on errors, so this takes the place of the table's entry.
  batch: (a, _, size) =>
    then(a, a.items, (chain) => chain.batch({ size, maxWaitMs: 0 }).flatMap(plain)),
  'tight throttle': (a, _, n) =>
    then(a, a.items, (chain) => chain.throttle({ limit: 8 * n, intervalMs: 1 })),
  'sync subtree': (_, __, ___, sync) => ({
    ...sync,
    build: (world) => sync.build(world.sync).toAsync(),
  }),
};

const leaf = fc
  .tuple(
    fc.array(fc.nat(20), { maxLength: 8, size: 'max' }),
    fc.constantFrom('array', 'iterable', 'iterator', 'generator'),
  )
  .map(([items, kind]) => ({
    items,
    name: `${kind} [${items}]`,
    build: (world) => world.source(items, kind),
  }));

/** The operators that read several inputs or share one are few, so they get half of the picks. */
function treesOf(makers, depth, syncTrees = leaf) {
  if (depth === 0) return leaf;
  const names = Object.keys(makers);
  const child = treesOf(makers, depth - 1, syncTrees);
  const name = fc.oneof(
    fc.constantFrom(...names),
    fc.constantFrom(...names.filter((each) => !(each in operators))),
  );
  const input = fc.oneof(child, child.map(watched));
  return fc.tuple(name, input, input, small, syncTrees).map(([each, a, b, n, sync]) => ({
    ...capped(makers[each](a, b, n, sync)),
    name: `${each}(${a.name}, ${b.name}, ${n})`,
    [fc.toStringMethod]() {
      return this.name;
    },
  }));
}

export const trees = {
  sync: treesOf(anyKind, 4),
  async: treesOf({ ...anyKind, ...asyncOnly }, 4, treesOf(anyKind, 1)),
};
