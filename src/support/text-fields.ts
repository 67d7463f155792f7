// A parser gives a new pattern for each token, as in `nextIf({ type: 'comma' })`. Making a predicate
// of it would take longer than cutting the token, so such a pattern is compared as it is.
import { isNullish } from './values.js';

/** An object pattern whose fields are strings, or lists of strings. */
type TextFields = Readonly<Record<string, string | readonly string[]>>;

export function isTextFields(pattern: unknown): pattern is TextFields {
  if (typeof pattern !== 'object' || pattern === null) return false;
  // The `in` tells the JIT the object's shape, and so its prototype.
  if (!('toString' in pattern) || Object.getPrototypeOf(pattern) !== Object.prototype) return false;
  for (const name in pattern) {
    // Inside `for...in`, this form of the test costs nothing.
    if (!Object.prototype.hasOwnProperty.call(pattern, name)) return false;
    const field = (pattern as Record<string, unknown>)[name];
    if (typeof field === 'string') continue;
    if (!Array.isArray(field)) return false;
    for (let index = 0; index < field.length; index++)
      if (typeof field[index] !== 'string') return false;
  }
  return true;
}

/** Whether the item matches, or `undefined` if the pattern's predicate has to tell. */
export function matchTextFields(pattern: TextFields, item: unknown): boolean | undefined {
  if (isNullish(item)) return false;
  let count = 0;
  for (const name in pattern) {
    const field = pattern[name]!;
    const value = (item as Record<string, unknown>)[name];
    if (typeof field === 'string') {
      if (value !== field) return false;
    } else if (typeof value !== 'string') return undefined;
    else if (!field.includes(value)) return false;
    count++;
  }
  // The loop misses symbols and hidden fields. Looking for those is slow, so only a match does.
  const isWhole =
    Object.getOwnPropertyNames(pattern).length === count &&
    Object.getOwnPropertySymbols(pattern).length === 0;
  return isWhole || undefined;
}
