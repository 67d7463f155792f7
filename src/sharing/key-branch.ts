import { wakerOf } from '../engine/async-driver.js';
import { alreadyOpen, type Origin, Plan, Replay } from '../engine/plan.js';
import { END, WAIT } from '../engine/protocol.js';
import { Queue } from '../support/queue.js';
import { type Failure, ignore } from '../support/values.js';

/** Consumers that take turns at one thing, such as a file, each until its branch has ended. */
export interface Turns {
  readonly branches: Set<KeyBranch<unknown>>;
  /** The error for a branch whose turn can never come. */
  deadlock(waiting: KeyBranch<unknown>, ahead: KeyBranch<unknown>): Error;
}

const branchesByOrigin = new WeakMap<Origin, KeyBranch<unknown>>();

/** The branch of `partitionBy` that a plan is known to read, if any. */
export function branchUnder({ origin }: Plan): KeyBranch<unknown> | undefined {
  // A set's loop also visits what is added meanwhile, and only once.
  const origins = new Set([origin]);
  for (const each of origins) {
    if (branchesByOrigin.has(each)) return branchesByOrigin.get(each);
    for (const input of each.inputs) origins.add(input.origin);
  }
  return undefined;
}

/** The items of one key, on their way to its consumer. */
export class KeyBranch<T> {
  readonly items = new Queue<T>();
  readonly plan: Plan<T>;
  isOpen = true;
  /** Whether its consumer is waiting for an item. */
  isStarved = false;
  turns: Turns | undefined = undefined;
  private wakeSource = ignore;
  private wakeReader = ignore;
  private ending: Failure | 'complete' | undefined = undefined;

  constructor(
    readonly key: unknown,
    readonly dealer: { checkForDeadlock(): void },
  ) {
    this.plan = Plan.from(true, Replay.OneShot, (pass) => ({
      read: () => {
        if (this.items.size > 0) {
          this.wakeSource();
          return this.items.shift();
        }
        if (this.ending === 'complete') return END;
        if (this.ending) throw this.ending.error;
        this.wakeReader = wakerOf(pass);
        this.isStarved = true;
        dealer.checkForDeadlock();
        return WAIT;
      },
      halt: () => this.close(),
    }));
    branchesByOrigin.set(alreadyOpen(this.plan).origin, this);
  }

  push(item: T): void {
    if (!this.isOpen) return;
    this.isStarved = false;
    this.items.push(item);
    if (this.items.size === 1) this.wakeReader();
  }

  /** Fulfils when an item has been taken, or the branch has closed. */
  room(): Promise<void> {
    return new Promise((resolve) => {
      this.wakeSource = resolve;
    });
  }

  end(): void {
    this.ending ??= 'complete';
    this.wakeReader();
  }

  fail(failure: Failure): void {
    if (this.isOpen) this.ending = failure;
    this.close();
    this.wakeReader();
  }

  private close(): void {
    this.isOpen = this.isStarved = false;
    this.items.clear();
    this.wakeSource();
  }
}
