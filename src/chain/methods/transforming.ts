import {
  compact,
  distinct,
  distinctAdjacent,
  tap,
  withIndex,
} from '../../operators/transforming.js';
import { checkCallback, checkInteger, forbid, refuse } from '../../support/check.js';
import { optionalFunction } from '../../support/options.js';
import { checkPattern } from '../../support/pattern.js';
import { describe } from '../../support/values.js';
import { ChainBase, checkMapper } from '../base.js';
import type { Matching, NotMatching } from '../types/narrowing.js';
import type { FieldsFor, GrepPatternFor, PatternFor } from '../types/patterns.js';
import type {
  Awaitable,
  ChainOf,
  Guard,
  Mapper,
  Mode,
  Settled,
  TupleHint,
  Verdict,
} from '../types/vocabulary.js';

/** The methods that change and select items. */
export abstract class Transforming<T, M extends Mode> extends ChainBase<T, M> {
  /**
   * Replaces each item with the callback's result.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * lazy([1, 2]).map((n) => n * 10).toArray(); // => [10, 20]
   * @see `flatMap` for several results from each item.
   */
  map<U extends TupleHint>(mapper: Mapper<T, U>): ChainOf<Settled<U, M>, M> {
    return this.derive(this.plan.map(checkMapper<T, U, M>('map', mapper)));
  }

  /**
   * Gives the items that pass the predicate.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * lazy([1, 2, 3]).filter((n) => n % 2).toArray(); // => [1, 3]
   * @see {@link grep} for other patterns, and {@link reject} for the other items.
   */
  filter<S extends T>(guard: Guard<T, S>): ChainOf<S, M>;
  filter<R>(predicate: Mapper<T, Verdict<R, M>>): ChainOf<T, M>;
  filter(predicate: Mapper<T, unknown>): ChainOf<T, M> {
    return this.derive(this.plan.keep(checkCallback('filter', predicate)));
  }

  /**
   * Gives the items that do not match.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * lazy(['a', '', 'b']).reject('').toArray(); // => ['a', 'b']
   * @see {@link grep} for those that do.
   */
  reject<S extends T, I extends T = T>(guard: Guard<T, S>): ChainOf<Exclude<I, S>, M>;
  reject<I extends T, const P extends object>(
    fields: FieldsFor<T, M, P, 'lists'>,
  ): ChainOf<NotMatching<I, P>, M>;
  reject<I extends T = T, L = 'lists'>(pattern: PatternFor<I, M, L>): ChainOf<T, M>;
  reject(pattern: unknown): ChainOf<T, M> {
    return this.derive(this.plan.keep(checkPattern('reject', pattern), false));
  }

  /**
   * Gives the items that match. A plain string is refused, in a list too, since it could mean "equals" or
   * "contains": use `filter` or a `RegExp`.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * lazy(['ant', 'bee']).grep(/^a/).toArray(); // => ['ant']
   * @see {@link reject} for those that do not.
   */
  grep<S extends T>(guard: Guard<T, S>): ChainOf<S, M>;
  grep<I extends T, const P extends object>(
    fields: FieldsFor<T, M, P, 'lists'>,
  ): ChainOf<Matching<I, P>, M>;
  grep<I extends T = T, L = 'lists'>(pattern: GrepPatternFor<I, M, L>): ChainOf<T, M>;
  grep(pattern: unknown): ChainOf<T, M> {
    if (typeof pattern === 'string') {
      const advice = `For "contains", use a RegExp. For "equals", use filter((item) => item === ${describe(pattern)})`;
      forbid('grep: pattern', 'be a plain string', pattern, advice);
    }
    if (Array.isArray(pattern) && pattern.some((member) => typeof member === 'string')) {
      const advice =
        'For "contains", use a RegExp. For "equals", use filter((item) => list.includes(item))';
      forbid('grep: pattern', 'be a list with a string in it', pattern, advice);
    }
    return this.derive(this.plan.keep(checkPattern('grep', pattern)));
  }

  /**
   * Gives the callback's results that are not `null` or `undefined`. It keeps `false`, `0` and
   * `''`.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * lazy(['a1', 'b']).filterMap((s) => s[1]).toArray(); // => ['1']
   * @see {@link compact} for the items themselves.
   */
  filterMap<U extends TupleHint>(mapper: Mapper<T, U>): ChainOf<NonNullable<Settled<U, M>>, M> {
    return this.derive(compact(this.plan.map(checkMapper<T, U, M>('filterMap', mapper))));
  }

  /**
   * Gives the items that are not `null` or `undefined`.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * lazy([0, null, 1]).compact().toArray(); // => [0, 1]
   * @see {@link filterMap} to map first.
   */
  compact(): ChainOf<NonNullable<T>, M> {
    return this.derive(compact(this.plan));
  }

  /**
   * Calls the callback on each item as it passes.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * const seen: number[] = [];
   * lazy([1, 2, 3]).tap((n) => seen.push(n)).first();
   * seen; // => [1]
   * @see `forEach` to run the chain.
   */
  tap(visit: Mapper<T, unknown>): ChainOf<T, M> {
    return this.derive(tap(this.plan, checkCallback('tap', visit)));
  }

  /**
   * Like `reduce`, but gives the running value after each item. `initial` itself is not given.
   *
   * Every pass starts from the same `initial`. So if that is an object, return a new one from the
   * reducer instead of changing it.
   *
   * Cost: reads nothing ahead, and holds the running value.
   *
   * @example
   * lazy([1, 2, 3]).scan((sum, n) => sum + n, 0).toArray(); // => [1, 3, 6]
   * @see `reduce` for the final value alone.
   */
  scan<A>(
    reducer: (total: A, value: T, index: number) => Awaitable<A, M>,
    initial: A,
  ): ChainOf<A, M> {
    const callback = checkCallback('scan', reducer);
    if (arguments.length < 2) refuse('scan: initial', 'passed as the second argument', initial);
    return this.derive(this.plan.scan(callback, initial));
  }

  /**
   * Gives `[value, index]` pairs, counting from `start`.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * lazy('ab').withIndex(1).toArray(); // => [['a', 1], ['b', 2]]
   * @see `withPosition` to know the last item too.
   */
  withIndex(start: number = 0): ChainOf<[value: T, index: number], M> {
    return this.derive(withIndex(this.plan, checkInteger('withIndex: start', start)));
  }

  /**
   * Drops each item whose value, or key, has been seen before.
   *
   * Keys compare as in a `Set`, so two equal dates or arrays are two keys. `summarizeBy` compares
   * them by content.
   *
   * Cost: reads nothing ahead, and holds every key that it has seen.
   *
   * @example
   * lazy([1, 2, 1]).distinct().toArray(); // => [1, 2]
   * @see {@link distinctAdjacent}, which holds one key.
   */
  distinct(key?: Mapper<T, unknown>): ChainOf<T, M> {
    return this.derive(distinct(this.plan, optionalFunction('distinct: key', key)));
  }

  /**
   * Drops each item whose value, or key, equals that of the item just before it.
   *
   * Keys compare as in a `Set`, so two equal dates or arrays are two keys. Return a primitive, such
   * as `date.getTime()`, or use `summarizeBy`, which compares keys by content.
   *
   * Cost: reads nothing ahead, and holds one key.
   *
   * @example
   * lazy([1, 1, 2, 1]).distinctAdjacent().toArray(); // => [1, 2, 1]
   * @see {@link distinct} to drop every repeat.
   */
  distinctAdjacent(key?: Mapper<T, unknown>): ChainOf<T, M> {
    return this.derive(distinctAdjacent(this.plan, optionalFunction('distinctAdjacent: key', key)));
  }
}
