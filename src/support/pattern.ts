import { refuse } from './check.js';
import {
  andThen,
  type Callback,
  isNullish,
  isPlainObject,
  isRegExp,
  isThenable,
  sameValueZero,
} from './values.js';

/** Turns any form of pattern into a predicate. */
export function toTest(subject: string, pattern: unknown): Callback {
  if (typeof pattern === 'function') return pattern as Callback;
  if (pattern === null) return isNullish;
  if (typeof pattern !== 'object' && pattern !== undefined) {
    return (item) => sameValueZero(item, pattern);
  }
  if (isRegExp(pattern)) {
    const stateless = new RegExp(pattern.source, pattern.flags.replace(/[gy]/g, ''));
    return (item) => typeof item === 'string' && stateless.test(item);
  }
  if (isPlainObject(pattern)) return fieldsTest(subject, pattern);
  return refuse(subject, 'a function, a RegExp, a primitive, null or a plain object', pattern);
}

function fieldsTest(subject: string, pattern: Record<PropertyKey, unknown>): Callback {
  const keys = Reflect.ownKeys(pattern);
  const tests = keys.map((key) => toTest(`${subject}.${String(key)}`, pattern[key]));

  function matchesFrom(first: number, item: unknown, index: unknown): unknown {
    for (let field = first; field < keys.length; field++) {
      const test = tests[field]!;
      const answer = test((item as typeof pattern)[keys[field]!], index);
      if (isThenable(answer)) {
        return andThen(answer, (matches) => matches && matchesFrom(field + 1, item, index));
      }
      if (!answer) return false;
    }
    return true;
  }
  return (item, index) => !isNullish(item) && matchesFrom(0, item, index);
}

export const checkPattern = (method: string, pattern: unknown): Callback =>
  toTest(`${method}: pattern`, pattern);
