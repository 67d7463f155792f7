// Operators that must see every item before they give one.
import type { Plan } from '../engine/plan.js';
import { SKIP } from '../engine/protocol.js';
import { MAX_PRESIZED } from '../engine/tuning.js';
import { settledAnswer } from '../support/check.js';
import { sortByColumns } from '../keys/column-sort.js';
import { mergeSort } from '../keys/merge-sort.js';
import type { KeyOrder, OrderKey } from '../keys/order.js';
import { type Eventually, identity, isThenable, type ItemCallback } from '../support/values.js';
import { flatMap, FlattenReader } from './flattening.js';
import { leading } from './leading.js';

type Comparator<T> = (a: T, b: T) => Eventually<number>;

/** A stable merge sort, since the built-in one cannot await. Like it, it puts `undefined` last. */
async function sortAwaiting<T>(all: T[], compare: Comparator<T>): Promise<T[]> {
  let items: T[] = all.filter((item) => item !== undefined);
  for (let width = 1; width < items.length; width *= 2) {
    const merged: T[] = [];
    for (let left = 0; left < items.length; left = merged.length) {
      const middle = Math.min(left + width, items.length);
      const end = Math.min(middle + width, items.length);
      for (let right = middle; merged.length < end;) {
        let order = left === middle ? 1 : right === end ? -1 : compare(items[left]!, items[right]!);
        if (isThenable(order)) order = await order;
        merged.push(order > 0 ? items[right++]! : items[left++]!);
      }
    }
    items = merged;
  }
  return items.concat(all.filter((item) => item === undefined));
}

export const sort = <T>(plan: Plan<T>, compare: Comparator<T>): Plan<T> =>
  flatMap(plan.collect(), (items) =>
    plan.isAsync
      ? sortAwaiting(items, compare)
      : items.sort((a, b) => settledAnswer(compare(a, b))),
  );

/** Gives one array, of all the items in order. */
const sorted = <T>(plan: Plan<T>, order: KeyOrder, keyOf: ItemCallback<T, unknown>): Plan<T[]> =>
  plan.step(() => {
    // Growing the two would take longer than sorting keys that are nearly in order.
    const expected = Math.min(plan.array?.length ?? 0, MAX_PRESIZED);
    const items = new Array<T>(expected);
    const keys = new Array<OrderKey>(expected);
    let count = 0;
    return {
      ask: keyOf,
      step(item, key) {
        items[count] = item;
        keys[count++] = order.toKey(key);
        return SKIP;
      },
      flush() {
        items.length = keys.length = count;
        return sortByColumns(order, items, keys) ?? mergeSort(order, items, keys);
      },
    };
  });

/** Up to this many items, picking the first few beats sorting them all. */
const FEW = 1000;

export function sortBy<T>(
  plan: Plan<T>,
  order: KeyOrder,
  keyOf: ItemCallback<T, unknown> = identity,
): Plan<T> {
  const whole = sorted(plan, order, keyOf);
  const items = plan.through((pass) => {
    // With a comparator such as `a > b ? 1 : -1`, picking and sorting disagree about ties. Pages that
    // were picked would then repeat some rows, and lose others.
    const demand = pass.plan.demand(!order.hasComparator);
    const array = demand <= FEW ? leading(plan, order, demand, keyOf) : whole;
    return new FlattenReader<T>(pass, array);
  });
  items.origin.whole = whole;
  return items;
}

export const reverse = <T>(plan: Plan<T>): Plan<T> =>
  flatMap(plan.collect(), (items) => items.reverse());
