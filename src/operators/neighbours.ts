// Operators that learn where one result ends only by reading the first item of the next.
import type { Plan } from '../engine/plan.js';
import { isSkip, SKIP, type Skip } from '../engine/protocol.js';
import {
  type Eventually,
  identity,
  type ItemCallback,
  type Predicate,
  sameValueZero,
} from '../support/values.js';
import { markSilences } from './timing.js';

/** An item from `withPosition`. */
export interface Positioned<T> {
  value: T;
  index: number;
  isFirst: boolean;
  isLast: boolean;
}

/** Returns an item to the cursor that it came from, if it came from one. */
export type PutBack<T> = ((item: T) => void) | undefined;

/** Stands among the items for a silence, which ends a run. */
const IDLE = Symbol('idle');

const isIdle = (item: unknown): item is typeof IDLE => typeof item === 'symbol' && item === IDLE;

interface RunRule<T, A, Out> {
  readonly isTest: boolean;
  /** `run` is the run so far, empty for the first item. */
  ask(item: T, index: number, run: readonly T[]): Eventually<A>;
  /** `firstAnswer` is the answer for the first item of the run. */
  startsRun(answer: A, firstAnswer: A): unknown;
  finish(run: T[], firstAnswer: A): Out;
}

const runs = <T, A, Out>(
  plan: Plan<T | typeof IDLE>,
  putBack: PutBack<T>,
  rule: RunRule<T, A, Out>,
): Plan<Out> =>
  plan.step<Out, A>(() => {
    let run: T[] = [];
    let firstAnswer: A;
    let index = 0;
    /** The item that was put back. When it is read again, the callback is not called again. */
    let returned: T | Skip = SKIP;

    function flush(): Out | Skip {
      const open = run;
      run = [];
      returned = SKIP;
      return open.length > 0 ? rule.finish(open, firstAnswer) : SKIP;
    }

    return {
      isTest: rule.isTest,
      ask: (item) =>
        isIdle(item) || (run.length === 0 && Object.is(item, returned))
          ? firstAnswer
          : rule.ask(item, index++, run),
      step(item, answer) {
        if (isIdle(item)) return flush();
        if (run.length === 0) firstAnswer = answer;
        if (run.length === 0 || !rule.startsRun(answer, firstAnswer)) {
          run.push(item);
          return SKIP;
        }
        const finished = rule.finish(run, firstAnswer);
        firstAnswer = answer;
        run = putBack ? [] : [item];
        if (putBack) returned = item;
        putBack?.(item);
        return finished;
      },
      flush,
    };
  });

export const sliceBefore = <T>(
  plan: Plan<T>,
  putBack: PutBack<T>,
  test: Predicate<T>,
  idleMs?: number,
): Plan<T[]> =>
  runs<T, unknown, T[]>(idleMs === undefined ? plan : markSilences(plan, idleMs, IDLE), putBack, {
    isTest: true,
    ask: (item, index) => test(item, index),
    startsRun: identity,
    finish: identity,
  });

/** Cuts between neighbours whose answer is `wanted`. */
export const sliceWhen = <T>(
  plan: Plan<T>,
  putBack: PutBack<T>,
  test: (before: T, after: T) => unknown,
  wanted: boolean,
): Plan<T[]> =>
  runs(plan, putBack, {
    isTest: true,
    ask: (item, _, run) => run.length > 0 && test(run[run.length - 1]!, item),
    startsRun: (answer) => Boolean(answer) === wanted,
    finish: identity,
  });

export const chunkBy = <T, K>(
  plan: Plan<T>,
  putBack: PutBack<T>,
  keyOf: ItemCallback<T, K>,
): Plan<[K, T[]]> =>
  runs<T, K, [K, T[]]>(plan, putBack, {
    isTest: false,
    ask: (item, index) => keyOf(item, index),
    startsRun: (key, runKey) => !sameValueZero(key, runKey),
    finish: (run, key) => [key, run],
  });

export const withPosition = <T>(plan: Plan<T>, putBack: PutBack<T>): Plan<Positioned<T>> =>
  plan.step(() => {
    let held: T | Skip = SKIP;
    let index = 0;
    const position = (isLast: boolean): Positioned<T> | Skip =>
      isSkip(held) ? SKIP : { value: held, index, isFirst: index++ === 0, isLast };
    return {
      step(item) {
        const previous = position(false);
        held = item;
        if (putBack && !isSkip(previous)) {
          putBack(item);
          held = SKIP;
        }
        return previous;
      },
      flush: () => position(true),
    };
  });
