import type { Plan } from '../engine/plan.js';
import { END, isEnd, isWait } from '../engine/protocol.js';
import { siftDown } from '../keys/heap.js';
import type { Keyed, KeyOrder } from '../keys/order.js';
import { identity, type ItemCallback } from '../support/values.js';
import { sideBySide } from './side-by-side.js';

const withKeys = <T>(
  plan: Plan<T>,
  order: KeyOrder,
  keyOf: ItemCallback<T, unknown>,
  rank: number,
): Plan<Keyed<T>> =>
  plan.step(() => ({ ask: keyOf, step: (item, key) => ({ item, key: order.toKey(key), rank }) }));

export const mergeSorted = <T>(
  isAsync: boolean,
  plans: readonly Plan<T>[],
  order: KeyOrder,
  keyOf: ItemCallback<T, unknown> = identity,
): Plan<T> =>
  sideBySide<T>(isAsync, plans, (pass) => {
    const compare = (a: Keyed<T>, b: Keyed<T>): number => order.compareKeyed(a, b);
    const inputs = plans.map((plan, rank) => pass.open(withKeys(plan, order, keyOf, rank)));
    // A heap of the next item of each input. Its rank is the index of that input.
    const heads: Keyed<T>[] = [];
    let startedCount = 0;
    let isTopGiven = false;

    return {
      read() {
        while (startedCount < inputs.length) {
          const head = inputs[startedCount]!.read();
          if (isWait(head)) return head;
          if (!isEnd(head)) heads.push(head);
          if (++startedCount === inputs.length) heads.sort(compare);
        }
        if (isTopGiven) {
          const next = inputs[heads[0]!.rank]!.read();
          if (isWait(next)) return next;
          const replacement = isEnd(next) ? heads.pop()! : next;
          if (heads.length > 0) heads[0] = replacement;
          siftDown(heads, compare);
        }
        isTopGiven = true;
        return heads.length > 0 ? heads[0]!.item : END;
      },
    };
  });
