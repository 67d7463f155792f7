/**
 * Returned from the step of `produce`, or from the `open` of `resumable`, to end the chain.
 *
 * @example
 * Lazy.produce(1, (n) => (n < 4 ? n * 2 : STOP)).toArray(); // => [1, 2, 4]
 */
export const STOP: unique symbol = Symbol.for('lazy-enumerator.stop');
