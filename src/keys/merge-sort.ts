// A stable merge sort of items by their keys. It beats the built-in sort because the comparison is
// inlined and the keys lie side by side in memory. It starts from the runs that are in order
// already, so sorted, reversed and nearly sorted keys take few comparisons.
import type { KeyOrder, OrderKey } from './order.js';

/** A shorter run is extended by insertion. */
const MIN_RUN = 8;
/** Once one side of a merge has given this many items in a row, the rest of its turn is searched. */
const STREAK = 8;

class MergeSort<T> {
  // The left side of the current merge, which makes room for the result.
  private readonly spareItems: T[];
  private readonly spareKeys: OrderKey[];

  constructor(
    private readonly order: KeyOrder,
    private readonly items: T[],
    private readonly keys: OrderKey[],
    /** Where each run starts, and then where the last one ends. */
    private readonly starts: number[],
  ) {
    // That is about as much as the last merge needs.
    this.spareItems = items.slice(0, starts[starts.length >>> 1]);
    this.spareKeys = keys.slice(0, this.spareItems.length);
  }

  mergeRuns(first: number, end: number): void {
    if (end - first < 2) return;
    const middle = (first + end) >>> 1;
    this.mergeRuns(first, middle);
    this.mergeRuns(middle, end);
    this.merge(this.starts[first]!, this.starts[middle]!, this.starts[end]!);
  }

  private merge(start: number, middle: number, end: number): void {
    const { order, items, keys, spareItems, spareKeys } = this;
    let to = this.search(keys, start, middle, keys[middle], 1);
    const count = middle - to;
    for (let index = 0; index < count; index++) {
      spareItems[index] = items[to + index]!;
      spareKeys[index] = keys[to + index];
    }
    for (let left = 0, right = middle, streak = 0; left < count;) {
      if (right < end && order.compare(spareKeys[left], keys[right]) > 0) {
        streak = streak > 0 ? streak + 1 : 1;
        const stop = streak < STREAK ? 0 : this.search(keys, right, end, spareKeys[left], 0);
        do {
          items[to] = items[right]!;
          keys[to++] = keys[right++];
        } while (right < stop);
      } else {
        streak = streak < 0 ? streak - 1 : -1;
        let stop = right < end ? 0 : count;
        if (right < end && streak <= -STREAK) {
          stop = this.search(spareKeys, left, count, keys[right], 1);
        }
        do {
          items[to] = spareItems[left]!;
          keys[to++] = spareKeys[left++];
        } while (left < stop);
      }
    }
  }

  /** Where `key` goes among the sorted keys from `low` to `high`: before its equals, or after. */
  private search(keys: OrderKey[], low: number, high: number, key: OrderKey, after: 0 | 1): number {
    while (low < high) {
      const middle = (low + high) >>> 1;
      const order = this.order.compare(keys[middle], key);
      if (order < 0 || (after && order === 0)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

function reverseRange(array: unknown[], start: number, end: number): void {
  if (end - start === array.length) return void array.reverse();
  for (let low = start, high = end - 1; low < high; low++, high--) {
    const held = array[low];
    array[low] = array[high];
    array[high] = held;
  }
}

/** Puts the run that begins at `start` in order, and gives its end. */
function sortRun<T>(order: KeyOrder, items: T[], keys: OrderKey[], start: number): number {
  const { length } = keys;
  let end = start + 1;
  // Only keys that strictly fall can be reversed, since equal ones must keep their order.
  while (end < length && order.compare(keys[end - 1], keys[end]) > 0) end++;
  reverseRange(items, start, end);
  reverseRange(keys, start, end);
  for (; end < length; end++) {
    const key = keys[end];
    if (order.compare(keys[end - 1], key) <= 0) continue;
    if (end - start >= MIN_RUN) break;
    const item = items[end]!;
    let place = end;
    do {
      items[place] = items[place - 1]!;
      keys[place] = keys[place - 1];
      place--;
    } while (place > start && order.compare(keys[place - 1], key) > 0);
    items[place] = item;
    keys[place] = key;
  }
  return end;
}

/** Sorts both arrays in place, and gives the items. */
export function mergeSort<T>(order: KeyOrder, items: T[], keys: OrderKey[]): T[] {
  const starts = [0];
  while (starts.at(-1)! < keys.length) starts.push(sortRun(order, items, keys, starts.at(-1)!));
  const runCount = starts.length - 1;
  if (runCount > 1) new MergeSort(order, items, keys, starts).mergeRuns(0, runCount);
  return items;
}
