import { batch, prefetch } from '../../operators/buffering.js';
import {
  checkDeadline,
  checkFunction,
  checkNumber,
  checkPositiveLimit,
} from '../../support/check.js';
import { type Check, checkOptions, optional, optionalFunction } from '../../support/options.js';
import { ChainBase } from '../base.js';
import type { AsyncLazy } from '../classes.js';
import type { Awaitable, Mapper } from '../types/vocabulary.js';

/** Options of `batch`. */
export interface BatchOptions {
  /** The most items in one batch. */
  size: number;
  /** How long a batch's first item may wait for the others. No limit by default. */
  maxWaitMs?: number | undefined;
}

/** Options of `batch` that limit a batch's weight, such as its bytes or its tokens. */
export interface WeightedBatchOptions<T> extends Omit<BatchOptions, 'size'> {
  /** The most items in one batch. No limit by default. */
  size?: number | undefined;
  /** The most that a batch may weigh. An item that is too heavy by itself goes alone. */
  maxWeight: number;
  /** Gives an item's weight. */
  weigh: Mapper<T, Awaitable<number, 'async'>>;
}

const checkMaxWeight: Check<number> = (subject, value) =>
  checkNumber(subject, value, 'a number above 0', (n) => n > 0);

/** The async methods that gather items in the background. */
export abstract class Buffering<T> extends ChainBase<T, 'async'> {
  /**
   * Reads ahead while the consumer is busy. It starts at the first read.
   *
   * Cost: reads and holds up to `count` items ahead.
   *
   * @example
   * await AsyncLazy.of(1, 2, 3).prefetch(2).toArray(); // => [1, 2, 3]
   * @see `mapConcurrent` to overlap the work itself.
   */
  prefetch(count: number): AsyncLazy<T> {
    return this.derive(prefetch(this.plan, checkPositiveLimit('prefetch: count', count)));
  }

  /**
   * Gathers the items into arrays. A batch ends when it has `size` items, when its first item has
   * waited `maxWaitMs`, or when it has no room left under `maxWeight`.
   *
   * Cost: holds one batch. If a read is pending when time runs out, its item goes into the next
   * batch.
   *
   * @example
   * await AsyncLazy.of(1, 2, 3).batch({ size: 2, maxWaitMs: 50 }).toArray(); // => [[1, 2], [3]]
   * @see `chunks` to cut by size alone.
   */
  batch(options: BatchOptions | WeightedBatchOptions<T>): AsyncLazy<T[]> {
    const { maxWeight, weigh } = (options ?? {}) as Partial<WeightedBatchOptions<T>>;
    const isWeighted = maxWeight !== undefined || weigh !== undefined;
    const rule = checkOptions('batch', options, {
      size: isWeighted ? optional(checkPositiveLimit, Infinity) : checkPositiveLimit,
      maxWaitMs: optional(checkDeadline, Infinity),
      maxWeight: isWeighted ? checkMaxWeight : () => Infinity,
      weigh: isWeighted ? checkFunction : optionalFunction,
    });
    return this.derive(batch(this.plan, rule));
  }
}
