// Adds up the payments in an NDJSON file, and reports its bad lines. Usage: tsx ndjson.ts [FILE]
//
// An error ends a chain, so it is caught inside the callback. `filterMap` drops the `undefined`.
import { readLines } from 'lazy-enumerator/node';
import { z } from 'zod';

const path = process.argv[2] ?? new URL('data/payments.ndjson', import.meta.url);

const Payment = z.object({ id: z.number(), cents: z.number() });

const payments = readLines(path).filterMap((line, index) => {
  try {
    return Payment.parse(JSON.parse(line));
  } catch {
    if (line.trim()) console.error(`Skipped line ${index + 1}: ${line}`);
    return undefined;
  }
});

console.log(`${await payments.sum((payment) => payment.cents)} cents`);
