import { isCollection } from '../engine/collection.js';
import { asOneShot, isAsyncOnly, isChain, toPlan } from '../sources/from.js';
import { checkOptions, offByDefault } from '../support/options.js';
import { type AsyncCursor, type AsyncLazy, chainFrom, type Cursor, type Lazy } from './classes.js';
import type { AsyncSource, Source, SyncSource } from './types/vocabulary.js';

/** Options of {@link lazy}. */
export interface LazyOptions {
  /** Makes a second pass throw. Use it for an iterable that can be read only once. */
  oneShot?: boolean | undefined;
  /** Gives a cursor, as `consuming()` does. */
  consuming?: boolean | undefined;
}

/**
 * Makes a chain: a `Lazy` over an iterable or an iterator, and an `AsyncLazy` over an async
 * iterable or a stream. Nothing is read until a loop, or a method such as `toArray`, runs it.
 * A chain is returned as it is. If the source may be of either kind, call `toAsync()` on the
 * result.
 *
 * Cost: reads nothing ahead, and holds nothing.
 *
 * @example
 * lazy([1, 2, 3]).map((n) => n * 2).toArray(); // => [2, 4, 6]
 * @see `Lazy.defer` to replay a generator function.
 */
export function lazy<T>(
  source: SyncSource<T>,
  options: LazyOptions & { consuming: true },
): Cursor<T>;
export function lazy<T>(
  source: AsyncSource<T>,
  options: LazyOptions & { consuming: true },
): AsyncCursor<Awaited<T>>;
export function lazy<T>(
  source: Source<T, 'async'>,
  options: LazyOptions & { consuming: true },
): Cursor<T> | AsyncCursor<Awaited<T>>;
export function lazy<T>(source: SyncSource<T>, options?: LazyOptions): Lazy<T>;
export function lazy<T>(source: AsyncSource<T>, options?: LazyOptions): AsyncLazy<Awaited<T>>;
export function lazy<T>(
  source: Source<T, 'async'>,
  options?: LazyOptions,
): Lazy<T> | AsyncLazy<Awaited<T>>;
// Again, since `ReturnType` and `then(lazy)` see only the last overload, and programs rely on it.
export function lazy<T>(source: AsyncSource<T>, options?: LazyOptions): AsyncLazy<Awaited<T>>;
export function lazy(source: unknown, options?: unknown): unknown {
  if (options !== undefined) return withOptions(lazy(source as unknown[]), options);
  if (Array.isArray(source) || isCollection(source)) {
    return chainFrom(toPlan('lazy: source', source, false));
  }
  return isChain(source) ? source : chainFrom(toPlan('lazy: source', source, isAsyncOnly(source)));
}

function withOptions(chain: Lazy<unknown>, options: unknown): unknown {
  const { oneShot, consuming } = checkOptions('lazy', options, {
    oneShot: offByDefault,
    consuming: offByDefault,
  });
  if (consuming) return chain.consuming();
  return oneShot ? chainFrom(asOneShot(toPlan('lazy: source', chain, isAsyncOnly(chain)))) : chain;
}
