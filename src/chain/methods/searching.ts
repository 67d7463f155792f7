import { tail } from '../../operators/stopping.js';
import { checkCallback, checkInteger, checkLimit, refuse } from '../../support/check.js';
import { checkPattern } from '../../support/pattern.js';
import { at, findIndex, first, hasItem, includes, last } from '../../terminals/searching.js';
import { ChainBase, runTerminal } from '../base.js';
import type { PatternFor } from '../types/patterns.js';
import type { Guard, Mapper, Mode, Result, Verdict } from '../types/vocabulary.js';

/** ECMAScript's rule, under which a fraction is a `TypeError`. */
function checkSkipped(skipped: number): number {
  const subject = 'includes: skipped';
  if (Math.abs(skipped) !== Infinity && !Number.isInteger(skipped))
    refuse(subject, 'an integer', skipped);
  return checkLimit(subject, skipped);
}

/** The terminals that look for an item. */
export abstract class Searching<T, M extends Mode> extends ChainBase<T, M> {
  /**
   * Gives the first item or `undefined`, or with a count, an array of the first items.
   *
   * Cost: reads exactly those items.
   *
   * @example
   * lazy([1, 2, 3]).first(); // => 1
   * lazy([1, 2, 3]).first(2); // => [1, 2]
   * @see {@link last} for the other end.
   */
  first(): Result<T | undefined, M>;
  first(count: number): Result<T[], M>;
  first(count?: number): Result<T | undefined | T[], M> {
    if (count === undefined) return runTerminal<T | undefined, M>(first(this.plan));
    return runTerminal<T[], M>(this.plan.take(checkLimit('first: count', count)).collect());
  }

  /**
   * Gives the last item or `undefined`, or with a count, an array of the last items.
   *
   * Cost: reads everything, and holds only those items.
   *
   * @example
   * lazy([1, 2, 3]).last(); // => 3
   * lazy([1, 2, 3]).last(2); // => [2, 3]
   * @see {@link first} for the other end.
   */
  last(): Result<T | undefined, M>;
  last(count: number): Result<T[], M>;
  last(count?: number): Result<T | undefined | T[], M> {
    if (count === undefined) return runTerminal<T | undefined, M>(last(this.plan));
    return runTerminal<T[], M>(tail(this.plan, checkLimit('last: count', count)));
  }

  /**
   * Gives the item at `index`, or `undefined`. A negative index counts from the end.
   *
   * Cost: reads up to that item. From the end, it reads everything and holds `-index` items.
   *
   * @example
   * lazy('abc').at(-1); // => 'c'
   * @see {@link findIndex} for the index of an item.
   */
  at(index: number): Result<T | undefined, M> {
    return runTerminal(at(this.plan, checkInteger('at: index', index)));
  }

  /**
   * Gives the first item that passes the predicate, or `undefined`.
   *
   * Cost: reads up to that item.
   *
   * @example
   * lazy([1, 4, 6]).find((n) => n > 3); // => 4
   * @see {@link findIndex} for its index.
   */
  find<S extends T>(guard: Guard<T, S>): Result<S | undefined, M>;
  find<R>(predicate: Mapper<T, Verdict<R, M>>): Result<T | undefined, M>;
  find(predicate: Mapper<T, unknown>): Result<T | undefined, M> {
    return runTerminal(first(this.plan.keep(checkCallback('find', predicate))));
  }

  /**
   * Gives the index of the first match, or -1.
   *
   * Cost: reads up to that item.
   *
   * @example
   * lazy(['a', 'b']).findIndex('b'); // => 1
   * @see {@link find} for the item.
   */
  findIndex<I extends T = T, L = 'lists'>(pattern: PatternFor<I, M, L>): Result<number, M> {
    return runTerminal(findIndex(this.plan, checkPattern('findIndex', pattern)));
  }

  /**
   * Whether any item passes the predicate.
   *
   * Cost: reads up to the first that does.
   *
   * @example
   * lazy([1, 2]).some((n) => n > 1); // => true
   * @see {@link every} for all of them.
   */
  some<R>(predicate: Mapper<T, Verdict<R, M>>): Result<boolean, M> {
    return runTerminal(hasItem(this.plan.keep(checkCallback('some', predicate)), true));
  }

  /**
   * Whether all items pass the predicate.
   *
   * Cost: reads up to the first that does not.
   *
   * @example
   * lazy([1, 2]).every((n) => n > 1); // => false
   * @see {@link some} for any of them.
   */
  every<R>(predicate: Mapper<T, Verdict<R, M>>): Result<boolean, M> {
    return runTerminal(hasItem(this.plan.keep(checkCallback('every', predicate), false), false));
  }

  /**
   * Whether an item equals `value`, as in an array's `includes`. The first `skipped` items are
   * ignored.
   *
   * Cost: reads up to that item.
   *
   * @example
   * lazy([1, NaN]).includes(NaN); // => true
   * @see {@link some} for a predicate.
   */
  includes(value: T, skipped: number = 0): Result<boolean, M> {
    return runTerminal(includes(this.plan, value, checkSkipped(skipped)));
  }

  /**
   * Whether there are no items. A cursor looks without moving.
   *
   * Cost: reads one item.
   *
   * @example
   * lazy([]).isEmpty(); // => true
   * @see {@link first} for that item.
   */
  isEmpty(): Result<boolean, M> {
    return runTerminal(hasItem(this.plan, false));
  }
}
