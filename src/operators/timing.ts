// Async operators that decide when a read may start, and how long it may take.
import { wakerOf } from '../engine/async-driver.js';
import { BackgroundInput } from '../engine/background-input.js';
import { closeQuietly } from '../engine/closing.js';
import type { Plan } from '../engine/plan.js';
import { type Closing, isMark, isSkip, isWait, SKIP, type Skip, WAIT } from '../engine/protocol.js';
import { onAbort } from '../support/abort.js';
import { Clock, type TimerHandle } from '../support/clock.js';
import { LazyError } from '../support/errors.js';
import { Queue } from '../support/queue.js';
import { Timer } from '../support/timer.js';

/** Reads, and the items handed on, each have a window: so a slow read does not lower the rate. */
export const throttle = <T>(plan: Plan<T>, limit: number, intervalMs: number): Plan<T> =>
  plan.through((pass) => {
    const input = pass.open(plan);
    // For each event of the last interval, the time when it stops counting.
    const reads = new Queue<number>();
    const deliveries = new Queue<number>();
    const clock = new Clock();
    let alarm: TimerHandle | undefined;
    let isMidRead = false;
    let held: T | Skip = SKIP;

    /** If the window is full, this sets the alarm for when it has room. */
    function isFull(window: Queue<number>): boolean {
      const now = clock.now();
      while (window.size > 0 && window.at(0)! <= now) window.shift();
      if (window.size < limit) return false;
      clearTimeout(alarm);
      alarm = clock.setTimer(window.at(0)!, pass.wake);
      return true;
    }

    return {
      read() {
        if (isSkip(held)) {
          if (!isMidRead && isFull(reads) && !input.isAtEnd()) return WAIT;
          const item = input.read();
          if (!isMidRead) reads.push(clock.now() + intervalMs);
          isMidRead = isWait(item);
          if (isMark(item)) return item;
          held = item;
        }
        if (isFull(deliveries)) return WAIT;
        deliveries.push(clock.now() + intervalMs);
        const item = held;
        held = SKIP;
        return item;
      },
      halt: () => clearTimeout(alarm),
    };
  });

/** Gives `mark` once in each silence of `ms`. It reads only when asked, so a cursor loses nothing. */
export const markSilences = <T, U>(plan: Plan<T>, ms: number, mark: U): Plan<T | U> =>
  plan.through<T | U>((pass) => {
    // With a wake of its own, the input is not the only thing that the driver waits for.
    const input = pass.open(plan, () => pass.wake());
    const timer = new Timer(pass.wake);
    let isMarked = false;
    return {
      read() {
        const item = input.read();
        if (isWait(item) && !timer.hasFired) {
          if (!isMarked) timer.start(ms);
          return WAIT;
        }
        timer.clear();
        isMarked = isWait(item);
        return isMarked ? mark : item;
      },
      halt: () => timer.clear(),
    };
  });

export const timeout = <T>(plan: Plan<T>, ms: number): Plan<T> =>
  plan.through((pass) => {
    const timer = new Timer(pass.wake);
    let arrived: T | Skip = SKIP;
    // In the background, the clock stops when the item arrives, even if nobody is polling then.
    const input = new BackgroundInput(pass, plan, {
      wants: () => isSkip(arrived),
      take(item) {
        arrived = item;
        if (!timer.hasFired) timer.clear();
      },
      finish: () => timer.hasFired || timer.clear(),
    });
    return {
      read() {
        if (timer.hasFired) {
          throw new LazyError('ERR_LAZY_TIMEOUT', `timeout: a read took longer than ${ms} ms`);
        }
        input.run();
        const item = isSkip(arrived) ? input.outcome() : arrived;
        arrived = SKIP;
        if (isWait(item)) timer.start(ms);
        return item;
      },
      halt: () => timer.clear(),
    };
  });

export const withSignal = <T>(plan: Plan<T>, signal: AbortSignal): Plan<T> =>
  plan.through((pass) => {
    // With a wake of its own, the input is not the only thing that the driver waits for.
    const input = pass.open(plan, () => pass.wake());
    let closing: Closing;
    // A waker also defers: the abort may come from inside the very source that it has to close.
    const closeSoon = wakerOf({
      wake() {
        closing = closeQuietly(() => input.close());
        pass.wake();
      },
    });
    const stopListening = onAbort(signal, closeSoon);
    return {
      read() {
        const item = signal.aborted ? WAIT : input.read();
        if (signal.aborted) throw signal.reason;
        return item;
      },
      listen: () => (signal.aborted ? [] : [input]),
      halt: stopListening,
      close: () => closing,
    };
  });

export const withSignalIfAny = <T>(
  plan: Plan<T>,
  signal: AbortSignal | null | undefined,
): Plan<T> => (signal ? withSignal(plan, signal) : plan);
