import { partitionBy } from '../../sharing/partition-by.js';
import { checkFunction, checkPositiveLimit, checkSignal } from '../../support/check.js';
import { checkOptions, optional } from '../../support/options.js';
import type { Eventually, ItemCallback } from '../../support/values.js';
import { ChainBase } from '../base.js';
import type { AsyncLazy } from '../classes.js';
import type { Mapper } from '../types/vocabulary.js';

/** Options of `partitionBy`. */
export interface PartitionByOptions {
  /** The source waits while the next item's branch holds this many items. Default 1,024. */
  maxBuffer?: number | undefined;
  /** The most keys to allow. With more, it fails with `ERR_LAZY_KEY_LIMIT`. Default 10,000. */
  maxKeys?: number | undefined;
  /**
   * On an abort, the source closes and every branch fails with the signal's reason. A `withSignal`
   * ahead of `partitionBy` is not enough: it has no effect once the source has been read.
   */
  signal?: AbortSignal | undefined;
}

/** The async terminal that gives each key a chain of its own. */
export abstract class Partitioning<T> extends ChainBase<T, 'async'> {
  /**
   * Calls `consume` for each new key, with a one-shot chain of that key's items. The consumers run at
   * the same time, and it resolves to a `Map` of their results. Once a consumer has ended its pass or
   * returned, the rest of its items are dropped.
   *
   * Keys compare as in a `Map`, and a date or an array is refused. For totals by such keys, use
   * `summarizeBy`.
   *
   * The source waits while a branch is full, so consumers must not wait for one another, as they would
   * for a shared lock or file.
   *
   * If the source, `key` or a consumer fails, the other branches fail with that error. It rejects
   * with the first error, once every consumer has settled.
   *
   * Cost: reads everything, and holds up to `maxBuffer` items for each key.
   *
   * @example
   * await AsyncLazy.of(1, 2, 3).partitionBy((n) => n % 2, (branch) => branch.sum()); // => new Map([[1, 4], [0, 2]])
   * @see `partition` for two branches that you read yourself.
   */
  partitionBy<K, R>(
    key: Mapper<T, K>,
    consume: (branch: AsyncLazy<T>, key: Awaited<K>) => R,
    options?: PartitionByOptions,
  ): Promise<Map<Awaited<K>, Awaited<R>>> {
    checkFunction('partitionBy: key', key);
    checkFunction('partitionBy: consume', consume);
    const rule = checkOptions('partitionBy', options, {
      maxBuffer: optional(checkPositiveLimit, 1024),
      maxKeys: optional(checkPositiveLimit, 10_000),
      signal: optional(checkSignal),
    });
    return partitionBy(
      this.plan,
      key as ItemCallback<T, Awaited<K>>,
      (branch, each) => consume(this.derive(branch), each) as Eventually<Awaited<R>>,
      rule,
    );
  }
}
