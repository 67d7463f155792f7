import { type Callback, describe, hasMethod, isObject, isPlainObject } from '../support/values.js';

const identities = new WeakMap<object, number>();
let identityCount = 0;

/** A text that is equal for page keys of equal content, whatever the order of their fields. */
export function fingerprint(key: unknown, visited = new Map<object, number>()): string {
  if (!isObject(key)) return typeof key === 'string' ? JSON.stringify(key) : describe(key);
  if (visited.has(key)) return `^${visited.get(key)}`;
  visited.set(key, visited.size);
  const inner = (value: unknown): string => fingerprint(value, visited);
  if (hasMethod(key, 'toJSON')) return inner((key.toJSON as Callback)());
  if (Symbol.iterator in key) return `[${Array.from(key as object as unknown[], inner)}]`;

  const names = Object.keys(key).sort();
  if (names.length > 0 || isPlainObject(key))
    return `{${names.map((name) => inner(name) + inner(key[name]))}}`;
  // An object that shows nothing of its content is equal only to itself.
  if (!identities.has(key)) identities.set(key, identityCount++);
  return `#${identities.get(key)}`;
}
