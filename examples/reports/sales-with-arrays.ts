// The report of `sales.ts`, with array methods.
import { customers, oldOrders, orders } from './data.ts';

const customersById = new Map(customers.map((customer) => [customer.id, customer]));
const revenue = new Map<string, { name: string; month: string; cents: number }>();
for (const order of orders) {
  const customer = customersById.get(order.customerId);
  if (!customer) continue;
  const key = `${customer.id} ${order.month}`;
  const row = revenue.get(key) ?? { name: customer.name, month: order.month, cents: 0 };
  row.cents += order.cents;
  revenue.set(key, row);
}

console.log('The top ten, by customer and month');
const topTen = [...revenue.values()].sort((a, b) => b.cents - a.cents).slice(0, 10);
for (const { name, month, cents } of topTen) {
  console.log(name, month, cents);
}

console.log('\nChanges since yesterday');
const oldById = new Map(oldOrders.map((order) => [order.id, order]));
const nowById = new Map(orders.map((order) => [order.id, order]));
const ids = [...new Set([...oldById.keys(), ...nowById.keys()])].sort((a, b) => a - b);
for (const id of ids) {
  const old = oldById.get(id);
  const now = nowById.get(id);
  if (!old) console.log('added', id);
  else if (!now) console.log('removed', id);
  else if (old.cents !== now.cents) console.log('changed', id);
}
