// The one rule that orders keys: for sorting, merging, joining, and the least and the greatest.
import { textOfBytes } from '../support/bytes.js';
import { checkBoolean, refuse } from '../support/check.js';
import {
  type Check,
  type Checked,
  checkOptions,
  optionalFunction,
  unlessIndex,
} from '../support/options.js';
import {
  type Callback,
  identity,
  ignore,
  isBytes,
  isNullish,
  isObject,
  isThenable,
} from '../support/values.js';

/** Stands for a key that has no order, so that the error can show it. */
class Unordered {
  constructor(readonly value: unknown) {}
}

/** A copy of a `Uint8Array`, since a source may reuse that. */
class Bytes {
  constructor(
    /** What it is against other bytes. */
    readonly bytes: string,
    /** What it is against any other key. */
    readonly primitive: OrderKey,
  ) {}
}

/** A key as `<` would see it. `undefined` stands for `NaN` too. */
export type OrderKey =
  string | number | bigint | boolean | null | undefined | Unordered | Bytes | OrderKey[];

export const enum Direction {
  Ascending = 1,
  Descending = -1,
}

/** An item with its key. Of equal keys, the lower `rank` goes first. */
export interface Keyed<T> {
  readonly item: T;
  readonly key: OrderKey;
  readonly rank: number;
}

/** An order of keys. Its errors name `method`. */
export class KeyOrder {
  /** Whether some element has a comparator. */
  private readonly hasCustomElement: boolean;

  constructor(
    readonly method: string,
    readonly direction: Direction,
    /** The user's comparator, which gets the keys as they are. */
    readonly custom?: Callback,
    /** An order for each element of an array key. The last is for all further elements. */
    private readonly elements?: readonly KeyOrder[],
  ) {
    this.hasCustomElement = elements?.some((order) => order.custom) === true;
  }

  get hasComparator(): boolean {
    return this.custom !== undefined || this.hasCustomElement;
  }

  /** The direction of one element of an array key. */
  directionAt(index: number): Direction {
    return (this.elements ? orderAt(this.elements, index) : this).direction;
  }

  /** Converts a key once, rather than in every comparison. */
  toKey(key: unknown): OrderKey {
    if (this.hasCustomElement) return this.toElements(key);
    return this.custom && !isThenable(key) ? (key as OrderKey) : toOrderKey(key);
  }

  /** Refuses a key that has no order, or with `isDeep`, such an element. Those tie in a sort. */
  check(key: OrderKey, isDeep: boolean): void {
    if (isDeep && Array.isArray(key)) for (const element of key) this.check(element, true);
    if (!(key instanceof Unordered)) return;
    const hint = isThenable(key.value) ? 'call .toAsync() first' : 'such as a number or a string';
    refuse(`${this.method}: each key`, `a value with an order (${hint})`, key.value);
  }

  /** Negative if `a` goes first. It throws for a key that has no order. */
  compare(a: OrderKey, b: OrderKey): number {
    const { direction } = this;
    if (this.custom === undefined) {
      if (typeof a === 'number' && typeof b === 'number') {
        return a < b ? -direction : a > b ? direction : 0;
      }
      if (typeof a === 'string' && typeof b === 'string') {
        return a < b ? -direction : a === b ? 0 : direction;
      }
      if (Array.isArray(a) && Array.isArray(b))
        return compareArrays(a, b, direction, this.elements);
    }
    return this.compareAny(a, b);
  }

  compareKeyed(a: Keyed<unknown>, b: Keyed<unknown>): number {
    return this.compare(a.key, b.key) || a.rank - b.rank;
  }

  /** A key that is no array counts as its own first element. */
  private toElements(key: unknown): OrderKey {
    if (isNullish(key) || isThenable(key)) return toOrderKey(key);
    const parts: unknown[] = Array.isArray(key) ? key : [key];
    return mapAll(parts, (part, index) => orderAt(this.elements!, index).toKey(part));
  }

  private compareAny(a: OrderKey, b: OrderKey): number {
    const { method, direction, custom } = this;
    this.check(a, false);
    this.check(b, false);
    if (custom && a !== undefined && b !== undefined) {
      const order = custom(a, b);
      if (!isThenable(order)) return direction * Number(order) || 0;
      order.then(undefined, ignore);
      refuse(`${method}: the result of compare`, 'a number, since it is not awaited', order);
    }
    return compareKeys(a, b, direction, this.elements);
  }
}

const orderAt = (orders: readonly KeyOrder[], index: number): KeyOrder =>
  orders[index] ?? orders.at(-1)!;

const toDirection: Check<Direction> = (subject, isDescending = false) =>
  checkBoolean(subject, isDescending) ? Direction.Descending : Direction.Ascending;

/** For an option that may also be an array, with a value for each element of a key. */
const oneOrEach =
  <T>(check: Check<T>): Check<T | T[]> =>
  (subject, value) =>
    Array.isArray(value)
      ? Array.from(value, (each) => check(subject, each))
      : check(subject, value);

/** Rows for an option table, which `orderOf` turns into an order. */
export const ORDER_OPTIONS = {
  descending: oneOrEach(toDirection),
  compare: oneOrEach(optionalFunction),
};

/** `guard` may wrap each of the user's comparators. */
export function orderOf(
  method: string,
  { descending, compare }: Checked<typeof ORDER_OPTIONS>,
  guard: (compare: Callback) => Callback = identity,
): KeyOrder {
  const orderBy = (direction: Direction, custom: Callback | undefined): KeyOrder =>
    new KeyOrder(method, direction, custom && guard(custom));
  const isUniform = typeof descending === 'number';
  if (isUniform && !Array.isArray(compare)) return orderBy(descending, compare);
  if (typeof compare === 'function') {
    refuse(
      `${method}: compare`,
      'an array of comparators, because descending is an array',
      compare,
    );
  }
  const length = Math.max(isUniform ? 0 : descending.length, compare?.length ?? 0) + 1;
  const elements = Array.from({ length }, (_, index) =>
    orderBy(isUniform ? descending : (descending[index] ?? Direction.Ascending), compare?.[index]),
  );
  return new KeyOrder(method, elements[0]!.direction, undefined, elements);
}

/** The order of `min`, `max`, `smallest` or `largest`, whose last argument may be an index. */
export function extremeOrder(method: string, descending: Direction, last: unknown): KeyOrder {
  const options = unlessIndex(last);
  if (options === undefined) return new KeyOrder(method, descending);
  const { compare } = checkOptions(method, options, { compare: ORDER_OPTIONS.compare });
  return orderOf(method, { descending, compare });
}

/** Like `Array.from` with a callback, at a tenth of the cost. `map` would skip holes. */
function mapAll(parts: unknown[], convert: (part: unknown, index: number) => OrderKey): OrderKey[] {
  const keys = new Array<OrderKey>(parts.length);
  for (let index = 0; index < keys.length; index++) keys[index] = convert(parts[index], index);
  return keys;
}

function toOrderKey(key: unknown): OrderKey {
  if (typeof key === 'string') return key;
  if (typeof key === 'number') return key === key ? key : undefined;
  if (Array.isArray(key)) return mapAll(key, toOrderKey);
  return isBytes(key) ? new Bytes(textOfBytes(key), toPrimitiveKey(key)) : toPrimitiveKey(key);
}

function toPrimitiveKey(key: unknown): OrderKey {
  const primitive = isObject(key) ? toPrimitive(key) : key;
  if (isObject(primitive) || typeof primitive === 'symbol') return new Unordered(key);
  return primitive !== primitive ? undefined : (primitive as OrderKey);
}

/** Gives an object back if it converts to nothing better than `[object Object]`. */
function toPrimitive(key: object): unknown {
  const exotic = (key as Partial<Date>)[Symbol.toPrimitive];
  // That of a date would call `valueOf` too, but slowly.
  if (exotic && exotic !== Date.prototype[Symbol.toPrimitive]) return exotic.call(key, 'number');
  const value: unknown = typeof key.valueOf === 'function' ? key.valueOf() : key;
  if (!isObject(value)) return value;
  const text = typeof key.toString === 'function' ? key.toString() : key;
  if (isThenable(key)) key.then(undefined, ignore);
  return text === Object.prototype.toString.call(key) ? key : text;
}

function compareKeys(
  a: OrderKey,
  b: OrderKey,
  direction: Direction,
  elements?: readonly KeyOrder[],
): number {
  if (typeof a === 'number' && typeof b === 'number')
    return a < b ? -direction : a > b ? direction : 0;
  if (typeof a === 'string' && typeof b === 'string')
    return a === b ? 0 : a < b ? -direction : direction;
  if (Array.isArray(a) && Array.isArray(b)) return compareArrays(a, b, direction, elements);
  return compareOthers(a, b, direction);
}

function compareArrays(
  a: OrderKey[],
  b: OrderKey[],
  direction: Direction,
  elements?: readonly KeyOrder[],
): number {
  for (let index = 0; ; index++) {
    const own = elements && orderAt(elements, index);
    const ownDirection = own?.direction ?? direction;
    if (index === a.length || index === b.length) return ownDirection * (a.length - b.length);
    const order = own?.custom
      ? own.compare(a[index], b[index])
      : compareKeys(a[index], b[index], ownDirection);
    if (order !== 0) return order;
  }
}

function compareOthers(a: OrderKey, b: OrderKey, direction: Direction): number {
  if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
  if (a === null || b === null) return direction * (Number(b === null) - Number(a === null));
  if (a instanceof Unordered || b instanceof Unordered) return 0;
  if (a instanceof Bytes && b instanceof Bytes) return compareKeys(a.bytes, b.bytes, direction);
  if (a instanceof Bytes) return compareKeys(a.primitive, b, direction);
  if (b instanceof Bytes) return compareKeys(a, b.primitive, direction);
  if (a < b) return -direction;
  if (b < a) return direction;
  if (typeof a === typeof b) return 0;
  // Against a number, text that is no number goes where `NaN` does.
  const [x, y] = [Number(a), Number(b)];
  return direction * (x - y) || Number(x !== x) - Number(y !== y);
}
