/**
 * Pages of HTTP listings, over `fetch`.
 *
 * @module lazy-enumerator/http
 */
export { fetchPages } from './fetch-pages.js';

export type { Fetch } from './client.js';
export type { FetchPagesOptions, Page, PageResponse } from './fetch-pages.js';
