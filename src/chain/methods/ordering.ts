import { reverse, sort, sortBy } from '../../operators/ordering.js';
import { checkFunction } from '../../support/check.js';
import { checkOptions, optionalFunction } from '../../support/options.js';
import { Direction, KeyOrder, ORDER_OPTIONS, orderOf } from '../../keys/order.js';
import { ChainBase } from '../base.js';
import type { OrderedBy, SortRule } from '../types/orders.js';
import type { Awaitable, ChainOf, Mode, Settled } from '../types/vocabulary.js';

/** The methods that reorder the items. */
export abstract class Ordering<T, M extends Mode> extends ChainBase<T, M> {
  /**
   * Sorts the items, and keeps equal ones in their order. Without `compare`, items compare as the
   * keys of {@link sortBy} do, so numbers sort as numbers.
   *
   * Cost: reads and holds everything. Never ends on endless input.
   *
   * @example
   * lazy([10, 9, 1]).sort().toArray(); // => [1, 9, 10]
   * @see `min` and `max`, which hold one item.
   */
  sort(compare?: (a: T, b: T) => Awaitable<number, M>): ChainOf<T, M> {
    optionalFunction('sort: compare', compare);
    return this.derive(
      compare
        ? sort(this.plan, compare)
        : sortBy(this.plan, new KeyOrder('sort', Direction.Ascending)),
    );
  }

  /**
   * Sorts by a key, which is computed once for each item. Items with equal keys keep their order.
   * To sort by several fields, give an array as the key.
   *
   * Keys compare by `<`, and arrays element by element. `null` is the least key, and `undefined`
   * and `NaN` always come last. Comparing plain objects is a `TypeError`.
   *
   * Cost: reads everything, and never ends on endless input. Usually holds everything. If a later
   * `first`, `take` or `slice` needs at most the first 1,000 items, it holds only those. With
   * `compare`, that does not apply after `drop` or `slice`.
   *
   * @example
   * lazy(['bb', 'a', 'cc']).sortBy((s) => s.length, { descending: true }).toArray(); // => ['bb', 'cc', 'a']
   * @see `smallest` and `largest`, which hold only the first few.
   */
  sortBy<K = unknown>(
    key: OrderedBy<T, K>,
    options?: NoInfer<SortRule<Settled<K, M>>>,
  ): ChainOf<T, M> {
    checkFunction('sortBy: key', key);
    const order = orderOf('sortBy', checkOptions('sortBy', options, ORDER_OPTIONS));
    return this.derive(sortBy(this.plan, order, key));
  }

  /**
   * Gives the items from last to first.
   *
   * Cost: reads and holds everything. Never ends on endless input.
   *
   * @example
   * lazy([1, 2, 3]).reverse().toArray(); // => [3, 2, 1]
   * @see `takeLast`, which holds less.
   */
  reverse(): ChainOf<T, M> {
    return this.derive(reverse(this.plan));
  }
}
