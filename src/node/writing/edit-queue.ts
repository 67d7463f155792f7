import { onAbort } from '../../support/abort.js';
import { ignore } from '../../support/values.js';
import { realPathOf } from './targets.js';

/** The end of each file's queue. On the global object, so that the ESM and CJS copies share it. */
const QUEUES = Symbol.for('lazy-enumerator.edits');
const shared = globalThis as { [QUEUES]?: Map<string, Promise<unknown>> };

/** Settles when `turn` comes, or fails as soon as the signal aborts. */
function waitFor(
  turn: Promise<unknown> | undefined,
  signal: AbortSignal | undefined,
): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const stopListening = signal && onAbort(signal, () => reject(signal.reason));
    void Promise.resolve(turn).then(() => resolve(stopListening?.()));
  });
}

/**
 * Runs the edits of one file one at a time. The path is resolved at once, to keep the order of the
 * calls.
 */
export function inTurn<T>(
  path: string,
  signal: AbortSignal | undefined,
  edit: (realPath: string) => Promise<T>,
): Promise<T> {
  shared[QUEUES] ??= new Map();
  const queues = shared[QUEUES];
  const realPath = realPathOf(path);
  const previous = queues.get(realPath);
  const result = waitFor(previous, signal).then(() => edit(realPath));
  const last = Promise.all([previous, result.catch(ignore)]).then(() => {
    if (queues.get(realPath) === last) queues.delete(realPath);
  });
  queues.set(realPath, last);
  return result;
}
