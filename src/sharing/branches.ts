import { Plan, type Scope } from '../engine/plan.js';
import { type Closing, END, isMark, isSkip, SKIP, WAIT } from '../engine/protocol.js';
import { LazyError } from '../support/errors.js';
import { Queue } from '../support/queue.js';
import type { Callback, Failure } from '../support/values.js';
import { SharedPass } from './shared.js';

export interface BufferRule {
  readonly maxBuffer: number;
  readonly whenFull: 'throw' | 'wait';
}

/** An async reader lets the other branches run each time it has buffered this many for one. */
const ITEMS_PER_TURN = 256;

/** One branch's place in a fork. */
export class Outlet {
  readonly buffer = new Queue<unknown>();
  readonly plan: Plan;
  isOpen = true;
  /** Whether a read is under way, which will take the next item at once. */
  isAsking = false;

  constructor(
    private readonly fork: Fork,
    isAsync: boolean,
  ) {
    this.plan = Plan.from(isAsync, 'one-shot', (scope) => ({
      read: () => fork.read(this, scope),
      close: () => this.close(),
    }));
  }

  close(): Closing {
    this.isOpen = false;
    this.buffer.clear();
    return this.fork.release();
  }
}

/** Reads a plan once, and deals each item to the outlets that it is meant for. */
class Fork {
  readonly outlets: Outlet[];
  /** The outlets that the latest item is meant for. */
  targets: readonly Outlet[];
  private readonly shared: SharedPass;
  /** An item that has been read, but not yet dealt. */
  private inHand: unknown = SKIP;
  private failure: Failure | undefined;

  constructor(
    plan: Plan,
    count: number,
    private readonly rule: BufferRule,
  ) {
    this.shared = new SharedPass(plan);
    this.targets = this.outlets = Array.from(
      { length: count },
      () => new Outlet(this, plan.isAsync),
    );
  }

  read(outlet: Outlet, scope: Scope): unknown {
    outlet.isAsking = true;
    while (outlet.isOpen && outlet.buffer.size === 0) {
      if (isSkip(this.inHand)) {
        const item = this.readSource(scope);
        if (isMark(item)) return item;
        this.inHand = item;
      }
      if (this.rule.whenFull === 'wait' && this.targets.some(this.isFull)) {
        return this.shared.wait(scope);
      }
      if (this.deal(outlet) && scope.isAsync) {
        this.shared.wait(scope);
        this.shared.wakeSoon();
        return WAIT;
      }
    }
    outlet.isAsking = false;
    if (this.rule.whenFull === 'wait') this.shared.wakeSoon();
    return outlet.isOpen ? outlet.buffer.shift() : END;
  }

  /** Closes the source if no branch is left. */
  release(): Closing {
    this.shared.wakeSoon();
    return this.outlets.some((outlet) => outlet.isOpen) ? undefined : this.shared.close();
  }

  private readonly isFull = ({ isOpen, isAsking, buffer }: Outlet): boolean =>
    isOpen && buffer.size >= this.rule.maxBuffer && !(isAsking && buffer.size === 0);

  private readSource(scope: Scope): unknown {
    if (this.failure) throw this.failure.error;
    try {
      return this.shared.read(scope);
    } catch (error) {
      this.failure = { error };
      throw error;
    }
  }

  /** Buffers the item in hand, and says whether another branch is due a turn. */
  private deal(reader: Outlet): boolean {
    const { maxBuffer } = this.rule;
    let hasOverflowed = false;
    let isTurnDue = false;
    for (const target of this.targets) {
      if (!target.isOpen) continue;
      hasOverflowed ||= this.isFull(target);
      target.buffer.push(this.inHand);
      const { size } = target.buffer;
      if (target !== reader) isTurnDue ||= size >= maxBuffer || size % ITEMS_PER_TURN === 0;
    }
    this.inHand = SKIP;
    if (!hasOverflowed) return isTurnDue;
    throw new LazyError(
      'ERR_LAZY_BUFFER_FULL',
      `More than ${maxBuffer} items wait for another branch: read it, close it, or raise maxBuffer`,
    );
  }
}

export const tee = (plan: Plan, count: number, rule: BufferRule): Outlet[] =>
  new Fork(plan, count, rule).outlets;

export function partition(plan: Plan, test: Callback, rule: BufferRule): Outlet[] {
  const routed = plan.step(() => ({
    isTest: true,
    ask: test,
    step(item, matches) {
      fork.targets = matches ? matching : rest;
      return item;
    },
  }));
  const fork = new Fork(routed, 2, rule);
  const [matching, rest] = [fork.outlets.slice(0, 1), fork.outlets.slice(1)];
  return fork.outlets;
}
