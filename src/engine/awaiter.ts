import { isThenable } from '../support/values.js';
import type { Scope } from './plan.js';
import { WAIT } from './protocol.js';

/** Waits for one promise at a time on behalf of code that is polled. */
export class Awaiter {
  private state: 'idle' | 'waiting' | 'fulfilled' | 'rejected' = 'idle';
  private outcome: unknown = undefined;

  constructor(private readonly scope: Pick<Scope, 'isAsync' | 'wake'>) {}

  /** Calls `start` once, and gives `WAIT` until what it returned has settled. Then starts over. */
  poll(start: () => unknown): unknown {
    if (this.state !== 'idle') return this.take();
    const result = start();
    return this.scope.isAsync && isThenable(result) ? this.watch(result) : result;
  }

  watch(promise: PromiseLike<unknown>): typeof WAIT {
    this.state = 'waiting';
    Promise.resolve(promise).then(
      (value) => this.settle('fulfilled', value),
      (error) => this.settle('rejected', error),
    );
    return WAIT;
  }

  /** Gives `WAIT`, or the watched promise's value, or throws its reason. */
  take(): unknown {
    const { state, outcome } = this;
    if (state === 'waiting') return WAIT;
    this.state = 'idle';
    this.outcome = undefined;
    if (state === 'rejected') throw outcome;
    return outcome;
  }

  private settle(state: 'fulfilled' | 'rejected', outcome: unknown): void {
    this.state = state;
    this.outcome = outcome;
    this.scope.wake();
  }
}
