// Terminals that stop at the answer. Like all terminals, each is a plan of exactly one item.
import type { Plan } from '../engine/plan.js';
import { SKIP } from '../engine/protocol.js';
import { tail } from '../operators/stopping.js';
import { type Predicate, sameValueZero } from '../support/values.js';

const latest = <T>(_: unknown, item: T): T => item;

export const last = <T>(plan: Plan<T>): Plan<T | undefined> =>
  plan.fold<T | undefined>(latest, undefined);

export const first = <T>(plan: Plan<T>): Plan<T | undefined> => last(plan.take(1));

/** Gives `ifAny` if there is an item, and its opposite if there is none. */
export const hasItem = <T>(plan: Plan<T>, ifAny: boolean): Plan<boolean> =>
  plan.take(1).fold(() => ifAny, !ifAny);

export const includes = <T>(plan: Plan<T>, value: T, skipped: number): Plan<boolean> =>
  hasItem(
    plan.drop(skipped).keep((item) => sameValueZero(item, value)),
    true,
  );

export function findIndex<T>(plan: Plan<T>, test: Predicate<T>): Plan<number> {
  const indexes: Plan<number> = plan.step(() => {
    let index = -1;
    return {
      isTest: true,
      ask: test,
      step(_, matches) {
        index++;
        return matches ? index : SKIP;
      },
    };
  });
  return indexes.take(1).fold((_, index) => index, -1);
}

export const at = <T>(plan: Plan<T>, index: number): Plan<T | undefined> =>
  index >= 0 ? first(plan.drop(index)) : tail(plan, -index).map((items) => items.at(index));
