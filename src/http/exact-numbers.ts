// JSON numbers can have more digits than JavaScript's. A cursor that was rounded in parsing would
// skip or repeat rows with no error, so it is refused, and a bigint is sent with all its digits.
import { isObject } from '../support/values.js';

/** `JSON.stringify`, which also writes bigints. `onNumber` is told of each plain number. */
export function stringifyExactly(
  data: unknown,
  onNumber: (value: number) => void,
): string | undefined {
  // Node 20 lacks `JSON.rawJSON`, so a bigint is written as a marked string and then unquoted.
  const mark = `bigint${Math.random().toString(36).slice(2)}:`;
  const json = JSON.stringify(data, (_, value: unknown) => {
    if (typeof value === 'number') onNumber(value);
    return typeof value === 'bigint' ? mark + value : value;
  }) as string | undefined;
  return json?.replace(new RegExp(`"${mark}(-?\\d+)"`, 'g'), '$1');
}

/** A number of up to 15 digits always survives parsing, and a quoted one is not parsed. */
const LONG_LITERAL = /(?:^|[\s:,[])(-?\d[\d.]{15,}(?:e[+-]?\d+)?)/gi;

/** No floating-point number needs more to be told from its neighbours. */
const MAX_FLOAT_DIGITS = 17;

const significantDigits = (literal: string): string =>
  /[1-9](?:\d*[1-9])?/.exec(literal.replace(/e.*|\./gi, ''))?.[0] ?? '';

/** Whether the server would get its own number back, once that is parsed and written again. */
function survivesParsing(literal: string): boolean {
  const value = Number(literal);
  const digits = significantDigits(literal);
  if (digits === significantDigits(String(value))) return true;
  // Some servers write a float with more digits than it needs, as in 0.10000000000000001.
  const mayBeFloat = /[.e]/i.test(literal) && digits.length <= MAX_FLOAT_DIGITS;
  return mayBeFloat && digits === significantDigits(value.toPrecision(digits.length));
}

/** The bigints at any depth of a parsed body, as text. */
function bigintsIn(body: unknown): Set<string> {
  const bigints = new Set<string>();
  // A set's loop also visits what is added meanwhile, and only once.
  const values = new Set([body]);
  for (const value of values) {
    if (typeof value === 'bigint') bigints.add(String(value));
    else if (isObject(value)) for (const part of Object.values(value)) values.add(part);
  }
  return bigints;
}

/**
 * Finds a number in a page's text that was rounded to one of `numbers` when `body` was parsed.
 * A number that the page does not account for is the caller's own.
 */
export function findRounded(
  numbers: ReadonlySet<number>,
  text: string,
  body: unknown,
): string | undefined {
  let keptExact: Set<string> | undefined;
  for (const match of text.matchAll(LONG_LITERAL)) {
    const literal = match[1]!;
    if (!numbers.has(Number(literal)) || survivesParsing(literal)) continue;
    keptExact ??= bigintsIn(body);
    if (!keptExact.has(literal)) return literal;
  }
  return undefined;
}
