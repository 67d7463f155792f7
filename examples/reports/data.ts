// Made-up data for the sales report.
export interface Order {
  id: number;
  customerId: number;
  month: string;
  cents: number;
}

export const customers = ['Ann', 'Bob', 'Eve', 'Kim', 'Max'].map((name, id) => ({ id, name }));

/** Today's export, sorted by id. */
export const orders: Order[] = Array.from({ length: 501 }, (_, id) => ({
  id,
  customerId: id % 5,
  month: `2026-0${1 + (id % 7)}`,
  cents: (id * 7919) % 10_000,
})).filter(({ id }) => id !== 3);

/** Yesterday's export, sorted by id. */
export const oldOrders: Order[] = orders
  .slice(0, -1)
  .toSpliced(3, 0, { id: 3, customerId: 3, month: '2026-04', cents: 100 })
  .map((order) => (order.id === 20 ? { ...order, cents: 1 } : order));
