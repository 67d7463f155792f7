// Reports that differ in kind, against the careful loop: nested maps, or one plain key.
import { CAREFUL_LOOP, OURS } from '../libraries.js';
import { byId, entryOf, newMap, overSales } from './summaries.js';

const report = (contenders) => ({
  ...overSales,
  bars: [{ against: CAREFUL_LOOP, times: 0.45 }],
  contenders,
});

function quantileOf(sorted, p) {
  const place = p * (sorted.length - 1);
  const low = sorted[Math.floor(place)];
  return low + (place % 1) * (sorted[Math.ceil(place)] - low);
}

async function* streamed(rows) {
  for (const row of rows) yield row;
}

export default {
  'report: where': report({
    [OURS]: ({ orders }, { lazy }) =>
      lazy(orders)
        .summarizeBy('productId', (group) => ({
          count: group.count(),
          paid: group.where({ status: 'paid' }).sum((order) => order.cents),
          large: group.where((order) => order.cents > 9000).count(),
        }))
        .toArray(),
    [CAREFUL_LOOP]({ orders }) {
      const rows = new Map();
      for (const { productId, status, cents } of orders) {
        let row = rows.get(productId);
        if (!row) rows.set(productId, (row = { productId, count: 0, paid: 0, large: 0 }));
        row.count++;
        if (status === 'paid') row.paid += cents;
        if (cents > 9000) row.large++;
      }
      return [...rows.values()];
    },
    arquero: ({ orders }, { op }) =>
      orders
        .groupby('productId')
        .rollup({
          count: op.count(),
          paid: (d) => op.sum(d.status === 'paid' ? d.cents : 0),
          large: (d) => op.sum(d.cents > 9000 ? 1 : 0),
        })
        .objects(),
  }),
  'report: quantiles': report({
    [OURS]: ({ orders }, { lazy }) =>
      lazy(orders)
        .summarizeBy('month', (group) => ({
          tails: group.quantile([0.5, 0.99], (order) => order.cents),
        }))
        .toArray(),
    [CAREFUL_LOOP]({ orders }) {
      const lists = new Map();
      for (const { month, cents } of orders) entryOf(lists, month, Array).push(cents);
      return Array.from(lists, ([month, list]) => {
        const sorted = new Float64Array(list).sort();
        return { month, tails: [quantileOf(sorted, 0.5), quantileOf(sorted, 0.99)] };
      });
    },
    arquero: ({ orders }, { op }) =>
      orders
        .groupby('month')
        .rollup({ p50: op.median('cents'), p99: op.quantile('cents', 0.99) })
        .objects(),
  }),
  'report: a summary of a summary': report({
    [OURS]: ({ orders }, { lazy }) =>
      lazy(orders)
        .summarizeBy(['region', 'customerId'], (group) => ({
          cents: group.sum((order) => order.cents),
        }))
        .summarizeBy('region', (group) => ({
          buyers: group.count(),
          best: group.maxOf((buyer) => buyer.cents),
        }))
        .toArray(),
    [CAREFUL_LOOP]({ orders }) {
      const regions = new Map();
      for (const { region, customerId, cents } of orders) {
        const buyers = entryOf(regions, region, newMap);
        const buyer = buyers.get(customerId);
        if (buyer) buyer.cents += cents;
        else buyers.set(customerId, { cents });
      }
      return Array.from(regions, ([region, buyers]) => {
        let best = 0;
        for (const { cents } of buyers.values()) if (cents > best) best = cents;
        return { region, buyers: buyers.size, best };
      });
    },
    arquero: ({ orders }, { op }) =>
      orders
        .groupby('region', 'customerId')
        .rollup({ cents: op.sum('cents') })
        .groupby('region')
        .rollup({ buyers: op.count(), best: op.max('cents') })
        .objects(),
  }),
  // arquero cannot read a stream.
  'report: an async source': {
    ...report({
      [OURS]: ({ orders }, { lazy }) =>
        lazy(streamed(orders))
          .summarizeBy('month', (group) => ({ mean: group.average((order) => order.cents) }))
          .toArray(),
      async [CAREFUL_LOOP]({ orders }) {
        const totals = new Map();
        for await (const { month, cents } of streamed(orders)) {
          let total = totals.get(month);
          if (!total) totals.set(month, (total = { cents: 0, count: 0 }));
          total.cents += cents;
          total.count++;
        }
        return Array.from(totals, ([month, { cents, count }]) => ({ month, mean: cents / count }));
      },
    }),
    busy: 'async',
  },
  'report: a lookup in a Map': report({
    [OURS]: ({ orders, customers }, { lazy }) =>
      lazy(orders)
        .lookup(byId(customers), { key: 'customerId', as: 'customer' })
        .summarizeBy(
          (order) => ({ country: order.customer.country }),
          (group) => ({ products: group.countDistinct((order) => order.productId) }),
        )
        .toArray(),
    [CAREFUL_LOOP]({ orders, customers }) {
      const [customersById, sets] = [byId(customers), new Map()];
      const newSet = () => new Set();
      for (const { customerId, productId } of orders) {
        entryOf(sets, customersById.get(customerId).country, newSet).add(productId);
      }
      return Array.from(sets, ([country, { size }]) => ({ country, products: size }));
    },
    arquero: ({ orders, customers }, { op }) =>
      orders
        .lookup(customers, ['customerId', 'id'], 'country')
        .groupby('country')
        .rollup({ products: op.distinct('productId') })
        .objects(),
  }),
  'report: a lookup by two fields': report({
    [OURS]: ({ orders, rates }, { lazy }) =>
      lazy(orders)
        .lookup(rates, { key: ['currency', 'month'], as: 'fx' })
        .summarizeBy('region', (group) => ({
          cents: group.sum(({ cents, fx }) => cents * fx.rate),
        }))
        .toArray(),
    [CAREFUL_LOOP]({ orders, rates }) {
      const [index, rows] = [new Map(), new Map()];
      for (const { currency, month, rate } of rates)
        entryOf(index, currency, newMap).set(month, rate);
      for (const { region, currency, month, cents } of orders) {
        let row = rows.get(region);
        if (!row) rows.set(region, (row = { region, cents: 0 }));
        row.cents += cents * index.get(currency).get(month);
      }
      return [...rows.values()];
    },
    arquero: ({ orders, rates }, { op }) =>
      orders
        .lookup(
          rates,
          [
            ['currency', 'month'],
            ['currency', 'month'],
          ],
          'rate',
        )
        .groupby('region')
        .rollup({ cents: (d) => op.sum(d.cents * d.rate) })
        .objects(),
  }),
};
