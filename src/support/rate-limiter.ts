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
 * Cost: holds up to `limit` timestamps. It keeps timers only while callers wait.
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
  let startCount = 0;
  /** The `limit` turns are used round and round. This has the time when each is free again. */
  const freeAt: number[] = [];
  let pausedUntil = 0;
  let isAdmitting = false;

  /** When a caller could start, if `ahead` others go first and each starts as soon as it may. */
  const dueAt = (ahead: number): number =>
    Math.max(pausedUntil, freeAt[(startCount + ahead) % limit] ?? 0, clock.now()) +
    Math.floor(ahead / limit) * intervalMs;

  /**
   * A turn counts from when its caller has really started, however much other work ran in between.
   * So callers go one at a time, and each `await` here lets one get that far.
   */
  async function admit(): Promise<void> {
    if (isAdmitting) return;
    isAdmitting = true;
    await undefined;
    for (const start of waiting) {
      const time = dueAt(0);
      if (clock.now() < time) {
        clearTimeout(alarm);
        alarm = clock.setTimer(time, admit);
        break;
      }
      start();
      await undefined;
      freeAt[startCount % limit] = clock.now() + intervalMs;
      startCount++;
    }
    isAdmitting = false;
  }

  function wait(signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      if (signal !== undefined && checkSignal('wait: signal', signal).aborted) throw signal.reason;
      const place = startCount + waiting.size;
      const start = (): void => resolve(leave());
      const stopListening =
        signal &&
        onAbort(signal, () => {
          leave();
          reject(signal.reason);
        });
      let backup: TimerHandle;

      // In a worker, `alarm` dies with the request that set it, and a request with no timer of its
      // own counts as hung. So each caller keeps one, for the time when its turn should come.
      function setBackup(): void {
        const ahead = Math.max(0, Math.min(place - startCount, waiting.size - 1));
        backup = clock.setTimer(dueAt(ahead), async () => {
          // Set again at once, it would fire for ever within one synchronous tick of fake timers.
          await admit();
          if (waiting.has(start)) setBackup();
        });
      }

      function leave(): void {
        stopListening?.();
        clearTimeout(backup);
        waiting.delete(start);
        if (waiting.size === 0) clearTimeout(alarm);
      }

      waiting.add(start);
      setBackup();
      void admit();
    });
  }

  return {
    wait,
    pause(ms) {
      pausedUntil = Math.max(pausedUntil, clock.now() + checkDuration('pause: ms', ms));
    },
  };
}
