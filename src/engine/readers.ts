// The two kinds of source whose reading the loop compiler writes out in place.
import { forbid, refuse } from '../support/check.js';
import { isObject, isThenable } from '../support/values.js';
import { END, type End, type Reader } from './protocol.js';

/** Whether indexing gives what iterating would. */
export const isPlainArray = <T>(value: unknown): value is readonly T[] =>
  Array.isArray(value) && value[Symbol.iterator] === Array.prototype.values;

export function checkResult(result: unknown): IteratorResult<unknown> {
  if (!isObject(result)) refuse("An iterator's result", 'an object', result);
  return result as object as IteratorResult<unknown>;
}

/** Starts an iterator, and gives it with its `next`, which the language looks up only once. */
export type Start<I extends { next: unknown }> = () => { iterator: I; next: I['next'] };

export class IteratorReader<T> implements Reader<T> {
  iterator: Iterator<T> | undefined = undefined;
  next: Iterator<T>['next'] | undefined = undefined;

  constructor(
    private readonly start: Start<Iterator<T>>,
    /** Whether to call `return()` on close. An iterator that we were given is open from the start. */
    public isOpen: boolean,
  ) {}

  read(): T | End {
    // An iterator that throws has closed itself.
    this.isOpen = false;
    if (!this.iterator) ({ iterator: this.iterator, next: this.next } = this.start());
    const result = this.next!.call(this.iterator);
    if (result?.done !== false && this.isLast(result)) return END;
    const { value } = result;
    this.isOpen = true;
    return value;
  }

  /** Judges a result that does not plainly say `done: false`. */
  isLast(result: unknown): boolean {
    if (isThenable(result)) {
      forbid("A sync iterator's next", 'return a promise', result, 'Add [Symbol.asyncIterator]');
    }
    return Boolean(checkResult(result).done);
  }

  close(): void {
    if (this.isOpen) (this.iterator ?? this.start().iterator).return?.();
  }
}

const BUILT_IN_NEXTS: unknown[] = [new Set(), new Map(), (function* () {})()].map(
  (each) => each[Symbol.iterator]().next,
);

/** How a generated loop reads. */
export function kindOf(reader: Reader | undefined): 'array' | 'built-in' | 'iterator' | 'other' {
  if (!(reader instanceof IteratorReader)) return reader ? 'other' : 'array';
  return BUILT_IN_NEXTS.includes(reader.next) ? 'built-in' : 'iterator';
}
