import { MAX_TIMER_MS } from './check.js';

export type TimerHandle = ReturnType<typeof setTimeout>;

/**
 * The time in milliseconds, and timers that are set by it. It never goes back, and it keeps up with
 * fake timers, whether or not they fake `performance.now` too.
 */
export class Clock {
  /** What is added to `performance.now()`. */
  private offset = 0;
  private latest = -Infinity;
  /** The first reading since a timer last fired. */
  private earliest: number | undefined = undefined;

  now(): number {
    const reading = performance.now() + this.offset;
    // Installing or removing fake timers can turn the time back.
    if (reading < this.latest) this.offset += this.latest - reading;
    else this.latest = reading;
    this.earliest ??= this.latest;
    return this.latest;
  }

  /** Calls `onTime` at about `time`. It may be a little early, so check the time again then. */
  setTimer(time: number, onTime: () => void): TimerHandle {
    const delay = Math.min(Math.max(0, Math.ceil(time - this.now())), MAX_TIMER_MS);
    const dueAt = Math.min(time, this.latest + delay);
    const busyMs = this.latest - this.earliest!;
    const setAt = performance.now();
    return setTimeout(() => {
      const elapsedMs = performance.now() - setAt;
      // A real timer fires at most 1 ms early.
      if (elapsedMs < delay - 1 || dueAt - this.now() > 1) {
        // For a fake one, running code took no time. So what that code made due later is due now too.
        const reached = dueAt + (elapsedMs < delay / 2 ? busyMs : 0);
        this.offset += Math.max(0, reached - this.now());
      }
      this.earliest = undefined;
      onTime();
    }, delay);
  }
}
