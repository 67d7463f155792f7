import type { Plan } from '../../engine/plan.js';
import { flat, flatMap } from '../../operators/flattening.js';
import { ChainBase, checkExpander } from '../base.js';
import type {
  Awaitable,
  ChainOf,
  Flattened,
  InnerSource,
  ItemOf,
  Mapper,
  Mode,
  Settled,
} from '../types/vocabulary.js';

/** The methods that give many items for one. */
export abstract class Flattening<T, M extends Mode> extends ChainBase<T, M> {
  /**
   * Gives the items of each source that the callback returns. A string is refused.
   *
   * Cost: reads nothing ahead, and holds one inner source open.
   *
   * @example
   * lazy([1, 2]).flatMap((n) => [n, -n]).toArray(); // => [1, -1, 2, -2]
   * @see {@link flat} where the items are sources already.
   */
  flatMap<S extends InnerSource<M>>(
    mapper: Mapper<T, Awaitable<S, M>>,
  ): ChainOf<Settled<ItemOf<S>, M>, M> {
    return this.derive(flatMap(this.plan, checkExpander<[T, number], S, M>('flatMap', mapper)));
  }

  /**
   * Flattens iterable objects by one level. Strings and other items stay whole.
   *
   * Cost: reads nothing ahead, and holds one inner source open.
   *
   * @example
   * lazy([[1, 2], 'ab']).flat().toArray(); // => [1, 2, 'ab']
   * @see {@link flatMap} to map first.
   */
  flat<I extends T = T>(): ChainOf<Flattened<I, M>, M> {
    return this.derive(flat(this.plan) as Plan<Flattened<I, M>>);
  }
}
