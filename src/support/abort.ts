// A signal gets one listener, however many wait for it. Node warns at the eleventh listener, and
// takes time in proportion to their number to add one.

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
