// The customers who have no orders. A `Set` is all that this takes.
import { customers, orders } from './data.ts';

const buyers = new Set(orders.map((order) => order.customerId));
for (const { id, name } of customers) if (!buyers.has(id)) console.log(name);
