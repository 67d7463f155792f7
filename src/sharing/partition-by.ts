// One pass deals its items to a branch for each key. Unlike in `branches.ts`, the pass drives: it
// reads on until the next item's branch is full, and each consumer reads its own branch meanwhile.
import { wakerOf } from '../engine/async-driver.js';
import { AsyncPassIterator } from '../engine/consume.js';
import type { Plan } from '../engine/plan.js';
import { onAbort } from '../support/abort.js';
import { LazyError } from '../support/errors.js';
import { checkKey } from '../keys/identity.js';
import {
  describe,
  type Eventually,
  type Failure,
  ignore,
  isThenable,
  type ItemCallback,
  withResolvers,
} from '../support/values.js';
import { KeyBranch } from './key-branch.js';

export interface PartitionRule {
  readonly maxBuffer: number;
  readonly maxKeys: number;
  readonly signal: AbortSignal | undefined;
}

class Dealer<T, K, R> {
  private readonly source: AsyncPassIterator<T>;
  private readonly branches = new Map<K, KeyBranch<T>>();
  /** The results of the consumers, in the order of `branches`. They never reject. */
  private readonly results: Promise<R | void>[] = [];
  /** The branch that the source is waiting for. */
  private full: KeyBranch<T> | undefined = undefined;
  private failure: Failure | undefined = undefined;
  /** Fulfils when the source has ended, or has been closed after a failure. */
  private readonly sourceEnd = withResolvers<unknown>();

  constructor(
    plan: Plan<T>,
    private readonly consume: (branch: Plan<T>, key: K) => Eventually<R>,
    private readonly rule: PartitionRule,
  ) {
    this.source = new AsyncPassIterator(plan);
  }

  async run(keyOf: ItemCallback<T, K>): Promise<Map<K, R>> {
    const { signal } = this.rule;
    // The abort may come from inside the very source that it has to close, so that is deferred.
    const abort = wakerOf({ wake: () => this.fail(signal?.reason) });
    const stopListening = signal && onAbort(signal, abort);
    // It is not awaited itself, since a failure must not wait for a key that has stalled.
    this.deal(keyOf).then(this.sourceEnd.resolve, (error) => this.fail(error));
    await this.sourceEnd.promise;
    const results = await Promise.all(this.results);
    stopListening?.();
    if (this.failure) throw this.failure.error;
    return new Map(Array.from(this.branches.keys(), (key, index) => [key, results[index] as R]));
  }

  private async deal(keyOf: ItemCallback<T, K>): Promise<void> {
    for (let index = 0; ; index++) {
      this.rule.signal?.throwIfAborted();
      const next = await this.source.next();
      if (next.done || this.failure) break;
      const answer = keyOf(next.value, index);
      const key = isThenable(answer) ? await answer : answer;
      if (this.failure) break;
      const branch = this.branches.get(key) ?? this.open(key);
      if (branch.items.size >= this.rule.maxBuffer) await this.waitForRoom(branch);
      branch.push(next.value);
    }
    for (const branch of this.branches.values()) branch.end();
  }

  private async waitForRoom(branch: KeyBranch<T>): Promise<void> {
    const room = branch.room();
    this.full = branch;
    this.checkForDeadlock();
    await room;
    this.full = undefined;
  }

  /** The source waits for a full branch, which waits for its turn after one that needs the source. */
  checkForDeadlock(): void {
    const { full } = this;
    if (!full?.turns || full.items.size < this.rule.maxBuffer) return;
    for (const other of full.turns.branches) {
      if (other.dealer !== this || !other.isStarved) continue;
      const error = full.turns.deadlock(full, other);
      return queueMicrotask(() => this.fail(error));
    }
  }

  private open(key: K): KeyBranch<T> {
    const { branches } = this;
    checkKey('partitionBy', key);
    if (branches.size >= this.rule.maxKeys) {
      const message = `partitionBy: cannot open a branch for ${describe(key)}, since maxKeys (${branches.size}) has been reached`;
      throw new LazyError('ERR_LAZY_KEY_LIMIT', message, { key });
    }
    const branch = new KeyBranch<T>(key, this);
    branches.set(key, branch);
    this.results.push(this.serve(branch, key));
    return branch;
  }

  private async serve(branch: KeyBranch<T>, key: K): Promise<R | void> {
    const { consume } = this;
    try {
      const result = await consume(branch.plan, key);
      // A plain end would let a reader that is still running take part of the items for the whole.
      const message = `partitionBy: the branch of ${describe(key)} was read after its consumer had returned`;
      if (branch.isOpen) branch.fail({ error: new LazyError('ERR_LAZY_CONSUMED', message) });
      return result;
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    if (this.failure) return;
    this.failure = { error };
    for (const branch of this.branches.values()) branch.fail(this.failure);
    this.sourceEnd.resolve(this.source.return().catch(ignore));
  }
}

export const partitionBy = <T, K, R>(
  plan: Plan<T>,
  keyOf: ItemCallback<T, K>,
  consume: (branch: Plan<T>, key: K) => Eventually<R>,
  rule: PartitionRule,
): Promise<Map<K, R>> => new Dealer(plan, consume, rule).run(keyOf);
