// How an error is written as JSON. Its fields may hold a user's values, such as a bigint or a cycle.
import { identity, isObject } from './values.js';

type Replacer = (name: string, value: unknown) => unknown;

/** How many causes of causes get their message. They could form a cycle. */
const MAX_CAUSES = 10;

type StandIn = (error: Error) => object;

/** What errors give during a trial. If each ran trials of its own, the time would be exponential. */
let standIn: StandIn | undefined;

/** The JSON of a value, or `null` if it cannot be written. */
function tryJson(value: unknown, forErrors: StandIn, replacer?: Replacer): string | null {
  standIn = forErrors;
  try {
    return JSON.stringify(value, replacer);
  } catch {
    return null;
  } finally {
    standIn = undefined;
  }
}

const spellBigint: Replacer = (_, value) => (typeof value === 'bigint' ? `${value}` : value);

interface Explored {
  readonly json: string | null;
  readonly hasBigint: boolean;
  readonly leadsBack: boolean;
}

/** Writes a field with each object once, which cuts any cycle, and tells what it met. */
function explore(value: unknown, owner: Error): Explored {
  const [objects, errors] = [new Set<unknown>([owner]), new Set<Error>()];
  let hasBigint = false;
  const note: StandIn = (error) => {
    errors.add(error);
    return error;
  };
  const json = tryJson(value, note, (name, part) => {
    if (isObject(part) && objects.size === objects.add(part).size) return undefined;
    hasBigint ||= typeof part === 'bigint';
    return spellBigint(name, part);
  });
  return { json, hasBigint, leadsBack: errors.has(owner) };
}

/** The errors in a field look after their own fields, unless they lead back to its owner. */
const fits = (value: unknown, owner: Error): boolean =>
  tryJson(value, () => ({})) !== null && !explore(value, owner).leadsBack;

type WithJson = Error & { toJSON?: unknown };

/** What can be written of a field that JSON refuses. */
function salvage(value: unknown, owner: WithJson, copied: Set<Error>): unknown {
  if (value instanceof Error && owner.toJSON && (value as WithJson).toJSON === owner.toJSON) {
    return copied.has(value) ? undefined : writable(value, copied);
  }
  const whole = tryJson(value, identity, spellBigint);
  if (whole) return JSON.parse(whole);
  // A cycle may lead to a whole program's state, such as a request with its credentials. So such a
  // field is written only to save a bigint.
  const { json, hasBigint } = explore(value, owner);
  return json && hasBigint ? JSON.parse(json) : undefined;
}

/** The error itself if JSON can hold it, and otherwise a copy that it can hold. */
export function writable(error: Error, copied = new Set<Error>()): object {
  if (standIn) return standIn(error);
  const refused = Object.entries(error).filter(([, value]) => !fits(value, error));
  if (refused.length === 0) return error;
  copied.add(error);
  const fields: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(error);
  // In newer engines this is a getter, which works only on the original.
  fields.stack = { value: error.stack };
  for (const [name, value] of refused) {
    fields[name] = { value: salvage(value, error, copied), enumerable: true };
  }
  return Object.create(Object.getPrototypeOf(error), fields);
}

/** A plain object with the name, message and stack too, as loggers make of other errors. */
export function withMessage(error: Error, depth = 0): object {
  const { name, message, stack, cause } = error;
  const hasCause = cause instanceof Error && depth < MAX_CAUSES;
  const causes = hasCause && { cause: withMessage(cause, depth + 1) };
  return { name, message, stack, ...writable(error), ...causes };
}
