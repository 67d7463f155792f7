import {
  type CallRule,
  mapConcurrent,
  mapSettled,
  type SettledCall,
  type Work,
} from '../../operators/concurrency.js';
import { flatMapConcurrent } from '../../operators/concurrent-flattening.js';
import { checkCallback, checkPositiveLimit } from '../../support/check.js';
import { checkOptions, offByDefault, onByDefault, optional } from '../../support/options.js';
import { type RateLimit, type RetryOptions, TRY_OPTIONS } from '../../support/retry.js';
import { ChainBase, checkExpander } from '../base.js';
import type { AsyncLazy } from '../classes.js';
import type { Awaitable, InnerSource, ItemOf, TupleHint } from '../types/vocabulary.js';

/** Options of `flatMapConcurrent`. */
export interface FlatMapConcurrentOptions {
  /** How many calls may run, or inner sources be open, at once. */
  concurrency: number;
  /** Whether results keep the order of their items. Default `true`. */
  ordered?: boolean | undefined;
  /** How far each inner source may be read ahead of the consumer. Default 1,024 items. */
  buffer?: number | undefined;
  /**
   * Whether the pass, when it ends, waits for aborted and timed-out calls to settle. Use it when a
   * later `onClose` or `finally` frees something that the calls use. An attempt that timed out
   * counts towards `concurrency` until it settles, and a call that never settles blocks the exit.
   * Default `false`.
   */
  waitOnExit?: boolean | undefined;
}

/** Options of `mapConcurrent` and `mapSettled`. */
export interface ConcurrentOptions extends FlatMapConcurrentOptions {
  /**
   * How many items may be read but not yet delivered. The default, twice `concurrency`, leaves slots
   * idle behind a slow call. Pass `Infinity` to keep them busy, and hold the results in memory.
   */
  buffer?: number | undefined;
  /** Retries a failed call, which counts towards `concurrency` while it waits. Off by default. */
  retry?: RetryOptions | undefined;
  /**
   * A time limit on each attempt. When it runs out, the signal aborts and the attempt fails with
   * `ERR_LAZY_TIMEOUT`.
   */
  timeoutMs?: number | undefined;
  /** Is waited for before every try, retries included. That does not count towards `timeoutMs`. */
  rateLimit?: RateLimit | undefined;
}

const LIMITS = {
  concurrency: checkPositiveLimit,
  ordered: onByDefault,
  buffer: optional(checkPositiveLimit),
  waitOnExit: offByDefault,
};

const checkCallRule = (method: string, options: unknown): CallRule =>
  checkOptions(method, options, { ...LIMITS, ...TRY_OPTIONS });

/** The async methods that run several calls at once. */
export abstract class Concurrency<T> extends ChainBase<T, 'async'> {
  /**
   * Like `map`, but runs up to `concurrency` calls at once. Results keep the order of the input,
   * unless `ordered` is `false`. After an error or an early end, no new call starts, and the calls
   * that are no longer needed have their `signal` aborted.
   *
   * If some calls are much slower than the rest, pass `buffer: Infinity`. Otherwise the other slots
   * stand idle until the slow call has finished.
   *
   * Cost: reads and holds up to `buffer` items ahead.
   *
   * @example
   * const doubled = AsyncLazy.of(1, 2, 3).mapConcurrent(async (n) => n * 2, { concurrency: 2 });
   * await doubled.toArray(); // => [2, 4, 6]
   * @see `map` for one call at a time.
   */
  mapConcurrent<U extends TupleHint>(
    mapper: (value: T, index: number, signal: AbortSignal) => U,
    options: ConcurrentOptions,
  ): AsyncLazy<Awaited<U>> {
    const work = checkCallback('mapConcurrent', mapper) as Work<T, Awaited<U>>;
    return this.derive(mapConcurrent(this.plan, work, checkCallRule('mapConcurrent', options)));
  }

  /**
   * Like {@link mapConcurrent}, but carries on after a failed call. Each result is as in
   * `Promise.allSettled`, with its `item` added. An error from the source still fails the pass.
   *
   * Cost: reads and holds up to `buffer` items ahead.
   *
   * @example
   * const results = AsyncLazy.of('1', '{').mapSettled((text) => JSON.parse(text), { concurrency: 2 });
   * await results.map((result) => result.status).toArray(); // => ['fulfilled', 'rejected']
   * @see `partition` to split the results by `status`.
   */
  mapSettled<U extends TupleHint>(
    mapper: (value: T, index: number, signal: AbortSignal) => U,
    options: ConcurrentOptions,
  ): AsyncLazy<SettledCall<T, Awaited<U>>> {
    const work = checkCallback('mapSettled', mapper) as Work<T, Awaited<U>>;
    return this.derive(mapSettled(this.plan, work, checkCallRule('mapSettled', options)));
  }

  /**
   * Like `flatMap`, but reads several inner sources at once. An error or an early end closes them
   * all, and aborts their signals.
   *
   * Cost: holds up to `buffer` items for each of `concurrency` inner sources.
   *
   * @example
   * const pairs = AsyncLazy.of(1, 2).flatMapConcurrent(async (n) => [n, -n], { concurrency: 2 });
   * await pairs.toArray(); // => [1, -1, 2, -2]
   * @see `flatMap` for one source at a time.
   */
  flatMapConcurrent<S extends InnerSource<'async'>>(
    mapper: (value: T, index: number, signal: AbortSignal) => Awaitable<S, 'async'>,
    options: FlatMapConcurrentOptions,
  ): AsyncLazy<Awaited<ItemOf<S>>> {
    const expand = checkExpander<[T, number, AbortSignal], S, 'async'>('flatMapConcurrent', mapper);
    return this.derive(
      flatMapConcurrent(this.plan, expand, checkOptions('flatMapConcurrent', options, LIMITS)),
    );
  }
}
