// How an error is written as JSON. Its fields may hold a user's values, such as a bigint or a cycle.
import { isObject } from './values.js';

type Replacer = (name: string, value: unknown) => unknown;

/** How many causes of causes get their message. They could form a cycle. */
const MAX_CAUSES = 10;

/** During a trial, errors give themselves as they are. Otherwise each would start trials of its own. */
let isTrying = false;

/** The JSON of a value, or `null` if it cannot be written. */
function tryJson(value: unknown, replacer?: Replacer): string | null {
  isTrying = true;
  try {
    return JSON.stringify(value, replacer);
  } catch {
    return null;
  } finally {
    isTrying = false;
  }
}

const spellBigint: Replacer = (_, value) => (typeof value === 'bigint' ? `${value}` : value);

/**
 * A value with a cycle may lead to a whole program's state, such as a request with its credentials.
 * So it is written only to save a bigint, and then with each object once.
 */
function withoutCycles(value: unknown, owner: Error): string | null {
  const seen = new Set<unknown>([owner]);
  let hasBigint = false;
  const json = tryJson(value, (name, part) => {
    if (isObject(part) && seen.size === seen.add(part).size) return undefined;
    hasBigint ||= typeof part === 'bigint';
    return spellBigint(name, part);
  });
  return hasBigint ? json : null;
}

type WithJson = Error & { toJSON?: unknown };

/** What can be written of a field that JSON refuses. */
function salvage(value: unknown, owner: WithJson, copied: Set<Error>): unknown {
  if (value instanceof Error && owner.toJSON && (value as WithJson).toJSON === owner.toJSON) {
    return copied.has(value) ? undefined : writable(value, copied);
  }
  const json = tryJson(value, spellBigint) ?? withoutCycles(value, owner);
  return json ? JSON.parse(json) : undefined;
}

/** The error itself if JSON can hold it, and otherwise a copy that it can hold. */
export function writable(error: Error, copied = new Set<Error>()): Error {
  if (isTrying) return error;
  const refused = Object.entries(error).filter(([, value]) => tryJson(value) === null);
  if (refused.length === 0) return error;
  copied.add(error);
  const fields: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(error);
  // In newer engines this is a getter, which works only on the original.
  fields.stack = { value: error.stack };
  for (const [name, value] of refused) {
    fields[name] = { value: salvage(value, error, copied), enumerable: true };
  }
  return Object.create(Object.getPrototypeOf(error), fields);
}

/** A plain object with the name, message and stack too, as loggers make of other errors. */
export function withMessage(error: Error, depth = 0): object {
  const { name, message, stack, cause } = error;
  const hasCause = cause instanceof Error && depth < MAX_CAUSES;
  const causes = hasCause && { cause: withMessage(cause, depth + 1) };
  return { name, message, stack, ...(writable(error) as object), ...causes };
}
