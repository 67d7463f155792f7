import type { Plan } from '../../engine/plan.js';
import { type Join, join } from '../../operators/joining.js';
import { toPlan } from '../../sources/from.js';
import { checkFunction } from '../../support/check.js';
import { ChainBase, type SettledItem } from '../base.js';
import type { ChainOf, ItemOf, Mapper, Mode, Settled, Source } from '../types/vocabulary.js';

const checkJoin = <T, S, M extends Mode>(
  method: string,
  { isAsync }: Plan<T>,
  other: S,
  key: unknown,
  otherKey: unknown = key,
): Join<T, SettledItem<S, M>> => ({
  method,
  // The functions go first, since taking over a stream has effects.
  key: checkFunction(`${method}: key`, key),
  otherKey: checkFunction(`${method}: otherKey`, otherKey),
  other: toPlan(`${method}: other`, other, isAsync) as Plan<SettledItem<S, M>>,
});

/** The methods that pair items with those of another source, by key. */
export abstract class Joining<T, M extends Mode> extends ChainBase<T, M> {
  /**
   * Gives `[item, match]` for each item of `other` with the same key. The pairs are in this chain's
   * order, and then in the other's. `otherKey` is `key` by default.
   *
   * Arrays, dates and bytes compare by content. A key that is or holds `null`, `undefined` or `NaN`
   * matches nothing. Any other object, such as an ObjectId or `{ a, b }`, matches only itself, so
   * return `String(id)` or an array. Nothing checks that the two keys have the same type: `'1'` just
   * finds no `1`. `lookup` reports both of these mistakes.
   *
   * Cost: reads and holds all of `other` once it has its own first item, and streams this chain.
   *
   * @example
   * const names = [{ id: 1, name: 'Ann' }];
   * lazy([1, 2]).innerJoin(names, (n) => n, (row) => row.id).toArray(); // => [[1, names[0]]]
   * @see {@link leftJoin} to keep the items that have no match.
   */
  innerJoin<S extends Source<unknown, M>>(
    other: S,
    key: Mapper<T | Settled<ItemOf<S>, M>, unknown>,
  ): ChainOf<[T, Settled<ItemOf<S>, M>], M>;
  innerJoin<S extends Source<unknown, M>>(
    other: S,
    key: Mapper<T, unknown>,
    otherKey: Mapper<Settled<ItemOf<S>, M>, unknown>,
  ): ChainOf<[T, Settled<ItemOf<S>, M>], M>;
  innerJoin<S>(other: S, key: unknown, otherKey?: unknown): ChainOf<[T, SettledItem<S, M>], M> {
    const rule = checkJoin<T, S, M>('innerJoin', this.plan, other, key, otherKey);
    return this.derive(join(this.plan, rule, []));
  }

  /**
   * Like {@link innerJoin}, but gives `[item, undefined]` for an item that has no match.
   *
   * Cost: reads and holds all of `other` once it has its own first item, and streams this chain.
   *
   * @example
   * lazy(['a', 'bb']).leftJoin(['c'], (s) => s.length).toArray(); // => [['a', 'c'], ['bb', undefined]]
   * @see `Lazy.joinSorted` for sources that are sorted, and too large to hold.
   */
  leftJoin<S extends Source<unknown, M>>(
    other: S,
    key: Mapper<T | Settled<ItemOf<S>, M>, unknown>,
  ): ChainOf<[T, Settled<ItemOf<S>, M> | undefined], M>;
  leftJoin<S extends Source<unknown, M>>(
    other: S,
    key: Mapper<T, unknown>,
    otherKey: Mapper<Settled<ItemOf<S>, M>, unknown>,
  ): ChainOf<[T, Settled<ItemOf<S>, M> | undefined], M>;
  leftJoin<S>(
    other: S,
    key: unknown,
    otherKey?: unknown,
  ): ChainOf<[T, SettledItem<S, M> | undefined], M> {
    const rule = checkJoin<T, S, M>('leftJoin', this.plan, other, key, otherKey);
    return this.derive(join(this.plan, rule, [undefined]));
  }
}
