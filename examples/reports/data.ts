// Made-up tables for the reports.
export const regions = ['North', 'South'].map((name, id) => ({ id, name }));

export const customers = ['Ann', 'Bob', 'Eve', 'Kim', 'Max', 'Zoe'].map((name, id) => ({
  id,
  name,
  regionId: id % 2,
}));

export const products = [
  { sku: 'tea', category: 'drinks', cents: 300 },
  { sku: 'coffee', category: 'drinks', cents: 450 },
  { sku: 'cake', category: 'food', cents: 500 },
];

export const orders = Array.from({ length: 300 }, (_, id) => ({
  id,
  customerId: id % 5,
  sku: id % 7 < 3 ? 'tea' : id % 7 < 5 ? 'coffee' : 'cake',
  month: `2026-0${1 + (id % 3)}`,
  quantity: 1 + ((id * id) % 11),
}));
