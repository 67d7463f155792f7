/**
 * Repairs a binary heap whose first item has changed. The least item by `compare` comes first. A
 * sorted array is a heap already.
 */
export function siftDown<T>(heap: T[], compare: (a: T, b: T) => number): void {
  const item = heap[0]!;
  for (let parent = 0, child = 1; child < heap.length; parent = child, child = 2 * child + 1) {
    if (child + 1 < heap.length && compare(heap[child + 1]!, heap[child]!) < 0) child++;
    if (compare(item, heap[child]!) < 0) return;
    heap[parent] = heap[child]!;
    heap[child] = item;
  }
}
