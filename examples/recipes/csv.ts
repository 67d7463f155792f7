// Lists the paid orders in a CSV file, the largest first. Usage: tsx csv.ts [FILE]
//
// A quoted cell can hold a line break, so a parser does the splitting. Unlike `.pipe()`, `pipeline`
// passes errors on to the chain, so its own callback can be empty.
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { parse } from 'csv-parse';
import { lazy } from 'lazy-enumerator';
import { z } from 'zod';

const path = process.argv[2] ?? new URL('data/orders.csv', import.meta.url);

const Order = z.object({ customer: z.string(), status: z.string(), cents: z.coerce.number() });

const rows = pipeline(createReadStream(path), parse({ columns: true, bom: true }), () => {});

await lazy(rows)
  .map((row) => Order.parse(row))
  .grep({ status: 'paid' })
  .sortBy((order) => order.cents, { descending: true })
  .forEach((order) => console.log(`${order.cents} ${order.customer}`));
