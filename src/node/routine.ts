// File logic is written once, as a generator that yields its items and its system calls. A sync
// chain makes each call on the spot, and an async one waits for it.
import { Awaiter } from '../engine/awaiter.js';
import { Plan, Replay, type Scope } from '../engine/plan.js';
import { END, isWait, type Reader } from '../engine/protocol.js';

/** Yields items, and functions for the reader to call. */
export type Routine<Result = void> = Generator<unknown, Result, unknown>;

export function* perform<T>(call: () => T | Promise<T>): Routine<T> {
  return (yield call) as T;
}

export class RoutineReader implements Reader {
  private readonly awaiter: Awaiter;
  private call: (() => unknown) | undefined;

  constructor(
    scope: Scope,
    private readonly routine: Routine,
    readonly close?: () => unknown,
  ) {
    this.awaiter = new Awaiter(scope);
  }

  read(): unknown {
    for (;;) {
      const result = this.call && this.awaiter.poll(this.call);
      if (isWait(result)) return result;
      const { done, value } = this.routine.next(result);
      this.call = typeof value === 'function' ? (value as () => unknown) : undefined;
      if (!this.call) return done ? END : value;
    }
  }
}

export const fromRoutine = (isAsync: boolean, start: () => Routine): Plan =>
  Plan.from(isAsync, Replay.Replayable, (scope) => new RoutineReader(scope, start()));
