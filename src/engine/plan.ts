import {
  always,
  type Callback,
  ignore,
  type ItemCallback,
  type Predicate,
  type Reducer,
} from '../support/values.js';
import type { AsyncDriver } from './async-driver.js';
import type { Pass } from './pass.js';
import type { Reader, Skip } from './protocol.js';

/**
 * What a second pass does: start again, go on, or throw. Each is stricter than the one before.
 * Other copies of the package read these numbers, so they must not change.
 */
export const enum Replay {
  Replayable = 0,
  Consuming = 1,
  OneShot = 2,
}

/** Makes the reader of one pass. */
export type OpenReader<T> = (pass: Pass) => Reader<T>;

/** Where the items of a plan come from. */
export interface Origin {
  readonly isAsync: boolean;
  readonly replay: Replay;
  /** An array stands for a reader of that array. */
  readonly open: OpenReader<unknown> | readonly unknown[];
  /** The plans that it is known to read. */
  readonly inputs: readonly Plan[];
  /** The user's collection, or a list of the user's values, that it will hand on. */
  readonly values: unknown;
  /** A plan that gives all its items in one new array, if it has to make that array anyway. */
  whole: Plan<unknown[]> | undefined;
  /** Whether a pass has taken this one-shot origin. */
  isClaimed: boolean;
  /** Whether it was given an iterator or a stream that holds something even before it is read. */
  isOpen: boolean;
  /** Whether it reads a pass that others share, as a cursor does. */
  isView: boolean;
  /** The latest run that marked the promises in `values` as handled. See `rejections.ts`. */
  watchedFor: AsyncDriver | undefined;
}

/** The state of a `step` stage in one pass. */
export interface Machine<In = unknown, Out = unknown, A = unknown> {
  /** Asks the user's code about an item. On an async chain, the pass awaits the answer. */
  readonly ask?: ItemCallback<In, A> | undefined;
  /** Whether `ask` is a predicate, so that a promise from it is an error on a sync chain. */
  readonly isTest?: boolean;
  /** Gives the item to hand on, or `SKIP`. */
  readonly step: (item: In, answer: A) => Out | Skip;
  /** Gives one more item, or `SKIP`, when the input has ended. */
  readonly flush?: () => Out | Skip;
}

/**
 * What a stage does with its callback's answer. Each has a method of the same name on `Plan`.
 * Those up to `Map` keep no state, which `runShort` relies on.
 */
export const enum Verb {
  Keep,
  While,
  StopAfter,
  Map,
  Step,
  Scan,
  Fold,
  Collect,
  None,
}

const NO_INPUTS: readonly Plan[] = [];

/** Marks a new plan as one whose source is open already. */
export function alreadyOpen<T>(plan: Plan<T>, isOpen = true): Plan<T> {
  plan.origin.isOpen = isOpen;
  return plan;
}

/** The immutable description of a chain of `T`: an origin, and stages linked from last to first. */
export class Plan<T = unknown> {
  private constructor(
    readonly origin: Origin,
    /** Absent from a bare origin, for which the fields below mean nothing. */
    readonly upstream: Plan | undefined,
    readonly verb: Verb,
    readonly callback: Callback,
    /** For `keep`, `while` and `stopAfter`: the truth value to look for. */
    readonly wanted: boolean,
    /** For `scan` and `fold`: the first total. For `take` and `drop`: their count. */
    readonly seed: unknown,
    /** For `step`. */
    readonly createMachine: (() => Machine) | undefined,
  ) {}

  static from<T>(
    isAsync: boolean,
    replay: Replay,
    open: OpenReader<T> | readonly T[],
    values?: unknown,
    inputs = NO_INPUTS,
  ): Plan<T> {
    const origin = {
      isAsync,
      replay,
      open,
      inputs,
      values,
      whole: undefined,
      isClaimed: false,
      isOpen: replay === Replay.OneShot && inputs.some((input) => input.origin.isOpen),
      isView: false,
      watchedFor: undefined,
    };
    return new Plan(origin, undefined, Verb.None, ignore, false, undefined, undefined);
  }

  /** An origin that reads other plans, and can be replayed only if all of them can. */
  static over<T>(isAsync: boolean, inputs: readonly Plan[], open: OpenReader<T>): Plan<T> {
    let replay = Replay.Replayable;
    for (const { origin } of inputs) replay = Math.max(replay, origin.replay);
    return Plan.from(isAsync, replay, open, undefined, inputs);
  }

  get isAsync(): boolean {
    return this.origin.isAsync;
  }

  /** The array that it reads, if that is all it does. */
  get array(): readonly T[] | undefined {
    const { open } = this.origin;
    return this.upstream || typeof open === 'function' ? undefined : (open as T[]);
  }

  /**
   * The most items that its stages can take from the origin, as far as their kind shows. Without
   * `countsDrops`, there is no limit if any stage is a `drop`.
   */
  demand(countsDrops: boolean): number {
    let demand = Infinity;
    for (let plan = this as Plan; plan.upstream; plan = plan.upstream) {
      const count = plan.seed as number;
      if (plan.verb === Verb.StopAfter) demand = Math.min(demand, count);
      else if (plan.verb === Verb.Keep && count !== undefined) {
        if (!countsDrops) return Infinity;
        demand += count;
      } else if (plan.verb !== Verb.Map) demand = Infinity;
    }
    return demand;
  }

  /** An origin that reads this plan. `values` are those that it was given to hand on as well. */
  through<U>(open: OpenReader<U>, values?: unknown[]): Plan<U> {
    return Plan.from(this.isAsync, this.origin.replay, open, values, [this]);
  }

  /** The answer replaces the item. */
  map<U>(callback: ItemCallback<T, U>): Plan<U> {
    return this.add(Verb.Map, callback, false, undefined, undefined);
  }

  /** Skips an item unless the answer is `wanted`. */
  keep<S extends T>(test: (item: T, index: number) => item is S): Plan<S>;
  keep(test: Predicate<T>, wanted?: boolean): Plan<T>;
  keep(test: Predicate<T>, wanted = true): Plan<T> {
    return this.add(Verb.Keep, test, wanted, undefined, undefined);
  }

  /** Ends ahead of the first item whose answer is not `wanted`. */
  while(test: Predicate<T>, wanted = true): Plan<T> {
    return this.add(Verb.While, test, wanted, undefined, undefined);
  }

  /** Ends after the first item whose answer is `wanted`. */
  stopAfter(test: Predicate<T>, wanted = true): Plan<T> {
    return this.add(Verb.StopAfter, test, wanted, Infinity, undefined);
  }

  /** Ends after `count` items. */
  take(count: number): Plan<T> {
    if (count === 0) return this.none();
    const isLast = count === 1 ? always : (_: T, index: number): boolean => index + 1 >= count;
    return this.add(Verb.StopAfter, isLast, true, count, undefined);
  }

  /** Skips the first `count` items. */
  drop(count: number): Plan<T> {
    const isPast = (_: T, index: number): boolean => index >= count;
    return this.add(Verb.Keep, isPast, true, count, undefined);
  }

  /** Gives each answer of `(previous answer, item, index)`. */
  scan<A>(reducer: Reducer<T, A>, seed: A): Plan<A> {
    return this.add(Verb.Scan, reducer, false, seed, undefined);
  }

  /** Gives only the final answer of a scan. With a seed of `SKIP`, the first item is the seed. */
  fold<A>(reducer: Reducer<T, A>, seed: A | Skip): Plan<A> {
    return this.add(Verb.Fold, reducer, false, seed, undefined);
  }

  /** Gives one array, of all the items. */
  collect(): Plan<T[]> {
    if (!this.upstream && this.origin.whole) return this.origin.whole as Plan<T[]>;
    return this.add(Verb.Collect, ignore, false, undefined, undefined);
  }

  /** Runs the items through a state machine, made anew for each pass. */
  step<U, A>(create: () => Machine<T, U, A>): Plan<U> {
    return this.add(Verb.Step, ignore, false, undefined, create as () => Machine);
  }

  /** Ends without reading. */
  none(): Plan<never> {
    return this.add(Verb.None, ignore, false, undefined, undefined);
  }

  /** The methods above have checked the types, so the engine can forget them. */
  private add<U>(
    verb: Verb,
    callback: unknown,
    wanted: boolean,
    seed: unknown,
    createMachine: Plan['createMachine'],
  ): Plan<U> {
    return new Plan(this.origin, this, verb, callback as Callback, wanted, seed, createMachine);
  }
}
