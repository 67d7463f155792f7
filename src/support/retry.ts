// Retries, and the limits on each try's start and length, for pages, sources and calls alike.
import { checkDeadline, checkDuration, checkPositiveLimit, refuse } from './check.js';
import { LazyError, type LazyErrorDetails } from './errors.js';
import { type Check, checkOptions, optional, optionalFunction } from './options.js';
import { Timer } from './timer.js';
import { describe, hasMethod, isObject } from './values.js';

/** How a failed page, source or call is tried again. `Reason` is the type of its errors. */
export interface RetryOptions<Reason = unknown> {
  /** The number of tries, the first included. Default 3. */
  attempts?: number | undefined;
  /** The first wait. It doubles each time, and jitter takes off up to half. Default 250. */
  delayMs?: number | undefined;
  /**
   * The longest wait between attempts. Default 60,000. If `delayFor` asks for more, or a server
   * asks `fetchPages` for more, there is no retry.
   */
  maxDelayMs?: number | undefined;
  /** Whether to try again after this error. `attempt` counts from 1. */
  when?: ((error: Reason, attempt: number) => unknown) | undefined;
  /** The wait before the next try, in milliseconds, or `undefined` for the usual one. */
  delayFor?:
    | ((error: Reason, attempt: number) => number | undefined | PromiseLike<number | undefined>)
    | undefined;
  /**
   * Called before each wait between attempts, for example to log it. `attempt` is the number of the
   * one that failed. If this throws, retrying ends with that error. The failure that was to be
   * retried becomes that error's `cause`, or its `suppressed` if it already has a cause.
   */
  onRetry?: ((error: Reason, attempt: number, delayMs: number) => unknown) | undefined;
}

/**
 * What the `rateLimit` option takes: a `rateLimiter`, or your own, such as one that machines share.
 */
export interface RateLimit {
  /** Resolves when an attempt may start. It should reject if the signal aborts. */
  wait(signal: AbortSignal): PromiseLike<unknown> | void;
  /** Holds back every caller. `fetchPages` calls it when a server has asked for a wait. */
  pause?: ((ms: number) => unknown) | undefined;
}

export interface RetryPolicy {
  readonly attempts: number;
  readonly delayMs: number;
  readonly maxDelayMs: number;
  readonly when: ((error: unknown, attempt: number) => unknown) | undefined;
  readonly delayFor?: ((error: unknown, attempt: number) => unknown) | undefined;
  readonly onRetry?: ((error: unknown, attempt: number, delayMs: number) => unknown) | undefined;
}

/** What applies to each try. */
export interface TryRule {
  /** With any limit, even `Infinity`, a try has its own signal. With none, it gets the caller's. */
  readonly timeoutMs: number | undefined;
  /** How the error names a try, as in "mapConcurrent: the call at index 3". */
  readonly subject: string;
  readonly details?: LazyErrorDetails;
  readonly rateLimit?: RateLimit | undefined;
  /** Collects the controller of each try, so that the caller can abort one that has settled. */
  readonly controllers?: AbortController[];
  /** Gives a promise if the next try has to wait for an earlier one that timed out. */
  readonly earlierTry?: () => Promise<void> | undefined;
}

export const checkRetry: Check<RetryPolicy> = (subject, options) =>
  checkOptions(subject, options, {
    attempts: optional(checkPositiveLimit, 3),
    delayMs: optional(checkDuration, 250),
    maxDelayMs: optional(checkDuration, 60_000),
    when: optionalFunction,
    delayFor: optionalFunction,
    onRetry: optionalFunction,
  });

const checkRateLimit: Check<RateLimit> = (subject, value) =>
  hasMethod(value, 'wait')
    ? (value as RateLimit)
    : refuse(subject, 'an object with a wait method, such as a rateLimiter', value);

/** Rows for an option table. By default there is one try, with no time limit. */
export const TRY_OPTIONS = {
  retry: (subject: string, retry: unknown = { attempts: 1 }) => checkRetry(subject, retry),
  timeoutMs: /* @__PURE__ */ optional(checkDeadline),
  rateLimit: /* @__PURE__ */ optional(checkRateLimit),
};

const TIMED_OUT = Symbol();

/** Resolves after `ms`, or as soon as the signal aborts. */
export function sleep(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const finish = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', finish);
      resolve();
    };
    const timer = setTimeout(finish, ms);
    signal.addEventListener('abort', finish);
    if (signal.aborted) finish();
  });
}

/** Runs `task` with a signal of its own, which aborts along with `signal` or when time is up. */
export async function withTimeLimit<T>(
  task: (signal: AbortSignal) => T,
  signal: AbortSignal,
  { timeoutMs, subject, details, controllers }: TryRule,
): Promise<Awaited<T>> {
  const controller = new AbortController();
  let timer: Timer;
  controllers?.push(controller);
  const abort = (): void => {
    timer.clear();
    controller.abort(signal.reason);
  };
  signal.addEventListener('abort', abort);
  try {
    // V8 traces an async stack through a promise's own resolvers, so they are not wrapped.
    const result = await new Promise<Awaited<T> | typeof TIMED_OUT>((resolve, reject) => {
      timer = new Timer(() => resolve(TIMED_OUT));
      timer.start(timeoutMs!);
      Promise.resolve(task(controller.signal)).then(resolve, reject);
    });
    if (result !== TIMED_OUT) return result;
    // Made here rather than in the timer, so that its stack names whoever awaits it.
    const message = `${subject} took longer than ${timeoutMs} ms`;
    const error = new LazyError('ERR_LAZY_TIMEOUT', message, details);
    controller.abort(error);
    throw error;
  } finally {
    timer!.clear();
    signal.removeEventListener('abort', abort);
  }
}

/** The server's wait if the error has one, and otherwise a backoff with jitter. */
function usualDelay(error: unknown, attempt: number, { delayMs, maxDelayMs }: RetryPolicy): number {
  const asked = error instanceof LazyError ? error.retryAfterMs : undefined;
  if (asked !== undefined) return Math.min(asked, maxDelayMs);
  return Math.min(delayMs && delayMs * 2 ** (attempt - 1), maxDelayMs) * (1 - Math.random() / 2);
}

/** Asks the policy's callbacks how long to wait before the next try. `undefined` means give up. */
async function waitAfter(
  error: unknown,
  attempt: number,
  policy: RetryPolicy,
  signal: AbortSignal,
): Promise<number | undefined> {
  const { maxDelayMs, when, delayFor, onRetry } = policy;
  if (when && !(await when(error, attempt))) return undefined;
  const delay = (await delayFor?.(error, attempt)) ?? usualDelay(error, attempt, policy);
  if (typeof delay !== 'number' || Number.isNaN(delay)) {
    throw new TypeError(`retry.delayFor must return a number or undefined, got ${describe(delay)}`);
  }
  if (delay > maxDelayMs || signal.aborted) return undefined;
  const waitMs = Math.max(delay, 0);
  await onRetry?.(error, attempt, waitMs);
  return waitMs;
}

/** Keeps the error of a try within reach, when a callback throws while handling it. */
function withEarlierError(thrown: unknown, earlier: unknown): unknown {
  if (!isObject(thrown) || thrown === earlier || thrown.cause === earlier) return thrown;
  const isCauseFree = !('cause' in thrown) && !(isObject(earlier) && earlier.cause === thrown);
  const field = { value: earlier, writable: true, configurable: true };
  Reflect.defineProperty(thrown, isCauseFree ? 'cause' : 'suppressed', field);
  return thrown;
}

/** The wait between this failed try and the next. If there is to be no next, it throws. */
export function delayOrRethrow(
  error: unknown,
  attempt: number,
  policy: RetryPolicy,
  signal: AbortSignal,
): Promise<number> {
  if (signal.aborted || attempt >= policy.attempts) throw error;
  return waitAfter(error, attempt, policy, signal).then(
    (waitMs) => {
      if (waitMs === undefined) throw error;
      return waitMs;
    },
    (thrown: unknown) => {
      throw withEarlierError(thrown, error);
    },
  );
}

/**
 * Calls `task` until a try succeeds, the policy gives up, or `signal` aborts. A try that times out
 * is not waited for.
 */
export async function retrying<T>(
  policy: RetryPolicy,
  signal: AbortSignal,
  task: (signal: AbortSignal, attempt: number) => T,
  rule?: TryRule,
): Promise<Awaited<T>> {
  for (let attempt = 1; ; attempt++) {
    const earlierTry = rule?.earlierTry?.();
    if (earlierTry) await earlierTry;
    if (rule?.rateLimit && !signal.aborted) await rule.rateLimit.wait(signal);
    signal.throwIfAborted();
    try {
      return await (rule?.timeoutMs === undefined
        ? task(signal, attempt)
        : withTimeLimit((own) => task(own, attempt), signal, rule));
    } catch (error) {
      await sleep(await delayOrRethrow(error, attempt, policy, signal), signal);
    }
  }
}
