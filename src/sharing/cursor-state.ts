import { AsyncDriver, type Waiter } from '../engine/async-driver.js';
import { NEVER_WAITS } from '../engine/consume.js';
import { type Plan, Replay } from '../engine/plan.js';
import { PromiseSlot } from '../engine/promise-slot.js';
import {
  type Closing,
  END,
  isMark,
  isSkip,
  isWait,
  type Polled,
  SKIP,
} from '../engine/protocol.js';
import { watch } from '../engine/rejections.js';
import { settledAnswer } from '../support/check.js';
import { ask, type StringOrTest } from '../support/pattern.js';
import { Queue } from '../support/queue.js';
import { identity, isThenable } from '../support/values.js';
import { type Share, SharedPass } from './shared-pass.js';

/** How far one method call, or one pass over a run, has got. It survives a `WAIT`. */
export interface Progress {
  readonly waiter: Waiter;
  /** How many items it has taken. */
  count: number;
  /** On an async cursor: the pattern's answer, and the item that it is about. */
  slot?: PromiseSlot;
  tested?: unknown;
}

/** The shared position behind a cursor. Its reading methods give an item, `END` or `WAIT`. */
export class CursorState<T> implements Share<T> {
  readonly plan: Plan<T>;
  /** The waiter of the cursor's own methods, such as `peek`. */
  readonly waiter: Waiter;
  /** Whether the next item has been peeked at. Callers test it first, which keeps them small. */
  hasHead = false;
  head: T | undefined = undefined;
  position = 0;
  lastTaken: T | undefined = undefined;
  /** The progress of the async call that is being answered. */
  progress: Progress | undefined = undefined;
  private readonly shared: SharedPass<T>;
  /** The items after the head that were peeked at or put back. */
  private readonly rest = new Queue<T>();
  /** On an async cursor: the promise that was put back, and is being waited for. */
  private awaited: { promise: unknown; slot: PromiseSlot<T> } | undefined = undefined;

  constructor(upstream: Plan<T>) {
    this.waiter = upstream.isAsync ? new AsyncDriver() : NEVER_WAITS;
    this.shared = new SharedPass(upstream);
    this.plan = this.shared.view(Replay.Consuming, (waiter) => () => this.take(waiter));
  }

  /** On an async cursor: calls `poll` in its turn, and again until it gives more than `WAIT`. */
  request(poll: () => unknown): Promise<unknown> {
    const progress = { waiter: this.waiter, count: 0 };
    const read = (): unknown => {
      this.progress = progress;
      return poll();
    };
    return this.waiter.driver!.request({ read }, identity);
  }

  take(waiter = this.waiter): Polled<T> {
    const item = this.peek(waiter);
    return this.hasHead ? this.takeHead() : item;
  }

  takeHead(): T {
    this.hasHead = false;
    this.position++;
    this.lastTaken = this.head;
    return this.head as T;
  }

  peek(waiter = this.waiter): Polled<T> {
    return this.hasHead ? (this.head as T) : this.readHead(waiter);
  }

  private readHead(waiter: Waiter): Polled<T> {
    const item = this.rest.size > 0 ? this.shiftRest(waiter) : this.shared.readOnce(waiter);
    if (isMark(item)) return item;
    this.hasHead = true;
    this.head = item;
    return item;
  }

  /** Looks `distance` items, at least one, past the next one. */
  peekAhead(distance: number): Polled<T> {
    let item = this.peek();
    while (!isMark(item) && this.rest.size < distance) {
      // An error that it meets is kept for the reader who gets that far.
      item = this.shared.read(this.waiter);
      if (!isMark(item)) this.rest.push(item);
    }
    return isMark(item) ? item : this.rest.at(distance - 1)!;
  }

  /** Takes the next item if it matches, and otherwise gives `END`. */
  takeIf(wanted: StringOrTest, progress = this.progress): Polled<T> {
    const item = this.peek(progress?.waiter);
    if (isMark(item)) return item;
    const answer = this.plan.isAsync
      ? awaitAnswer(wanted, item, progress!)
      : ask(wanted, item, progress?.count ?? 0);
    if (answer !== true) {
      if (isSkip(answer)) return this.takeIf(wanted, progress);
      if (isWait(answer)) return answer;
      if (answer === false || !settledAnswer(answer)) return END;
    }
    if (progress) progress.count++;
    return this.take(progress?.waiter);
  }

  run(test: StringOrTest): Plan<T> {
    return this.shared.view(Replay.Consuming, (waiter) => {
      const progress = { waiter, count: 0 };
      return () => this.takeIf(test, progress);
    });
  }

  putBack(item: T): void {
    if (this.plan.isAsync) watch(item);
    if (this.hasHead) this.rest.unshift(this.head as T);
    this.hasHead = false;
    this.rest.unshift(item);
    this.position--;
    this.shared.wake();
  }

  close(): Closing {
    this.hasHead = false;
    this.rest.clear();
    this.shared.failure = this.head = this.lastTaken = undefined;
    this.shared.wake();
    return this.shared.close();
  }

  /** An async cursor awaits a promise that was put back, as it does any other item. */
  private shiftRest(waiter: Waiter): Polled<T> {
    const promise = this.rest.at(0);
    if (!this.plan.isAsync || !isThenable(promise)) return this.rest.shift();
    if (this.awaited?.promise !== promise) {
      this.awaited = { promise, slot: new PromiseSlot(this.shared) };
    }
    this.rest.shift();
    const item = this.awaited.slot.poll(() => promise as PromiseLike<T>);
    if (!isWait(item)) return item;
    this.rest.unshift(promise);
    return this.shared.wait(waiter);
  }
}

/** Gives the answer, `WAIT`, or `SKIP` if another reader moved the cursor in the meantime. */
function awaitAnswer(wanted: StringOrTest, item: unknown, progress: Progress): unknown {
  progress.slot ??= new PromiseSlot(progress.waiter);
  const { slot } = progress;
  if (slot.isEmpty) progress.tested = item;
  const answer = slot.poll(() => ask(wanted, item, progress.count));
  return isWait(answer) || Object.is(item, progress.tested) ? answer : SKIP;
}
