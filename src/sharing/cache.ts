import { Plan } from '../engine/plan.js';
import { type Closing, END, isEnd, isWait, type Waiter } from '../engine/protocol.js';
import { LazyError } from '../support/errors.js';
import type { Failure } from '../support/values.js';
import { SharedPass } from './shared.js';

/** Reads a plan once and on demand, and remembers its items and how it ended. */
export class Cache {
  readonly plan: Plan;
  private readonly shared: SharedPass;
  private readonly items: unknown[] = [];
  private ending: typeof END | Failure | undefined;

  constructor(upstream: Plan) {
    this.shared = new SharedPass(upstream);
    this.plan = Plan.from(upstream.isAsync, 'replayable', (scope) => {
      let position = 0;
      return {
        read: () =>
          (position < this.items.length ? undefined : this.grow(scope)) ?? this.items[position++],
        halt: () => this.shared.forget(scope),
      };
    });
  }

  close(): Closing {
    const message = 'cache: close() was called before the source had ended';
    this.ending ??= { error: new LazyError('ERR_LAZY_CONSUMED', message) };
    return this.shared.close();
  }

  /** Adds one item, or gives the mark that says why not. */
  private grow(waiter: Waiter): symbol | undefined {
    if (isEnd(this.ending)) return END;
    if (this.ending) throw this.ending.error;
    try {
      const item = this.shared.read(waiter);
      if (isWait(item)) return item;
      if (isEnd(item)) return (this.ending = END);
      this.items.push(item);
      return undefined;
    } catch (error) {
      this.ending = { error };
      throw error;
    }
  }
}
