/**
 * Lazy chains over sync and async iterables.
 *
 * @module lazy-enumerator
 */
export { AsyncCursor, AsyncLazy, Cursor, Lazy } from './chain/lazy.js';
export { paginate } from './chain/paginate.js';
export { lazy } from './chain/wrap.js';
export { configure } from './engine/hot.js';
export { STOP } from './sources/produce.js';
export { LazyError } from './support/errors.js';

export type { BatchOptions, ConcurrentOptions, ThrottleOptions } from './chain/async-only.js';
export type { BetweenOptions, Positioned, SectionsOptions } from './chain/grouping.js';
export type { AsyncSources, Chain, ChainClass } from './chain/lazy.js';
export type { NoKey, PageContext, PaginateOptions } from './chain/paginate.js';
export type { BranchOptions } from './chain/sharing.js';
export type { ProduceOptions, SignalArgument, Sources, ZipOptions } from './chain/sources.js';
export type { UntilOptions } from './chain/stopping.js';
export type * from './chain/types.js';
export type { LazyOptions } from './chain/wrap.js';
export type { Configuration } from './engine/hot.js';
export type { PageGuards } from './sources/paginate.js';
export type { RetryOptions } from './sources/retry.js';
export type { ZipMode } from './sources/zip.js';
export type { LazyErrorCode, LazyErrorDetails } from './support/errors.js';
