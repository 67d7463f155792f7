import { refuse } from './check.js';
import {
  andThen,
  type Callback,
  describe,
  isNullish,
  isPlainObject,
  isRegExp,
  isThenable,
  sameValueZero,
} from './values.js';

/** A parser gives a pattern for each token, mostly a string, so a string is not converted. */
export type StringOrTest = string | Callback;

export const ask = (wanted: StringOrTest, item: unknown, index: number): unknown =>
  typeof wanted === 'string' ? item === wanted : wanted(item, index);

export const toStringOrTest = (method: string, pattern: unknown): StringOrTest =>
  typeof pattern === 'string' ? pattern : checkPattern(method, pattern);

/** Turns any form of pattern into a predicate. */
export function toTest(subject: string, pattern: unknown): Callback {
  if (typeof pattern === 'function') return pattern as Callback;
  if (isPlainValue(pattern)) return (item) => sameValueZero(item, pattern);
  if (pattern === null) return isNullish;
  if (isPlainObject(pattern)) return fieldsTest(subject, pattern);
  if (isRegExp(pattern)) return regexTest(pattern);
  if (Array.isArray(pattern)) return listTest(subject, pattern);
  const forms = 'a function, a RegExp, a primitive, null, a list of primitives or a plain object';
  return refuse(subject, forms, pattern);
}

const isPlainValue = (pattern: unknown): boolean =>
  typeof pattern !== 'object' && typeof pattern !== 'function' && pattern !== undefined;

function listTest(subject: string, list: readonly unknown[]): Callback {
  const members = new Set(list);
  for (const member of members) {
    if (member !== null && !isPlainValue(member)) {
      refuse(`${subject}: each member of a list`, 'a primitive or null', member);
    }
  }
  if (members.has(null)) members.add(undefined);
  return (value) => {
    if (!Array.isArray(value)) return members.has(value);
    throw new TypeError(
      `${subject}: a list matches any one of its members, so it cannot test the array ` +
        `${describe(value)}. For "equals" or "contains", use a function`,
    );
  };
}

/** The key under which a test holds its regex, so that a reader can skip what it would refuse. */
export const REGEX = /* @__PURE__ */ Symbol();

export type RegexTest = Callback & { [REGEX]?: RegExp };

function regexTest(regex: RegExp): Callback {
  const hasState = regex.global || regex.sticky;
  const stateless = hasState ? new RegExp(regex, regex.flags.replace(/[gy]/g, '')) : regex;
  const test: RegexTest = (item) => typeof item === 'string' && stateless.test(item);
  test[REGEX] = stateless;
  return test;
}

function fieldsTest(subject: string, pattern: Record<PropertyKey, unknown>): Callback {
  // `Reflect.ownKeys` takes three times as long.
  const names = Object.getOwnPropertyNames(pattern);
  const symbols = Object.getOwnPropertySymbols(pattern);
  const keys = symbols.length > 0 ? [...names, ...symbols] : names;
  const key = keys[0]!;
  const only = keys.length === 1 ? pattern[key] : undefined;
  if (typeof only !== 'string') return severalFieldsTest(subject, pattern, keys);
  return (item) => !isNullish(item) && (item as typeof pattern)[key] === only;
}

function severalFieldsTest(
  subject: string,
  pattern: Record<PropertyKey, unknown>,
  keys: PropertyKey[],
): Callback {
  const wanted = keys.map((key) => {
    const field = pattern[key];
    if (typeof field === 'string') return field;
    const name = `${subject}.${String(key)}`;
    const advice = 'leave the field out to match anything, or use null for a missing value';
    return field === undefined ? refuse(name, `a pattern (${advice})`, field) : toTest(name, field);
  });

  function matchesFrom(first: number, item: unknown, index: number): unknown {
    for (let field = first; field < keys.length; field++) {
      const answer = ask(wanted[field]!, (item as typeof pattern)[keys[field]!], index);
      if (isThenable(answer)) {
        return andThen(answer, (matches) => matches && matchesFrom(field + 1, item, index));
      }
      if (!answer) return false;
    }
    return true;
  }
  return (item, index) => !isNullish(item) && matchesFrom(0, item, index as number);
}

export const checkPattern = (method: string, pattern: unknown): Callback =>
  typeof pattern === 'function' ? (pattern as Callback) : toTest(`${method}: pattern`, pattern);
