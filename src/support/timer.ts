/** A timeout that polled code can look at. */
export class Timer {
  hasFired = false;
  private handle: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly onFire: () => void) {}

  /** Does nothing if the timer is running already, or `ms` is `Infinity`. */
  start(ms: number): void {
    if (ms === Infinity) return;
    this.handle ??= setTimeout(() => {
      this.handle = undefined;
      this.hasFired = true;
      this.onFire();
    }, ms);
  }

  clear(): void {
    clearTimeout(this.handle);
    this.handle = undefined;
    this.hasFired = false;
  }
}
