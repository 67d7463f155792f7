import type { Waiter } from '../engine/async-driver.js';
import { alreadyOpen, type Plan, Replay } from '../engine/plan.js';
import {
  type Closing,
  END,
  isMark,
  isSkip,
  type Polled,
  SKIP,
  type Skip,
  WAIT,
} from '../engine/protocol.js';
import { LazyError } from '../support/errors.js';
import { Queue } from '../support/queue.js';
import type { Predicate } from '../support/values.js';
import { type Share, SharedPass } from './shared-pass.js';

export interface BufferRule {
  readonly maxBuffer: number;
  readonly whenFull: 'throw' | 'wait';
}

/** An async reader lets the other branches run each time it has buffered this many for one. */
const ITEMS_PER_TURN = 256;

/** One branch's place in a fork. */
export class Outlet<T> implements Share<T> {
  readonly plan: Plan<T>;
  readonly buffer = new Queue<T>();
  isOpen = true;
  /** Whether a read is under way, which will take the next item at once. */
  isAsking = false;

  constructor(private readonly fork: Fork<T>) {
    this.plan = alreadyOpen(
      fork.shared.view(
        Replay.OneShot,
        (waiter) => () => fork.read(this, waiter),
        () => this.close(),
      ),
    );
  }

  get isFull(): boolean {
    const { size } = this.buffer;
    return this.isOpen && size >= this.fork.rule.maxBuffer && !(this.isAsking && size === 0);
  }

  close(): Closing {
    const { fork } = this;
    if (this.isOpen) fork.openCount--;
    this.isOpen = false;
    this.buffer.clear();
    fork.shared.wake();
    return fork.openCount > 0 ? undefined : fork.shared.close();
  }
}

/** Reads a plan once, and deals each item to the outlets that it is meant for. */
class Fork<T> {
  readonly shared: SharedPass<T>;
  readonly outlets: Outlet<T>[] = [];
  /** The outlets for the latest item. */
  targets = this.outlets;
  /** An item that has been read, but not yet dealt. */
  private undealt: T | Skip = SKIP;

  constructor(
    plan: Plan<T>,
    public openCount: number,
    readonly rule: BufferRule,
  ) {
    this.shared = new SharedPass(plan);
    while (this.outlets.length < openCount) this.outlets.push(new Outlet(this));
  }

  read(outlet: Outlet<T>, waiter: Waiter): Polled<T> {
    const { shared } = this;
    const mayWait = this.rule.whenFull === 'wait';
    outlet.isAsking = true;
    while (outlet.isOpen && outlet.buffer.size === 0) {
      if (isSkip(this.undealt)) {
        const item = shared.read(waiter);
        if (isMark(item)) return item;
        // An item for this branch alone needs no buffer.
        const { targets } = this;
        if (targets.length === 1 && targets[0] === outlet && outlet.isOpen && !mayWait) {
          outlet.isAsking = false;
          return item;
        }
        this.undealt = item;
      }
      if (mayWait && this.targets.some((target) => target.isFull)) return shared.wait(waiter);
      if (this.deal(this.undealt, outlet) && waiter.isAsync) {
        shared.wait(waiter);
        shared.wake();
        return WAIT;
      }
    }
    outlet.isAsking = false;
    if (mayWait) shared.wake();
    return outlet.isOpen ? outlet.buffer.shift() : END;
  }

  /** Buffers an item, and says whether another branch is due a turn. */
  private deal(item: T, reader: Outlet<T>): boolean {
    const { maxBuffer } = this.rule;
    let hasOverflowed = false;
    let isTurnDue = false;
    for (const target of this.targets) {
      if (!target.isOpen) continue;
      hasOverflowed ||= target.isFull;
      target.buffer.push(item);
      const { size } = target.buffer;
      if (target !== reader) isTurnDue ||= size >= maxBuffer || size % ITEMS_PER_TURN === 0;
    }
    this.undealt = SKIP;
    if (!hasOverflowed) return isTurnDue;
    throw new LazyError(
      'ERR_LAZY_BUFFER_FULL',
      `More than ${maxBuffer} items are waiting for another branch: read it, close it, or raise maxBuffer`,
    );
  }
}

export const tee = <T>(plan: Plan<T>, count: number, rule: BufferRule): Outlet<T>[] =>
  new Fork(plan, count, rule).outlets;

export function partition<T>(
  plan: Plan<T>,
  test: Predicate<T>,
  rule: BufferRule,
): [Outlet<T>, Outlet<T>] {
  const routed: Plan<T> = plan.step(() => ({
    isTest: true,
    ask: test,
    step(item, matches) {
      fork.targets = matches ? matching : rest;
      return item;
    },
  }));
  const fork: Fork<T> = new Fork(routed, 2, rule);
  const matching: [Outlet<T>] = [fork.outlets[0]!];
  const rest: [Outlet<T>] = [fork.outlets[1]!];
  return [matching[0], rest[0]];
}
