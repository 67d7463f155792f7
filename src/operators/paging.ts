// The walk from page to page, which `paginate` and `fetchPages` share.
import { type Plan, Replay } from '../engine/plan.js';
import { abortable } from '../sources/defer.js';
import { isAsyncOnly, type Readable } from '../sources/from.js';
import { steps } from '../sources/produce.js';
import { checkPositiveLimit, refuse } from '../support/check.js';
import { LazyError, type LazyErrorDetails } from '../support/errors.js';
import { oneOf, optional, optionalFunction } from '../support/options.js';
import { STOP } from '../support/stop.js';
import { type Eventually, hasMethod, ignore, isNullish, isObject } from '../support/values.js';
import { flatMap } from './flattening.js';

/** Guards against a listing that never ends. */
export interface PageGuards {
  /** Fails with `ERR_LAZY_PAGE_LIMIT` if pages remain after this many. To just stop, use `take`. */
  maxPages?: number | undefined;
  /**
   * What to do when a key comes a second time. The default, `'throw'`, fails with
   * `ERR_LAZY_PAGE_LOOP`. A repeat can go unnoticed if the key's class has private members, or if a
   * symbol or non-enumerable field varies. Give such a key a `toJSON` method, or set `maxPages`.
   */
  onRepeat?: 'throw' | 'stop' | 'continue' | undefined;
}

/** The keys that mean "no more pages". `0` is not among them. */
export type NoKey = null | undefined | false | '';

export const isNoKey = (key: unknown): key is NoKey =>
  isNullish(key) || key === false || key === '';

/** The rows that the option tables of `paginate` and `fetchPages` share. */
export const LISTING_OPTIONS = {
  items: optionalFunction,
  maxPages: /* @__PURE__ */ optional(checkPositiveLimit, Infinity),
  onRepeat: /* @__PURE__ */ oneOf('throw', 'stop', 'continue'),
};

export interface Listing<Page, Key> {
  readonly maxPages: number;
  readonly onRepeat: PageGuards['onRepeat'];
  readonly start: Key;
  readonly getPage: (key: Key, signal: AbortSignal, index: number) => PromiseLike<Page>;
  readonly next: (page: Page, key: Key) => Eventually<Key | NoKey>;
  /** Equal for keys of the same page. */
  readonly identify: (key: Key) => string;
  /** How errors name a key, and what else they carry. */
  readonly explain: (key: Key) => [name: string, details: LazyErrorDetails];
}

const isItems = (value: unknown): value is Readable<unknown> =>
  isObject(value) && (hasMethod(value, Symbol.iterator) || isAsyncOnly(value));

/** One pass through a listing. */
interface Walk<Page> {
  readonly pages: Plan<Page>;
  /** Finds the next key, and then calls `items`, which may therefore change the page. */
  itemsOf(page: Page, items: (page: Page) => unknown): Promise<Readable<unknown>>;
}

function startWalk<Page, Key>(
  method: string,
  { start, getPage, next, maxPages, onRepeat, identify, explain }: Listing<Page, Key>,
  signal: AbortSignal,
): Walk<Page> {
  const seen = new Set<string>();
  let key = start;
  let index = 0;
  /** The next key, where it is looked up ahead of the current page's items. */
  let earlyKey: Promise<Key | NoKey> | undefined;

  const keyAfter = async (page: Page): Promise<Key | NoKey> => await next(page, key);

  function fetchPage(): PromiseLike<Page> | typeof STOP {
    if (onRepeat !== 'continue' && seen.size === seen.add(identify(key)).size) {
      if (onRepeat === 'stop') return STOP;
      const [name, details] = explain(key);
      const message = `${method}: the pages loop back to ${name} (see the onRepeat option)`;
      throw new LazyError('ERR_LAZY_PAGE_LOOP', message, details);
    }
    if (index >= maxPages) {
      const message = `${method}: more pages remain after maxPages (${maxPages})`;
      throw new LazyError('ERR_LAZY_PAGE_LIMIT', message, explain(key)[1]);
    }
    return getPage(key, signal, index++);
  }

  async function fetchPageAfter(page: Page): Promise<Page | typeof STOP> {
    const nextKey = await (earlyKey ?? keyAfter(page));
    if (isNoKey(nextKey) || signal.aborted) return STOP;
    key = nextKey;
    return await fetchPage();
  }

  async function itemsOf(page: Page, items: (page: Page) => unknown): Promise<Readable<unknown>> {
    earlyKey = keyAfter(page);
    // An error from `next` comes after the items, when the key is awaited again.
    await earlyKey.catch(ignore);
    signal.throwIfAborted();
    const result = await items(page);
    if (isItems(result)) return result;
    const subject = `${method}: the items of page ${index} (${explain(key)[0]})`;
    return refuse(subject, 'an iterable object', result);
  }

  return { pages: steps<Page>(true, fetchPage, fetchPageAfter, {}), itemsOf };
}

export const readPages = <Page, Key>(method: string, listing: Listing<Page, Key>): Plan<Page> =>
  abortable(Replay.Replayable, (signal) => startWalk(method, listing, signal).pages);

export const readItems = <Page, Key>(
  method: string,
  listing: Listing<Page, Key>,
  items: (page: Page) => unknown,
): Plan =>
  abortable<unknown>(Replay.Replayable, (signal) => {
    const walk = startWalk(method, listing, signal);
    return flatMap(walk.pages, (page) => walk.itemsOf(page, items));
  });
