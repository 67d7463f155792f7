// How items move inside the library. Reading is polling: `read()` gives a bare item, `END`, or
// `WAIT` with a duty to call `wake` later. So one reader serves sync and async chains alike, and
// an item that is at hand costs no promise.

/** There are no more items. */
export const END = Symbol('end');
/** There is no item yet: read again after `wake`. */
export const WAIT = Symbol('wait');
/** There is nothing to hand on this time. Stages give it; readers never do. */
export const SKIP = Symbol('skip');

// `typeof` goes first since it is far cheaper than `===` on values of mixed types.
export const isMark = (value: unknown): value is typeof END | typeof WAIT =>
  typeof value === 'symbol' && (value === END || value === WAIT);
export const isEnd = (value: unknown): value is typeof END =>
  typeof value === 'symbol' && value === END;
export const isWait = (value: unknown): value is typeof WAIT =>
  typeof value === 'symbol' && value === WAIT;
export const isSkip = (value: unknown): value is typeof SKIP =>
  typeof value === 'symbol' && value === SKIP;

/** A promise only if clean-up is still going on. */
export type Closing = Promise<void> | undefined;

/** Whoever is told that reading again is worthwhile. */
export interface Waiter {
  /** May be called needlessly, but never from inside a `read()`. */
  readonly wake: () => void;
}

/**
 * The origin of one pass's items. Creating one has no effect that a user could see. It is not read
 * after it ends or throws, and it need not close the inputs that it opened through its scope.
 */
export interface Reader {
  /** The array that the latest item came from, if any. */
  readonly items?: readonly unknown[];
  read(): unknown;
  /** Stops timers and signals, as soon as the pass ends. `isEarly` unless `read` gave `END`. */
  halt?(isEarly: boolean): void;
  /** Frees what the reader holds, after its inputs have closed. Called once, on every exit. */
  close?(): unknown;
}

/** A running pass, as its consumer sees it. It has closed by the time it ends or throws. */
export interface Input {
  read(): unknown;
  close(): Closing;
}
