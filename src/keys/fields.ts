// Fields that users name in a string. Any name is just data, even `__proto__` or `constructor`.
import { refuse } from '../support/check.js';
import type { Callback } from '../support/values.js';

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

/** An item's key. If the rule is a callback, that has been asked already, and gave `answer`. */
export function readKey(rule: KeyRule, item: unknown, answer: unknown): unknown {
  if (typeof rule === 'function') return answer;
  return typeof rule === 'string' ? fieldOf(item, rule) : rule.map((name) => fieldOf(item, name));
}

/** A shallow copy. V8 is slow to add a field to a spread, but `assign` would set the prototype. */
export const copyOf = (row: Row): Row =>
  Object.hasOwn(row, '__proto__') ? { ...row } : Object.assign({}, row);
