import { asyncChain, type AsyncLazy } from '../chain/classes.js';
import type { PageItems } from '../chain/paginate.js';
import { type Listing, readItems, readPages } from '../operators/paging.js';
import { withSignalIfAny } from '../operators/timing.js';
import { itemsOf } from './items.js';
import { checkArguments } from './options.js';
import { type LoadedPage, PageLoader } from './page-loader.js';
import type { PageRequest } from './request.js';
import type { FetchPagesOptions, Page } from './types.js';
import { safeName } from './urls.js';

/**
 * Gives the items of an HTTP listing, or without `items`, its pages. It follows `Link` headers or
 * your own `next`, retries transient failures, waits out rate limits, and stays on the first URL's
 * origin. With `items`, give the item's type too, unless the body is an array of them:
 * `fetchPages<Body, Item>`.
 *
 * Cost: requests a page only when it is asked for, and aborts that request on an early end. Holds
 * one page, and the requests seen.
 *
 * @example
 * const headers = { link: '</?page=2>; rel="next"' };
 * const fetch = async (url: string) =>
 *   url.endsWith('2') ? Response.json([3]) : Response.json([1, 2], { headers });
 * const numbers = fetchPages<number[]>('https://api.example/', { fetch, items: (page) => page.body });
 * await numbers.toArray(); // => [1, 2, 3]
 * @see `paginate` for any other client.
 */
export function fetchPages<Body = unknown, Item = Body extends Iterable<infer T> ? T : unknown>(
  url: string | URL,
  options: FetchPagesOptions<Body> & PageItems<Page<Body>, Item>,
): AsyncLazy<Awaited<Item>>;
export function fetchPages<Body = unknown>(
  url: string | URL,
  options?: FetchPagesOptions<Body> & { items?: undefined },
): AsyncLazy<Page<Body>>;
export function fetchPages(url: unknown, options?: unknown): AsyncLazy<unknown> {
  const settings = checkArguments(url, options);
  const { startUrl, init, items, maxPages, onRepeat } = settings;
  const { body, signal } = typeof init === 'function' ? ({} as RequestInit) : init;
  const firstBody = typeof body === 'string' ? body : '';
  const loader = new PageLoader(settings);

  const listing: Listing<LoadedPage, PageRequest> = {
    start: { url: startUrl },
    getPage: (request, passSignal) => loader.load(request, passSignal),
    next: ({ nextRequest }) => nextRequest(),
    maxPages,
    onRepeat,
    identify: ({ url, json = firstBody, forcesGet }) => (forcesGet ? url : `${url} ${json}`),
    explain: ({ url }) => [safeName(url), { url }],
  };
  if (items) {
    const listed = readItems('fetchPages', listing, (loaded) => itemsOf(loaded, items));
    return asyncChain(withSignalIfAny(listed, signal));
  }
  const pages = readPages('fetchPages', listing).map(({ page }) => page);
  return asyncChain<Page<unknown>>(withSignalIfAny(pages, signal));
}
