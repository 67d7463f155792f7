// What changed between two lists that are not sorted.
import { lazy } from 'lazy-enumerator';
import { products } from './data.ts';

const before = [
  { sku: 'cake', cents: 500 },
  { sku: 'soup', cents: 600 },
  { sku: 'tea', cents: 250 },
];

for (const { sku, cents, old } of lazy(products).lookup(before, {
  key: 'sku',
  as: 'old',
  missing: 'keep',
})) {
  if (!old) console.log('added', sku);
  else if (old.cents !== cents) console.log('changed', sku);
}

const current = new Set(products.map((product) => product.sku));
for (const { sku } of before) if (!current.has(sku)) console.log('removed', sku);
