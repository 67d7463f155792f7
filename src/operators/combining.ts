// Operators that join a chain with other items, or with itself.
import { type Plan, Replay } from '../engine/plan.js';
import { END, isEnd, isWait } from '../engine/protocol.js';
import { fromArray } from '../sources/from.js';
import { flatten } from './flattening.js';

export const intersperse = <T, U>(plan: Plan<T>, separator: U): Plan<T | U> =>
  flatten<T | U>(
    plan.map((item, index) => (index === 0 ? [item] : [separator, item])),
    [separator],
  );

export function cycle<T>(plan: Plan<T>, times: number): Plan<T> {
  if (times === 0) return plan.none();
  return plan.through((pass) => {
    const memory: T[] = [];
    const mustRemember = plan.origin.replay !== Replay.Replayable;
    const laterRounds = mustRemember ? fromArray(plan.isAsync, memory) : plan;
    let input = pass.open(plan);
    let round = 1;
    let isRoundEmpty = true;
    return {
      read() {
        for (;;) {
          const item = input.read();
          if (isWait(item)) return item;
          if (!isEnd(item)) {
            isRoundEmpty = false;
            if (mustRemember && round === 1 && times > 1) memory.push(item);
            return item;
          }
          if (isRoundEmpty || round++ === times) return END;
          isRoundEmpty = true;
          input = pass.open(laterRounds);
        }
      },
    };
  });
}
