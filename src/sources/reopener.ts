// Decides when the next source of a `resumable` is opened, and when to give up instead.
import type { Plan } from '../engine/plan.js';
import { abortOwn } from '../support/abort.js';
import { LazyError } from '../support/errors.js';
import { delayOrRethrow, type RetryPolicy, sleep, withTimeLimit } from '../support/retry.js';
import { STOP } from '../support/stop.js';
import { andThen, type Eventually, type Failure, isObject } from '../support/values.js';
import { releaseOnArrival } from './defer.js';
import { fingerprint } from '../keys/fingerprint.js';
import { checkInnerSource, type Readable } from './from.js';

/** What the `open` of `resumable` is told besides the key. */
export interface OpenContext {
  /** Lives as long as the source. It aborts when that fails, or is given up before its end. */
  readonly signal: AbortSignal;
  /** From 1: one more than the number of failures in a row. */
  readonly attempt: number;
  /** Why the attempt before this one failed, if it did. */
  readonly error: unknown;
}

export interface Reopening<T, Key> {
  readonly start: Key;
  readonly open: (key: Key, context: OpenContext) => Eventually<Readable<T> | typeof STOP>;
  readonly retry: RetryPolicy;
  readonly timeoutMs: number;
  readonly resetAfterMs: number;
}

export type Opened<T> = Plan<T> | typeof STOP;

export const RESULT_OF_OPEN = 'resumable: the result of open';

/** The state of one pass between its sources. */
export class Reopener<T, Key> {
  /** Where the next source has to start. */
  key: Key;
  /** A fingerprint, since `keyAfter` may change a key in place. */
  private keyAtOpening = '';
  private failuresInARow = 0;
  /** The errors about results of `open` that cannot be read. */
  private readonly refusals = new WeakSet<object>();
  /** The controller of the latest attempt, until that attempt is over. */
  private readonly controllers: AbortController[] = [];

  constructor(
    private readonly rule: Reopening<T, Key>,
    private readonly toPlan: (source: Readable<T>) => Plan<T>,
    private readonly signal: AbortSignal,
  ) {
    this.key = rule.start;
  }

  /** Calls `open` until it gives a source, or the policy gives up. */
  async open(failure?: Failure): Promise<Opened<T>> {
    for (;;) {
      if (failure) await this.backOff(failure.error);
      this.signal.throwIfAborted();
      this.keyAtOpening = fingerprint(this.key);
      try {
        return await this.attempt(failure);
      } catch (error) {
        failure = { error };
      }
    }
  }

  /** `waitedMs` is how long the source that broke had been waited for, in all. */
  async openAfterBreak(error: unknown, waitedMs: number): Promise<Opened<T>> {
    const hasMoved = fingerprint(this.key) !== this.keyAtOpening;
    if (hasMoved || waitedMs >= this.rule.resetAfterMs) this.failuresInARow = 0;
    return await this.open({ error });
  }

  async openAfterEnd(delayMs: number): Promise<Opened<T>> {
    this.failuresInARow = 0;
    // The signal of a source that has ended by itself never aborts.
    this.controllers.pop();
    await sleep(delayMs, this.signal);
    return await this.open();
  }

  abortAttempt(): void {
    const controller = this.controllers.pop();
    if (controller) abortOwn(controller);
  }

  private async attempt(previous: Failure | undefined): Promise<Opened<T>> {
    const { key, controllers } = this;
    const { open, timeoutMs } = this.rule;
    const context = { attempt: this.failuresInARow + 1, error: previous?.error };
    const limit = { timeoutMs, controllers, subject: 'resumable: open', details: { key } };
    let source: Eventually<Opened<T>> = STOP;
    const call = (signal: AbortSignal): Eventually<Opened<T>> => {
      const result = open(key, { signal, ...context });
      // A stream is taken over in this very tick, so that its first error has a listener.
      source = andThen(result, (given) => this.accept(given, previous));
      return source;
    };
    try {
      return await withTimeLimit(call, this.signal, limit);
    } catch (error) {
      // A call that ran out of time may yet give a source.
      void releaseOnArrival(Promise.resolve(source));
      throw error;
    }
  }

  private accept(result: Readable<T> | typeof STOP, previous: Failure | undefined): Opened<T> {
    if (result === STOP) return STOP;
    try {
      const source = this.toPlan(checkInnerSource(RESULT_OF_OPEN, result));
      if (!source.origin.isClaimed) return source;
      const message = `${RESULT_OF_OPEN} has been read already: give a fresh source at each call`;
      throw new LazyError('ERR_LAZY_CONSUMED', message, previous && { cause: previous.error });
    } catch (error) {
      if (isObject(error)) this.refusals.add(error);
      throw error;
    }
  }

  private async backOff(error: unknown): Promise<void> {
    this.abortAttempt();
    if (this.isFinal(error)) throw error;
    const { rule, signal } = this;
    await sleep(await delayOrRethrow(error, ++this.failuresInARow, rule.retry, signal), signal);
  }

  /** Someone asked for a stop, or the program is wrong. Another attempt would change neither. */
  private isFinal(error: unknown): boolean {
    if (!isObject(error)) return false;
    return (
      error.name === 'AbortError' || error.code === 'ERR_LAZY_CONSUMED' || this.refusals.has(error)
    );
  }
}
