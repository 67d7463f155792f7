// Most chains in an application run over a few items, where setting up a pass would take most of
// the time. A sync terminal over an array, a `Set` or a `Map` needs no pass: it has nothing to close
// or to wait for.
import { settledAnswer } from '../support/check.js';
import type { Callback } from '../support/values.js';
import { type Collection, openCollection } from './collection.js';
import { type Plan, Verb } from './plan.js';
import { SKIP } from './protocol.js';
import { LONG_ARRAY } from './tuning.js';

interface Link {
  readonly verb: Verb;
  readonly callback: Callback;
  readonly wanted: boolean;
  readonly next: Link | undefined;
  index: number;
}

/**
 * Gives the result of a sync terminal, or `SKIP` if it needs a pass. It runs maps and tests over a
 * short collection, into a fold, an array or a machine.
 */
export function runShort(terminal: Plan): unknown {
  const { origin, upstream, verb, callback: reducer } = terminal;
  const items = origin.open;
  let iterator: Iterator<unknown> | undefined;
  if (typeof items !== 'function') {
    if (items.length >= LONG_ARRAY) return SKIP;
  } else {
    const collection = origin.values as Collection;
    if (items !== openCollection || collection.size >= LONG_ARRAY) return SKIP;
    iterator = collection[Symbol.iterator]();
  }
  if (verb !== Verb.Fold && verb !== Verb.Collect && verb !== Verb.Step) return SKIP;
  let first: Link | undefined;
  for (let plan = upstream!; plan.upstream !== undefined; plan = plan.upstream) {
    const { verb, callback, wanted } = plan;
    if (verb > Verb.Map) return SKIP;
    first = { verb, callback, wanted, next: first, index: 0 };
  }

  const collected: unknown[] | undefined = verb === Verb.Collect ? [] : undefined;
  const machine = terminal.createMachine?.();
  const ask = machine?.ask;
  let total = terminal.seed;
  let count = 0;
  let isLast = false;
  nextItem: for (let position = 0; !isLast; position++) {
    let item: unknown;
    if (iterator === undefined) {
      if (position >= items.length) break;
      item = (items as unknown[])[position];
    } else {
      const result = iterator.next();
      if (result.done) break;
      item = result.value;
    }
    for (let link = first; link !== undefined; link = link.next) {
      const { verb, callback } = link;
      const answer = callback(item, link.index++);
      if (verb === Verb.Map) {
        item = answer;
        continue;
      }
      const isTruthy = answer === true || (answer !== false && Boolean(settledAnswer(answer)));
      if (verb === Verb.StopAfter) isLast ||= isTruthy === link.wanted;
      else if (isTruthy === link.wanted) continue;
      else if (verb === Verb.Keep) continue nextItem;
      else break nextItem;
    }
    if (collected !== undefined) collected.push(item);
    else if (machine === undefined) total = reducer(total, item, count++);
    // The machine of a terminal asks no predicate, and gives its one item when it is flushed.
    else machine.step(item, ask?.(item, count++));
  }
  return machine === undefined ? (collected ?? total) : machine.flush!();
}
