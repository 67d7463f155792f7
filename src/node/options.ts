// The arguments that file functions have in common.
import { fileURLToPath } from 'node:url';
import { checkNumber, refuse } from '../support/check.js';
import { optional, optionalFunction } from '../support/options.js';
import { isUrl } from '../support/values.js';

/** A path, or a `file:` URL. */
export type FilePath = string | URL;

/** The progress of a file function. */
export interface Progress {
  /** The bytes processed so far. */
  readonly bytes: number;
  /** The total to process, if it is known. */
  readonly totalBytes: number | undefined;
}

/** The option that every reader and atomic writer takes. */
export interface ProgressOptions {
  /** Called after each block. */
  onProgress?: ((progress: Progress) => unknown) | undefined;
}

/** The option of the writers that can create a file. */
export interface CreateOptions {
  /**
   * The permissions of a new file, reduced by the umask. An existing file keeps its own. Default
   * 0o666.
   */
  mode?: number | undefined;
}

export type OnProgress = ProgressOptions['onProgress'];

const isIntegerUpTo =
  (max: number) =>
  (value: number): boolean =>
    Number.isInteger(value) && value >= 0 && value <= max;

export function checkPath(method: string, path: unknown): string {
  if (isUrl(path)) return fileURLToPath(path);
  return typeof path === 'string' && path
    ? path
    : refuse(`${method}: path`, 'a path or a file URL', path);
}

export function checkPathOrDescriptor(method: string, file: unknown): string | number {
  if (typeof file !== 'number') return checkPath(method, file);
  const rule = 'a path, a file URL or a file descriptor';
  return checkNumber(`${method}: path`, file, rule, isIntegerUpTo(2 ** 31 - 1));
}

const checkMode = (subject: string, mode: unknown): number =>
  checkNumber(subject, mode, 'permission bits, such as 0o600', isIntegerUpTo(0o7777));

export const PROGRESS_OPTIONS = { onProgress: optionalFunction };
export const CREATE_OPTIONS = { mode: optional(checkMode, 0o666) };

export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

export const WHOLE_FILE: ByteRange = { start: 0, end: Infinity };
