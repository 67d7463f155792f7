import type { Plan } from '../../engine/plan.js';
import { cycle, intersperse } from '../../operators/combining.js';
import { concat } from '../../sources/concat.js';
import { fromArray } from '../../sources/from.js';
import { zip } from '../../sources/zip.js';
import { checkLimit } from '../../support/check.js';
import { ChainBase, checkSources, settled, type SettledItem } from '../base.js';
import type { ChainOf, ItemOf, Mode, Settled, Source, Zipped } from '../types/vocabulary.js';

/** The methods that join a chain with other sources. */
export abstract class Combining<T, M extends Mode> extends ChainBase<T, M> {
  /**
   * Gives these items, and then those of each source.
   *
   * Cost: opens each source only when the one before has ended, and holds nothing.
   *
   * @example
   * lazy([1]).concat([2], new Set([3])).toArray(); // => [1, 2, 3]
   * @see {@link append} for single values.
   */
  concat<S extends Source<unknown, M>[]>(
    ...sources: S
  ): ChainOf<T | Settled<ItemOf<S[number]>, M>, M> {
    const { plan } = this;
    const others = checkSources<S, M>('concat', sources, plan.isAsync);
    return this.derive(concat<T | SettledItem<S[number], M>>(plan.isAsync, [plan, ...others]));
  }

  /**
   * Gives the values, and then these items.
   *
   * Cost: opens the source only after the values, and holds nothing else.
   *
   * @example
   * lazy([3]).prepend(1, 2).toArray(); // => [1, 2, 3]
   * @see {@link append} for the other end.
   */
  prepend<U = T>(...values: U[]): ChainOf<T | Settled<U, M>, M> {
    const { plan } = this;
    const added = fromArray(plan.isAsync, values.map(settled<U, M>));
    return this.derive(concat<T | Settled<U, M>>(plan.isAsync, [added, plan]));
  }

  /**
   * Gives these items, and then the values.
   *
   * Cost: reads nothing ahead, and holds only the values.
   *
   * @example
   * lazy([1]).append(2, 3).toArray(); // => [1, 2, 3]
   * @see {@link concat} for whole sources.
   */
  append<U = T>(...values: U[]): ChainOf<T | Settled<U, M>, M> {
    const { plan } = this;
    const added = fromArray(plan.isAsync, values.map(settled<U, M>));
    return this.derive(concat<T | Settled<U, M>>(plan.isAsync, [plan, added]));
  }

  /**
   * Puts `separator` between neighbours.
   *
   * Cost: reads the next item before it gives a separator, and holds that item.
   *
   * @example
   * lazy([1, 2, 3]).intersperse(0).toArray(); // => [1, 0, 2, 0, 3]
   * @see `join` to make a string.
   */
  intersperse<U = T>(separator: U): ChainOf<T | Settled<U, M>, M> {
    return this.derive(intersperse(this.plan, settled<U, M>(separator)));
  }

  /**
   * Gives tuples of one item from this chain and one from each source, until any of them ends.
   *
   * Cost: reads the inputs from left to right, and holds one tuple.
   *
   * @example
   * lazy('ab').zip([1, 2, 3]).toArray(); // => [['a', 1], ['b', 2]]
   * @see `Lazy.zip` for the other modes.
   */
  zip<S extends Source<unknown, M>[]>(...sources: S): ChainOf<[T, ...Zipped<S, M>], M> {
    const { plan } = this;
    const rows = zip(plan.isAsync, [plan, ...checkSources('zip', sources, plan.isAsync)]);
    return this.derive(rows as Plan<[T, ...Zipped<S, M>]>);
  }

  /**
   * Repeats the items `times` times, by default forever. A replayable chain runs again for each
   * round, callbacks included. An empty round ends it.
   *
   * Cost: reads nothing ahead. Holds every item, unless the chain is replayable.
   *
   * @example
   * lazy('ab').cycle().take(5).join(''); // => 'ababa'
   * @see `Lazy.repeat` for one value.
   */
  cycle(times: number = Infinity): ChainOf<T, M> {
    return this.derive(cycle(this.plan, checkLimit('cycle: times', times)));
  }
}
