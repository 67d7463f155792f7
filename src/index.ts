/**
 * Lazy chains over sync and async iterables.
 *
 * @module lazy-enumerator
 */
export { AsyncCursor, AsyncLazy, Cursor, Lazy } from './chain/classes.js';
export { frames } from './chain/frames.js';
export { paginate } from './chain/paginate.js';
export { resumable } from './chain/resumable.js';
export { lazy } from './chain/lazy.js';
export { configure } from './engine/loop-cache.js';
export { compositeKey } from './keys/composite-key.js';
export { LazyError } from './support/errors.js';
export { rateLimiter } from './support/rate-limiter.js';
export { STOP } from './support/stop.js';

export type { BatchOptions, WeightedBatchOptions } from './chain/methods/buffering.js';
export type { UnclosedOptions } from './chain/methods/chunking.js';
export type { ConcurrentOptions, FlatMapConcurrentOptions } from './chain/methods/concurrency.js';
export type { SliceBeforeOptions } from './chain/methods/neighbours.js';
export type { PartitionByOptions } from './chain/methods/partitioning.js';
export type { BetweenOptions, SectionsOptions } from './chain/methods/ranges.js';
export type { ThrottleOptions } from './chain/methods/timing.js';
export type { AsyncSources } from './chain/statics/async-sources.js';
export type { Chain, ChainClass } from './chain/classes.js';
export type { ByteSource, FramesOptions } from './chain/frames.js';
export type { PageContext, PageItems, PaginateOptions } from './chain/paginate.js';
export type { ResumableOptions } from './chain/resumable.js';
export type { LookedUp, LookupKey, LookupOptions } from './chain/types/lookups.js';
export type { SortOptions } from './chain/types/orders.js';
export type { Matching, NotMatching } from './chain/types/narrowing.js';
export type {
  Fields,
  FieldsFor,
  GrepPatternFor,
  Pattern,
  PatternFor,
  ValuePattern,
} from './chain/types/patterns.js';
export type {
  Figure,
  Figures,
  Group,
  GroupKey,
  SummaryRow,
  Totals,
} from './chain/types/summaries.js';
export type { BranchOptions } from './chain/methods/sharing.js';
export type {
  JoinSortedOptions,
  MergeSortedOptions,
  ProduceOptions,
  SignalArgument,
  Sources,
  TraverseOptions,
  ZipOptions,
} from './chain/statics/sources.js';
export type { StopOptions, UntilOptions } from './chain/methods/stopping.js';
export type {
  Answer,
  AsyncBranch,
  AsyncCached,
  AsyncLazyIterator,
  AsyncSource,
  Awaitable,
  Branch,
  BranchOf,
  Branches,
  Cached,
  CachedOf,
  ChainOf,
  Closable,
  CursorOf,
  Filler,
  Flattened,
  Guard,
  InitialTotal,
  InnerSource,
  ItemOf,
  LazyIterator,
  Mapper,
  Mode,
  NotPromise,
  OrIndex,
  Primitive,
  Result,
  Settled,
  Source,
  SyncSource,
  TupleHint,
  TupleOf,
  Verdict,
  Zipped,
} from './chain/types/vocabulary.js';
export type { LazyOptions } from './chain/lazy.js';
export type { Configuration } from './engine/loop-cache.js';
export type { SettledCall } from './operators/concurrency.js';
export type { CreateOptions, Emitter } from './sources/create.js';
export type { Positioned } from './operators/neighbours.js';
export type { NoKey, PageGuards } from './operators/paging.js';
export type { RateLimiter, RateLimiterOptions } from './support/rate-limiter.js';
export type { RateLimit, RetryOptions } from './support/retry.js';
export type { Joined } from './sources/join-sorted.js';
export type { OpenContext } from './sources/reopener.js';
export type { ZipMode } from './sources/zip.js';
export type { LazyErrorCode, LazyErrorDetails } from './support/errors.js';
