import type { Plan } from '../../engine/plan.js';
import { leading } from '../../operators/leading.js';
import { checkCallback, checkLimit } from '../../support/check.js';
import { optionalFunction } from '../../support/options.js';
import { Direction, extremeOrder } from '../../keys/order.js';
import { checkPattern } from '../../support/pattern.js';
import type { Reducer } from '../../support/values.js';
import {
  average,
  count,
  drain,
  join,
  least,
  reduceSeedless,
  sum,
} from '../../terminals/aggregating.js';
import { ChainBase, runTerminal } from '../base.js';
import type { ExtremeOptions, OrderedBy } from '../types/orders.js';
import type { PatternFor } from '../types/patterns.js';
import type { Awaitable, ChainOf, Mapper, Mode, Result } from '../types/vocabulary.js';

const termsOf = <T>(plan: Plan<T>, method: string, term: Mapper<T, unknown> | undefined): Plan =>
  term === undefined ? plan : plan.map(checkCallback(method, term));

/** The terminals that reduce all the items to one value. */
export abstract class Aggregating<T, M extends Mode> extends ChainBase<T, M> {
  /**
   * Calls the callback on each item.
   *
   * Cost: reads everything, and holds nothing.
   *
   * @example
   * let text = '';
   * lazy('ab').forEach((letter, index) => (text += letter + index));
   * text; // => 'a0b1'
   * @see {@link drain} where there is nothing left to do.
   */
  forEach(visit: Mapper<T, unknown>): Result<void, M> {
    return runTerminal(drain(this.plan.map(checkCallback('forEach', visit))));
  }

  /**
   * Runs the chain for its side effects, and discards the items.
   *
   * Cost: reads everything, and holds nothing.
   *
   * @example
   * let calls = 0;
   * lazy('ab').tap(() => calls++).drain();
   * calls; // => 2
   * @see {@link forEach} to act on each item.
   */
  drain(): Result<void, M> {
    return runTerminal(drain(this.plan));
  }

  /**
   * Folds the items into one value. Without `initial` it starts from the first item, and an empty
   * chain is a `TypeError`.
   *
   * Cost: reads everything, and holds the running value.
   *
   * @example
   * lazy([1, 2, 3]).reduce((product, n) => product * n); // => 6
   * @see `scan` for each running value.
   */
  reduce<I extends T = T>(
    reducer: (total: NoInfer<I>, value: T, index: number) => Awaitable<NoInfer<I>, M>,
  ): Result<T, M>;
  reduce<A>(
    reducer: (total: A, value: T, index: number) => Awaitable<A, M>,
    initial: A,
  ): Result<A, M>;
  reduce(reducer: Reducer<T, T>, initial?: T): Result<T, M> {
    const callback = checkCallback('reduce', reducer);
    const isSeeded = arguments.length > 1;
    return runTerminal(
      isSeeded ? this.plan.fold(callback, initial!) : reduceSeedless(this.plan, callback),
    );
  }

  /**
   * Counts the items, or those that match.
   *
   * Cost: reads everything, and holds nothing.
   *
   * @example
   * lazy('banana').count('a'); // => 3
   * @see `tally` for a count of each value.
   */
  count<I extends T = T, L = 'lists'>(pattern?: PatternFor<I, M, L>): Result<number, M> {
    return runTerminal(
      count(pattern === undefined ? this.plan : this.plan.keep(checkPattern('count', pattern))),
    );
  }

  /**
   * Adds up the items, or the callback's results. Anything but a number is a `TypeError`.
   *
   * It adds from left to right, so over millions of prices, rounding errors can add up to a cent.
   * The `sum` of `summarize` compensates for that.
   *
   * Cost: reads everything, and holds nothing.
   *
   * @example
   * lazy(['a', 'bc']).sum((s) => s.length); // => 3
   * @see {@link reduce} for other totals.
   */
  sum(this: ChainOf<number, M>): Result<number, M>;
  sum(term: Mapper<T, Awaitable<number, M>>): Result<number, M>;
  sum(term?: Mapper<T, unknown>): Result<number, M> {
    return runTerminal(sum(termsOf(this.plan, 'sum', term)));
  }

  /**
   * Gives the mean of the items, or of the callback's results, or `undefined` if there are none.
   * Anything but a number is a `TypeError`.
   *
   * Cost: reads everything, and holds nothing.
   *
   * @example
   * lazy(['a', 'bc']).average((s) => s.length); // => 1.5
   * @see {@link sum} for the total.
   */
  average(this: ChainOf<number, M>): Result<number | undefined, M>;
  average(term: Mapper<T, Awaitable<number, M>>): Result<number | undefined, M>;
  average(term?: Mapper<T, unknown>): Result<number | undefined, M> {
    return runTerminal(average(termsOf(this.plan, 'average', term)));
  }

  /**
   * Gives the smallest item, or the one with the smallest key, or `undefined` if there are none.
   * Keys compare as in `sortBy`, and the earlier item wins a tie.
   *
   * `null` is less than any number, so it wins here. To skip it, use `minOf` in `summarize`. Numbers
   * in text compare as text, so convert them with `Number`, or pass `compare`.
   *
   * Cost: reads everything, and holds one item.
   *
   * @example
   * lazy(['bb', 'c', 'a']).min((s) => s.length); // => 'c'
   * @see {@link max} for the largest.
   */
  min<K = T>(key?: OrderedBy<T, K>, options?: ExtremeOptions<K, M>): Result<T | undefined, M> {
    const order = extremeOrder('min', Direction.Ascending, options);
    return runTerminal(least(this.plan, order, optionalFunction('min: key', key)));
  }

  /**
   * Gives the largest item, or the one with the largest key, or `undefined` if there are none.
   * Keys compare as in `sortBy`, and the earlier item wins a tie.
   *
   * Numbers in text compare as text, so `'9.50'` beats `'100.00'`. That includes a `numeric` from
   * `pg`, and a decimal.js value. Convert them with `Number`, or pass `compare`.
   *
   * Cost: reads everything, and holds one item.
   *
   * @example
   * lazy([2, 10, 9]).max(); // => 10
   * @see {@link min} for the smallest.
   */
  max<K = T>(key?: OrderedBy<T, K>, options?: ExtremeOptions<K, M>): Result<T | undefined, M> {
    const order = extremeOrder('max', Direction.Descending, options);
    return runTerminal(least(this.plan, order, optionalFunction('max: key', key)));
  }

  /**
   * Gives the `count` smallest items, or those with the smallest keys, smallest first.
   * Keys compare as in `sortBy`, and the earlier item wins a tie.
   *
   * Cost: reads everything, and holds `count` items.
   *
   * @example
   * lazy([5, 1, 4, 2]).smallest(2); // => [1, 2]
   * @see {@link largest} for the other end.
   */
  smallest<K = T>(
    count: number,
    key?: OrderedBy<T, K>,
    options?: ExtremeOptions<K, M>,
  ): Result<T[], M> {
    checkLimit('smallest: count', count);
    const order = extremeOrder('smallest', Direction.Ascending, options);
    return runTerminal(leading(this.plan, order, count, optionalFunction('smallest: key', key)));
  }

  /**
   * Gives the `count` largest items, or those with the largest keys, largest first.
   * Keys compare as in `sortBy`, and the earlier item wins a tie.
   *
   * Cost: reads everything, and holds `count` items.
   *
   * @example
   * lazy(['a', 'ccc', 'bb']).largest(2, (s) => s.length); // => ['ccc', 'bb']
   * @see {@link smallest} for the other end.
   */
  largest<K = T>(
    count: number,
    key?: OrderedBy<T, K>,
    options?: ExtremeOptions<K, M>,
  ): Result<T[], M> {
    checkLimit('largest: count', count);
    const order = extremeOrder('largest', Direction.Descending, options);
    return runTerminal(leading(this.plan, order, count, optionalFunction('largest: key', key)));
  }

  /**
   * Joins the items into a string. `null` and `undefined` are empty.
   *
   * Cost: reads everything, and holds the string.
   *
   * @example
   * lazy([1, null, 3]).join('-'); // => '1--3'
   * @see `intersperse` to keep the items apart.
   */
  join(separator: string = ','): Result<string, M> {
    return runTerminal(join(this.plan, `${separator}`));
  }
}
