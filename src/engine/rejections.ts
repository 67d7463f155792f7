// The promises that a chain was given are running already, and may reject before their turn. So
// that this does not end the process, they are marked as handled before control leaves the library.
// Each still fails its pass when its turn comes.
import { ignore, isThenable, tagOf } from '../support/values.js';
import type { Pass } from './pass.js';
import type { Plan } from './plan.js';

/** Remembering a smaller collection would cost more than scanning it for each pass. */
const LARGE = 100;

/** The open passes, under an async chain, whose promises have not been looked at. */
const unwatched: Pass[] = [];

/** The large collections that held no promise, with their size and last item at the time. */
const withoutPromises = new WeakMap<object, { size: number; last: unknown }>();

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
    if (!pass.plan.origin.isWatched) watchPlan(pass.plan);
    if (pass.reader) watchAll(pass.items);
  }
}

function watchPlan(plan: Plan): void {
  const pending = [plan];
  while (pending.length > 0) {
    const { origin } = pending.pop()!;
    if (origin.isWatched) continue;
    origin.isWatched = true;
    watchAll(origin.values);
    for (const input of origin.inputs) pending.push(input);
  }
}

/** Marks a promise as handled, and says whether it was one. It never throws. */
export function watch(value: unknown): boolean {
  try {
    // Other thenables are left alone, since calling `then` may start their work.
    if (!isThenable(value) || tagOf(value) !== 'Promise') return false;
    value.then(undefined, ignore);
    return true;
  } catch {
    // A proxy may refuse the look-up. That matters only to a pass that reaches it.
    return false;
  }
}

/** Only arrays and sets can be read without a user noticing. */
function watchAll(values: unknown): void {
  try {
    if (Array.isArray(values)) watchArray(values);
    else if (values && tagOf(values) === 'Set') watchSet(values as Set<unknown>);
  } catch {
    // Likewise for an element's getter.
  }
}

function watchArray(items: readonly unknown[]): void {
  const size = items.length;
  const known = size < LARGE ? undefined : withoutPromises.get(items);
  // If its last item is still in place, it has most likely only grown.
  let index = known && Object.is(items[known.size - 1], known.last) ? known.size : 0;
  if (index >= size) return;
  let hasPromise = false;
  for (; index < size; index++) if (watch(items[index])) hasPromise = true;
  if (!hasPromise && size >= LARGE) withoutPromises.set(items, { size, last: items[size - 1] });
}

function watchSet(items: Set<unknown>): void {
  const { size } = items;
  if (withoutPromises.get(items)?.size === size) return;
  let hasPromise = false;
  for (const item of Set.prototype.values.call(items)) if (watch(item)) hasPromise = true;
  if (!hasPromise && size >= LARGE) withoutPromises.set(items, { size, last: undefined });
}
