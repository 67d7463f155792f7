import { sourceTextOf } from '../support/function-text.js';
import { type Callback, describe, hasMethod, isObject, isPlainObject } from '../support/values.js';

const identities = new WeakMap<object, number>();
let identityCount = 0;

/** A `#private` field, or what compilers turn one into. */
const PRIVATE_FIELD = /\.#|__private|PrivateField|\.set\(this\b/;

function hasPrivateFields(instance: object): boolean {
  const prototype = Object.getPrototypeOf(instance) as object | null;
  const type = prototype?.constructor;
  return (
    typeof type === 'function' &&
    (PRIVATE_FIELD.test(sourceTextOf(type)) || hasPrivateFields(prototype!))
  );
}

/** A text that is equal for page keys of equal content, whatever the order of their fields. */
export function fingerprint(key: unknown, visited = new Map<object, number>()): string {
  if (!isObject(key)) return typeof key === 'string' ? JSON.stringify(key) : describe(key);
  if (visited.has(key)) return `^${visited.get(key)}`;
  visited.set(key, visited.size);
  const inner = (value: unknown): string => fingerprint(value, visited);
  if (hasMethod(key, 'toJSON')) return inner((key.toJSON as Callback)());
  if (Symbol.iterator in key) return `[${Array.from(key as object as unknown[], inner)}]`;

  const names = [...Object.getOwnPropertyNames(key).sort(), ...Object.getOwnPropertySymbols(key)];
  const content = `{${names.map((name) => inner(name) + inner(key[name]))}}`;
  if (isPlainObject(key) || (Object.keys(key).length > 0 && !hasPrivateFields(key))) return content;
  // An object that may hide some of its content is equal only to itself.
  if (!identities.has(key)) identities.set(key, identityCount++);
  return `#${identities.get(key)}${content}`;
}
