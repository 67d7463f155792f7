import { siftDown } from './heap.js';
import type { Keyed, KeyOrder } from './order.js';

/** Keeps the first `count` items that a sort would give, and no others. */
export class Leaders<T> {
  /** Once it is full, this is a heap with the worst item on top. */
  private readonly kept: Keyed<T>[] = [];
  private rank = 0;

  constructor(
    private readonly order: KeyOrder,
    private readonly count: number,
  ) {}

  add(item: T, givenKey: unknown): void {
    const { kept, order, count } = this;
    const key = order.toKey(givenKey);
    if (kept.length < count) {
      if (kept.push({ item, key, rank: this.rank++ }) === count) kept.sort(this.worstFirst());
    } else if (count > 0 && order.compare(key, kept[0]!.key) < 0) {
      kept[0] = { item, key, rank: this.rank++ };
      siftDown(kept, this.worstFirst());
    }
  }

  toArray(): T[] {
    return this.kept.sort((a, b) => this.order.compareKeyed(a, b)).map(({ item }) => item);
  }

  private worstFirst(): (a: Keyed<T>, b: Keyed<T>) => number {
    return (a, b) => this.order.compareKeyed(b, a);
  }
}
