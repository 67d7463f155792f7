import { type AsyncDriver, type Waiter, wakerOf } from '../engine/async-driver.js';
import { Pass } from '../engine/pass.js';
import { Plan, type Replay } from '../engine/plan.js';
import { type Closing, END, isMark, type Polled, type Wait, WAIT } from '../engine/protocol.js';
import type { Failure } from '../support/values.js';

/** A plan over a shared pass, which stays open until it is closed. */
export interface Share<T> {
  readonly plan: Plan<T>;
  close(): Closing;
}

/** One pass with several readers, each of which may be waiting for it. */
export class SharedPass<T> implements Waiter {
  readonly isAsync: boolean;
  /** The driver of the latest reader. */
  driver: AsyncDriver | undefined = undefined;
  /** Thrown to every reader who gets to the end. */
  failure: Failure | undefined = undefined;
  private wakers: Map<Waiter, () => void> | undefined = undefined;
  private readonly pass: Pass<T>;

  // It is bound for the same reason as that of `AsyncDriver`.
  readonly wake = this.wakeReaders.bind(this);

  constructor(plan: Plan<T>) {
    this.isAsync = plan.isAsync;
    this.pass = new Pass(plan, this);
  }

  /** A plan whose passes read this one, and leave it open when they end. */
  view<U>(
    replay: Replay,
    makeRead: (pass: Pass) => () => Polled<U>,
    close?: () => Closing,
  ): Plan<U> {
    const plan = Plan.from<U>(
      this.isAsync,
      replay,
      (pass) => ({
        read: makeRead(pass),
        listen: () => [this.pass],
        halt: () => this.wakers?.delete(pass),
        close,
      }),
      undefined,
      [this.pass.plan],
    );
    plan.origin.isView = true;
    return plan;
  }

  /** After an error, it throws that to every reader. */
  read(waiter: Waiter): Polled<T> {
    try {
      return this.readOnce(waiter);
    } catch (error) {
      this.failure = { error };
      throw error;
    }
  }

  /** Throws an error to one reader alone. Later ones get `END`. */
  readOnce(waiter: Waiter): Polled<T> {
    const { pass } = this;
    // Where this is all that happens, the JIT leaves the rest out, and can inline a cursor whole.
    if (pass.isInArray) return pass.items[pass.position++] as T;
    this.driver = waiter.driver;
    const item = this.failure ? END : pass.read();
    if (!isMark(item)) return item;
    if (item === WAIT) return this.wait(waiter);
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw failure.error;
    return END;
  }

  close(): Closing {
    return this.pass.close();
  }

  wait(waiter: Waiter): Wait {
    this.wakers ??= new Map();
    this.wakers.set(waiter, wakerOf(waiter));
    return WAIT;
  }

  /** Wakes each waiting reader later, and in its own async context. */
  private wakeReaders(): void {
    const { wakers } = this;
    this.wakers = undefined;
    if (wakers) for (const wake of wakers.values()) wake();
  }
}
