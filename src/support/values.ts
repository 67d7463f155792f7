/** A function of any type, for code that only passes values along. */
export type Callback = (...args: unknown[]) => unknown;

/** A value, or a promise of one that the pass awaits if the chain is async. */
export type Eventually<T> = T | PromiseLike<T>;

/** What a stage calls for each item. */
export type ItemCallback<T, A> = (item: T, index: number) => Eventually<A>;

/** Only the truthiness of its answer counts. */
export type Predicate<T> = ItemCallback<T, unknown>;

export type Reducer<T, Total> = (total: Total, item: T, index: number) => Eventually<Total>;

/** A thrown value in a box, since `undefined` can be thrown too. */
export interface Failure {
  readonly error: unknown;
}

export const ignore = (): void => {};

export const always = (): boolean => true;

export const identity = <T>(value: T): T => value;

export const isNullish = (value: unknown): value is null | undefined =>
  value === null || value === undefined;

export const isObject = (value: unknown): value is Record<PropertyKey, unknown> =>
  (typeof value === 'object' && value !== null) || typeof value === 'function';

export const hasMethod = (value: unknown, name: PropertyKey): boolean =>
  !isNullish(value) && typeof (value as Record<PropertyKey, unknown>)[name] === 'function';

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  isObject(value) && typeof value.then === 'function';

export const sameValueZero = (a: unknown, b: unknown): boolean => a === b || (a !== a && b !== b);

/** The built-in type of a value, such as `RegExp`. Unlike `instanceof`, it holds across realms. */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export const isRegExp = (value: unknown): value is RegExp => tagOf(value) === 'RegExp';

export const isDate = (value: unknown): value is Date =>
  typeof value === 'object' && tagOf(value) === 'Date';

export const isBytes = (value: unknown): value is Uint8Array =>
  ArrayBuffer.isView(value) && (value instanceof Uint8Array || tagOf(value) === 'Uint8Array');

export const isUrl = (value: unknown): value is URL => tagOf(value) === 'URL';

export function isPlainObject(value: unknown): value is Record<PropertyKey, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Goes on with a value at once, or with a promise's value when it comes. */
export const andThen = <T, U>(
  value: Eventually<T>,
  next: (value: T) => Eventually<U>,
): Eventually<U> => (isThenable(value) ? Promise.resolve(value).then(next) : next(value));

export interface Resolvers<T> {
  readonly promise: Promise<T>;
  readonly resolve: (value: T) => void;
  readonly reject: (error: unknown) => void;
}

/** `Promise.withResolvers`, which Node 20 lacks. */
export function withResolvers<T>(): Resolvers<T> {
  let resolve!: Resolvers<T>['resolve'];
  let reject!: Resolvers<T>['reject'];
  const promise = new Promise<T>((onValue, onError) => {
    resolve = onValue;
    reject = onError;
  });
  return { promise, resolve, reject };
}

/** The built-in type of an object, or else the name of its class. */
function classOf(value: object): string {
  const tag = tagOf(value);
  const name: unknown = tag === 'Object' && Object.getPrototypeOf(value)?.constructor?.name;
  return typeof name === 'string' && name ? name : tag;
}

/** A short rendering of any value, for error messages. */
export function describe(value: unknown, depth = 2): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  }
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `function ${value.name}`.trim();
  if (!isObject(value) || isRegExp(value)) return String(value);
  if (isDate(value)) return `Date(${Date.prototype.toJSON.call(value) ?? NaN})`;
  if (isBytes(value)) return `bytes ${describe([...value.subarray(0, 6)])}`;
  const isArray = Array.isArray(value);
  if (depth === 0 || !(isArray || isPlainObject(value))) return `[object ${classOf(value)}]`;
  const keys = Object.keys(value);
  const parts = keys
    .slice(0, 5)
    .map((key) => (isArray ? '' : `${key}: `) + describe(value[key], depth - 1));
  if (keys.length > 5) parts.push('…');
  return isArray ? `[${parts.join(', ')}]` : `{ ${parts.join(', ')} }`;
}
