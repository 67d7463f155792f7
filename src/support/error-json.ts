// How an error is written as JSON. Its fields may hold a user's values, such as a bigint or a cycle.
import { isObject } from './values.js';

type Replacer = (name: string, value: unknown) => unknown;

/** How many causes of causes get their message. They could form a cycle. */
const MAX_CAUSES = 10;

const beingWritten = /* @__PURE__ */ new Set<Error>();

/** The JSON of a value, or `null` if it cannot be written. */
function tryJson(value: unknown, replacer?: Replacer): string | null {
  try {
    return JSON.stringify(value, replacer);
  } catch {
    return null;
  }
}

const spellBigint: Replacer = (_, value) => (typeof value === 'bigint' ? `${value}` : value);

/** Makes a replacer that also writes each object only once, which cuts any cycle. */
const onlyOnce =
  (seen: Set<unknown>): Replacer =>
  (name, value) =>
    isObject(value) && seen.size === seen.add(value).size ? undefined : spellBigint(name, value);

/** What can be written of a field that JSON refuses. */
function salvage(value: unknown, owner: Error): unknown {
  const json = tryJson(value, spellBigint) ?? tryJson(value, onlyOnce(new Set([owner])));
  return json && json !== '{}' ? JSON.parse(json) : undefined;
}

/** The error itself if JSON can hold it, and otherwise a copy that it can hold. */
export function writable(error: Error): Error {
  // A field refers back to it, which the call that is under way will see as a cycle.
  if (beingWritten.has(error)) return error;
  beingWritten.add(error);
  try {
    const refused = Object.entries(error).filter(([, value]) => tryJson(value) === null);
    if (refused.length === 0) return error;
    const fields: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(error);
    // In newer engines this is a getter, which works only on the original.
    fields.stack = { value: error.stack };
    for (const [name, value] of refused) {
      fields[name] = { value: salvage(value, error), enumerable: true };
    }
    return Object.create(Object.getPrototypeOf(error), fields);
  } finally {
    beingWritten.delete(error);
  }
}

/** A plain object with the name, message and stack too, as loggers make of other errors. */
export function withMessage(error: Error, depth = 0): object {
  const { name, message, stack, cause } = error;
  const hasCause = cause instanceof Error && depth < MAX_CAUSES;
  const causes = hasCause && { cause: withMessage(cause, depth + 1) };
  return { name, message, stack, ...(writable(error) as object), ...causes };
}
