import { mapValues } from 'es-toolkit';
import type { Lazy } from 'lazy-enumerator';
import { typeOf } from './exact.js';

type Sale = { price: string | null; cents: number };
declare const sales: Lazy<Sale>;
declare const byDecimal: (a: string | number, b: string | number) => number;
const { compare } = new Intl.Collator();
const fields = { cents: (sale: Sale) => sale.cents };

typeOf(
  sales.summarize((group) => ({
    least: group.minOf((sale) => sale.price, { compare: (a, b) => a.localeCompare(b) }),
    most: group.maxOf((sale) => sale.price, { compare }),
    cents: group.maxOf((sale) => sale.cents, { compare: byDecimal }),
  })),
).is<{ least: string | undefined; most: string | undefined; cents: number | undefined }>();
sales.summarize((group) => mapValues(fields, group.maxOf));
// @ts-expect-error The values are no strings.
sales.summarize((group) => ({ most: group.maxOf((sale) => sale.cents, { compare }) }));
