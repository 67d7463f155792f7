// Summaries and lookups, against the usual loop: a `Map` with a template-string key. The careful loop
// has nested maps instead. arquero gets its tables ready-made, which is its fastest way.
import { CAREFUL_LOOP, OURS, USUAL_LOOP } from '../libraries.js';
import { linesOf, ROW_COUNT, salesTables } from '../sales.js';

export const overSales = {
  items: ROW_COUNT,
  answer: linesOf,
  data(_, { from, op }) {
    const tables = salesTables();
    const toColumns = ([name, rows]) => [name, from(rows)];
    return op ? Object.fromEntries(Object.entries(tables).map(toColumns)) : tables;
  },
};

/** The entry of a map, which `create` makes if it is missing. */
export function entryOf(map, key, create) {
  let entry = map.get(key);
  if (entry === undefined) map.set(key, (entry = create()));
  return entry;
}

export const newMap = () => new Map();
export const leavesOf = (map) => [...map.values()].flatMap((inner) => [...inner.values()]);

/** Only one case runs in a process, so reading the fields by name costs the loops nothing. */
const threeFigures = (a, b, bars) => ({
  ...overSales,
  bars,
  contenders: {
    [OURS]: ({ orders }, { lazy }) =>
      lazy(orders)
        .summarizeBy([a, b], (group) => ({
          count: group.count(),
          cents: group.sum((order) => order.cents),
          most: group.maxOf((order) => order.cents),
        }))
        .toArray(),
    [USUAL_LOOP]({ orders }) {
      const rows = new Map();
      for (const order of orders) {
        const key = `${order[a]}|${order[b]}`;
        let row = rows.get(key);
        if (!row) rows.set(key, (row = { a: order[a], b: order[b], count: 0, cents: 0, most: 0 }));
        row.count++;
        row.cents += order.cents;
        if (order.cents > row.most) row.most = order.cents;
      }
      return [...rows.values()];
    },
    [CAREFUL_LOOP]({ orders }) {
      const rows = new Map();
      for (const order of orders) {
        const inner = entryOf(rows, order[a], newMap);
        let row = inner.get(order[b]);
        if (!row)
          inner.set(order[b], (row = { a: order[a], b: order[b], count: 0, cents: 0, most: 0 }));
        row.count++;
        row.cents += order.cents;
        if (order.cents > row.most) row.most = order.cents;
      }
      return leavesOf(rows);
    },
    'es-toolkit': ({ orders }, { groupBy, maxBy, sumBy }) =>
      Object.values(groupBy(orders, (order) => `${order[a]}|${order[b]}`)).map((group) => ({
        a: group[0][a],
        b: group[0][b],
        count: group.length,
        cents: sumBy(group, (order) => order.cents),
        most: maxBy(group, (order) => order.cents).cents,
      })),
    arquero: ({ orders }, { op }) =>
      orders
        .groupby(a, b)
        .rollup({ count: op.count(), cents: op.sum('cents'), most: op.max('cents') })
        .objects(),
  },
});

export const byId = (rows) => new Map(rows.map((row) => [row.id, row]));

export default {
  'a summary, 9 groups': threeFigures('region', 'status', [
    { against: USUAL_LOOP, times: 1 },
    { against: 'es-toolkit', times: 2.5 },
  ]),
  'a summary, 60,000 groups': threeFigures('customerId', 'month', [
    { against: USUAL_LOOP, times: 0.85 },
  ]),
  'a report with two lookups': {
    ...overSales,
    isJob: true,
    bars: [{ against: USUAL_LOOP, times: 0.75 }],
    contenders: {
      [OURS]: ({ orders, customers, products }, { lazy }) =>
        lazy(orders)
          .lookup(customers, { key: 'customerId', otherKey: 'id', as: 'customer' })
          .lookup(products, { key: 'productId', otherKey: 'id', as: 'product' })
          .summarizeBy(
            ({ customer, product }) => ({ country: customer.country, category: product.category }),
            (group) => ({ count: group.count(), cents: group.sum((order) => order.cents) }),
          )
          .toArray(),
      [USUAL_LOOP]({ orders, customers, products }) {
        const [customersById, productsById, rows] = [byId(customers), byId(products), new Map()];
        for (const order of orders) {
          const { country } = customersById.get(order.customerId);
          const { category } = productsById.get(order.productId);
          const key = `${country}|${category}`;
          let row = rows.get(key);
          if (!row) rows.set(key, (row = { country, category, count: 0, cents: 0 }));
          row.count++;
          row.cents += order.cents;
        }
        return [...rows.values()];
      },
      [CAREFUL_LOOP]({ orders, customers, products }) {
        const [customersById, productsById, rows] = [byId(customers), byId(products), new Map()];
        for (const order of orders) {
          const { country } = customersById.get(order.customerId);
          const { category } = productsById.get(order.productId);
          const inner = entryOf(rows, country, newMap);
          let row = inner.get(category);
          if (!row) inner.set(category, (row = { country, category, count: 0, cents: 0 }));
          row.count++;
          row.cents += order.cents;
        }
        return leavesOf(rows);
      },
      arquero: ({ orders, customers, products }, { op }) =>
        orders
          .lookup(customers, ['customerId', 'id'], 'country')
          .lookup(products, ['productId', 'id'], 'category')
          .groupby('country', 'category')
          .rollup({ count: op.count(), cents: op.sum('cents') })
          .objects(),
    },
  },
};
