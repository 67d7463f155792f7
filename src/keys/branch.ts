// The levels of a key table's tree.
import { sameValueZero } from '../support/values.js';

/** As much of a `Map` as the tree needs. */
export interface Branch {
  get(key: unknown): unknown;
  has(key: unknown): boolean;
  set(key: unknown, value: unknown): unknown;
}

const NO_KEY = {};

/**
 * A branch with room for one entry, at a fifth of the size of a `Map`. After a part that is unique,
 * such as an id, every level of the tree has only one.
 */
class Twig implements Branch {
  key: unknown = NO_KEY;
  value: unknown = undefined;

  get(key: unknown): unknown {
    return this.has(key) ? this.value : undefined;
  }

  has(key: unknown): boolean {
    return sameValueZero(key, this.key);
  }

  set(key: unknown, value: unknown): void {
    this.key = key;
    this.value = value;
  }
}

/** The branch under `slot`, which is made or replaced so that it can take the key `next`. */
export function branchWithRoom(parent: Branch, slot: unknown, next: unknown): Branch {
  const known = parent.get(slot) as Branch | undefined;
  const isFull = known instanceof Twig && known.key !== NO_KEY && !known.has(next);
  if (known && !isFull) return known;
  const branch = isFull ? new Map().set(known.key, known.value) : new Twig();
  parent.set(slot, branch);
  return branch;
}
