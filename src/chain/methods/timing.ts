import { throttle, timeout, withSignal } from '../../operators/timing.js';
import { checkDeadline, checkSignal } from '../../support/check.js';
import { checkOptions, RATE_OPTIONS } from '../../support/options.js';
import { ChainBase } from '../base.js';
import type { AsyncLazy } from '../classes.js';

/** Options of `throttle`. */
export interface ThrottleOptions {
  /** The most items in any interval. */
  limit: number;
  /** The length of that interval. */
  intervalMs: number;
}

/** The async methods that decide when a read may start, and how long it may take. */
export abstract class Timing<T> extends ChainBase<T, 'async'> {
  /**
   * Limits the rate: in any interval, it reads at most `limit` items and hands on at most `limit`.
   * It delays items, and drops none.
   *
   * Cost: reads nothing ahead, and holds one item and up to twice `limit` timestamps.
   *
   * @example
   * await AsyncLazy.of(1, 2, 3).throttle({ limit: 2, intervalMs: 10 }).toArray(); // => [1, 2, 3]
   * @see `rateLimiter` for a limit that several chains share, and that counts retries.
   */
  throttle(options: ThrottleOptions): AsyncLazy<T> {
    const { limit, intervalMs } = checkOptions('throttle', options, RATE_OPTIONS);
    return this.derive(throttle(this.plan, limit, intervalMs));
  }

  /**
   * Fails with `ERR_LAZY_TIMEOUT`, and closes the source, when one read takes longer than `ms`.
   *
   * An async generator, such as the stream of an SDK, cannot close until its pending read has ended.
   * To end a stalled request as well, abort it in an `onClose` after the timeout.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * await AsyncLazy.of(new Promise(() => {})).timeout(10).toArray(); // throws ERR_LAZY_TIMEOUT
   * @see {@link withSignal} for a deadline on the whole pass.
   */
  timeout(ms: number): AsyncLazy<T> {
    return this.derive(timeout(this.plan, checkDeadline('timeout: ms', ms)));
  }

  /**
   * On an abort, closes the source and rejects the pending or next read with the signal's reason.
   * It interrupts only the stages before it. A `batch` after it still hands on its partial batch,
   * while one before it drops that batch. `undefined` changes nothing, so that an optional signal
   * can be passed on.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * await AsyncLazy.of(1).withSignal(AbortSignal.abort()).toArray(); // throws AbortError
   * @see {@link timeout} for a limit on each read.
   */
  withSignal(signal: AbortSignal | undefined): AsyncLazy<T> {
    if (signal === undefined && arguments.length > 0) return this.derive(this.plan);
    return this.derive(withSignal(this.plan, checkSignal('withSignal: signal', signal)));
  }
}
