// Each product's share of all the items sold.
import { lazy } from 'lazy-enumerator';
import { orders } from './data.ts';

// With `toArray` first, the orders are read once, though the rows are used twice.
const rows = lazy(orders)
  .summarizeBy('sku', (group) => ({ items: group.sum((order) => order.quantity) }))
  .toArray();
const total = lazy(rows).sum((row) => row.items);

for (const { sku, items } of rows) console.log(sku, `${((100 * items) / total).toFixed(1)}%`);
