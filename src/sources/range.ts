import { Plan, Replay } from '../engine/plan.js';
import { END, type End, type Reader } from '../engine/protocol.js';

class RangeReader implements Reader<number> {
  private index = 0;

  constructor(
    private readonly start: number,
    private readonly end: number,
    private readonly step: number,
  ) {}

  read(): number | End {
    const value = this.valueAt(this.index++);
    return this.includes(value) ? value : END;
  }

  isAtEnd(): boolean {
    return !this.includes(this.valueAt(this.index));
  }

  /** Multiplying keeps the rounding errors of a fractional step from adding up. */
  private valueAt(index: number): number {
    return this.start + this.step * index;
  }

  private includes(value: number): boolean {
    return this.step > 0 ? value < this.end : value > this.end;
  }
}

export const range = (isAsync: boolean, start: number, end: number, step: number): Plan<number> =>
  Plan.from(isAsync, Replay.Replayable, () => new RangeReader(start, end, step));

export const repeat = <T>(isAsync: boolean, value: T, times: number): Plan<T> =>
  Plan.from(isAsync, Replay.Replayable, () => new RangeReader(0, times, 1), [value]).map(
    () => value,
  );
