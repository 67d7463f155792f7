// The two readers whose work the loop compiler writes out in place.
import { refuse } from '../support/check.js';
import { isObject, isThenable } from '../support/values.js';
import { END, type Reader } from './protocol.js';

/** Whether indexing gives what iterating would. */
export const isPlainArray = (value: unknown): value is readonly unknown[] =>
  Array.isArray(value) && value[Symbol.iterator] === Array.prototype.values;

export class ArrayReader implements Reader {
  position = 0;

  constructor(readonly items: readonly unknown[]) {}

  read(): unknown {
    return this.position < this.items.length ? this.items[this.position++] : END;
  }
}

export function checkResult(result: unknown): IteratorResult<unknown> {
  if (!isObject(result)) refuse("An iterator's result", 'an object', result);
  return result as object as IteratorResult<unknown>;
}

export class IteratorReader implements Reader {
  iterator: Iterator<unknown> | undefined = undefined;

  constructor(
    private readonly start: () => Iterator<unknown>,
    /** Whether the iterator is owed a `return()`. One that was handed over is, even if unread. */
    public isOpen: boolean,
  ) {}

  read(): unknown {
    // An iterator that throws has closed itself.
    this.isOpen = false;
    const result = (this.iterator ??= this.start()).next();
    if (result?.done !== false && this.isLast(result)) return END;
    const { value } = result;
    this.isOpen = true;
    return value;
  }

  /** Judges a result that does not plainly say `done: false`. */
  isLast(result: unknown): boolean {
    if (isThenable(result)) {
      refuse("A sync iterator's result", 'no promise (add [Symbol.asyncIterator])', result);
    }
    return Boolean(checkResult(result).done);
  }

  close(): void {
    if (this.isOpen) (this.iterator ?? this.start()).return?.();
  }
}

export const kindOf = (reader: Reader | undefined): 'array' | 'iterator' | 'other' =>
  reader instanceof ArrayReader ? 'array' : reader instanceof IteratorReader ? 'iterator' : 'other';
