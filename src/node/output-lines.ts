import type { Plan } from '../engine/plan.js';
import { toPlan } from '../sources/from.js';
import { refuse } from '../support/check.js';

/** A string is iterable too, but would be written one character to a line. */
export const toLinesPlan = (subject: string, lines: unknown): Plan =>
  typeof lines === 'string'
    ? refuse(subject, 'an iterable of lines, not one string', lines)
    : toPlan(subject, lines, true);

export const checkLine = (method: string, line: unknown): string =>
  typeof line === 'string' ? line : refuse(`${method}: each line`, 'a string', line);

/** What must go between a line end and the text after it, so that a CR and an LF do not fuse. */
export const spacer = (previousEnd: string, text: string): string =>
  previousEnd === '\r' && text.startsWith('\n') ? '\r' : '';
