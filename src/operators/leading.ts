import type { Plan } from '../engine/plan.js';
import { SKIP } from '../engine/protocol.js';
import { siftDown } from '../support/heap.js';
import type { Keyed, KeyOrder } from '../support/order.js';
import { identity, type ItemCallback } from '../support/values.js';

/** Gives one array, of the first `count` items that a sort would give. It holds no others. */
export function leading<T>(
  plan: Plan<T>,
  order: KeyOrder,
  count: number,
  keyOf: ItemCallback<T, unknown> = identity,
): Plan<T[]> {
  if (count === 0) return plan.none().collect();
  const worstFirst = (a: Keyed<T>, b: Keyed<T>): number => order.compareKeyed(b, a);
  return plan.step(() => {
    // Once it is full, this is a heap with the worst item on top.
    const kept: Keyed<T>[] = [];
    let rank = 0;
    return {
      ask: keyOf,
      step(item, answer) {
        const key = order.toKey(answer);
        if (kept.length < count) {
          if (kept.push({ item, key, rank: rank++ }) === count) kept.sort(worstFirst);
        } else if (order.compare(key, kept[0]!.key) < 0) {
          kept[0] = { item, key, rank: rank++ };
          siftDown(kept, worstFirst);
        }
        return SKIP;
      },
      flush: () => kept.sort((a, b) => worstFirst(b, a)).map(({ item }) => item),
    };
  });
}
