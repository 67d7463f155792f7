// The three customers who bought the most in each month.
import { lazy } from 'lazy-enumerator';
import { customers, orders } from './data.ts';

const months = lazy(orders)
  .summarizeBy(['month', 'customerId'], (group) => ({
    items: group.sum((order) => order.quantity),
  }))
  .lookup(customers, { key: 'customerId', otherKey: 'id', as: 'customer' })
  .summarizeBy('month', (group) => ({ top: group.largest(3, (row) => row.items) }));

for (const { month, top } of months) {
  console.log(month, top.map(({ customer, items }) => `${customer.name} ${items}`).join(', '));
}
