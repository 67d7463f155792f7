import { closeAll } from '../../engine/closing.js';
import { type BufferRule, type Outlet, partition, tee } from '../../sharing/branches.js';
import { cache } from '../../sharing/cache.js';
import { CursorState } from '../../sharing/cursor-state.js';
import type { Share } from '../../sharing/shared-pass.js';
import { checkInteger, checkLimit, refuse } from '../../support/check.js';
import { ASYNC_DISPOSE, DISPOSE, toCloseMethod } from '../../support/dispose.js';
import { checkOptions, oneOf, optional } from '../../support/options.js';
import { DEFAULT_MAX_BUFFER } from '../../support/queue.js';
import { checkPattern } from '../../support/pattern.js';
import { ChainBase, cursorOf, SHARE } from '../base.js';
import type { Matching, NotMatching } from '../types/narrowing.js';
import type { FieldsFor, PatternFor } from '../types/patterns.js';
import type { Branches, BranchOf, CachedOf, CursorOf, Guard, Mode } from '../types/vocabulary.js';

/** Options of `partition` and `tee`. */
export interface BranchOptions<M extends Mode = 'sync'> {
  /** How many items may wait for one branch. Default 10,000,000. */
  maxBuffer?: number | undefined;
  /**
   * What a reader does when another branch's buffer is full: throw `ERR_LAZY_BUFFER_FULL` (the
   * default), or wait. Use `'wait'` only for async branches that are read at the same time.
   */
  whenFull?: { sync: 'throw'; async: 'throw' | 'wait' }[M] | undefined;
}

const BUFFER_OPTIONS = {
  maxBuffer: optional(checkLimit, DEFAULT_MAX_BUFFER),
  whenFull: oneOf('throw', 'wait'),
};
const DEFAULT_RULE: BufferRule = { maxBuffer: DEFAULT_MAX_BUFFER, whenFull: 'throw' };

function checkBuffer(method: string, options: unknown, isAsync: boolean): BufferRule {
  if (options === undefined) return DEFAULT_RULE;
  const rule = checkOptions(method, options, BUFFER_OPTIONS);
  if (rule.whenFull === 'wait' && !isAsync) {
    refuse(`${method}: whenFull`, "'throw' on a sync chain (call .toAsync() first)", rule.whenFull);
  }
  return rule;
}

function withShare<C extends object>(chain: C, share: Share<unknown>): C {
  (chain as ChainBase<unknown, Mode>)[SHARE] = share;
  return chain;
}

/** Its `close` is bound, so that it can be passed as a listener. */
function withClose<C extends object>(chain: C, share: Share<unknown>): C {
  const { isAsync } = share.plan;
  const members = chain as Record<PropertyKey, unknown>;
  members.close = members[isAsync ? ASYNC_DISPOSE : DISPOSE] = toCloseMethod(isAsync, () =>
    share.close(),
  );
  return chain;
}

/** One branch for each outlet. */
type BranchesFor<Outlets extends unknown[], T, M extends Mode> = Branches<
  { [Index in keyof Outlets]: BranchOf<T, M> },
  M
>;

function toBranches<T, M extends Mode, Outlets extends Outlet<T>[]>(
  parent: ChainBase<T, M>,
  outlets: Outlets,
): BranchesFor<Outlets, T, M> {
  const { isAsync } = parent.plan;
  const branches = outlets.map((outlet) =>
    withClose(withShare(parent.deriveBranch(outlet.plan), outlet), outlet),
  );
  const close = toCloseMethod(isAsync, () =>
    closeAll(outlets.map((reader) => ({ reader, isAwaited: true }))),
  );
  const method = { value: close, writable: true, configurable: true };
  Object.defineProperty(branches, 'close', method);
  Object.defineProperty(branches, isAsync ? ASYNC_DISPOSE : DISPOSE, method);
  return branches as BranchesFor<Outlets, T, M>;
}

/** @internal What a branch adds to a chain, besides `close`. */
export abstract class BranchMethods {
  abstract readonly [SHARE]: Outlet<unknown>;

  get buffered(): number {
    return this[SHARE].buffer.size;
  }
}

/** The methods that let several readers share one pass. */
export abstract class Sharing<T, M extends Mode> extends ChainBase<T, M> {
  /**
   * Splits the chain into two branches, `[matching, rest]`, which share one pass over the source.
   * Each can be read once. The source closes with the last branch, so close one that you do not
   * read.
   *
   * Cost: reads only as far as some branch needs, and holds the items that wait for the other.
   *
   * @example
   * const [even, odd] = Lazy.range(0, Infinity).partition((n) => n % 2 === 0);
   * odd.first(2); // => [1, 3]
   * even.first(2); // => [0, 2]
   * @see {@link tee} for copies.
   */
  partition<S extends T, I extends T = T>(
    guard: Guard<T, S>,
    options?: BranchOptions<M>,
  ): Branches<[BranchOf<S, M>, BranchOf<Exclude<I, S>, M>], M>;
  partition<I extends T, const P extends object>(
    fields: FieldsFor<T, M, P, 'lists'>,
    options?: BranchOptions<M>,
  ): Branches<[BranchOf<Matching<I, P>, M>, BranchOf<NotMatching<I, P>, M>], M>;
  partition<I extends T = T, L = 'lists'>(
    pattern: PatternFor<I, M, L>,
    options?: BranchOptions<M>,
  ): Branches<[BranchOf<T, M>, BranchOf<T, M>], M>;
  partition(pattern: unknown, options?: unknown): Branches<[BranchOf<T, M>, BranchOf<T, M>], M> {
    const test = checkPattern('partition', pattern);
    return toBranches(
      this,
      partition(this.plan, test, checkBuffer('partition', options, this.plan.isAsync)),
    );
  }

  /**
   * Gives `count` copies, by default two, which share one pass over the source. Each can be read
   * once. Close a copy that you do not read.
   *
   * Cost: reads as far as the leading copy, and holds the items that the others have yet to read.
   *
   * @example
   * const [a, b] = lazy([1, 2].values()).tee();
   * a.zip(b.drop(1)).toArray(); // => [[1, 2]]
   * @see {@link cache} for any number of later passes.
   */
  tee(count?: 2, options?: BranchOptions<M>): Branches<[BranchOf<T, M>, BranchOf<T, M>], M>;
  tee(
    count: 3,
    options?: BranchOptions<M>,
  ): Branches<[BranchOf<T, M>, BranchOf<T, M>, BranchOf<T, M>], M>;
  tee(count: number, options?: BranchOptions<M>): Branches<BranchOf<T, M>[], M>;
  tee(count: unknown = 2, options?: unknown): Branches<BranchOf<T, M>[], M> {
    const copies = checkInteger('tee: count', count, 1);
    return toBranches(this, tee(this.plan, copies, checkBuffer('tee', options, this.plan.isAsync)));
  }

  /**
   * Remembers the items, so that the chain can be read any number of times. A pass that ends early
   * leaves the source open for later ones, until you call `close()`.
   *
   * Cost: reads the source once and on demand, and holds every item read.
   *
   * @example
   * const cached = lazy([1, 2].values()).cache();
   * cached.first(); // => 1
   * cached.toArray(); // => [1, 2]
   * @see {@link consuming} to go on rather than start again.
   */
  cache(): CachedOf<T, M> {
    const share = cache(this.plan);
    return withClose(this.derive(share.plan), share) as CachedOf<T, M>;
  }

  /**
   * Gives a cursor: a chain on which each method goes on where the last one stopped. Its source
   * stays open until you read to the end or call `close()`.
   *
   * Cost: reads on demand, and holds the items that were peeked at or put back.
   *
   * @example
   * const cursor = lazy([1, 2, 3]).consuming();
   * cursor.first(2); // => [1, 2]
   * cursor.toArray(); // => [3]
   * @see {@link cache} to start again rather than go on.
   */
  consuming(): CursorOf<T, M> {
    if (cursorOf(this)) return this as unknown as CursorOf<T, M>;
    const state = new CursorState(this.plan);
    return withShare(this.deriveCursor(state.plan), state);
  }
}
