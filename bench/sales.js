// Made-up tables for the reports. They are the same in every process.
import { seededRandom } from './random.js';

export const ROW_COUNT = 300_000;

const upTo = (count) => Array.from({ length: count }, (_, n) => n);
const REGIONS = ['north', 'south', 'west'];
const STATUSES = ['paid', 'paid', 'open', 'refunded'];
const CURRENCIES = ['EUR', 'USD', 'JPY', 'GBP'];
const MONTHS = upTo(12).map((month) => `2026-${String(month + 1).padStart(2, '0')}`);

export function salesTables() {
  const random = seededRandom();
  const pick = (list) => list[random(list.length)];
  return {
    orders: upTo(ROW_COUNT).map(() => ({
      customerId: random(5000),
      productId: random(500),
      region: pick(REGIONS),
      status: pick(STATUSES),
      month: pick(MONTHS),
      currency: pick(CURRENCIES),
      cents: random(10_000),
    })),
    customers: upTo(5000).map((id) => ({ id, country: `country ${random(20)}` })),
    products: upTo(500).map((id) => ({ id, category: `category ${random(10)}` })),
    rates: CURRENCIES.flatMap((currency) =>
      MONTHS.map((month) => ({ currency, month, rate: 1 + random(8) / 4 })),
    ),
  };
}

/** Rows as sorted lines, so that every contender's can be compared. */
export const linesOf = (rows) =>
  rows
    .map((row) =>
      Object.values(row)
        .flat()
        .map((value) => value.toPrecision?.(9) ?? value)
        .join(),
    )
    .sort();
