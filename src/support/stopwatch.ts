import { Clock } from './clock.js';

/** Adds up the time between each `start` and the `stop` after it. */
export class Stopwatch {
  totalMs = 0;
  private readonly clock = new Clock();
  private startedAt: number | undefined = undefined;

  /** Does nothing if it is running already. */
  start(): void {
    this.startedAt ??= this.clock.now();
  }

  stop(): void {
    if (this.startedAt !== undefined) this.totalMs += this.clock.now() - this.startedAt;
    this.startedAt = undefined;
  }
}
