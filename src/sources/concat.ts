import { Pass } from '../engine/pass.js';
import { Plan } from '../engine/plan.js';
import { END, isEnd, type Polled, type Reader } from '../engine/protocol.js';

class ConcatReader<T> implements Reader<T> {
  private readonly parts: (readonly T[] | Pass<T>)[];
  private index = 0;
  private input: Pass<T> | undefined = undefined;

  constructor(private readonly pass: Pass) {
    // Nested concatenations are spliced in, so that an item passes through one and not through each.
    const pending = partsOf(pass.plan as Plan<T>).slice();
    const plans: Plan<T>[] = [];
    while (pending.length > 0) {
      const part = pending.pop()!;
      if (part.upstream || part.origin.open !== openConcat) plans.push(part);
      else for (const inner of partsOf(part)) pending.push(inner);
    }
    // The pass owns the parts from now on, so a one-shot one is closed even if it is never reached.
    this.parts = plans.reverse().map((plan) => plan.array ?? pass.open(plan));
  }

  /** A later part starts only when the one before has ended. */
  listen(): Pass[] {
    const [first] = this.parts;
    return first instanceof Pass ? [first] : [];
  }

  read(): Polled<T> {
    const { pass } = this;
    pass.leaveArray();
    for (;;) {
      const item = this.input ? this.input.read() : END;
      if (!isEnd(item)) return item;
      this.input = undefined;
      const part = this.parts[this.index++];
      if (!part || !pass.isFlowing) return END;
      if (part instanceof Pass) this.input = part;
      else if (part.length > 0) return pass.readInPlace(part, false);
    }
  }
}

const partsOf = <T>({ origin }: Plan<T>): readonly Plan<T>[] => origin.inputs as Plan<T>[];

const openConcat = <T>(pass: Pass): Reader<T> => new ConcatReader(pass);

export const concat = <T>(isAsync: boolean, parts: readonly Plan<T>[]): Plan<T> =>
  Plan.over<T>(isAsync, parts, openConcat);
