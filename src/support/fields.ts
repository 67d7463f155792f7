// Fields that users name in a string. Any name is just data, even `__proto__` or `constructor`.
import { refuse } from './check.js';
import type { Callback } from './values.js';

export type Row = Record<string, unknown>;

/** How to find an item's key: by the name of a field, by several names, or by a callback. */
export type KeyRule = string | readonly string[] | Callback;

export function checkKeyRule(subject: string, key: unknown): KeyRule {
  if (typeof key === 'string' || typeof key === 'function') return key as KeyRule;
  const names = Array.isArray(key) && [...key];
  return names && names.every((name) => typeof name === 'string')
    ? names
    : refuse(subject, "a field's name, an array of names, or a function", key);
}

/** Whether every object seems to have this field, so that plain `item[name]` will not do. */
export const isInherited = (name: string): boolean => name in Object.prototype;

export const fieldOf = (item: unknown, name: string): unknown =>
  isInherited(name) && !Object.hasOwn(item as Row, name) ? undefined : (item as Row)[name];

export function setField(row: Row, name: string, value: unknown): void {
  if (!isInherited(name)) row[name] = value;
  else {
    const field = { value, writable: true, enumerable: true, configurable: true };
    Object.defineProperty(row, name, field);
  }
}
