// The signatures of the statics that both kinds of chain have. Their bodies are in `bodies.ts`.
import type { Joined } from '../../sources/join-sorted.js';
import type { ZipMode } from '../../sources/zip.js';
import type { STOP } from '../../support/stop.js';
import type { CompareOption, OrderedBy, SortOptions } from '../types/orders.js';
import type { Pattern, Patterns } from '../types/patterns.js';
import type {
  Awaitable,
  ChainOf,
  ItemOf,
  Mapper,
  Mode,
  Settled,
  Source,
  Zipped,
} from '../types/vocabulary.js';

/** The last argument of an async source's callback: a signal that aborts if the pass ends early. */
export type SignalArgument<M extends Mode> = { sync: []; async: [signal: AbortSignal] }[M];

/** Where `produce` ends. Both patterns test the seed too. */
export interface ProduceOptions<T, M extends Mode = 'sync'> {
  /** Ends at the first value that matches, and leaves it out. */
  before?: Pattern<T, M> | undefined;
  /** Ends at the first value that matches, and includes it. */
  until?: Pattern<T, M> | undefined;
}

/** The same options as `produce` takes them, which is with lists too. */
type ProduceStops<T, M extends Mode> = {
  [Name in keyof ProduceOptions<T, M>]?: Patterns<T, M, 'lists'> | undefined;
};

/** Options of `Lazy.mergeSorted`. */
export interface MergeSortedOptions<T, Key = unknown, M extends Mode = 'sync'> extends SortOptions<
  NoInfer<Key>
> {
  /** What the sources are sorted by. By default, the item itself. */
  // The first type lets the compiler infer `Key`. The second serves where it has been told not to.
  key?: Mapper<T, Awaitable<Key, M>> | Mapper<T, unknown> | undefined;
}

/** Options of `Lazy.joinSorted`. `key` is for the left source, and by default for both. */
export interface JoinSortedOptions<
  Left,
  Right,
  Key = unknown,
  M extends Mode = 'sync',
> extends MergeSortedOptions<Left, Key, M> {
  /** What the right source is sorted by. */
  rightKey?: Mapper<Right, unknown> | undefined;
}

// What the two methods take: their options, with an array for `compare` too.
interface MergeSortedRule<T, Key, M extends Mode>
  extends Omit<MergeSortedOptions<T, Key, M>, 'compare' | 'key'>, CompareOption<NoInfer<Key>> {
  /** What the sources are sorted by. By default, the item itself. */
  key?: OrderedBy<T, Key, Awaitable<Key, M>> | undefined;
}

interface JoinSortedRule<Left, Right, Key, M extends Mode>
  extends MergeSortedRule<Left, Key, M>, Pick<JoinSortedOptions<Left, Right>, 'rightKey'> {}

/** Options of `Lazy.traverse`. */
export interface TraverseOptions<T> {
  /**
   * With `'depth'`, the default, a node's descendants come before its next sibling. With
   * `'breadth'`, the nodes come level by level.
   */
  order?: 'depth' | 'breadth' | undefined;
  /**
   * Skips a node whose key has been seen, and its children, so that a graph may have cycles. Keys
   * compare as in a `Set`, so a new array never counts as seen: return a string instead. If you
   * also limit the depth, use `order: 'breadth'`, because a depth-first walk may first meet a node
   * by a longer path, and then skip its children.
   */
  key?: Mapper<T, unknown> | undefined;
}

/** Options of `Lazy.zip`. */
export interface ZipOptions {
  /**
   * Whether to stop at the shortest input (the default), pad to the longest, or insist on equal
   * lengths.
   */
  mode?: ZipMode | undefined;
  /** In `'longest'` mode, what stands in for each input once it has ended. */
  padding?: Iterable<unknown> | undefined;
}

/** The static methods of both `Lazy` and `AsyncLazy`. */
export interface Sources<M extends Mode> {
  /**
   * Makes a chain of this kind over a source. `AsyncLazy.from` takes sync sources too.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * await AsyncLazy.from([Promise.resolve(1), 2]).toArray(); // => [1, 2]
   * @see `lazy`, which picks the kind by the source.
   */
  from<T>(source: Source<T, M>): ChainOf<Settled<T, M>, M>;

  /**
   * Makes a chain of the values.
   *
   * Cost: holds the values.
   *
   * @example
   * Lazy.of(1, 2).toArray(); // => [1, 2]
   * @see {@link from} for a collection.
   */
  of<T>(...values: T[]): ChainOf<Settled<T, M>, M>;
  of<V extends unknown[]>(...values: V): ChainOf<Settled<V[number], M>, M>;

  /**
   * Makes a chain without items.
   *
   * Cost: none.
   *
   * @example
   * Lazy.empty().count(); // => 0
   * @see {@link of} for some items.
   */
  empty<T = never>(): ChainOf<T, M>;

  /**
   * Calls `create` for a fresh source in each pass. This is how to replay a generator function.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * const letters = Lazy.defer(() => new Set('ab').values());
   * letters.concat(letters).join(''); // => 'abab'
   * @see `cache` to replay without running the source again.
   */
  defer<S extends Source<unknown, M>>(
    create: (...signal: SignalArgument<M>) => Awaitable<S, M>,
  ): ChainOf<Settled<ItemOf<S>, M>, M>;

  /**
   * Gives `seed`, `step(seed, 0)` and so on, until a step returns {@link STOP} or an option ends
   * it. Without a seed, the step gets no previous value, and the chain can be read only once.
   *
   * Cost: runs a step only when its value is asked for, and holds the latest value.
   *
   * @example
   * Lazy.produce(4, (n) => n - 1, { until: 0 }).toArray(); // => [4, 3, 2, 1, 0]
   * @see {@link chainOf} to follow links up to `null`.
   */
  produce<T>(
    seed: Awaitable<T | null | undefined, M>,
    step: (
      value: NoInfer<T>,
      index: number,
      ...signal: SignalArgument<M>
    ) => Awaitable<NoInfer<T> | typeof STOP | null | undefined, M>,
    options: NoInfer<ProduceStops<T, M>> & { before: null },
  ): ChainOf<T, M>;
  produce<T>(
    seed: Awaitable<T, M>,
    step: (value: T, index: number, ...signal: SignalArgument<M>) => Awaitable<T | typeof STOP, M>,
    options?: NoInfer<ProduceStops<T, M>>,
  ): ChainOf<T, M>;
  produce<T>(
    step: (...signal: SignalArgument<M>) => Awaitable<T | typeof STOP | null | undefined, M>,
    options: NoInfer<ProduceStops<T, M>> & { before: null },
  ): ChainOf<T, M>;
  produce<T>(
    step: (...signal: SignalArgument<M>) => Awaitable<T | typeof STOP, M>,
    options?: NoInfer<ProduceStops<T, M>>,
  ): ChainOf<T, M>;

  /**
   * Gives `start`, `step(start)` and so on, until `null` or `undefined`.
   *
   * Cost: runs a step only when its value is asked for, and holds the latest value.
   *
   * @example
   * Lazy.chainOf(RangeError, Object.getPrototypeOf).map((c) => c.name).first(2); // => ['RangeError', 'Error']
   * @see {@link produce} for other endings.
   */
  chainOf<T>(
    start: Awaitable<T | null | undefined, M>,
    step: (value: T, ...signal: SignalArgument<M>) => Awaitable<NoInfer<T> | null | undefined, M>,
  ): ChainOf<T, M>;
  chainOf<T, U>(
    start: Awaitable<T | null | undefined, M>,
    step: (value: T, ...signal: SignalArgument<M>) => Awaitable<U | null | undefined, M>,
  ): ChainOf<T | U, M>;

  /**
   * Gives the numbers from `start` up to, but not including, `end`, which may be `Infinity`. `step`
   * is 1 by default, and a negative one counts down.
   *
   * Cost: holds nothing.
   *
   * @example
   * Lazy.range(0, 10, 4).toArray(); // => [0, 4, 8]
   * @see {@link produce} for other progressions.
   */
  range(start: number, end: number, step?: number): ChainOf<number, M>;

  /**
   * Gives one value `times` times, by default forever.
   *
   * Cost: holds the value.
   *
   * @example
   * Lazy.repeat('ab', 2).join(''); // => 'abab'
   * @see `cycle` for several values.
   */
  repeat<T>(value: T, times?: number): ChainOf<Settled<T, M>, M>;

  /**
   * Gives the items of each source in turn.
   *
   * Cost: opens each source only when the one before has ended, and holds nothing.
   *
   * @example
   * Lazy.concat([1], [2, 3]).toArray(); // => [1, 2, 3]
   * @see {@link zip} to read them side by side.
   */
  concat<S extends Source<unknown, M>[]>(...sources: S): ChainOf<Settled<ItemOf<S[number]>, M>, M>;

  /**
   * Gives tuples of one item from each source, as `Iterator.zip` does.
   *
   * Cost: reads the sources from left to right, and holds one tuple.
   *
   * @example
   * Lazy.zip([[1, 2], 'a'], { mode: 'longest' }).toArray(); // => [[1, 'a'], [2, undefined]]
   * @see {@link concat} to read them in turn.
   */
  zip<S extends readonly Source<unknown, M>[] | []>(
    sources: S,
    options?: ZipOptions & { mode?: 'shortest' | 'strict' | undefined },
  ): ChainOf<Zipped<S, M>, M>;
  zip<S extends readonly Source<unknown, M>[] | [], P extends Iterable<unknown> | [] = []>(
    sources: S,
    options: ZipOptions & { padding?: P | undefined },
  ): ChainOf<Zipped<S, M, P>, M>;
  zip<S extends Source<unknown, M>>(
    sources: Iterable<S> & object,
    options?: ZipOptions & { mode?: 'shortest' | 'strict' | undefined },
  ): ChainOf<Settled<ItemOf<S>, M>[], M>;
  zip<S extends Source<unknown, M>, P extends Iterable<unknown> = []>(
    sources: Iterable<S> & object,
    options: ZipOptions & { padding?: P | undefined },
  ): ChainOf<Settled<ItemOf<S> | ItemOf<P> | undefined, M>[], M>;

  /**
   * Merges sorted sources into one sorted chain. Of equal keys, the earlier source goes first. An
   * unsorted source is not an error, and no item is lost.
   *
   * Cost: holds one item for each source, and reads the next only when it is needed.
   *
   * @example
   * Lazy.mergeSorted([[1, 4], [2, 3]]).toArray(); // => [1, 2, 3, 4]
   * @see `sortBy` for input that is not sorted.
   */
  mergeSorted<S extends readonly Source<unknown, M>[] | [], Key = Settled<ItemOf<S[number]>, M>>(
    sources: S,
    options?: MergeSortedRule<Settled<ItemOf<S[number]>, M>, Key, M>,
  ): ChainOf<Settled<ItemOf<S[number]>, M>, M>;
  mergeSorted<S extends Source<unknown, M>, Key = Settled<ItemOf<S>, M>>(
    sources: Iterable<S> & object,
    options?: MergeSortedRule<Settled<ItemOf<S>, M>, Key, M>,
  ): ChainOf<Settled<ItemOf<S>, M>, M>;

  /**
   * Gives the full outer join of two sorted sources, in key order: `[left, right]` for each match,
   * and `[left, undefined]` or `[undefined, right]` for an item that has none.
   *
   * Keys compare as in `sortBy`, so a key may be an array. `null`, `undefined` and `NaN` match
   * nothing. A key that is out of order is `ERR_LAZY_UNSORTED`. You get that error too if one side
   * has numbers and the other has them as text, sorted in a different order.
   *
   * Cost: reads one item ahead on each side, and holds the right side's items of one key.
   *
   * @example
   * Lazy.joinSorted([1, 2], [2, 3]).toArray(); // => [[1, undefined], [2, 2], [undefined, 3]]
   * @see `innerJoin` and `leftJoin` for sources that are not sorted.
   */
  joinSorted<L, R, Key = Settled<L | R, M>>(
    left: Source<L, M>,
    right: Source<R, M>,
    options: JoinSortedRule<Settled<L, M>, Settled<R, M>, Key, M> & { rightKey: unknown },
  ): ChainOf<Joined<Settled<L, M>, Settled<R, M>>, M>;
  joinSorted<L, R, Key = Settled<L | R, M>>(
    left: Source<L, M>,
    right: Source<R, M>,
    options?: JoinSortedRule<Settled<L | R, M>, Settled<R, M>, Key, M>,
  ): ChainOf<Joined<Settled<L, M>, Settled<R, M>>, M>;

  /**
   * Gives the nodes of a tree, the root first. `children` gives a source of a node's children, or
   * `null` or `undefined` for none. The root's depth is 0.
   *
   * Cost: calls `children` only when one of them is needed. Holds the path to the current node, or
   * by breadth, a level of the tree. With `key`, it holds every key.
   *
   * @example
   * Lazy.traverse('', (path, depth) => (depth < 2 ? [`${path}a`, `${path}b`] : null)).join(' '); // => ' a aa ab b ba bb'
   * @see {@link chainOf} where each node has one successor.
   */
  traverse<T>(
    root: Awaitable<T, M>,
    children: (node: T, depth: number) => Awaitable<(Source<T, M> & object) | null | undefined, M>,
    options?: NoInfer<TraverseOptions<T>>,
  ): ChainOf<T, M>;
}
