import type { Callback } from '../support/values.js';
import { type Machine, type Plan, Verb } from './plan.js';
import { SKIP } from './protocol.js';

/** One stage of one pass. All have one shape, which keeps the interpreting loop monomorphic. */
export class Stage {
  readonly verb: Verb;
  readonly callback: Callback;
  readonly machine: Machine | undefined;
  /** The truth value that a test looks for. */
  readonly wanted: boolean;
  /**
   * Whether to check the callback's result for a promise: async chains await it, and sync
   * predicates throw.
   */
  readonly checksForPromise: boolean;
  /** The running value of a scan or fold, or the collected items. */
  total: unknown;
  index = 0;

  constructor(
    { verb, callback, wanted, seed, createMachine, isAsync }: Plan,
    readonly next: Stage | undefined,
  ) {
    const machine = createMachine?.();
    const isTest = verb === Verb.Keep || verb === Verb.While || verb === Verb.StopAfter;
    this.verb = verb;
    this.callback = (machine?.ask as Callback | undefined) ?? callback;
    this.machine = machine;
    this.wanted = wanted;
    this.checksForPromise = isAsync || isTest || machine?.isTest === true;
    this.total = verb === Verb.Collect ? [] : seed;
  }

  /** Whether this stage or a later one has work to do when the input has ended. */
  get mayFlush(): boolean {
    for (let stage = this as Stage | undefined; stage; stage = stage.next) {
      const { verb, machine } = stage;
      if (verb === Verb.Fold || verb === Verb.Collect || machine?.flush) return true;
    }
    return false;
  }

  /** The item that the stage gives when its input has ended, or `SKIP`. */
  flush(): unknown {
    if (this.verb === Verb.Fold || this.verb === Verb.Collect) return this.total;
    return this.machine?.flush ? this.machine.flush() : SKIP;
  }
}
