/**
 * Returned from the step of `produce` to end it.
 *
 * @example
 * Lazy.produce(1, (n) => (n < 4 ? n * 2 : STOP)).toArray(); // => [1, 2, 4]
 */
export const STOP: unique symbol = Symbol.for('lazy-enumerator.stop');
