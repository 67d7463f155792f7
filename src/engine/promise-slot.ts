import { type Eventually, isThenable } from '../support/values.js';
import type { AsyncDriver, Waiter } from './async-driver.js';
import { WAIT, type Wait } from './protocol.js';

const enum State {
  Empty,
  Waiting,
  Fulfilled,
  Rejected,
}

/** Never settles. Unlike a shared promise, it does not keep those that wait for it in memory. */
const NEVER = { then(): void {} };

/** Holds one promise at a time, and then its outcome, for code that is polled. */
export class PromiseSlot<T = unknown> {
  private state = State.Empty;
  private outcome: unknown = undefined;

  /** The driver, if it waits for nothing but this slot. */
  private readonly ownDriver: AsyncDriver | undefined;

  constructor(private readonly waiter: Waiter) {
    const { driver, wake } = waiter;
    this.ownDriver = driver?.wake === wake ? driver : undefined;
  }

  get isEmpty(): boolean {
    return this.state === State.Empty;
  }

  /** Calls `start` once, and gives `WAIT` until what it returned has settled. Then starts over. */
  poll(start: () => Eventually<T>): T | Wait {
    if (!this.isEmpty) return this.take();
    const result = start();
    return this.waiter.isAsync && isThenable(result) ? this.watch(result) : (result as T);
  }

  watch(promise: PromiseLike<unknown>): Wait {
    this.state = State.Waiting;
    return this.ownDriver?.awaitDirectly(this, promise) ?? this.watchInBackground(promise);
  }

  private watchInBackground(promise: PromiseLike<unknown>): Wait {
    const { driver, wake } = this.waiter;
    const settle = (state: State, outcome: unknown): typeof NEVER => {
      this.state = state;
      this.outcome = outcome;
      wake();
      return NEVER;
    };
    const work = Promise.resolve(promise).then(
      (value) => settle(State.Fulfilled, value),
      (error) => settle(State.Rejected, error),
    );
    driver?.linkStack(work);
    return WAIT;
  }

  /** Gives `WAIT`, or the promise's value, or throws its reason. */
  take(): T | Wait {
    const { state, outcome } = this;
    if (state === State.Waiting) return WAIT;
    this.state = State.Empty;
    this.outcome = undefined;
    if (state === State.Rejected) throw outcome;
    return outcome as T;
  }

  fulfil(value: unknown): void {
    this.state = State.Fulfilled;
    this.outcome = value;
  }

  reject(error: unknown): void {
    this.state = State.Rejected;
    this.outcome = error;
  }
}
