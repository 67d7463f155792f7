// The vocabulary of the public signatures. Types that differ between the two kinds of chain are
// looked up by mode, which lets one declaration serve both.
import type { AsyncCursor, AsyncLazy, Cursor, Lazy } from '../classes.js';

/** The two kinds of chain. */
export type Mode = 'sync' | 'async';

/** A {@link Lazy} or an {@link AsyncLazy}. */
export type ChainOf<T, M extends Mode> = { sync: Lazy<T>; async: AsyncLazy<T> }[M];

/** A {@link Cursor} or an {@link AsyncCursor}. */
export type CursorOf<T, M extends Mode> = { sync: Cursor<T>; async: AsyncCursor<T> }[M];

/** What a terminal gives: the value, or on an async chain a promise of it. */
export type Result<T, M extends Mode> = { sync: T; async: Promise<T> }[M];

/** What a callback may return: the value, or on an async chain also a promise of it. */
export type Awaitable<T, M extends Mode> = { sync: T; async: T | PromiseLike<T> }[M];

/** What a value becomes in a chain: an async one awaits it. */
export type Settled<T, M extends Mode> = { sync: T; async: Awaited<T> }[M];

/** Anything that a sync chain can read. */
export type SyncSource<T> = Iterable<T> | Iterator<T>;

/** Anything that only an async chain can read. Node streams are async iterables. */
export type AsyncSource<T> = AsyncIterable<T> | ReadableStream<T>;

/** Anything that a chain of this mode can read. */
export type Source<T, M extends Mode> = {
  sync: SyncSource<T>;
  async: SyncSource<T> | AsyncSource<T>;
}[M];

/** The items of a source. */
export type ItemOf<S> =
  S extends Iterable<infer T>
    ? T
    : S extends AsyncIterable<infer T>
      ? T
      : S extends ReadableStream<infer T>
        ? T
        : S extends Iterator<infer T>
          ? T
          : never;

/** One item of each source. With `Padding`, also what stands in for a source that has ended. */
export type Zipped<S extends readonly unknown[], M extends Mode, Padding = never> = {
  -readonly [K in keyof S]: Settled<ItemOf<S[K]> | Filler<Padding, K>, M>;
} & unknown;

/** The padding for the source at index `K`. */
export type Filler<Padding, K> = Padding extends unknown
  ? K extends keyof Padding & `${number}`
    ? Padding[K]
    : ItemOf<Padding> | undefined
  : never;

/** What `flat` makes of an item. */
export type Flattened<T, M extends Mode> = T extends string
  ? T
  : T extends Iterable<unknown> | { sync: never; async: AsyncSource<unknown> }[M]
    ? Settled<ItemOf<T>, M>
    : T;

/** Any type at all. As a bound, it makes TypeScript infer `[a, b]` as a tuple. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export type TupleHint = [] | PromiseLike<[]> | {} | null | undefined | void;

/** A function of an item and its index. */
export type Mapper<T, U> = (value: T, index: number) => U;

// `& unknown` makes the compiler's messages spell a type out, rather than give its name. A type that
// is a sentence is advice, for those messages.

/** A test that narrows. */
export type Guard<T, S extends T> = ((value: T, index: number) => value is S) & unknown;

type CannotAwait = 'A sync chain cannot await a predicate: call toAsync() first';

/** What a predicate may return on a sync chain: anything but a promise. */
export type NotPromise =
  Primitive | null | undefined | void | (object & { then?: CannotAwait | undefined });

/** What a predicate may return. Only its truthiness counts. */
export type Answer<M extends Mode> = { sync: NotPromise; async: unknown }[M];

/** `R` itself, unless it is known to be a promise where a sync chain needs an answer. */
export type Verdict<R, M extends Mode> = {
  sync: (R extends PromiseLike<unknown> ? CannotAwait : R) | WhileGeneric<R, { type: unknown }>;
  async: R;
}[M];

/**
 * Accepts `Box['type']` while `T` is a type parameter, and nothing once it is known. The compiler
 * assigns nothing to an undecided conditional type, but checks an undecided lookup by its bounds.
 */
export type WhileGeneric<T, Box extends { type: unknown }> = Box[[T] extends [unknown]
  ? never
  : 'type'];

/** A source that a callback gives, to be flattened. A string is refused. */
export type InnerSource<M extends Mode> = (
  | (Source<unknown, M> & object)
  | 'Return an iterable object: [item] for one item, [text] for a whole string, or [...text] for its characters'
) &
  unknown;

/** The values that a pattern compares by equality. */
export type Primitive = string | number | bigint | boolean | symbol;

/**
 * An optional argument that also accepts a number. A method that is passed as a callback gets an
 * index in this position, and ignores it.
 */
export type OrIndex<Argument> = Argument | number;

/** A first total that every key can share: anything but an object. */
export type InitialTotal<A> = A extends object
  ? 'Every key would share this object: give a function that makes one, as in () => []'
  : A;

/** A tuple of `N` items. */
export type TupleOf<T, N extends number, Found extends T[] = []> = number extends N
  ? T[]
  : N extends Found['length']
    ? Found
    : TupleOf<T, N, [...Found, T]>;

/** Can be closed by hand, or by `using` (`await using`, if async). */
export type Closable<M extends Mode> = {
  sync: Disposable & { close(): void };
  async: AsyncDisposable & { close(): Promise<void> };
}[M];

/** One side of a `partition`, or one copy from `tee`. It can be read once. */
export interface Branch<T> extends Lazy<T>, Disposable {
  /** How many items wait for this branch. */
  readonly buffered: number;
  /** Frees the buffer. The source closes with the last branch. */
  close(): void;
}

/** One side of an async `partition`, or one copy from `tee`. It can be read once. */
export interface AsyncBranch<T> extends AsyncLazy<T>, AsyncDisposable {
  /** How many items wait for this branch. */
  readonly buffered: number;
  /** Frees the buffer. The source closes with the last branch. */
  close(): Promise<void>;
}

/** A {@link Branch} or an {@link AsyncBranch}. */
export type BranchOf<T, M extends Mode> = { sync: Branch<T>; async: AsyncBranch<T> }[M];

/** An array of branches, whose `close()` closes them all. */
export type Branches<B extends readonly unknown[], M extends Mode> = B & Closable<M>;

/** The result of `cache()`. */
export interface Cached<T> extends Lazy<T>, Disposable {
  /** Closes the source. The items read so far stay. */
  close(): void;
}

/** The result of `cache()` on an async chain. */
export interface AsyncCached<T> extends AsyncLazy<T>, AsyncDisposable {
  /** Closes the source. The items read so far stay. */
  close(): Promise<void>;
}

/** A {@link Cached} or an {@link AsyncCached}. */
export type CachedOf<T, M extends Mode> = { sync: Cached<T>; async: AsyncCached<T> }[M];

/** One pass over a {@link Lazy}. */
export interface LazyIterator<T> extends Iterator<T, undefined, unknown>, Disposable {
  /** Ends the pass and closes its source. */
  return(): IteratorResult<T, undefined>;
  [Symbol.iterator](): LazyIterator<T>;
}

/** One pass over an {@link AsyncLazy}. */
export interface AsyncLazyIterator<T>
  extends AsyncIterator<T, undefined, unknown>, AsyncDisposable {
  /** Ends the pass and closes its source. */
  return(): Promise<IteratorResult<T, undefined>>;
  [Symbol.asyncIterator](): AsyncLazyIterator<T>;
}
