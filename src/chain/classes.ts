// The four concrete classes. They share a file since a chain makes cursors, and a cursor is a
// chain.
import { AsyncPassIterator, PassIterator, toReadableStream } from '../engine/consume.js';
import type { Plan } from '../engine/plan.js';
import type { CursorState } from '../sharing/cursor-state.js';
import { isChain, toAsync } from '../sources/from.js';
import { ASYNC_DISPOSE, DISPOSE } from '../support/dispose.js';
import { Aggregating } from './methods/aggregating.js';
import type { AsyncSources } from './statics/async-sources.js';
import { asyncSourcesOf, sourcesOf } from './statics/bodies.js';
import { ChainBase, PLAN, type SHARE } from './base.js';
import { Buffering } from './methods/buffering.js';
import { Chunking } from './methods/chunking.js';
import { Collecting } from './methods/collecting.js';
import { Combining } from './methods/combining.js';
import { Concurrency } from './methods/concurrency.js';
import { CursorMethods, CursorReading, polling } from './methods/cursor.js';
import { Flattening } from './methods/flattening.js';
import { Joining } from './methods/joining.js';
import { Lifecycle } from './methods/lifecycle.js';
import { LookingUp } from './methods/looking-up.js';
import { mixIn, rejecting, withMethods } from './mix-in.js';
import { Neighbours } from './methods/neighbours.js';
import { Ordering } from './methods/ordering.js';
import { Partitioning } from './methods/partitioning.js';
import { Ranges } from './methods/ranges.js';
import { Searching } from './methods/searching.js';
import { BranchMethods, Sharing } from './methods/sharing.js';
import type { Sources } from './statics/sources.js';
import { Stopping } from './methods/stopping.js';
import { Summarizing, Totalling } from './methods/summarizing.js';
import { Timing } from './methods/timing.js';
import { Transforming } from './methods/transforming.js';
import type {
  AsyncBranch,
  AsyncLazyIterator,
  Branch,
  Closable,
  LazyIterator,
  Mode,
} from './types/vocabulary.js';

/** The methods of both kinds of chain. */
export interface Chain<T, M extends Mode>
  extends
    Stopping<T, M>,
    Transforming<T, M>,
    Flattening<T, M>,
    Ordering<T, M>,
    Chunking<T, M>,
    Neighbours<T, M>,
    Ranges<T, M>,
    Combining<T, M>,
    Joining<T, M>,
    LookingUp<T, M>,
    Summarizing<T, M>,
    Lifecycle<T, M>,
    Sharing<T, M>,
    Searching<T, M>,
    Collecting<T, M>,
    Aggregating<T, M>,
    Totalling<T, M> {
  /**
   * Turns this into an async chain, which awaits its items and the results of later callbacks.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * await lazy([1, 2]).toAsync().filter(async (n) => n > 1).toArray(); // => [2]
   * @see `AsyncLazy.from` to start async.
   */
  toAsync(): AsyncLazy<Awaited<T>>;
}

/**
 * A lazy chain over a sync source. Make one with {@link lazy}, or a static such as `Lazy.range`.
 */
export interface Lazy<T> extends Chain<T, 'sync'> {
  /** Starts a pass: one run through the chain. */
  [Symbol.iterator](): LazyIterator<T>;
}

/** A lazy chain over an async source. Methods such as `toArray` return promises. */
export interface AsyncLazy<T>
  extends Chain<T, 'async'>, Concurrency<T>, Buffering<T>, Timing<T>, Partitioning<T> {
  /** Starts a pass: one run through the chain. */
  [Symbol.asyncIterator](): AsyncLazyIterator<T>;

  /**
   * Gives a web stream of one pass. Cancelling the stream closes the source.
   *
   * Cost: reads only when the stream is read, and holds nothing.
   *
   * @example
   * const stream = AsyncLazy.of('a', 'b').toReadableStream();
   * await stream.getReader().read(); // => { value: 'a', done: false }
   * @see `lazy`, which reads a stream.
   */
  toReadableStream(): ReadableStream<T>;
}

/** A chain that remembers its position, and is an iterator too. Make one with `consuming()`. */
export interface Cursor<T> extends Lazy<T>, CursorMethods<T, 'sync'>, Disposable {
  /** @internal */
  [SHARE]: CursorState<T>;
}

/** A {@link Cursor} over an async source. Its reading methods return promises. */
export interface AsyncCursor<T> extends AsyncLazy<T>, CursorMethods<T, 'async'>, AsyncDisposable {
  /** @internal */
  [SHARE]: CursorState<T>;
}

/** A class that has no public constructor, but works with `instanceof`. */
export interface ChainClass<Instance> {
  readonly prototype: Instance;
  [Symbol.hasInstance](value: unknown): value is Instance;
}

// The two chain classes share no parent, which would make a short chain half as slow again. A class
// has the rest of its public type only after `mixIn`, hence the casts of new instances.

// Redefining the `name` of a class, or giving it a getter under a computed key, leaves the class in
// dictionary mode. V8 can then take ten times as long to make an instance. A plain getter does not.

class SyncChain<T> {
  // @ts-expect-error The compiler refuses a static that is called `name`.
  static get name(): string {
    return 'Lazy';
  }

  readonly [PLAN]: Plan<T>;

  constructor(plan: Plan<T>) {
    this[PLAN] = plan;
  }

  [Symbol.iterator](): LazyIterator<T> {
    return new PassIterator(this[PLAN]);
  }

  toAsync(): AsyncLazy<Awaited<T>> {
    return asyncChain(toAsync(this[PLAN]));
  }

  derive<U>(plan: Plan<U>): Lazy<U> {
    return new SyncChain(plan) as unknown as Lazy<U>;
  }

  deriveCursor<U>(plan: Plan<U>): Cursor<U> {
    return new SyncChainCursor(plan) as unknown as Cursor<U>;
  }

  deriveBranch<U>(plan: Plan<U>): Branch<U> {
    return new SyncChainBranch(plan) satisfies BranchMembers as unknown as Branch<U>;
  }
}

class AsyncChain<T> {
  // @ts-expect-error The compiler refuses a static that is called `name`.
  static get name(): string {
    return 'AsyncLazy';
  }

  readonly [PLAN]: Plan<T>;

  constructor(plan: Plan<T>) {
    this[PLAN] = plan;
  }

  [Symbol.asyncIterator](): AsyncLazyIterator<T> {
    return new AsyncPassIterator(this[PLAN]);
  }

  toAsync(): AsyncLazy<Awaited<T>> {
    return this as unknown as AsyncLazy<Awaited<T>>;
  }

  toReadableStream(): ReadableStream<T> {
    return toReadableStream(this[PLAN]);
  }

  derive<U>(plan: Plan<U>): AsyncLazy<U> {
    return new AsyncChain(plan) as unknown as AsyncLazy<U>;
  }

  deriveCursor<U>(plan: Plan<U>): AsyncCursor<U> {
    return new AsyncChainCursor(plan) as unknown as AsyncCursor<U>;
  }

  deriveBranch<U>(plan: Plan<U>): AsyncBranch<U> {
    return new AsyncChainBranch(plan) satisfies BranchMembers as unknown as AsyncBranch<U>;
  }
}

class SyncChainCursor<T> extends SyncChain<T> {
  // @ts-expect-error The compiler refuses a static that is called `name`.
  static get name(): string {
    return 'Cursor';
  }

  [DISPOSE](this: Cursor<T>): void {
    this.close();
  }
}

class AsyncChainCursor<T> extends AsyncChain<T> {
  // @ts-expect-error The compiler refuses a static that is called `name`.
  static get name(): string {
    return 'AsyncCursor';
  }

  [ASYNC_DISPOSE](this: AsyncCursor<T>): Promise<void> {
    return this.close();
  }
}

/** What a branch gets from its class. Each has a `close` of its own. */
type BranchMembers = Omit<Branch<unknown>, keyof Lazy<unknown> | keyof Closable<'sync'>>;

const SyncChainBranch = withMethods(class extends SyncChain<unknown> {}, BranchMethods);
const AsyncChainBranch = withMethods(class extends AsyncChain<unknown> {}, BranchMethods);

const OPERATORS = [
  ChainBase,
  Stopping,
  Transforming,
  Flattening,
  Ordering,
  Chunking,
  Neighbours,
  Ranges,
  Combining,
  Joining,
  LookingUp,
  Summarizing,
  Lifecycle,
  Sharing,
] as const;
const ASYNC_OPERATORS = [Concurrency, Buffering, Timing] as const;
const TERMINALS = [Searching, Collecting, Aggregating, Totalling] as const;

type Complete<Public> = Record<Extract<keyof Public, string>, unknown>;

mixIn(SyncChain.prototype, [...OPERATORS, ...TERMINALS]) satisfies Complete<Lazy<unknown>>;
mixIn(
  mixIn(AsyncChain.prototype, [...OPERATORS, ...ASYNC_OPERATORS]),
  [...TERMINALS, Partitioning],
  rejecting,
) satisfies Complete<AsyncLazy<unknown>>;
mixIn(SyncChainCursor.prototype, [CursorReading, CursorMethods]) satisfies Complete<
  CursorMethods<unknown, 'sync'>
>;
mixIn(mixIn(AsyncChainCursor.prototype, [CursorReading], polling), [
  CursorMethods,
]) satisfies Complete<CursorMethods<unknown, 'async'>>;

// A plan's type does not say whether it is async, so the caller of the next two vouches for that.

/** @internal */
export const syncChain = <T>(plan: Plan<T>): Lazy<T> => new SyncChain(plan) as unknown as Lazy<T>;

/** @internal */
export const asyncChain = <T>(plan: Plan<T>): AsyncLazy<T> =>
  new AsyncChain(plan) as unknown as AsyncLazy<T>;

/** @internal */
export const chainFrom = <T>(plan: Plan<T>): Lazy<T> | AsyncLazy<T> =>
  plan.isAsync ? asyncChain(plan) : syncChain(plan);

/**
 * Adds a class's statics, and lets `instanceof` know the other copy's chains by their
 * `members`. Only whoever imports the class needs that, so a bundler may drop the call.
 */
function publish<Instance, Statics extends object = object>(
  target: object,
  members: PropertyKey[],
  makeStatics?: () => Statics,
): Statics & ChainClass<Instance> {
  const isInstance = (value: unknown): boolean =>
    isChain(value) && members.every((key) => key in value);
  Object.defineProperty(target, Symbol.hasInstance, { value: isInstance });
  return Object.assign(target, makeStatics?.()) as Statics & ChainClass<Instance>;
}

/** Makes sync chains, as in `Lazy.range(0, 10)`. */
export const Lazy: Sources<'sync'> & ChainClass<Lazy<unknown>> = /* @__PURE__ */ publish(
  SyncChain,
  [Symbol.iterator],
  () => sourcesOf('sync', syncChain),
);

/** Makes async chains, as in `AsyncLazy.from(source)`. */
export const AsyncLazy: AsyncSources & ChainClass<AsyncLazy<unknown>> = /* @__PURE__ */ publish(
  AsyncChain,
  [Symbol.asyncIterator],
  () => asyncSourcesOf(asyncChain),
);

/** For `instanceof`. */
export const Cursor: ChainClass<Cursor<unknown>> = /* @__PURE__ */ publish(SyncChainCursor, [
  Symbol.iterator,
  'peek',
]);

/** For `instanceof`. */
export const AsyncCursor: ChainClass<AsyncCursor<unknown>> = /* @__PURE__ */ publish(
  AsyncChainCursor,
  [Symbol.asyncIterator, 'peek'],
);
