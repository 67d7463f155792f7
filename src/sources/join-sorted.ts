import type { Pass } from '../engine/pass.js';
import type { Plan } from '../engine/plan.js';
import { END, isEnd, isWait, type Polled, type Reader, WAIT } from '../engine/protocol.js';
import { LazyError } from '../support/errors.js';
import type { KeyOrder, OrderKey } from '../support/order.js';
import {
  type Callback,
  describe,
  isDate,
  isNullish,
  type ItemCallback,
} from '../support/values.js';
import { sideBySide } from './side-by-side.js';

/** A row of `joinSorted`: a match, or an item that only one side has. */
export type Joined<L, R> = [L, R] | [L, undefined] | [undefined, R];

/** Whether a key is or holds `NaN` or an invalid date. */
const holdsNaN = (key: unknown): boolean =>
  typeof key !== 'object'
    ? key !== key
    : Array.isArray(key)
      ? key.some(holdsNaN)
      : isDate(key) && Number.isNaN(key.getTime());

/** A comparator's `NaN` counts as a tie, which a join would take for a match. */
export const refusingNaN =
  (compare: Callback): Callback =>
  (a, b) => {
    const order = compare(a, b);
    if (!Number.isNaN(order) || a === b || holdsNaN(a) || holdsNaN(b)) return order;
    throw new TypeError(
      `joinSorted: compare returned NaN for the keys ${describe(a)} and ${describe(b)}. ` +
        'Use a comparator that suits these keys, such as a collator for text',
    );
  };

/** One sorted input, and the item at its head. */
class Side<T> {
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

  private moveTo(given: unknown): void {
    const key = this.order.toKey(given);
    // A tie would be taken for a match.
    if (typeof key === 'object') this.order.check(key, true);
    const position = this.position++;
    const order = position === 0 ? -1 : this.order.compare(this.key, key);
    if (order > 0) throw this.unsorted(given, position);
    const canMatch = !isNullish(key) && !holdsNaN(given);
    this.isRepeat = order === 0 && canMatch && this.canMatch;
    this.canMatch = canMatch;
    this.key = key;
    this.givenKey = given;
  }

  private unsorted(key: unknown, position: number): LazyError {
    const message =
      `joinSorted: the ${this.name} source is out of order at position ${position}: ` +
      `the key ${describe(key)} comes after ${describe(this.givenKey)}`;
    return new LazyError('ERR_LAZY_UNSORTED', message, { position });
  }
}

class JoinSortedReader<L, R> implements Reader<Joined<L, R>> {
  /** The right side's items of the key that is being paired, as far as they have been read. */
  private group: R[] | undefined = undefined;
  /** How many of them the left head has been paired with. */
  private pairedCount = 0;

  constructor(
    private readonly left: Side<L>,
    private readonly right: Side<R>,
    private readonly order: KeyOrder,
  ) {}

  read(): Polled<Joined<L, R>> {
    const { left, right } = this;
    for (;;) {
      if (!left.fill()) return WAIT;
      const { group } = this;
      if (!group) return right.fill() ? this.startKey() : WAIT;
      if (this.pairedCount === 0 && (left.hasEnded || !left.isRepeat)) this.group = undefined;
      else if (this.pairedCount < group.length) {
        return [left.head as L, group[this.pairedCount++] as R];
      } else if (!right.fill()) return WAIT;
      else if (right.isRepeat && !right.hasEnded) group.push(right.take());
      else {
        left.take();
        this.pairedCount = 0;
      }
    }
  }

  /** Gives the first row of the lesser key of the two heads. */
  private startKey(): Polled<Joined<L, R>> {
    const { left, right } = this;
    if (left.hasEnded && right.hasEnded) return END;
    const order = left.hasEnded ? 1 : right.hasEnded ? -1 : this.order.compare(left.key, right.key);
    if (order < 0 || (order === 0 && !left.canMatch)) return [left.take(), undefined];
    if (order > 0 || !right.canMatch) return [undefined, right.take()];
    const match = right.take();
    this.group = [match];
    this.pairedCount = 1;
    return [left.head as L, match];
  }
}

export const joinSorted = <L, R>(
  left: Plan<L>,
  right: Plan<R>,
  order: KeyOrder,
  leftKey: ItemCallback<L, unknown>,
  rightKey: ItemCallback<R, unknown>,
): Plan<Joined<L, R>> =>
  sideBySide(
    left.isAsync,
    [left, right],
    (pass) =>
      new JoinSortedReader(
        new Side(pass, 'left', left, leftKey, order),
        new Side(pass, 'right', right, rightKey, order),
        order,
      ),
  );
