import { onAbort } from './abort.js';
import { checkDuration, checkSignal } from './check.js';
import { Clock, type TimerHandle } from './clock.js';
import { checkOptions, RATE_OPTIONS } from './options.js';

/** Options of {@link rateLimiter}. */
export interface RateLimiterOptions {
  /** The most starts in any interval. */
  limit: number;
  /** The length of that interval. */
  intervalMs: number;
}

/** A limit that any number of chains and other callers share. Make one with {@link rateLimiter}. */
export interface RateLimiter {
  /** Resolves when the caller may start. An abort rejects it, and uses no turn. */
  readonly wait: (signal?: AbortSignal) => Promise<void>;
  /** Holds everyone back for `ms`. It never shortens an earlier pause. */
  readonly pause: (ms: number) => void;
}

/**
 * Makes a limit on how often callers may start: at most `limit` in any interval, in their order of
 * arrival. Pass it as the `rateLimit` option of `mapConcurrent`, `mapSettled`, `paginate` and
 * `fetchPages`.
 *
 * Cost: holds up to `limit` timestamps. With nobody waiting, it keeps no timer.
 *
 * @example
 * const rateLimit = rateLimiter({ limit: 10, intervalMs: 1000 });
 * await AsyncLazy.of(1, 2).mapConcurrent(String, { concurrency: 2, rateLimit }).toArray(); // => ['1', '2']
 * @see `throttle` to pace the items of one chain.
 */
export function rateLimiter(options: RateLimiterOptions): RateLimiter {
  const { limit, intervalMs } = checkOptions('rateLimiter', options, RATE_OPTIONS);
  const clock = new Clock();
  let alarm: TimerHandle | undefined;
  /** Each lets one caller start. */
  const waiting = new Set<() => void>();
  /** The `limit` turns are used round and round. This has the time when each is free again. */
  const freeAt: number[] = [];
  let turn = 0;
  let pausedUntil = 0;

  let isAdmitting = false;

  /**
   * A turn counts from when its caller has really started, however much other work ran in between.
   * So callers go one at a time, and each `await` here lets one get that far.
   */
  async function admit(): Promise<void> {
    if (isAdmitting) return;
    isAdmitting = true;
    await undefined;
    for (const start of waiting) {
      const dueAt = Math.max(pausedUntil, freeAt[turn] ?? 0);
      if (clock.now() < dueAt) {
        clearTimeout(alarm);
        alarm = clock.setTimer(dueAt, admit);
        break;
      }
      waiting.delete(start);
      start();
      await undefined;
      freeAt[turn] = clock.now() + intervalMs;
      turn = (turn + 1) % limit;
    }
    isAdmitting = false;
  }

  return {
    wait: (signal) =>
      new Promise((resolve, reject) => {
        if (signal !== undefined && checkSignal('wait: signal', signal).aborted)
          throw signal.reason;
        function start(): void {
          stopListening?.();
          resolve();
        }
        function abort(): void {
          stopListening?.();
          waiting.delete(start);
          if (waiting.size === 0) clearTimeout(alarm);
          reject(signal!.reason);
        }
        const stopListening = signal && onAbort(signal, abort);
        // If others are waiting, the alarm is set already.
        if (waiting.add(start).size === 1) void admit();
      }),
    pause(ms) {
      pausedUntil = Math.max(pausedUntil, clock.now() + checkDuration('pause: ms', ms));
    },
  };
}
