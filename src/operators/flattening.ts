// Operators that give many items for one.
import type { Plan } from '../engine/plan.js';
import { SKIP, type Skip } from '../engine/protocol.js';
import { isPlainArray } from '../engine/readers.js';
import { Relay } from '../engine/relay.js';
import { releaseOnArrival } from '../sources/defer.js';
import { checkInnerSource, isAsyncOnly, type Readable, toPlan } from '../sources/from.js';
import { hasMethod, isObject, isThenable, type ItemCallback } from '../support/values.js';

const SUBJECT = "flatMap: the callback's result";

export class FlattenReader<T, In = Readable<T>> extends Relay<In, T, Readable<T>> {
  /** On an async chain: the callback's latest result, until it is opened. */
  expected: unknown = undefined;

  halt(): void {
    if (isThenable(this.expected)) releaseOnArrival(this.expected);
  }

  step(_: In, source: Readable<T>): T | Skip {
    const { pass } = this;
    this.expected = undefined;
    if (isPlainArray<T>(source)) return source.length > 0 ? pass.readInPlace(source, true) : SKIP;
    this.detour = pass.open(toPlan<T>(SUBJECT, checkInnerSource(SUBJECT, source), pass.isAsync));
    return SKIP;
  }

  stepText(): string {
    return `reader.expected === undefined && Array.isArray(answer) && answer[Symbol.iterator] === Array.prototype.values
      ? answer.length > 0 ? (pass.enterArray(answer, true), answer[0]) : SKIP
      : reader.step(item, answer)`;
  }
}

/** Gives the items of each item. `values` are as for `through`. */
export const flatten = <T>(plan: Plan<Readable<T>>, values?: T[]): Plan<T> =>
  plan.through((pass) => new FlattenReader<T>(pass, plan), values);

export function flatMap<T, U>(plan: Plan<T>, expand: ItemCallback<T, Readable<U>>): Plan<U> {
  if (!plan.isAsync) return plan.through((pass) => new FlattenReader(pass, plan, expand));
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
