// The promises that a chain was given are running already, and may reject before their turn. So
// that this does not end the process, they are marked as handled before control leaves the library.
// Each still fails its pass when its turn comes.
import { ignore, isThenable, tagOf } from '../support/values.js';
import type { Pass } from './pass.js';

/** The open passes, under an async chain, whose promises have not been looked at. */
const unwatched: Pass[] = [];

/** The promises that have a handler of ours, so that many passes over one array add only one. */
const watched = new WeakSet<object>();

export function addUnwatched(pass: Pass): void {
  if (pass.unwatchedIndex < 0) pass.unwatchedIndex = unwatched.push(pass) - 1;
}

export function removeUnwatched(pass: Pass): void {
  const moved = unwatched.pop()!;
  if (moved !== pass) {
    moved.unwatchedIndex = pass.unwatchedIndex;
    unwatched[moved.unwatchedIndex] = moved;
  }
  pass.unwatchedIndex = -1;
}

export function watchRejections(): void {
  while (unwatched.length > 0) {
    const pass = unwatched.at(-1)!;
    removeUnwatched(pass);
    watchPlan(pass);
    if (pass.hasNewItems) watchAll(pass.items);
  }
}

/** Looks at each collection once for each driver, since it may have changed between two runs. */
function watchPlan({ plan, driver }: Pass): void {
  if (plan.origin.watchedFor === driver) return;
  const pending = [plan];
  while (pending.length > 0) {
    const { origin } = pending.pop()!;
    if (origin.watchedFor === driver) continue;
    origin.watchedFor = driver;
    watchAll(origin.values);
    for (const input of origin.inputs) {
      // Any number of runs may read a shared pass, but it reads its own input only once.
      if (!origin.isView || !input.origin.watchedFor) pending.push(input);
    }
  }
}

/** Marks a promise as handled. It never throws. */
export function watch(value: unknown): void {
  try {
    // Other thenables are left alone, since calling `then` may start their work.
    if (!isThenable(value) || watched.has(value) || tagOf(value) !== 'Promise') return;
    value.then(undefined, ignore);
    watched.add(value);
  } catch {
    // A proxy may refuse the look-up. That matters only to a pass that reaches it.
  }
}

/** Only arrays and sets can be read without a user noticing. */
function watchAll(values: unknown): void {
  try {
    if (Array.isArray(values)) {
      for (let index = 0; index < values.length; index++) watch(values[index]);
    } else if (values && tagOf(values) === 'Set') {
      for (const value of Set.prototype.values.call(values)) watch(value);
    }
  } catch {
    // An element's getter may throw too.
  }
}
