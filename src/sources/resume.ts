// Reads one source after another, each opened from the key that those before it had reached.
import type { Pass } from '../engine/pass.js';
import { Plan, Replay } from '../engine/plan.js';
import { PromiseSlot } from '../engine/promise-slot.js';
import { type Closing, END, isEnd, isWait, type Polled, type Reader } from '../engine/protocol.js';
import { STOP } from '../support/stop.js';
import { Stopwatch } from '../support/stopwatch.js';
import type { Eventually } from '../support/values.js';
import { abortable, releaseOnArrival, rememberingToPlan } from './defer.js';
import { type Opened, Reopener, type Reopening, RESULT_OF_OPEN } from './reopener.js';

interface Resuming<T, Key> extends Reopening<T, Key> {
  readonly keyAfter: (item: T, key: Key) => Eventually<Key | undefined>;
  readonly reopenAfterMs: number | undefined;
}

interface TimedInput<T> {
  readonly input: Pass<T>;
  /** Runs while the input is waited for. */
  readonly waiting: Stopwatch;
}

function openTimed<T>(pass: Pass, source: Plan<T>): TimedInput<T> {
  const waiting = new Stopwatch();
  // The wait ends when the source answers, even if the consumer is busy and polls much later.
  const input = pass.open(source, () => {
    waiting.stop();
    pass.wake();
  });
  return { input, waiting };
}

class ResumingReader<T, Key> implements Reader<T> {
  private readonly slot: PromiseSlot<Opened<T>>;
  private opening: Promise<Opened<T>> | undefined = undefined;
  private current: TimedInput<T> | undefined = undefined;

  constructor(
    private readonly pass: Pass,
    private readonly reopener: Reopener<T, Key>,
    private readonly reopenAfterMs: number | undefined,
  ) {
    this.slot = new PromiseSlot(pass);
  }

  read(): Polled<T> {
    const { reopener, reopenAfterMs } = this;
    if (!this.current) {
      if (!this.opening) return this.waitFor(reopener.open());
      const source = this.slot.take();
      if (isWait(source)) return source;
      if (source === STOP) return END;
      this.current = openTimed(this.pass, source);
    }
    const { input, waiting } = this.current;
    try {
      const item = input.read();
      if (isWait(item)) waiting.start();
      if (!isEnd(item) || reopenAfterMs === undefined) return item;
      return this.waitFor(reopener.openAfterEnd(reopenAfterMs));
    } catch (error) {
      return this.waitFor(reopener.openAfterBreak(error, waiting.totalMs));
    }
  }

  halt(isEarly: boolean): void {
    if (isEarly) this.reopener.abortAttempt();
  }

  close(): Closing {
    return this.opening && !this.current ? releaseOnArrival(this.opening) : undefined;
  }

  private waitFor(opening: Promise<Opened<T>>): Polled<T> {
    this.current = undefined;
    this.opening = opening;
    return this.slot.watch(opening);
  }
}

export function resume<T, Key>(rule: Resuming<T, Key>): Plan<T> {
  const { keyAfter, reopenAfterMs } = rule;
  const toPlan = rememberingToPlan<T>(RESULT_OF_OPEN, true);
  return abortable(Replay.Replayable, (signal) => {
    const reopener = new Reopener(rule, toPlan, signal);
    const read = (pass: Pass): Reader<T> => new ResumingReader(pass, reopener, reopenAfterMs);
    // As a stage, `keyAfter` comes after the reader, which therefore never retries its errors.
    return Plan.from(true, Replay.Replayable, read).step<T, Key | undefined>(() => ({
      ask: (item) => keyAfter(item, reopener.key),
      step(item, key) {
        if (key !== undefined) reopener.key = key;
        return item;
      },
    }));
  });
}
