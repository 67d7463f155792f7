import { Pass } from '../engine/pass.js';
import type { Plan } from '../engine/plan.js';
import { type Closing, isWait, WAIT, type Waiter } from '../engine/protocol.js';

/** One pass with several readers, each of which may be waiting for it. */
export class SharedPass {
  private readonly pass: Pass;
  private readonly waiters = new Set<Waiter>();

  constructor(plan: Plan) {
    this.pass = new Pass(plan, () => this.wakeAll());
  }

  read(waiter: Waiter): unknown {
    const item = this.pass.read();
    return isWait(item) ? this.wait(waiter) : item;
  }

  close(): Closing {
    return this.pass.close();
  }

  wait(waiter: Waiter): typeof WAIT {
    this.waiters.add(waiter);
    return WAIT;
  }

  forget(waiter: Waiter): void {
    this.waiters.delete(waiter);
  }

  /** Tells the waiting readers that something other than the pass has changed. */
  wakeSoon(): void {
    if (this.waiters.size > 0) queueMicrotask(() => this.wakeAll());
  }

  private wakeAll(): void {
    const waiters = [...this.waiters];
    this.waiters.clear();
    for (const waiter of waiters) waiter.wake();
  }
}
