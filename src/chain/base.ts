// What the method families share, and the few casts between plans and the public types.
import { AsyncDriver } from '../engine/async-driver.js';
import { NEVER_WAITS } from '../engine/consume.js';
import { Pass } from '../engine/pass.js';
import { type Plan, Replay } from '../engine/plan.js';
import { isSkip } from '../engine/protocol.js';
import { runShort } from '../engine/short-run.js';
import type { Share } from '../sharing/shared-pass.js';
import { CursorState } from '../sharing/cursor-state.js';
import { CHAIN, toPlan } from '../sources/from.js';
import { checkCallback } from '../support/check.js';
import { identity, type ItemCallback } from '../support/values.js';
import type {
  BranchOf,
  ChainOf,
  CursorOf,
  ItemOf,
  Mapper,
  Mode,
  Result,
  Settled,
} from './types/vocabulary.js';

// A chain's state is under symbols, so that JSON shows no item. Private fields would do that too,
// but they are slower, and fail behind a proxy such as Vue's.
/** @internal */
export const PLAN = Symbol('plan');
/** @internal */
export const SHARE = Symbol('share');

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** What every chain has. The method families build on it, and `mixIn` joins them. */
export abstract class ChainBase<T, M extends Mode> {
  /** @internal */
  abstract readonly [PLAN]: Plan<T>;

  /** @internal Only a branch or a cursor has one. */
  abstract [SHARE]?: Share<T>;

  /** @internal */
  get plan(): Plan<T> {
    return this[PLAN];
  }

  /** @internal */
  [INSPECT](): string {
    return `${this[PLAN]?.isAsync ? 'Async' : ''}${cursorOf(this) ? 'Cursor' : 'Lazy'} {}`;
  }

  /** @internal */
  get [CHAIN](): Replay {
    return this.plan.origin.replay;
  }

  /**
   * Whether the chain can be read again from its first item.
   *
   * @example
   * lazy([1, 2]).isReplayable; // => true
   * lazy([1, 2].values()).isReplayable; // => false
   */
  get isReplayable(): boolean {
    return this.plan.origin.replay === Replay.Replayable;
  }

  /**
   * Whether the chain reads from a cursor, so that each pass goes on where the last one stopped.
   *
   * @example
   * lazy([1, 2]).consuming().isConsuming; // => true
   */
  get isConsuming(): boolean {
    return this.plan.origin.replay === Replay.Consuming;
  }

  /** @internal A plain chain of this kind. */
  abstract derive<U>(plan: Plan<U>): ChainOf<U, M>;

  /** @internal A cursor of this kind, which has yet to get its share. */
  abstract deriveCursor<U>(plan: Plan<U>): CursorOf<U, M>;

  /** @internal A branch of this kind, which has yet to get its share. */
  abstract deriveBranch<U>(plan: Plan<U>): BranchOf<U, M>;
}

/** The state of a chain that is a cursor. */
export const cursorOf = <T, M extends Mode>(chain: ChainBase<T, M>): CursorState<T> | undefined =>
  chain[SHARE] instanceof CursorState ? chain[SHARE] : undefined;

/** Runs a plan of exactly one item, which it gives only after closing its source. */
export function runTerminal<R, M extends Mode>(plan: Plan<R>): Result<R, M> {
  if (plan.isAsync) {
    const driver = new AsyncDriver();
    return driver.request(new Pass(plan, driver), identity) as Result<R, M>;
  }
  const result = runShort(plan);
  return (isSkip(result) ? new Pass(plan, NEVER_WAITS).read() : result) as Result<R, M>;
}

// An async pass awaits items and answers, and a sync one does not. Plans do not track that in their
// types, so these say it for what a user hands over.

export const checkMapper = checkCallback as <T, U, M extends Mode>(
  method: string,
  mapper: Mapper<T, U>,
) => ItemCallback<T, Settled<U, M>>;

export const settled = identity as <U, M extends Mode>(value: U) => Settled<U, M>;

/** The items that a chain of mode `M` gets from the source `S`. */
export type SettledItem<S, M extends Mode> = Settled<ItemOf<S>, M>;

export const checkSources = <S extends readonly unknown[], M extends Mode>(
  method: string,
  sources: S,
  isAsync: boolean,
): Plan<SettledItem<S[number], M>>[] =>
  sources.map((source) => toPlan(`${method}: each source`, source, isAsync) as Plan<never>);

export const checkExpander = checkCallback as <Args extends unknown[], S, M extends Mode>(
  method: string,
  expand: (...args: Args) => S | PromiseLike<S>,
) => (...args: Args) => Plan<SettledItem<S, M>>;
