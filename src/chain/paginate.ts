import {
  type Listing,
  LISTING_OPTIONS,
  type NoKey,
  type PageGuards,
  readItems,
  readPages,
} from '../operators/paging.js';
import { fingerprint } from '../keys/fingerprint.js';
import { checkFunction } from '../support/check.js';
import { checkOptions, unchecked } from '../support/options.js';
import { type RateLimit, retrying, type RetryOptions, TRY_OPTIONS } from '../support/retry.js';
import { describe } from '../support/values.js';
import { asyncChain, type AsyncLazy } from './classes.js';

/** What `getPage` is told besides the key. */
export interface PageContext {
  /** Aborts when the pass ends early, or this try runs out of time. */
  readonly signal: AbortSignal;
  /** The number of the page, from 0. */
  readonly index: number;
}

/** Options of {@link paginate}. `Given` is the key as the callbacks get it. */
export interface PaginateOptions<Page, Key, Given = Key> extends PageGuards {
  /** Fetches one page. */
  getPage: (key: Given, context: PageContext) => Page | PromiseLike<Page>;
  /**
   * Gives the key of the page after this one. Without `items`, it runs only when that page is asked
   * for, and so it sees any change that the consumer has made to this one.
   */
  next: (page: Page, key: Given) => Key | NoKey | PromiseLike<Key | NoKey>;
  /** Tries a failed `getPage` again. Off by default. */
  retry?: RetryOptions | undefined;
  /** A limit on each try. When the last one runs out, the error is `ERR_LAZY_TIMEOUT`. */
  timeoutMs?: number | undefined;
  /** Is waited for before every try, retries included. That does not count towards `timeoutMs`. */
  rateLimit?: RateLimit | undefined;
}

/** The option that makes a listing give items instead of pages. */
export interface PageItems<Page, Item> {
  /** Gives the items of a page. `next` has run by then, so changing the page does no harm. */
  items: (
    page: Page,
  ) => Iterable<Item> | AsyncIterable<Item> | PromiseLike<Iterable<Item> | AsyncIterable<Item>>;
}

/**
 * Gives the items of a listing, or without `items`, its pages. Nothing is requested after the last
 * page.
 *
 * Cost: requests a page only when it is asked for. Holds one page, and the keys seen.
 *
 * @example
 * const rows = ['a', 'b', 'c'];
 * const letters = paginate({
 *   start: 0,
 *   getPage: async (offset) => rows.slice(offset, offset + 2),
 *   next: (page, offset) => page.length === 2 && offset + 2,
 *   items: (page) => page,
 * });
 * await letters.toArray(); // => ['a', 'b', 'c']
 * @see `fetchPages` for HTTP.
 */
export function paginate<Page, Item, Key = string, Start extends null | undefined = undefined>(
  options: PaginateOptions<Page, NoInfer<Key>, Key | NoInfer<Start>> &
    PageItems<Page, Item> & { start?: Start },
): AsyncLazy<Awaited<Item>>;
export function paginate<Page, Item, Key>(
  options: PaginateOptions<Page, NoInfer<Key>> & PageItems<Page, Item> & { start: Key },
): AsyncLazy<Awaited<Item>>;
export function paginate<Page, Key = string, Start extends null | undefined = undefined>(
  options: PaginateOptions<Page, NoInfer<Key>, Key | NoInfer<Start>> & {
    start?: Start;
    items?: undefined;
  },
): AsyncLazy<Page>;
export function paginate<Page, Key>(
  options: PaginateOptions<Page, NoInfer<Key>> & { start: Key; items?: undefined },
): AsyncLazy<Page>;
export function paginate(options: unknown): AsyncLazy<unknown> {
  const { getPage, retry, timeoutMs, rateLimit, items, ...guards } = checkOptions(
    'paginate',
    options,
    {
      start: unchecked,
      getPage: checkFunction,
      next: checkFunction,
      ...LISTING_OPTIONS,
      ...TRY_OPTIONS,
    },
  );
  const listing: Listing<unknown, unknown> = {
    ...guards,
    getPage: (key, passSignal, index) =>
      retrying(retry, passSignal, (signal) => getPage(key, { signal, index }), {
        timeoutMs,
        rateLimit,
        subject: `paginate: page ${index + 1}`,
        details: { key },
      }),
    identify: fingerprint,
    explain: (key) => [describe(key), { key }],
  };
  return asyncChain(items ? readItems('paginate', listing, items) : readPages('paginate', listing));
}
