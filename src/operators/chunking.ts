// Operators that cut the items into arrays, and know that one is complete without reading on.
import type { Machine, Plan } from '../engine/plan.js';
import { SKIP, type Skip } from '../engine/protocol.js';
import { LazyError } from '../support/errors.js';
import type { Unclosed } from '../support/options.js';
import type { Predicate } from '../support/values.js';

class Chunker<T> implements Machine<T, T[]> {
  private chunk: T[] = [];
  private length = 0;

  constructor(private readonly size: number) {}

  step(item: T): T[] | Skip {
    const { chunk, size } = this;
    chunk[this.length++] = item;
    if (this.length < size) return SKIP;
    // A copy has room for the next chunk. `new Array(size)` would too, but V8 marks that as having
    // holes, which makes it slow to clone or to post.
    this.chunk = chunk.slice();
    this.length = 0;
    return chunk;
  }

  flush(): T[] | Skip {
    this.chunk.length = this.length;
    return this.length > 0 ? this.chunk : SKIP;
  }
}

export const chunks = <T>(plan: Plan<T>, size: number): Plan<T[]> =>
  plan.step(() => new Chunker<T>(size));

export const windows = <T>(plan: Plan<T>, size: number, allowPartial: boolean): Plan<T[]> =>
  plan.step(() => {
    let next: T[] = [];
    let hasGiven = false;
    return {
      step(item) {
        if (next.push(item) < size) return SKIP;
        const full = next;
        next = full.slice(1);
        hasGiven = true;
        return full;
      },
      flush: () => (allowPartial && !hasGiven && next.length > 0 ? next : SKIP),
    };
  });

/** Cuts after each match, which `sliceAfter` keeps and `splitOn` drops. */
export const cutAfter = <T>(
  plan: Plan<T>,
  method: 'sliceAfter' | 'splitOn',
  test: Predicate<T>,
  unclosed: Unclosed,
): Plan<T[]> =>
  plan.step(() => {
    const keepsMatch = method === 'sliceAfter';
    let piece: T[] = [];
    /** The index of the piece's first item. */
    let start = 0;
    return {
      isTest: true,
      ask: test,
      step(item, matches) {
        if (!matches || keepsMatch) piece.push(item);
        if (!matches) return SKIP;
        const full = piece;
        piece = [];
        start += full.length + (keepsMatch ? 0 : 1);
        return full;
      },
      flush() {
        // A dropped match separates, so an array follows it even at the end.
        if (unclosed === 'keep')
          return piece.length > 0 || (start > 0 && !keepsMatch) ? piece : SKIP;
        if (unclosed === 'drop' || piece.length === 0) return SKIP;
        const message = `${method}: the input ends inside the group that starts at index ${start}`;
        throw new LazyError('ERR_LAZY_UNCLOSED', message, { position: start });
      },
    };
  });
