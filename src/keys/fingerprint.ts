import { sourceTextOf } from '../support/function-text.js';
import { type Callback, describe, hasMethod, isObject, isPlainObject } from '../support/values.js';

const identities = new WeakMap<object, number>();
let identityCount = 0;

/** A `#private` field, or what compilers turn one into. */
const PRIVATE_FIELD = /\.#|__private|PrivateField/;

/** A call that may keep the instance's state in a `WeakMap`, as in `positions.set(this, 0)`. */
const MAP_ENTRY = /\.set\(this\b((?:\.[\w$]+)*)/g;

/** Whether `this`, or a field such as `this.a.b`, could be the key of a `WeakMap`. */
function isWeakKey(instance: object, path: string): boolean {
  let value: unknown = instance;
  for (const name of path.split('.').slice(1)) {
    const field = Object.getOwnPropertyDescriptor(Object(value), name);
    // A getter is not called, so it could give anything.
    if (!field || !('value' in field)) return true;
    value = field.value;
  }
  return isObject(value) || typeof value === 'symbol';
}

/**
 * Only its source text can show that a class has private state. A wrong yes may miss a loop, but a
 * wrong no would lose pages, so doubt counts as yes.
 */
function mayHavePrivateState(instance: object, heir = instance): boolean {
  const prototype = Object.getPrototypeOf(heir) as object | null;
  const type = prototype?.constructor;
  if (typeof type !== 'function') return false;
  const text = sourceTextOf(type);
  return (
    PRIVATE_FIELD.test(text) ||
    [...text.matchAll(MAP_ENTRY)].some(([, path]) => isWeakKey(instance, path!)) ||
    mayHavePrivateState(instance, prototype!)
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
  if (isPlainObject(key) || (Object.keys(key).length > 0 && !mayHavePrivateState(key)))
    return content;
  // An object that may hide some of its content is equal only to itself.
  if (!identities.has(key)) identities.set(key, identityCount++);
  return `#${identities.get(key)}${content}`;
}
