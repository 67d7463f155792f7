/** How many items may wait in a buffer that nothing else bounds. */
export const DEFAULT_MAX_BUFFER = 10_000_000;

/** A queue with more slots than this gives them back as it empties. */
const KEPT_SLOTS = 1024;

/** Many queues stay empty, so they start without slots of their own. */
const NO_SLOTS: never[] = [];

/** A ring buffer: constant time at both ends, where `Array.prototype.shift` is linear. */
export class Queue<T> {
  size = 0;
  private head = 0;
  /** Its length is a power of two, so that a mask wraps an index around. */
  private slots: (T | undefined)[] = NO_SLOTS;

  at(index: number): T | undefined {
    return index < this.size ? this.slots[this.slotOf(index)] : undefined;
  }

  push(item: T): void {
    this.makeRoom();
    this.slots[this.slotOf(this.size++)] = item;
  }

  unshift(item: T): void {
    this.makeRoom();
    this.head = this.slotOf(-1);
    this.slots[this.head] = item;
    this.size++;
  }

  /** Takes the first item of a queue that is not empty. */
  shift(): T {
    const item = this.slots[this.head] as T;
    this.slots[this.head] = undefined;
    this.head = this.slotOf(1);
    this.size--;
    const capacity = this.slots.length;
    if (capacity > KEPT_SLOTS && 8 * this.size <= capacity) this.resize(capacity / 4);
    return item;
  }

  /** Takes the last item of a queue that is not empty. */
  pop(): T {
    const slot = this.slotOf(--this.size);
    const item = this.slots[slot] as T;
    this.slots[slot] = undefined;
    return item;
  }

  clear(): void {
    this.slots = NO_SLOTS;
    this.head = this.size = 0;
  }

  toArray(): T[] {
    const items: T[] = [];
    for (let index = 0; index < this.size; index++) items.push(this.at(index) as T);
    return items;
  }

  private slotOf(index: number): number {
    return (this.head + index) & (this.slots.length - 1);
  }

  private makeRoom(): void {
    if (this.size === this.slots.length) this.resize(2 * this.size || 8);
  }

  private resize(capacity: number): void {
    const slots = new Array(capacity);
    for (let index = 0; index < this.size; index++) slots[index] = this.at(index);
    this.slots = slots;
    this.head = 0;
  }
}
