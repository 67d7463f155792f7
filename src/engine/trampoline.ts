import type { Failure } from '../support/values.js';
import type { Pass } from './pass.js';
import type { Plan } from './plan.js';
import { isSkip, isWait, type Polled, type Reader, SKIP, WAIT } from './protocol.js';
import { watchRejections } from './rejections.js';
import { TRAMPOLINE_DEPTH } from './tuning.js';

/** The plan for an input at this depth: now and then, one that reads it through a trampoline. */
export const shallow = <T>(plan: Plan<T>, depth: number): Plan<T> =>
  depth % TRAMPOLINE_DEPTH === 0 ? plan.through((pass) => new Trampoline(pass, plan)) : plan;

/**
 * Keeps deeply nested inputs from exhausting the call stack. Asked for an item, a trampoline says
 * `WAIT`, and has its input read from a shallow stack: by a microtask if it is async, and otherwise
 * by the outermost trampoline, which then reads its own input again.
 */
export class Trampoline<T> implements Reader<T> {
  private readonly input: Pass<T>;
  /** The sync trampolines that were asked for an item, innermost last. Nested ones share it. */
  private readonly stack: Trampoline<unknown>[];
  private isAsked = false;
  private item: unknown = SKIP;
  private failure: Failure | undefined = undefined;

  constructor(
    private readonly pass: Pass,
    plan: Plan<T>,
  ) {
    pass.node.trampolines ??= [];
    this.stack = pass.node.trampolines;
    this.input = pass.openDirectly(plan, plan.isAsync ? () => this.readSoon() : pass.wake);
  }

  read(): Polled<T> {
    if (!this.isAsked && isSkip(this.item) && !this.failure) this.ask();
    if (this.failure) throw this.failure.error;
    const { item } = this;
    this.item = SKIP;
    return isSkip(item) ? WAIT : (item as Polled<T>);
  }

  private ask(): void {
    this.isAsked = true;
    const { stack } = this;
    if (this.pass.isAsync) return this.readSoon();
    if (stack.push(this) > 1) return;
    while (stack.length > 0) if (stack.at(-1)!.readInput()) stack.pop();
  }

  private readSoon(): void {
    queueMicrotask(() => {
      if (this.isAsked && this.readInput()) this.pass.wake();
      watchRejections();
    });
  }

  /** Says whether the read has ended. */
  private readInput(): boolean {
    try {
      const item = this.input.read();
      if (isWait(item)) return false;
      this.item = item;
    } catch (error) {
      this.failure = { error };
    }
    this.isAsked = false;
    return true;
  }
}
