import type { Pass } from '../engine/pass.js';
import { Plan, Replay } from '../engine/plan.js';
import { PromiseSlot } from '../engine/promise-slot.js';
import { END, isWait, type Polled, type Reader } from '../engine/protocol.js';
import { STOP } from '../support/stop.js';
import { type Eventually, isNullish, type Predicate } from '../support/values.js';
import { abortable } from './defer.js';
import { asOneShot } from './from.js';

const isStop = (value: unknown): value is typeof STOP =>
  typeof value === 'symbol' && value === STOP;

type Next<T> = Eventually<T | typeof STOP>;

export interface Stops<T> {
  readonly before?: Predicate<T> | undefined;
  readonly until?: Predicate<T> | undefined;
}

/** Gives `first()`, then `step(previous, index)` again and again, until one gives `STOP`. */
class StepReader<T> implements Reader<T> {
  private readonly slot: PromiseSlot<T | typeof STOP> | undefined;
  private value: T | undefined = undefined;
  private index = -1;

  constructor(
    pass: Pass,
    private readonly first: () => Next<T>,
    private readonly step: (previous: T, index: number) => Next<T>,
  ) {
    this.slot = pass.isAsync ? new PromiseSlot(pass) : undefined;
  }

  read(): Polled<T> {
    // On a sync chain, a promise is an item like any other.
    const value = this.slot ? this.slot.poll(() => this.compute()) : (this.compute() as T);
    if (isWait(value)) return value;
    this.value = value as T;
    return isStop(value) ? END : value;
  }

  private compute(): Next<T> {
    const { first, step } = this;
    const index = this.index++;
    return index < 0 ? first() : step(this.value!, index);
  }
}

export function steps<T>(
  isAsync: boolean,
  first: () => Next<T>,
  step: (previous: T, index: number) => Next<T>,
  { before, until }: Stops<T>,
): Plan<T> {
  let plan = Plan.from(isAsync, Replay.Replayable, (pass) => new StepReader(pass, first, step));
  if (before) plan = plan.while(before, false);
  return until ? plan.stopAfter(until) : plan;
}

// In the three functions below, the step gets a signal only on an async chain.

export function produce<T>(
  isAsync: boolean,
  seed: Eventually<T>,
  step: (previous: T, index: number, signal?: AbortSignal) => Next<T>,
  stops: Stops<T>,
): Plan<T> {
  if (!isAsync) return steps(false, () => seed, step, stops);
  const build = (signal: AbortSignal): Plan<T> =>
    steps(
      true,
      () => seed,
      (value, index) => step(value, index, signal),
      stops,
    );
  return abortable(Replay.Replayable, build, [seed]);
}

export function produceSeedless<T>(
  isAsync: boolean,
  step: (signal?: AbortSignal) => Next<T>,
  stops: Stops<T>,
): Plan<T> {
  const calls = (call: () => Next<T>): Plan<T> => steps(isAsync, call, call, stops);
  if (isAsync) return abortable(Replay.OneShot, (signal) => calls(() => step(signal)));
  return asOneShot(calls(() => step()));
}

/** `produce` for a step that gets no index. */
export function followLinks<T>(
  isAsync: boolean,
  start: Eventually<T>,
  step: (previous: T, signal?: AbortSignal) => Next<T>,
): Plan<T> {
  return produce<T>(
    isAsync,
    start,
    isAsync ? (value, _, signal) => step(value, signal) : (value) => step(value),
    { before: isNullish },
  );
}
