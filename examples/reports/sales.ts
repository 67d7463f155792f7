// A sales report. `sales-with-arrays.ts` prints the same with array methods.
import { compositeKey, Lazy, lazy } from 'lazy-enumerator';
import { customers, oldOrders, orders } from './data.ts';

const revenue = lazy(orders)
  .innerJoin(
    customers,
    (order) => order.customerId,
    (customer) => customer.id,
  )
  .reduceBy(
    ([order, customer]) => compositeKey(customer, order.month),
    (sum, [order]) => sum + order.cents,
    0,
  );

console.log('The top ten, by customer and month');
for (const [[customer, month], cents] of lazy(revenue).largest(10, ([, cents]) => cents)) {
  console.log(customer.name, month, cents);
}

console.log('\nChanges since yesterday');
for (const [old, now] of Lazy.joinSorted(oldOrders, orders, { key: (order) => order.id })) {
  if (!old) console.log('added', now.id);
  else if (!now) console.log('removed', old.id);
  else if (old.cents !== now.cents) console.log('changed', now.id);
}
