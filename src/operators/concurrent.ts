import type { Plan, Scope } from '../engine/plan.js';
import { type Reader, WAIT } from '../engine/protocol.js';
import { Pump, type Sink } from '../engine/pump.js';
import { Queue } from '../support/queue.js';
import type { Callback, Failure } from '../support/values.js';

export interface Concurrency {
  readonly concurrency: number;
  readonly ordered: boolean;
  readonly buffer: number | undefined;
}

interface Task {
  readonly index: number;
  readonly controller: AbortController;
  outcome?: { value: unknown } | Failure;
}

class ConcurrentReader implements Reader, Sink {
  private readonly pump: Pump;
  /** Every task whose result has not been delivered. */
  private readonly tasks = new Set<Task>();
  /** In delivery order: tasks join when they start, or if unordered, when they finish. */
  private readonly line = new Queue<Task>();
  private runningCount = 0;
  private nextIndex = 0;
  private isStopped = false;

  constructor(
    private readonly scope: Scope,
    plan: Plan,
    private readonly work: Callback,
    private readonly limits: Concurrency,
  ) {
    this.pump = new Pump(scope, plan, this);
  }

  read(): unknown {
    this.pump.run();
    const task = this.line.at(0);
    if (!task) return this.tasks.size > 0 && !this.isStopped ? WAIT : this.pump.outcome();
    if (!task.outcome) return WAIT;
    if ('error' in task.outcome) throw task.outcome.error;
    this.tasks.delete(this.line.shift());
    this.pump.run();
    return task.outcome.value;
  }

  halt(): void {
    this.stop(() => true);
  }

  wants(): boolean {
    const { concurrency, buffer = 2 * concurrency } = this.limits;
    return !this.isStopped && this.runningCount < concurrency && this.tasks.size < buffer;
  }

  take(item: unknown): void {
    if (this.isStopped) return;
    const { work } = this;
    const task: Task = { index: this.nextIndex++, controller: new AbortController() };
    this.tasks.add(task);
    if (this.limits.ordered) this.line.push(task);
    this.runningCount++;
    try {
      Promise.resolve(work(item, task.index, task.controller.signal)).then(
        (value) => this.proceed(task, { value }),
        (error) => this.proceed(task, { error }),
      );
    } catch (error) {
      this.settle(task, { error });
    }
  }

  finish(failure: Failure | undefined): void {
    if (failure && !this.limits.ordered) this.stop((task) => !task.outcome);
  }

  private proceed(task: Task, outcome: Task['outcome'] & object): void {
    this.settle(task, outcome);
    this.pump.run();
    this.scope.wake();
  }

  private settle(task: Task, outcome: Task['outcome'] & object): void {
    const { ordered } = this.limits;
    this.runningCount--;
    task.outcome = outcome;
    if (task.controller.signal.aborted) return;
    if (!ordered) this.line.push(task);
    if ('error' in outcome)
      this.stop((other) => (ordered ? other.index > task.index : !other.outcome));
  }

  private stop(isUnwanted: (task: Task) => boolean): void {
    this.isStopped = true;
    for (const task of this.tasks) if (isUnwanted(task)) task.controller.abort();
  }
}

export const mapConcurrent = (plan: Plan, work: Callback, limits: Concurrency): Plan =>
  plan.through((scope) => new ConcurrentReader(scope, plan, work, limits));
