import { refusePromise } from '../support/check.js';
import { describe, isDate, isThenable } from '../support/values.js';

/** Marks the composite keys of every copy of the package. */
export const COMPOSITE = /* @__PURE__ */ Symbol.for('lazy-enumerator.composite-key');

/** Refuses a key that looks as if it compared by content, though a `Map` compares its identity. */
export function checkKey(method: string, key: unknown): void {
  if (typeof key !== 'object' || key === null) return;
  if (isThenable(key)) refusePromise(key);
  if (Array.isArray(key) ? COMPOSITE in key : !isDate(key)) return;
  throw new TypeError(
    `${method}: a key cannot be an array or a Date, got ${describe(key)}. Equal ones would ` +
      'count as different keys. Use a primitive, summarizeBy, or for a few keys, compositeKey',
  );
}
