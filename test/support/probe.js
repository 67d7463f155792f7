import { AsyncLazy, Lazy, lazy } from 'lazy-enumerator';
import { expect } from 'vitest';

export const upTo = (count) => Array.from({ length: count }, (_, index) => index);
export const tick = (ms = 0) => new Promise((resolve) => setTimeout(resolve, ms));
export const never = () => new Promise(() => {});
export const code = (value) => expect.objectContaining({ code: value });

/**
 * A replayable source that records what is done to it. It throws `error` in place of its end, and
 * `closeError` from `return()`. An async one can `stall` in place of its end.
 */
export function probe(items, { isAsync = false, log = [], error, closeError, stall } = {}) {
  const source = { log, opens: 0, reads: 0, closes: 0, ends: 0 };
  const later = (act) => (isAsync ? () => Promise.resolve().then(act) : act);
  source.iterator = () => {
    let index = 0;
    source.opens++;
    log.push('open');
    return {
      next: later(() => {
        source.reads++;
        log.push('read');
        if (index < items.length) return { value: items[index++], done: false };
        if (stall) return never();
        source.ends++;
        if (error) throw error;
        return { value: undefined, done: true };
      }),
      return: later(() => {
        source.closes++;
        log.push('close');
        if (closeError) throw closeError;
        // As with an async generator, closing waits behind a stalled read.
        return stall && source.reads > items.length ? never() : { value: undefined, done: true };
      }),
      [isAsync ? Symbol.asyncIterator : Symbol.iterator]() {
        return this;
      },
    };
  };
  source[isAsync ? Symbol.asyncIterator : Symbol.iterator] = source.iterator;
  return source;
}

/** An array that counts the reads of its elements. */
export function counted(array) {
  let count = 0;
  function get(target, key) {
    if (typeof key === 'string' && /^\d/.test(key)) count++;
    return target[key];
  }
  return { items: new Proxy(array, { get }), reads: () => count };
}

/** The two kinds of chain. Tests await everything, so one body serves both. */
export const modes = [false, true].map((isAsync) => ({
  name: isAsync ? 'async' : 'sync',
  isAsync,
  Chain: isAsync ? AsyncLazy : Lazy,
  probe: (items, options) => probe(items, { isAsync, ...options }),
  of: (items) => lazy(probe([...items], { isAsync })),
}));

export const iterate = (chain) =>
  (chain[Symbol.iterator] ?? chain[Symbol.asyncIterator]).call(chain);

/** What `act` throws or rejects with. */
export async function failureOf(act) {
  try {
    await act();
  } catch (error) {
    return error;
  }
  throw new Error('Expected a failure');
}

/** The items that a chain gives, and the error that follows them, if any. */
export async function outcomeOf(chain) {
  const items = [];
  try {
    await chain.forEach((item) => void items.push(item));
    return { items };
  } catch (error) {
    return { items, error };
  }
}

export function withResolvers() {
  const settlers = {};
  const promise = new Promise((resolve, reject) => Object.assign(settlers, { resolve, reject }));
  return { promise, ...settlers };
}
