// Async operators that run several calls at once.
import { BackgroundInput } from '../engine/background-input.js';
import type { Pass } from '../engine/pass.js';
import type { Plan } from '../engine/plan.js';
import { type Polled, type Reader, WAIT } from '../engine/protocol.js';
import { abortOwn } from '../support/abort.js';
import { mayReadThirdArgument } from '../support/function-text.js';
import { Queue } from '../support/queue.js';
import { type RateLimit, type RetryPolicy, retrying } from '../support/retry.js';
import type { Eventually, Failure } from '../support/values.js';

export interface ConcurrencyRule {
  readonly concurrency: number;
  readonly ordered: boolean;
  readonly buffer: number | undefined;
  readonly waitOnExit: boolean;
}

export interface CallRule extends ConcurrencyRule {
  readonly retry: RetryPolicy;
  readonly timeoutMs: number | undefined;
  readonly rateLimit: RateLimit | undefined;
}

export type Work<T, U> = (item: T, index: number, signal: AbortSignal) => Eventually<U>;

/** How a call of `mapSettled` went, and the item that it was for. */
export type SettledCall<T, U> =
  { status: 'fulfilled'; value: U; item: T } | { status: 'rejected'; reason: unknown; item: T };

/** The work for one item, with all its tries. */
interface Call<R> {
  readonly index: number;
  /** The call's own, and under a time limit one for each try, which may have left a body open. */
  readonly controllers: AbortController[];
  outcome: { value: R } | Failure | undefined;
  /** Under `waitOnExit`: fulfils when the try that is running has settled. */
  running: Promise<void> | undefined;
}

/** Makes the result for an item. `run` does the work, retries and all. */
type ToResult<T, U, R> = (item: T, run: () => Eventually<U>) => Eventually<R>;

class ConcurrentReader<T, U, R> implements Reader<R> {
  private readonly input: BackgroundInput<T>;
  /** In delivery order: calls join when they start, or if unordered, when they finish. */
  private readonly line = new Queue<Call<R>>();
  /** The calls that have a signal, until they are delivered or aborted. */
  private readonly abortable = new Set<Call<R>>();
  /** Under `waitOnExit`: the `running` of each call. */
  private readonly tries = new Set<Promise<void>>();
  private readonly hasTries: boolean;
  /** A signal costs more than all the rest of a call. */
  private readonly needsSignal: boolean;
  private takenSlots = 0;
  private undeliveredCount = 0;
  private nextIndex = 0;
  private isStopped = false;

  constructor(
    private readonly pass: Pass,
    plan: Plan<T>,
    private readonly method: string,
    private readonly work: Work<T, U>,
    private readonly rule: CallRule,
    private readonly toResult: ToResult<T, U, R>,
  ) {
    const { concurrency, ordered, buffer = 2 * concurrency } = rule;
    this.hasTries = rule.retry.attempts > 1 || rule.timeoutMs !== undefined || !!rule.rateLimit;
    this.needsSignal = this.hasTries || mayReadThirdArgument(work);
    if (rule.waitOnExit) pass.node.waitOnClose(() => this.waitForTries());
    this.input = new BackgroundInput(pass, plan, {
      wants: () =>
        !this.isStopped && this.takenSlots < concurrency && this.undeliveredCount < buffer,
      take: (item) => this.isStopped || this.start(item),
      finish: (failure) => failure && !ordered && this.stopUnfinished(),
    });
  }

  read(): Polled<R> {
    const { input, line } = this;
    input.run();
    if (line.size === 0) {
      return this.undeliveredCount > 0 && !this.isStopped ? WAIT : input.outcome();
    }
    const { outcome } = line.at(0)!;
    if (!outcome) return WAIT;
    if ('error' in outcome) throw outcome.error;
    const call = line.shift();
    if (this.needsSignal) this.abortable.delete(call);
    this.undeliveredCount--;
    input.run();
    return outcome.value;
  }

  halt(): void {
    this.isStopped = true;
    for (const call of this.abortable) this.abort(call);
  }

  private start(item: T): void {
    const controllers = this.needsSignal ? [new AbortController()] : [];
    const index = this.nextIndex++;
    const call: Call<R> = { index, controllers, outcome: undefined, running: undefined };
    if (this.needsSignal) this.abortable.add(call);
    if (this.rule.ordered) this.line.push(call);
    this.undeliveredCount++;
    this.takenSlots++;
    try {
      Promise.resolve(this.toResult(item, () => this.run(call, item))).then(
        (value) => this.proceed(call, { value }),
        (error) => this.proceed(call, { error }),
      );
    } catch (error) {
      this.settle(call, { error });
    }
  }

  private run(call: Call<R>, item: T): Eventually<U> {
    const signal = call.controllers[0]?.signal as AbortSignal;
    if (!this.hasTries) return this.tryOnce(call, item, signal);
    const { retry, timeoutMs, rateLimit } = this.rule;
    return retrying(retry, signal, (own) => this.tryOnce(call, item, own), {
      timeoutMs,
      rateLimit,
      subject: `${this.method}: the call at index ${call.index}`,
      controllers: call.controllers,
      earlierTry: () => call.running,
    });
  }

  private tryOnce(call: Call<R>, item: T, signal: AbortSignal): Eventually<U> {
    const { work } = this;
    const result = work(item, call.index, signal);
    if (!this.rule.waitOnExit) return result;
    const forget = (): void => {
      this.tries.delete(running);
      call.running = undefined;
    };
    const promise = Promise.resolve(result);
    const running = promise.then(forget, forget);
    this.tries.add(running);
    call.running = running;
    return promise;
  }

  private async waitForTries(): Promise<void> {
    // The pass may have been closed from inside a try, which has yet to give its promise.
    await undefined;
    await Promise.all(this.tries);
  }

  private proceed(call: Call<R>, outcome: { value: R } | Failure): void {
    this.settle(call, outcome);
    this.refill();
  }

  private refill(): void {
    this.input.run();
    this.pass.wake();
  }

  private settle(call: Call<R>, outcome: { value: R } | Failure): void {
    const { ordered } = this.rule;
    call.outcome = outcome;
    this.freeSlot(call);
    if (!ordered && !this.isStopped) this.line.push(call);
    if (!('error' in outcome)) return;
    if (ordered) this.stopAfter(call);
    else this.stopUnfinished();
  }

  /** Under `waitOnExit`, a try that timed out keeps the slot until it has settled. */
  private freeSlot(call: Call<R>): void {
    if (!call.running) this.takenSlots--;
    else {
      void call.running.then(() => {
        this.takenSlots--;
        this.refill();
      });
    }
  }

  /** The calls behind a failed one leave the line, so that a later failure need not visit them. */
  private stopAfter({ index }: Call<R>): void {
    const { line } = this;
    this.isStopped = true;
    while (line.size > 0 && line.at(line.size - 1)!.index > index) this.abort(line.pop());
  }

  private stopUnfinished(): void {
    if (this.isStopped) return;
    this.isStopped = true;
    for (const call of this.abortable) if (!call.outcome) this.abort(call);
  }

  private abort(call: Call<R>): void {
    if (!this.abortable.delete(call)) return;
    for (const controller of call.controllers) abortOwn(controller);
  }
}

export const mapConcurrent = <T, U>(plan: Plan<T>, work: Work<T, U>, rule: CallRule): Plan<U> =>
  plan.through(
    (pass) => new ConcurrentReader(pass, plan, 'mapConcurrent', work, rule, (_, run) => run()),
  );

async function toSettled<T, U>(item: T, run: () => Eventually<U>): Promise<SettledCall<T, U>> {
  try {
    return { status: 'fulfilled', value: await run(), item };
  } catch (reason) {
    return { status: 'rejected', reason, item };
  }
}

export const mapSettled = <T, U>(
  plan: Plan<T>,
  work: Work<T, U>,
  rule: CallRule,
): Plan<SettledCall<T, U>> =>
  plan.through((pass) => new ConcurrentReader(pass, plan, 'mapSettled', work, rule, toSettled));
