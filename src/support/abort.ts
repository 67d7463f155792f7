// A signal gets one listener, however many wait for it. Node warns at the eleventh listener, and
// takes time in proportion to their number to add one.
import { isObject } from './values.js';

interface Listeners {
  readonly callbacks: Set<() => void>;
  readonly callAll: () => void;
}

const listenersOf = /* @__PURE__ */ new WeakMap<AbortSignal, Listeners>();

function listenTo(signal: AbortSignal): Listeners {
  const callbacks = new Set<() => void>();
  const listeners = { callbacks, callAll: () => callbacks.forEach((callback) => callback()) };
  listenersOf.set(signal, listeners);
  signal.addEventListener('abort', listeners.callAll);
  return listeners;
}

/** Calls `callback` if the signal aborts from now on. Gives the function that stops listening. */
export function onAbort(signal: AbortSignal, callback: () => void): () => void {
  const { callbacks, callAll } = listenersOf.get(signal) ?? listenTo(signal);
  callbacks.add(callback);
  return () => {
    if (!callbacks.delete(callback) || callbacks.size > 0) return;
    listenersOf.delete(signal);
    signal.removeEventListener('abort', callAll);
  };
}

/** The reasons of the aborts that the library has made itself. */
const ownReasons = /* @__PURE__ */ new WeakSet<object>();

/** Aborts a signal that the library handed out, because its work is no longer wanted. */
export function abortOwn(controller: AbortController): void {
  if (controller.signal.aborted) return;
  controller.abort();
  const reason: unknown = controller.signal.reason;
  if (isObject(reason)) ownReasons.add(reason);
}

/** Whether an error only repeats such an abort. `fetch` throws the reason, and Node wraps it. */
export const echoesOwnAbort = (error: unknown): boolean =>
  isObject(error) &&
  (ownReasons.has(error) || (error.name === 'AbortError' && ownReasons.has(error.cause as object)));
