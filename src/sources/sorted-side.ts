// One input of `joinSorted`, and the checks that its keys are fit to be joined.
import type { Pass } from '../engine/pass.js';
import type { Plan } from '../engine/plan.js';
import { isEnd, isWait } from '../engine/protocol.js';
import { LazyError } from '../support/errors.js';
import type { KeyOrder, OrderKey } from '../keys/order.js';
import {
  type Callback,
  describe,
  isDate,
  isNullish,
  isObject,
  type ItemCallback,
} from '../support/values.js';

/** Whether a key is or holds `NaN` or an invalid date. */
const holdsNaN = (key: unknown): boolean =>
  typeof key !== 'object'
    ? key !== key
    : Array.isArray(key)
      ? key.some(holdsNaN)
      : isDate(key) && Number.isNaN(key.getTime());

/** Whether two keys are plainly not the same. Only a comparator knows which fields of an object count. */
const differ = (a: unknown, b: unknown): boolean =>
  Array.isArray(a) && Array.isArray(b)
    ? a.some((part, index) => differ(part, b[index]))
    : a !== b && !(isObject(a) && isObject(b));

/** A comparator's `NaN` counts as a tie, which a join would take for a match. */
export const refusingNaN =
  (compare: Callback): Callback =>
  (a, b) => {
    const order = compare(a, b);
    if (!Number.isNaN(order) || !differ(a, b) || holdsNaN(a) || holdsNaN(b)) return order;
    throw new TypeError(
      `joinSorted: compare returned NaN for the keys ${describe(a)} and ${describe(b)}. ` +
        'Use a comparator that suits these keys, such as a collator for text',
    );
  };

/** One sorted input, and the item at its head. */
export class Side<T> {
  /** Whether `head` is valid, or else `hasEnded` true. */
  isReady = false;
  hasEnded = false;
  head: T | undefined = undefined;
  key: OrderKey = undefined;
  /** Whether the head has the same key as the item before it. */
  isRepeat = false;
  canMatch = false;
  /** The head's key as the user gave it. */
  private givenKey: unknown = undefined;
  /** The other side's latest key that has had its turn, and that key as it was given. */
  private passedKey: OrderKey = undefined;
  private givenPassedKey: unknown = undefined;
  private position = 0;
  private readonly input: Pass<T>;

  constructor(
    pass: Pass,
    private readonly name: string,
    plan: Plan<T>,
    keyOf: ItemCallback<T, unknown>,
    private readonly order: KeyOrder,
  ) {
    const step = (item: T, key: unknown): T => {
      this.moveTo(key);
      return item;
    };
    this.input = pass.open(plan.step(() => ({ ask: keyOf, step })));
  }

  /** Reads the next head if the last was taken. Gives `false` if that has to wait. */
  fill(): boolean {
    if (this.isReady) return true;
    const item = this.input.read();
    if (isWait(item)) return false;
    if (isEnd(item)) this.hasEnded = true;
    else this.head = item;
    this.isReady = true;
    return true;
  }

  take(): T {
    this.isReady = false;
    return this.head as T;
  }

  /** Notes that the other side's head has had its turn, so no later key here can match it. */
  goPast(other: Side<unknown>): void {
    if (!other.canMatch) return;
    this.passedKey = other.key;
    this.givenPassedKey = other.givenKey;
  }

  private moveTo(given: unknown): void {
    const key = this.order.toKey(given);
    // A tie would be taken for a match.
    if (typeof key === 'object') this.order.check(key, true);
    const position = this.position++;
    const order = position === 0 ? -1 : this.order.compare(this.key, key);
    if (order > 0) {
      const advice =
        'Pass descending or compare if the source has another order, and convert numbers that are ' +
        'text. To sort a source, use sortBy if it fits in memory. Otherwise sort it in the ' +
        'database, or in chunks that you merge with mergeSorted';
      throw this.unsorted(given, position, `${describe(this.givenKey)}. ${advice}`);
    }
    const canMatch = !isNullish(key) && !holdsNaN(given);
    this.isRepeat = order === 0 && canMatch && this.canMatch;
    if (canMatch && !this.isRepeat && this.isTooLate(key)) {
      const problem =
        `the other side's ${describe(this.givenPassedKey)}. The sides mix types that sort ` +
        'differently, such as text and numbers. Convert the keys to one type, and sort by that';
      throw this.unsorted(given, position, problem);
    }
    this.canMatch = canMatch;
    this.key = key;
    this.givenKey = given;
  }

  /** Each side may be in order and the two still disagree: '2' is after '10', but before 10. */
  private isTooLate(key: OrderKey): boolean {
    const { passedKey, order } = this;
    if (passedKey === undefined || order.custom) return false;
    const mayDisagree = typeof key !== typeof passedKey || typeof key === 'object';
    return mayDisagree && order.compare(key, passedKey) <= 0;
  }

  private unsorted(key: unknown, position: number, earlier: string): LazyError {
    const message =
      `joinSorted: the ${this.name} source is out of order at position ${position}: ` +
      `the key ${describe(key)} comes after ${earlier}`;
    return new LazyError('ERR_LAZY_UNSORTED', message, { position });
  }
}
