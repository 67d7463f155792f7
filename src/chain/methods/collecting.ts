import { checkFunction, checkInitial } from '../../support/check.js';
import { optionalFunction } from '../../support/options.js';
import { identity } from '../../support/values.js';
import {
  groupBy,
  keyBy,
  reduceBy,
  tally,
  toMap,
  toObject,
  toSet,
} from '../../terminals/collecting.js';
import { ChainBase, checkMapper, runTerminal } from '../base.js';
import type {
  Awaitable,
  ChainOf,
  InitialTotal,
  Mapper,
  Mode,
  Result,
  Settled,
} from '../types/vocabulary.js';

/** The terminals that put every item into a collection. */
export abstract class Collecting<T, M extends Mode> extends ChainBase<T, M> {
  /**
   * Gives the items in an array.
   *
   * Cost: reads and holds everything.
   *
   * @example
   * lazy('ab').toArray(); // => ['a', 'b']
   * @see {@link toSet} to drop repeats.
   */
  toArray(): Result<T[], M> {
    return runTerminal(this.plan.collect());
  }

  /**
   * Gives the items in a `Set`.
   *
   * Cost: reads everything, and holds each distinct item.
   *
   * @example
   * lazy([1, 1, 2]).toSet(); // => new Set([1, 2])
   * @see {@link toArray} to keep repeats.
   */
  toSet(): Result<Set<T>, M> {
    return runTerminal(toSet(this.plan));
  }

  /**
   * Gives a `Map` of `[key, value]` items. Of equal keys, the last wins.
   *
   * Cost: reads everything, and holds the map.
   *
   * @example
   * lazy(['k', 'v']).chunks(2).toMap(); // => new Map([['k', 'v']])
   * @see {@link keyBy} where the items are not pairs.
   */
  toMap<K, V>(this: ChainOf<readonly [K, V], M>): Result<Map<K, V>, M>;
  toMap<E>(this: ChainOf<readonly E[], M>): Result<Map<E, E>, M>;
  toMap(this: ChainOf<readonly unknown[], M>, mistake?: unknown): Result<Map<unknown, unknown>, M> {
    return runTerminal(toMap(this.plan, mistake));
  }

  /**
   * Gives a plain object of `[key, value]` items. `__proto__` is a key like any other.
   *
   * Cost: reads everything, and holds the object.
   *
   * @example
   * lazy('ab').withIndex().toObject(); // => { a: 0, b: 1 }
   * @see {@link toMap} for keys of any type.
   */
  toObject<K extends PropertyKey, V>(this: ChainOf<readonly [K, V], M>): Result<Record<K, V>, M>;
  toObject<E>(this: ChainOf<readonly E[], M>): Result<Record<string, E>, M>;
  toObject(
    this: ChainOf<readonly unknown[], M>,
    mistake?: unknown,
  ): Result<Record<string, unknown>, M> {
    return runTerminal(toObject(this.plan, mistake));
  }

  /**
   * Gives a `Map` from each key to its items.
   *
   * Keys compare as in a `Map`, so two equal dates or arrays are two keys. `summarizeBy` compares
   * them by content.
   *
   * Cost: reads and holds everything.
   *
   * @example
   * lazy([1, 2, 3]).groupBy((n) => n % 2); // => new Map([[1, [1, 3]], [0, [2]]])
   * @see `chunkBy` to group neighbours lazily.
   */
  groupBy<K>(key: Mapper<T, K>): Result<Map<Settled<K, M>, T[]>, M> {
    return runTerminal(groupBy(this.plan, checkMapper<T, K, M>('groupBy', key)));
  }

  /**
   * Gives a `Map` from each key to its last item.
   *
   * Keys compare as in a `Map`, so two equal dates or arrays are two keys. `summarizeBy` and
   * `lookup` compare them by content.
   *
   * Cost: reads everything, and holds one item for each key.
   *
   * @example
   * lazy(['a', 'bc']).keyBy((s) => s.length); // => new Map([[1, 'a'], [2, 'bc']])
   * @see {@link groupBy} to keep every item.
   */
  keyBy<K>(key: Mapper<T, K>): Result<Map<Settled<K, M>, T>, M> {
    return runTerminal(keyBy(this.plan, checkMapper<T, K, M>('keyBy', key)));
  }

  /**
   * Gives a `Map` from each item, or key, to how often it occurs.
   *
   * Keys compare as in a `Map`, so two equal dates or arrays are two keys. `summarizeBy` compares
   * them by content.
   *
   * Cost: reads everything, and holds one count for each key.
   *
   * @example
   * lazy('aba').tally(); // => new Map([['a', 2], ['b', 1]])
   * @see `count` for one total.
   */
  tally(): Result<Map<T, number>, M>;
  tally<K>(key: Mapper<T, K>): Result<Map<Settled<K, M>, number>, M>;
  tally<K>(key?: Mapper<T, K>): Result<Map<T | Settled<K, M>, number>, M> {
    if (!optionalFunction('tally: key', key)) return runTerminal(tally(this.plan, identity));
    return runTerminal(tally(this.plan, checkMapper<T, K, M>('tally', key!)));
  }

  /**
   * Gives a `Map` from each key, in the order first seen, to the fold of its items. `initial` is a
   * primitive, or a function that makes the first total of a key.
   *
   * Keys compare as in a `Map`, and a date or an array is refused. For those, or for several totals,
   * use `summarizeBy`.
   *
   * Cost: reads everything, and holds one total for each key.
   *
   * @example
   * lazy([1, 2, 3]).reduceBy((n) => n % 2, (sum, n) => sum + n, 0); // => new Map([[1, 4], [0, 2]])
   * @see {@link groupBy} to keep the items.
   */
  reduceBy<K, A>(
    key: Mapper<T, K>,
    reducer: (total: A, value: T, index: number) => Awaitable<A, M>,
    initial: InitialTotal<A> | ((key: Settled<K, M>) => Awaitable<A, M>),
  ): Result<Map<Settled<K, M>, A>, M> {
    checkFunction('reduceBy: key', key);
    checkFunction('reduceBy: reducer', reducer);
    const initialOf = checkInitial('reduceBy: initial', initial, arguments.length > 2) as () => A;
    return runTerminal(
      reduceBy(this.plan, checkMapper<T, K, M>('reduceBy', key), reducer, initialOf),
    );
  }
}
