import { catchError, onClose, pipe } from '../../operators/lifecycle.js';
import { checkCallback } from '../../support/check.js';
import { ChainBase, checkExpander } from '../base.js';
import type { Awaitable, ChainOf, ItemOf, Mode, Settled, Source } from '../types/vocabulary.js';

/** The methods that act on a pass as a whole. */
export abstract class Lifecycle<T, M extends Mode> extends ChainBase<T, M> {
  /**
   * If an earlier stage throws, goes on with the source that the callback returns. The rest of the
   * original source is not read.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * lazy(['1', '{']).map((s) => JSON.parse(s)).catchError(() => [0]).toArray(); // => [1, 0]
   * @see {@link onClose} to clean up without catching.
   */
  catchError<S extends Source<unknown, M>>(
    recover: (error: unknown) => Awaitable<S, M>,
  ): ChainOf<T | Settled<ItemOf<S>, M>, M> {
    return this.derive(
      catchError(this.plan, checkExpander<[unknown], S, M>('catchError', recover)),
    );
  }

  /**
   * Calls the callback once, after the source has closed, however the pass ends. Use it to release
   * what the source holds, such as a connection.
   *
   * For a stream or an iterator, it runs even if the pass never read an item. It does not run for a
   * generator or a replayable source that was never read, since those have acquired nothing.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * let closes = 0;
   * lazy([1, 2]).onClose(() => closes++).first();
   * closes; // => 1
   * @see {@link catchError} to recover from an error.
   */
  onClose(callback: () => unknown): ChainOf<T, M> {
    return this.derive(onClose(this.plan, checkCallback('onClose', callback)));
  }

  /**
   * Applies an operator of your own, such as a generator function. It is called once for each pass.
   * If the pass is closed while it waits for an item, that read throws `ERR_LAZY_CONSUMED`.
   *
   * Cost: whatever the operator reads and holds.
   *
   * @example
   * function* twice<T>(items: Iterable<T>) {
   *   for (const item of items) yield* [item, item];
   * }
   * lazy('ab').pipe(twice).join(''); // => 'aabb'
   * @see `flatMap` where each item stands alone.
   */
  pipe<S extends Source<unknown, M>>(
    operator: (chain: ChainOf<T, M>) => Awaitable<S, M>,
  ): ChainOf<Settled<ItemOf<S>, M>, M> {
    const callback = checkExpander<[ChainOf<T, M>], S, M>('pipe', operator);
    return this.derive(pipe(this.plan, (upstream) => callback(this.derive(upstream))));
  }
}
