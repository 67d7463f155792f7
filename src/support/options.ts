// Option objects are checked against a table that names each option once.
import { checkBoolean, checkDuration, checkFunction, checkInteger, refuse } from './check.js';
import type { Callback } from './values.js';

/** Refuses a bad value, and otherwise gives the one to use. */
export type Check<T = unknown> = (subject: string, value: unknown) => T;

export type Checked<Table extends Record<string, Check>> = {
  readonly [Name in keyof Table]: ReturnType<Table[Name]>;
};

export const optional =
  <T, Fallback extends T | undefined = undefined>(
    check: Check<T>,
    fallback?: Fallback,
  ): Check<T | NoInfer<Fallback>> =>
  (subject, value) =>
    value === undefined ? (fallback as Fallback) : check(subject, value);

export const optionalFunction: Check<Callback | undefined> =
  /* @__PURE__ */ optional(checkFunction);
export const offByDefault: Check<boolean> = /* @__PURE__ */ optional(checkBoolean, false);
export const onByDefault: Check<boolean> = /* @__PURE__ */ optional(checkBoolean, true);

/** The options of `throttle` and `rateLimiter`. */
export const RATE_OPTIONS = {
  limit: (subject: string, value: unknown) => checkInteger(subject, value, 1),
  intervalMs: checkDuration,
};

/** For an option that takes any value, or whose rule depends on another. */
export const unchecked: Check = (_, value) => value;

/**
 * For a second parameter that a method gained after its release. Programs may pass that method as a
 * callback, and it then gets an index there.
 */
export const unlessIndex = (argument: unknown): unknown =>
  typeof argument === 'number' ? undefined : argument;

/**
 * Like `unlessIndex`, but it also ignores a key, as `mapValues` passes. Use it for new options. The
 * methods that use `unlessIndex` were released with an error for a string.
 */
export const ifOptions = (argument: unknown): object | undefined =>
  typeof argument === 'object' && argument !== null ? argument : undefined;

/** The first choice is the default. */
export const oneOf =
  <const Choice extends string>(...choices: [Choice, ...Choice[]]): Check<Choice> =>
  (subject, value = choices[0]) =>
    choices.includes(value as Choice)
      ? (value as Choice)
      : refuse(subject, `one of '${choices.join("', '")}'`, value);

/** The `unclosed` option: what to do with a last line, group or section that lacks its ending. */
export const checkUnclosed = /* @__PURE__ */ oneOf('keep', 'drop', 'throw');

export type Unclosed = ReturnType<typeof checkUnclosed>;

/** `owner` is a method, or for nested options, the subject that holds them. */
export function checkOptions<Table extends Record<string, Check>>(
  owner: string,
  options: unknown = {},
  table: Table,
): Checked<Table> {
  if (typeof options !== 'object' || !options || Array.isArray(options)) {
    refuse(`${owner}: options`, 'an object', options);
  }
  const known = Object.keys(table);
  for (const name of Object.keys(options)) {
    if (!known.includes(name)) {
      throw new TypeError(`${owner}: unknown option '${name}' (known: ${known.join(', ')})`);
    }
  }
  const prefix = owner + (owner.includes(':') ? '.' : ': ');
  const checked: Record<string, unknown> = {};
  for (const name of known) {
    checked[name] = table[name]!(prefix + name, (options as typeof checked)[name]);
  }
  return checked as Checked<Table>;
}
