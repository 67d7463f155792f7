// Totals by key, groups and joins, as in a report.
import { BY_HAND, OURS } from '../libraries.js';

const COUNT = 200_000;
const upTo = (count) => Array.from({ length: count }, (_, n) => n);
const AHEAD = { against: 'every peer', times: 1 };

const ordersOf = (count, keyCount = 1000) =>
  upTo(count).map((id) => {
    const customer = (id * 7919) % keyCount;
    return { id, customer, region: `r${customer % 40}`, day: customer % 25, cents: id % 997 };
  });

/** A map or an object of results, as sorted pairs, so that every contender's can be compared. */
const entriesOf = (result) =>
  Array.from(result instanceof Map ? result : Object.entries(result), ([key, value]) => [
    String(key),
    value.length ?? value,
  ]).sort();

/** Each contender turns one list of orders into a result for each customer. */
const byCustomer = (size, contenders) => ({
  items: COUNT,
  data() {
    const keys = upTo(Math.min(1000, size / 2.5)).map((id) => `customer ${id}`);
    const withKey = (order) => ({ id: order.id, customer: keys[order.customer] });
    return upTo(COUNT / size).map(() => ordersOf(size, keys.length).map(withKey));
  },
  answer: entriesOf,
  bars: [{ against: 'es-toolkit', times: 1 }],
  contenders: Object.fromEntries(
    Object.entries(contenders).map(([name, run]) => [
      name,
      (lists, library) => lists.reduce((_, list) => run(list, library), undefined),
    ]),
  ),
});

const GROUPING = {
  [OURS]: (orders, { lazy }) => lazy(orders).groupBy((order) => order.customer),
  'es-toolkit': (orders, { groupBy }) => groupBy(orders, (order) => order.customer),
};

const TALLYING = {
  [OURS]: (orders, { lazy }) => lazy(orders).tally((order) => order.customer),
  'es-toolkit': (orders, { countBy }) => countBy(orders, (order) => order.customer),
};

function joinByHand(left, right) {
  const rows = [];
  for (let l = 0, r = 0; l < left.length || r < right.length;) {
    const order = l === left.length ? 1 : r === right.length ? -1 : left[l].id - right[r].id;
    rows.push([order <= 0 ? left[l++] : undefined, order >= 0 ? right[r++] : undefined]);
  }
  return rows;
}

export default {
  reduceBy: {
    items: COUNT,
    data: () => ordersOf(COUNT),
    answer: entriesOf,
    bars: [{ against: BY_HAND, times: 0.7 }, AHEAD],
    contenders: {
      [OURS]: (orders, { lazy }) =>
        lazy(orders).reduceBy(
          (order) => order.customer,
          (sum, order) => sum + order.cents,
          0,
        ),
      'es-toolkit': (orders, { groupBy, mapValues, sumBy }) =>
        mapValues(
          groupBy(orders, (order) => order.customer),
          (group) => sumBy(group, (order) => order.cents),
        ),
      IxJS(orders, library) {
        const { from, groupBy, sum } = library;
        const groups = from(orders).pipe(
          groupBy(
            (order) => order.customer,
            (order) => order.cents,
          ),
        );
        return new Map(Array.from(groups, (group) => [group.key, sum(group)]));
      },
      [BY_HAND](orders) {
        const totals = new Map();
        for (const { customer, cents } of orders)
          totals.set(customer, (totals.get(customer) ?? 0) + cents);
        return totals;
      },
    },
  },
  innerJoin: {
    items: COUNT,
    data: () => [ordersOf(COUNT), upTo(900).map((id) => ({ id }))],
    bars: [
      { against: BY_HAND, times: 0.5 },
      { against: 'IxJS', times: 1.5 },
    ],
    contenders: {
      [OURS]: ([orders, customers], { lazy }) =>
        lazy(orders)
          .innerJoin(
            customers,
            (order) => order.customer,
            (customer) => customer.id,
          )
          .toArray(),
      IxJS: ([orders, customers], { from, innerJoin, toArray }) =>
        toArray(
          from(orders).pipe(
            innerJoin(
              customers,
              (order) => order.customer,
              (customer) => customer.id,
              (order, customer) => [order, customer],
            ),
          ),
        ),
      [BY_HAND]([orders, customers]) {
        const byId = new Map(customers.map((customer) => [customer.id, customer]));
        const rows = [];
        for (const order of orders) {
          const customer = byId.get(order.customer);
          if (customer) rows.push([order, customer]);
        }
        return rows;
      },
    },
  },
  joinSorted: {
    items: COUNT,
    data: () => [7, 11].map((gap) => ordersOf(COUNT).filter(({ id }) => id % gap > 0)),
    bars: [{ against: BY_HAND, times: 0.3 }],
    contenders: {
      [OURS]: ([left, right], { Lazy }) =>
        Lazy.joinSorted(left, right, { key: (order) => order.id }).toArray(),
      [BY_HAND]: ([left, right]) => joinByHand(left, right),
    },
  },
  'compositeKey, 60,000 keys': {
    items: COUNT,
    data: () =>
      ordersOf(COUNT, 60_000).map((order) => ({ ...order, day: Math.floor(order.customer / 40) })),
    answer: (totals) => [...totals.values()],
    bars: [],
    contenders: {
      [OURS]: (orders, { lazy, compositeKey }) =>
        lazy(orders).tally((order) => compositeKey(order.region, order.day)),
      'a string key': (orders, { lazy }) =>
        lazy(orders).tally((order) => `${order.region} ${order.day}`),
    },
  },
  'groupBy of 200,000': byCustomer(COUNT, GROUPING),
  'tally of 10': byCustomer(10, TALLYING),
};
