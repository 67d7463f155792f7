/** The time in milliseconds, with one alarm. It also follows fake timers that leave the time alone. */
export class Clock {
  private lag = 0;
  private handle: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly onAlarm: () => void) {}

  now(): number {
    return performance.now() + this.lag;
  }

  setAlarm(time: number): void {
    const ring = (): void => {
      // A real timer fires at most 1 ms early.
      const early = time - this.now();
      if (early > 1) this.lag += early;
      this.onAlarm();
    };
    this.clearAlarm();
    this.handle = setTimeout(ring, Math.ceil(time - this.now()));
  }

  clearAlarm(): void {
    clearTimeout(this.handle);
  }
}
