// Async operators that gather items in the background.
import type { Plan } from '../engine/plan.js';
import { isSkip, SKIP, type Skip, WAIT } from '../engine/protocol.js';
import { BackgroundInput } from '../engine/background-input.js';
import { checkNumber } from '../support/check.js';
import { Queue } from '../support/queue.js';
import { Timer } from '../support/timer.js';
import type { ItemCallback } from '../support/values.js';

export const prefetch = <T>(plan: Plan<T>, count: number): Plan<T> =>
  plan.through((pass) => {
    const ready = new Queue<T>();
    const input = new BackgroundInput(pass, plan, {
      wants: () => ready.size < count,
      take: (item) => ready.push(item),
    });
    return {
      read() {
        input.run();
        if (ready.size === 0) return input.outcome();
        const item = ready.shift();
        input.run();
        return item;
      },
    };
  });

export interface BatchRule<T> {
  readonly size: number;
  readonly maxWaitMs: number;
  readonly maxWeight?: number;
  readonly weigh?: ItemCallback<T, unknown> | undefined;
}

const checkWeight = (weight: unknown): number =>
  checkNumber('batch: each weight', weight, 'a number of at least 0', (n) => n >= 0);

export const batch = <T>(
  plan: Plan<T>,
  { size, maxWaitMs, maxWeight = Infinity, weigh }: BatchRule<T>,
): Plan<T[]> =>
  plan.through((pass) => {
    const timer = new Timer(pass.wake);
    let items: T[] = [];
    let totalWeight = 0;
    /** The weight of the latest item. */
    let weight = 0;
    /** An item that was too heavy for this batch, and starts the next. */
    let heldOver: T | Skip = SKIP;
    let isAsked = false;
    let isOver = false;

    const isReady = (): boolean =>
      items.length >= size || totalWeight >= maxWeight || timer.hasFired || isOver;

    function add(item: T): void {
      totalWeight += weight;
      if (items.length > 0 && totalWeight > maxWeight) heldOver = item;
      else if (items.push(item) === 1) timer.start(maxWaitMs);
    }

    const weighed: Plan<T> = weigh
      ? plan.step(() => ({
          ask: weigh,
          step(item, answer) {
            weight = checkWeight(answer);
            return item;
          },
        }))
      : plan;
    const input = new BackgroundInput(pass, weighed, {
      wants: () => isAsked && !isReady(),
      take: add,
      finish() {
        isOver = true;
      },
    });

    return {
      read() {
        isAsked = true;
        input.run();
        if (items.length === 0) return input.outcome();
        if (!isReady()) return WAIT;
        const full = items;
        items = [];
        totalWeight = 0;
        isAsked = false;
        timer.clear();
        if (!isSkip(heldOver)) add(heldOver);
        heldOver = SKIP;
        return full;
      },
      halt: () => timer.clear(),
    };
  });
