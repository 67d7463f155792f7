// A built-in `Set` or `Map` needs no closing, and reading one runs no code of the user's. So it can
// be run without a pass, and a set can tell that it has ended.
import type { Pass } from './pass.js';
import { END, type Reader } from './protocol.js';
import { IteratorReader } from './readers.js';

export type Collection = Set<unknown> | Map<unknown, unknown>;

export const isCollection = (value: unknown): value is Collection =>
  value instanceof Set
    ? value.constructor === Set && value[Symbol.iterator] === Set.prototype.values
    : value instanceof Map &&
      value.constructor === Map &&
      value[Symbol.iterator] === Map.prototype.entries;

/** Slower than an `IteratorReader` in a generated loop, but it has `isAtEnd`. */
function setReader(set: Set<unknown>): Reader {
  const iterator = set[Symbol.iterator]();
  let count = 0;
  let latest: unknown;
  return {
    read() {
      const { done, value } = iterator.next();
      count++;
      latest = value;
      return done ? END : value;
    },
    // The count alone proves nothing, since the set may have changed.
    isAtEnd: () => count >= set.size && (set.size === 0 || Object.is([...set].pop(), latest)),
  };
}

/** Opens an origin whose `values` are a collection. Only an async reader asks `isAtEnd`. */
export function openCollection({ plan, driver }: Pass): Reader {
  const collection = plan.origin.values as Collection;
  if (driver && collection instanceof Set) return setReader(collection);
  const iterator: Iterator<unknown> = collection[Symbol.iterator]();
  return new IteratorReader(() => ({ iterator, next: iterator.next }), false);
}
