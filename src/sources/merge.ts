import type { Pass } from '../engine/pass.js';
import { Plan } from '../engine/plan.js';
import { END, type Polled, WAIT } from '../engine/protocol.js';
import { BackgroundInput } from '../engine/background-input.js';
import { Queue } from '../support/queue.js';

const READS_PER_TURN = 64;

/** Inputs that never wait would starve those that do, so now and then `read` gives them a turn. */
export function takingTurns<T>(pass: Pass, read: () => Polled<T>): () => Polled<T> {
  let reads = 0;
  return () => {
    if (++reads % READS_PER_TURN !== 0) return read();
    queueMicrotask(pass.wake);
    return WAIT;
  };
}

export const merge = <T>(plans: readonly Plan<T>[]): Plan<T> =>
  Plan.over(true, plans, (pass) => {
    /** Each gives an item that arrived, or throws an input's error. */
    const arrivals = new Queue<() => Polled<T>>();
    const idle = new Queue<() => void>();
    let openCount = plans.length;

    for (const plan of plans) {
      let isWanted = false;
      const request = (): void => {
        isWanted = true;
        input.run();
      };
      const input = new BackgroundInput(pass, plan, {
        wants: () => isWanted,
        take(item) {
          isWanted = false;
          arrivals.push(() => {
            idle.push(request);
            return item;
          });
        },
        finish(failure) {
          openCount--;
          if (failure) arrivals.push(() => input.outcome());
        },
      });
      idle.push(request);
    }

    return {
      read: takingTurns(pass, () => {
        while (idle.size > 0) idle.shift()();
        if (arrivals.size > 0) return arrivals.shift()();
        return openCount > 0 ? WAIT : END;
      }),
    };
  });
