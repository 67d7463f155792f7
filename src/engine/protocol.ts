// How items move inside the library. Reading is polling: `read()` gives a bare item, `END`, or
// `WAIT` with a promise to call `wake` later. So one reader serves sync and async chains alike,
// and an item that is ready costs no promise.
import type { Pass } from './pass.js';

/** There are no more items. */
export const END = Symbol('end');
/** There is no item yet: read again after `wake`. */
export const WAIT = Symbol('wait');
/** There is nothing to hand on this time. Stages give it; readers never do. */
export const SKIP = Symbol('skip');

export type End = typeof END;
export type Wait = typeof WAIT;
export type Skip = typeof SKIP;

/** What a read gives. */
export type Polled<T> = T | End | Wait;

// `typeof` goes first since it is far cheaper than `===` on values of mixed types.
export const isMark = (value: unknown): value is End | Wait =>
  typeof value === 'symbol' && (value === END || value === WAIT);
export const isEnd = (value: unknown): value is End => typeof value === 'symbol' && value === END;
export const isWait = (value: unknown): value is Wait =>
  typeof value === 'symbol' && value === WAIT;
export const isSkip = (value: unknown): value is Skip =>
  typeof value === 'symbol' && value === SKIP;

/** A promise only if clean-up is still going on. */
export type Closing = Promise<void> | undefined;

/**
 * Makes the items of one pass. Creating a reader has no effect that a user could see. It is not
 * read after it ends or throws, and it need not close the inputs that it opened with `pass.open`.
 *
 * A reader that hands on an input's `WAIT` must wait for nothing else. To wait for a timer or an
 * event as well, it opens that input with a `wake` of its own, as `BackgroundInput` does.
 */
export interface Reader<T = unknown> {
  read(): Polled<T>;
  /** True only if the next read is sure to give `END`. Asking has no effect that a user could see. */
  isAtEnd?(): boolean;
  /**
   * For a source that misses what happens before its first read: starts listening now. It gives the
   * inputs that should do the same. Without this method, all of them do.
   */
  listen?(): Pass[];
  /** Stops timers and signals, as soon as the pass ends. `isEarly` unless `read` gave `END`. */
  halt?(isEarly: boolean): void;
  /** Frees what the reader holds, after its inputs have closed. Called once, on every exit. */
  close?(): unknown;
}
