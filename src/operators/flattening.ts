// Operators that give many items for one.
import type { Pass } from '../engine/pass.js';
import type { Plan } from '../engine/plan.js';
import { isEnd, isMark, type Polled, type Reader } from '../engine/protocol.js';
import { isPlainArray } from '../engine/readers.js';
import { releaseOnArrival } from '../sources/defer.js';
import { checkInnerSource, isAsyncOnly, type Readable, toPlan } from '../sources/from.js';
import { hasMethod, isObject, isThenable, type ItemCallback } from '../support/values.js';

const SUBJECT = "flatMap: the callback's result";

export class FlattenReader<T> implements Reader<T> {
  private readonly outer: Pass<Readable<T>>;
  private inner: Pass<T> | undefined = undefined;
  /** The callback's latest result, until it is opened. */
  expected: unknown = undefined;

  constructor(
    private readonly pass: Pass,
    sources: Plan<Readable<T>>,
  ) {
    this.outer = pass.open(sources);
  }

  halt(): void {
    if (isThenable(this.expected)) releaseOnArrival(this.expected);
  }

  read(): Polled<T> {
    this.pass.leaveArray();
    for (;;) {
      if (this.inner) {
        const item = this.inner.read();
        if (!isEnd(item)) return item;
        this.inner = undefined;
      }
      const source = this.outer.read();
      if (isMark(source)) return source;
      this.expected = undefined;
      checkInnerSource(SUBJECT, source);
      if (!isPlainArray<T>(source)) {
        this.inner = this.pass.open(toPlan<T>(SUBJECT, source, this.pass.isAsync));
      } else if (source.length > 0) {
        return this.pass.readInPlace(source, true);
      }
    }
  }
}

/** Gives the items of each item. `values` are as for `through`. */
export const flatten = <T>(plan: Plan<Readable<T>>, values?: T[]): Plan<T> =>
  plan.through((pass) => new FlattenReader(pass, plan), values);

export function flatMap<T, U>(plan: Plan<T>, expand: ItemCallback<T, Readable<U>>): Plan<U> {
  if (!plan.isAsync) return flatten(plan.map(expand));
  return plan.through((pass) => {
    // The reader is told of a promised source, which it must close even if the pass ends first.
    const sources = plan.map((item, index) => {
      const source = expand(item, index);
      reader.expected = source;
      return source;
    });
    const reader: FlattenReader<U> = new FlattenReader(pass, sources);
    return reader;
  });
}

/** Its items are untyped here, since only the public signature can work their type out. */
export function flat(plan: Plan): Plan {
  const isNested = (item: unknown): item is Readable<unknown> =>
    isObject(item) && (hasMethod(item, Symbol.iterator) || (plan.isAsync && isAsyncOnly(item)));
  return flatten(plan.map((item) => (isNested(item) ? item : [item])));
}
