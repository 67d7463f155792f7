import {
  chunkBy,
  type Positioned,
  type PutBack,
  sliceBefore,
  sliceWhen,
  withPosition,
} from '../../operators/neighbours.js';
import { checkCallback, checkDeadline, forbid } from '../../support/check.js';
import { checkOptions, optional, unlessIndex } from '../../support/options.js';
import { checkPattern } from '../../support/pattern.js';
import { ChainBase, checkMapper, cursorOf } from '../base.js';
import type { PatternFor } from '../types/patterns.js';
import type { Answer, ChainOf, Mapper, Mode, OrIndex, Settled } from '../types/vocabulary.js';

/** Options of `sliceBefore`. */
export interface SliceBeforeOptions<M extends Mode = 'async'> {
  /**
   * On an async chain, also yields the open slice when no item has come for this long. Time during
   * which other code blocks the event loop counts too, so choose a value well above such pauses.
   */
  idleMs?: { sync: never; async: number }[M] | undefined;
}

function checkIdleMs(options: unknown, isAsync: boolean): number | undefined {
  if (options === undefined) return undefined;
  const { idleMs } = checkOptions('sliceBefore', options, { idleMs: optional(checkDeadline) });
  if (isAsync || idleMs === undefined) return idleMs;
  return forbid('sliceBefore: idleMs', 'be used on a sync chain', idleMs, 'Call .toAsync() first');
}

function putBackOf<T, M extends Mode>(chain: ChainBase<T, M>): PutBack<T> {
  const cursor = cursorOf(chain);
  return cursor && ((item) => cursor.putBack(item));
}

/** The methods that relate an item to the next one. */
export abstract class Neighbours<T, M extends Mode> extends ChainBase<T, M> {
  /**
   * Cuts the items into arrays, before each match. With `idleMs`, it also cuts when the source goes
   * silent, so that the last entry of a live log does not wait for the next.
   *
   * Cost: reads one item ahead (a cursor gets it back), and holds one array.
   *
   * @example
   * lazy(['#a', '1', '#b']).sliceBefore(/^#/).toArray(); // => [['#a', '1'], ['#b']]
   * @see `sliceAfter` to cut after the match.
   */
  sliceBefore<I extends T = T, L = 'lists'>(
    pattern: PatternFor<I, M, L>,
    options?: OrIndex<SliceBeforeOptions<M>>,
  ): ChainOf<T[], M> {
    const test = checkPattern('sliceBefore', pattern);
    const idleMs = checkIdleMs(unlessIndex(options), this.plan.isAsync);
    return this.derive(sliceBefore(this.plan, putBackOf(this), test, idleMs));
  }

  /**
   * Cuts the items into arrays, between neighbours that pass the test.
   *
   * Cost: reads one item ahead (a cursor gets it back), and holds one array.
   *
   * @example
   * lazy([1, 2, 5]).sliceWhen((a, b) => b - a > 1).toArray(); // => [[1, 2], [5]]
   * @see {@link chunkWhile} for the opposite test.
   */
  sliceWhen(test: (before: T, after: T) => Answer<M>): ChainOf<T[], M> {
    return this.derive(
      sliceWhen(this.plan, putBackOf(this), checkCallback('sliceWhen', test), true),
    );
  }

  /**
   * Keeps neighbours in one array while they pass the test.
   *
   * Cost: reads one item ahead (a cursor gets it back), and holds one array.
   *
   * @example
   * lazy([1, 2, 1]).chunkWhile((a, b) => a < b).toArray(); // => [[1, 2], [1]]
   * @see {@link sliceWhen} for the opposite test.
   */
  chunkWhile(test: (before: T, after: T) => Answer<M>): ChainOf<T[], M> {
    return this.derive(
      sliceWhen(this.plan, putBackOf(this), checkCallback('chunkWhile', test), false),
    );
  }

  /**
   * Groups consecutive items with equal keys, and gives `[key, items]` for each group.
   *
   * Keys compare as in a `Map`, so two equal dates or arrays are two keys. Return a primitive, such
   * as `date.getTime()`, or use `summarizeBy`, which compares keys by content.
   *
   * Cost: reads one item ahead (a cursor gets it back), and holds one group.
   *
   * @example
   * lazy([1, 3, 2]).chunkBy((n) => n % 2).toArray(); // => [[1, [1, 3]], [0, [2]]]
   * @see `groupBy` to gather equal keys that are not neighbours.
   */
  chunkBy<K>(key: Mapper<T, K>): ChainOf<[Settled<K, M>, T[]], M> {
    return this.derive(chunkBy(this.plan, putBackOf(this), checkMapper<T, K, M>('chunkBy', key)));
  }

  /**
   * Gives each item with its index, and whether it is the first or the last.
   *
   * Cost: reads one item ahead (a cursor gets it back), and holds it.
   *
   * @example
   * lazy('ab').withPosition().last(); // => { value: 'b', index: 1, isFirst: false, isLast: true }
   * @see `withIndex`, which need not read ahead.
   */
  withPosition(): ChainOf<Positioned<T>, M> {
    return this.derive(withPosition(this.plan, putBackOf(this)));
  }
}
