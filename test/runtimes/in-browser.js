/* global location */
import { checkPortable } from './portable.js';

const generated = { tried: 0, made: 0 };
globalThis.Function = new Proxy(Function, {
  construct(target, args) {
    generated.tried++;
    const result = new target(...args);
    generated.made++;
    return result;
  },
});

const outcome = await checkPortable(location.origin).then(() => 'ok', String);
await fetch('/report', { method: 'POST', body: JSON.stringify({ outcome, ...generated }) });
