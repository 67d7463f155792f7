// Operators that choose where a chain starts and stops.
import type { Plan } from '../engine/plan.js';
import { SKIP } from '../engine/protocol.js';
import { LazyError } from '../support/errors.js';
import { Queue } from '../support/queue.js';
import { identity, type Predicate } from '../support/values.js';

export const slice = <T>(plan: Plan<T>, start: number, end: number): Plan<T> =>
  end <= start ? plan.none() : plan.take(end).drop(start);

/**
 * Goes ahead of a stop, and fails if the source ends. A stop that is reached cuts the pass behind
 * this stage, which is then never flushed.
 */
export const insistOnStop = <T>(plan: Plan<T>, method: string): Plan<T> =>
  plan.step(() => ({
    step: identity,
    flush() {
      throw new LazyError(
        'ERR_LAZY_UNCLOSED',
        `${method}: the source ended before the stop was reached`,
      );
    },
  }));

export const stepBy = <T>(plan: Plan<T>, step: number): Plan<T> =>
  plan.keep((_, index) => index % step === 0);

/** Drops items up to the first whose answer is `wanted`, and tests none after it. */
export const dropUntil = <T>(
  plan: Plan<T>,
  test: Predicate<T>,
  wanted: boolean,
  inclusive: boolean,
): Plan<T> =>
  plan.step(() => {
    let isDropping = true;
    return {
      isTest: true,
      ask: (item, index) => isDropping && test(item, index),
      step(item, answer) {
        if (!isDropping) return item;
        isDropping = Boolean(answer) !== wanted;
        return isDropping || inclusive ? SKIP : item;
      },
    };
  });

export const dropLast = <T>(plan: Plan<T>, count: number): Plan<T> =>
  plan.step(() => {
    const held = new Queue<T>();
    return {
      step(item) {
        held.push(item);
        return held.size > count ? held.shift() : SKIP;
      },
    };
  });

/** Gives one array, of the last `count` items. */
export const tail = <T>(plan: Plan<T>, count: number): Plan<T[]> =>
  (count === 0 ? plan.none() : plan).step(() => {
    const held = new Queue<T>();
    return {
      step(item) {
        held.push(item);
        if (held.size > count) held.shift();
        return SKIP;
      },
      flush: () => held.toArray(),
    };
  });
