import type { Pass } from '../engine/pass.js';
import type { Plan } from '../engine/plan.js';
import { END, type Polled } from '../engine/protocol.js';

export interface Input<T> {
  read(): Polled<T>;
}

class ArrayInput<T> implements Input<T> {
  private position = 0;

  constructor(private items: readonly T[]) {}

  read(): Polled<T> {
    if (this.position < this.items.length) return this.items[this.position++] as T;
    // Like an iterator, it stays at its end even if the array grows.
    this.items = [];
    return END;
  }
}

/** Like `pass.open`, but cheaper for a sync array, which needs no closing and so no pass. */
export function openInput<T>(pass: Pass, plan: Plan<T>): Input<T> {
  const { array } = plan;
  return array && !pass.isAsync ? new ArrayInput(array) : pass.open(plan);
}
