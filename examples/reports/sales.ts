// A report over four tables. `sales-with-loops.ts` prints the same with a loop.
import { lazy } from 'lazy-enumerator';
import { customers, orders, products, regions } from './data.ts';

const rows = lazy(orders)
  .lookup(products, { key: 'sku', as: 'product' })
  .lookup(customers, { key: 'customerId', otherKey: 'id', as: 'customer' })
  .lookup(regions, { key: (order) => order.customer.regionId, otherKey: 'id', as: 'region' })
  .summarizeBy(
    ({ region, product }) => ({ region: region.name, category: product.category }),
    (group) => ({
      orders: group.count(),
      buyers: group.countDistinct((order) => order.customerId),
      cents: group.sum((order) => order.quantity * order.product.cents),
    }),
  )
  .largest(3, (row) => row.cents);

console.table(rows);
