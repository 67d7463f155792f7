// The error from a cursor's `expect`, in words that the user of a parser can read.
import { isEnd } from '../engine/protocol.js';
import { LazyError } from '../support/errors.js';
import { describe, isObject, isPlainObject } from '../support/values.js';
import type { CursorState } from './cursor-state.js';

/** Any item with a line and a column counts as a token, whichever tokenizer made it. */
interface Token {
  readonly line: number;
  readonly column: number;
  readonly offset: number;
  readonly text?: unknown;
}

const isToken = (item: unknown): item is Token =>
  isObject(item) && typeof item.line === 'number' && typeof item.column === 'number';

const describeItem = (item: unknown): string =>
  describe(isToken(item) ? (item.text ?? item) : item);

/** Unlike `describe`, it shows every member of a list. */
function describeChoice(pattern: unknown): string {
  if (!Array.isArray(pattern)) return describe(pattern);
  const members = pattern.map((member) => describe(member));
  const last = members.pop() ?? 'a member of an empty list';
  return members.length > 0 ? `${members.join(', ')} or ${last}` : last;
}

function describePattern(pattern: unknown): string {
  if (!isPlainObject(pattern)) return describeChoice(pattern);
  const names = Object.keys(pattern);
  const only = names.join();
  if (only === 'text' || only === 'type') return describeChoice(pattern[only]);
  if (!Object.values(pattern).some(Array.isArray)) return describe(pattern);
  return `{ ${names.map((name) => `${name}: ${describeChoice(pattern[name])}`).join('; ')} }`;
}

export function unexpected<T>(
  cursor: CursorState<T>,
  pattern: unknown,
  label: string | undefined,
): LazyError {
  const { position } = cursor;
  const next = cursor.peek();
  const isAtEnd = isEnd(next);
  const expected = label ?? describePattern(pattern);
  const details = { expected, found: isAtEnd ? undefined : next, position };
  const problem = `Expected ${expected}, found ${isAtEnd ? 'the end of the input' : describeItem(next)}`;

  const nearest = isAtEnd ? cursor.lastTaken : next;
  if (!isToken(nearest)) {
    return new LazyError('ERR_LAZY_SYNTAX', `${problem} at position ${position}`, details);
  }
  const { line, column, offset } = nearest;
  const message = `${problem} ${isAtEnd ? 'after the token at' : 'at'} line ${line}, column ${column}`;
  return new LazyError('ERR_LAZY_SYNTAX', message, { ...details, line, column, offset });
}
