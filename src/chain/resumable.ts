import type { Readable } from '../sources/from.js';
import type { OpenContext } from '../sources/reopener.js';
import { resume } from '../sources/resume.js';
import { checkDeadline, checkDuration, checkFunction } from '../support/check.js';
import { checkOptions, optional, unchecked } from '../support/options.js';
import { checkRetry, type RetryOptions } from '../support/retry.js';
import type { STOP } from '../support/stop.js';
import { asyncChain, type AsyncLazy } from './classes.js';
import type { Awaitable, Source } from './types/vocabulary.js';

/** Options of {@link resumable}, apart from `start`, the first key. */
export interface ResumableOptions<Item, Key> {
  /** Gives a source that goes on from this key, or {@link STOP} to end the chain. */
  open: (
    key: Key,
    context: OpenContext,
  ) => Awaitable<(Source<Item, 'async'> & object) | typeof STOP, 'async'>;
  /**
   * Gives the key to go on from after this item. Only `undefined` keeps the key as it is. It runs
   * before the item is yielded, so save no checkpoint here.
   */
  keyAfter: (item: Awaited<Item>, key: Key) => Awaitable<NoInfer<Key> | undefined, 'async'>;
  /**
   * How a failed `open` or a broken source is tried again. On by default. `attempts` counts
   * failures in a row, and starts again after a source that has changed the key or ended cleanly.
   */
  retry?: RetryOptions | undefined;
  /** A limit on each call of `open`. For a source that goes silent, put `timeout` on the source. */
  timeoutMs?: number | undefined;
  /** Opens the next source this long after one has ended. By default the chain ends then. */
  reopenAfterMs?: number | undefined;
  /**
   * The count of failures also starts again after a source that was waited for this long in all,
   * since it was quiet rather than broken. Default 60,000. Keep any `timeout` shorter than this.
   */
  resetAfterMs?: number | undefined;
}

/**
 * Gives the items of a source that may break, and opens it again from where it was. Errors from
 * `open` and from the source are retried, except an `AbortError`. A clean end is trusted, so a
 * source that ends short must throw.
 *
 * Cost: opens a source only when an item is asked for, and reads nothing ahead. Holds one source
 * and one key.
 *
 * @example
 * async function* breaksAfterTwo(from: number) {
 *   yield* ['a', 'b', 'c'].slice(from, from + 2);
 *   if (from === 0) throw new Error('Connection lost');
 * }
 * const letters = resumable({
 *   start: 0,
 *   open: (offset) => breaksAfterTwo(offset),
 *   keyAfter: (_, offset) => offset + 1,
 * });
 * await letters.toArray(); // => ['a', 'b', 'c']
 * @see `paginate` for a source that comes in pages.
 */
export function resumable<Item, Key = string, Start extends null | undefined = undefined>(
  options: ResumableOptions<Item, Key | NoInfer<Start>> & { start?: Start },
): AsyncLazy<Awaited<Item>>;
export function resumable<Item, Key>(
  options: ResumableOptions<Item, Key> & { start: Key },
): AsyncLazy<Awaited<Item>>;
export function resumable(options: unknown): AsyncLazy<unknown> {
  const { open, ...rule } = checkOptions('resumable', options, {
    start: unchecked,
    open: checkFunction,
    keyAfter: checkFunction,
    retry: checkRetry,
    timeoutMs: optional(checkDeadline, Infinity),
    reopenAfterMs: optional(checkDuration),
    resetAfterMs: optional(checkDeadline, 60_000),
  });
  // Its results are checked as they come.
  return asyncChain(resume({ ...rule, open: open as () => Readable<unknown> }));
}
