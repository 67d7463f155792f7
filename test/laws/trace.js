import { expect, test } from 'vitest';
import { failureOf, iterate } from '../support/probe.js';

/** Makes a `spy` that logs each call. With `isAsync`, every other answer comes as a promise. */
export const spying = (log, isAsync) => (fn) =>
  function (...args) {
    log.push({
      this: this,
      args: structuredClone(args.filter((arg) => !(arg instanceof AbortSignal))),
    });
    const isLate = isAsync && log.length % 2 === 0;
    return isLate ? Promise.resolve().then(() => fn(...args)) : fn(...args);
  };

/** Reads up to `limit` items and closes, logging each outcome among the reads and calls. */
export async function trace(chain, log, limit = Infinity) {
  const pass = iterate(chain);
  try {
    for (let count = 0; count < limit; count++) {
      const { done, value } = await pass.next();
      log.push(done ? 'done' : { gave: value });
      if (done) return log;
    }
    await pass.return();
  } catch (error) {
    log.push({ threw: error });
  }
  return log;
}

/** Law 6: the error names the method, and comes at the call unless that returns a promise. */
export async function expectRefusal(name, call, { rejects = false } = {}) {
  if (rejects) await expect(call()).rejects.toThrow();
  else expect(call).toThrow();
  const error = await failureOf(call);
  expect([TypeError, RangeError]).toContain(error.constructor);
  expect(error.message).toMatch(
    new RegExp(`^${name}: .*((must be|cannot) .*, got |unknown option)`),
  );
}

/** `test`, for a law that applies only to some methods. The others are not "skipped". */
export const testIf = (applies) => (applies ? test : () => {});
