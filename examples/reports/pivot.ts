// A row for each product, and a column for each month.
import { lazy } from 'lazy-enumerator';
import { orders } from './data.ts';

const rows = lazy(orders)
  .summarizeBy(['sku', 'month'], (group) => ({ items: group.sum((order) => order.quantity) }))
  .summarizeBy('sku', (group) => ({ cells: group.toArray((row) => [row.month, row.items]) }))
  .map(({ sku, cells }) => ({ sku, ...Object.fromEntries(cells) }));

for (const row of rows) console.log(row);
