// The report of `sales.ts`, with a loop.
import { customers, orders, products, regions } from './data.ts';

const productsBySku = new Map(products.map((product) => [product.sku, product]));
const customersById = new Map(customers.map((customer) => [customer.id, customer]));
const regionsById = new Map(regions.map((region) => [region.id, region]));

type Totals = {
  region: string;
  category: string;
  orders: number;
  buyers: Set<number>;
  cents: number;
};
const groups = new Map<string, Totals>();
for (const order of orders) {
  const product = productsBySku.get(order.sku);
  const customer = customersById.get(order.customerId);
  const region = customer && regionsById.get(customer.regionId);
  if (!product || !region) throw new Error(`Order ${order.id} refers to a missing row`);
  const key = `${region.name}|${product.category}`;
  let group = groups.get(key);
  if (!group) {
    group = {
      region: region.name,
      category: product.category,
      orders: 0,
      buyers: new Set(),
      cents: 0,
    };
    groups.set(key, group);
  }
  group.orders++;
  group.buyers.add(order.customerId);
  group.cents += order.quantity * product.cents;
}

const rows = [...groups.values()]
  .map((group) => ({ ...group, buyers: group.buyers.size }))
  .sort((a, b) => b.cents - a.cents)
  .slice(0, 3);

console.table(rows);
