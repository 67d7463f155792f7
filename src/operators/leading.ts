import type { Plan } from '../engine/plan.js';
import { SKIP } from '../engine/protocol.js';
import { Leaders } from '../keys/leaders.js';
import type { KeyOrder } from '../keys/order.js';
import { identity, type ItemCallback } from '../support/values.js';

/** Gives one array, of the first `count` items that a sort would give. It holds no others. */
export function leading<T>(
  plan: Plan<T>,
  order: KeyOrder,
  count: number,
  keyOf: ItemCallback<T, unknown> = identity,
): Plan<T[]> {
  if (count === 0) return plan.none().collect();
  return plan.step(() => {
    const leaders = new Leaders<T>(order, count);
    return {
      ask: keyOf,
      step(item, key) {
        leaders.add(item, key);
        return SKIP;
      },
      flush: () => leaders.toArray(),
    };
  });
}
