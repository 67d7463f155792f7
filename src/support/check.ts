// Argument checks. A `subject` names the method and the argument, as in "take: count".
import {
  type Callback,
  describe,
  type Eventually,
  hasMethod,
  ignore,
  isObject,
  isThenable,
} from './values.js';

/** Timers fire at once when asked to wait longer than this. */
export const MAX_TIMER_MS = 2 ** 31 - 1;

export function refuse(
  subject: string,
  rule: string,
  value: unknown,
  Kind: ErrorConstructor = TypeError,
): never {
  throw new Kind(`${subject} must be ${rule}, got ${describe(value)}`);
}

/** Like `refuse`, for a rule that says what is not allowed. */
export function forbid(subject: string, rule: string, value: unknown, advice: string): never {
  throw new TypeError(`${subject} cannot ${rule}, got ${describe(value)}. ${advice}`);
}

/** The error for a promise where a sync chain needs an answer now. */
export function refusePromise(promise: PromiseLike<unknown>): never {
  promise.then(undefined, ignore);
  throw new TypeError(
    'A callback returned a promise, which a sync chain cannot await: call .toAsync() first',
  );
}

export const settledAnswer = <T>(answer: Eventually<T>): T =>
  isThenable(answer) ? refusePromise(answer) : answer;

export const checkFunction = (subject: string, value: unknown): Callback =>
  typeof value === 'function' ? (value as Callback) : refuse(subject, 'a function', value);

export function checkCallback<F extends (...args: never[]) => unknown>(method: string, value: F): F;
export function checkCallback(method: string, value: unknown): Callback;
export function checkCallback(method: string, value: unknown): unknown {
  return typeof value === 'function' ? value : checkFunction(`${method}: callback`, value);
}

/** The first total of each group: a primitive, or a function that makes one. Gives a function. */
export function checkInitial(subject: string, initial: unknown, isGiven: boolean): Callback {
  if (typeof initial === 'function') return initial as Callback;
  const rule = 'a primitive, or a function that makes a total for each key, as in () => []';
  return isGiven && !isObject(initial) ? () => initial : refuse(subject, rule, initial);
}

export const checkBoolean = (subject: string, value: unknown): boolean =>
  typeof value === 'boolean' ? value : refuse(subject, 'true or false', value);

export function checkNumber(
  subject: string,
  value: unknown,
  rule: string,
  holds: (value: number) => boolean,
): number {
  if (typeof value !== 'number') refuse(subject, rule, value);
  return holds(value) ? value : refuse(subject, rule, value, RangeError);
}

export const checkTerm = (method: string, term: unknown): number =>
  typeof term === 'number' ? term : refuse(`${method}: each term`, 'a number', term);

export const checkInteger = (subject: string, value: unknown, min?: number): number =>
  checkNumber(
    subject,
    value,
    min === undefined ? 'an integer' : `an integer of at least ${min}`,
    (n) => Number.isSafeInteger(n) && n >= (min ?? n),
  );

/** An integer, or `Infinity` for no limit. */
export const checkLimit = (subject: string, value: unknown, min = 0): number =>
  value === Infinity ? value : checkInteger(subject, value, min);

export const checkPositiveLimit = (subject: string, value: unknown): number =>
  checkLimit(subject, value, 1);

export const checkDuration = (subject: string, value: unknown): number =>
  checkNumber(subject, value, `0 to ${MAX_TIMER_MS} ms`, (ms) => ms >= 0 && ms <= MAX_TIMER_MS);

/** A duration, or `Infinity` for never. */
export const checkDeadline = (subject: string, value: unknown): number =>
  value === Infinity ? value : checkDuration(subject, value);

/** ECMAScript's rule for `take` and `drop`, which converts and truncates. */
export function toCount(subject: string, value: unknown): number {
  const rule = 'a number from 0 to 2^53 - 1, or Infinity';
  if (typeof value === 'bigint' || typeof value === 'symbol') refuse(subject, rule, value);
  const count = Math.trunc(value as number);
  const isValid = count >= 0 && (Number.isSafeInteger(count) || count === Infinity);
  return isValid ? count : refuse(subject, rule, value, RangeError);
}

/** ECMAScript's rule for `chunks` and `windows`. */
export function checkSize(subject: string, value: unknown): number {
  const rule = 'an integer from 1 to 2^32 - 1';
  if (!Number.isInteger(value)) refuse(subject, rule, value);
  return checkNumber(subject, value, rule, (size) => size >= 1 && size < 2 ** 32);
}

export const checkSignal = (subject: string, value: unknown): AbortSignal =>
  hasMethod(value, 'addEventListener') && 'aborted' in (value as object)
    ? (value as AbortSignal)
    : refuse(subject, 'an AbortSignal', value);
