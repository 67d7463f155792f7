import { withMessage, writable } from './error-json.js';

/** The `code` of every error that the library raises by itself. */
export type LazyErrorCode =
  | 'ERR_LAZY_BUFFER_FULL'
  | 'ERR_LAZY_CONFLICT'
  | 'ERR_LAZY_CONSUMED'
  | 'ERR_LAZY_DUPLICATE_KEY'
  | 'ERR_LAZY_ENCODING'
  | 'ERR_LAZY_FILE_TYPE'
  | 'ERR_LAZY_HTTP'
  | 'ERR_LAZY_KEY_LIMIT'
  | 'ERR_LAZY_NO_MATCH'
  | 'ERR_LAZY_ORIGIN'
  | 'ERR_LAZY_PAGE_LIMIT'
  | 'ERR_LAZY_PAGE_LOOP'
  | 'ERR_LAZY_SYNTAX'
  | 'ERR_LAZY_TIMEOUT'
  | 'ERR_LAZY_TOO_LONG'
  | 'ERR_LAZY_UNCLOSED'
  | 'ERR_LAZY_UNSORTED';

/**
 * What a {@link LazyError} knows about where it happened. Which fields are set depends on its code.
 */
export interface LazyErrorDetails {
  /** From 0. In bytes for `ERR_LAZY_ENCODING`, `frames` and `byteCursor`, and otherwise in UTF-16 units. */
  offset?: number;
  /** From 1. */
  line?: number;
  /** From 1, in UTF-16 units. */
  column?: number;
  /** How many items a cursor had taken, or came before the key that is out of order. */
  position?: number;
  /** What `expect` wanted, in the words of the message. */
  expected?: string;
  /** The item that `expect` found instead, or `undefined` at the end. */
  found?: unknown;
  /** The file that was being read or written. */
  path?: string;
  /** The page that failed or was refused. A listing can resume from it. */
  url?: string;
  /** The key that `lookup` or `partitionBy` refused, or where `paginate` or `resumable` failed. */
  key?: unknown;
  /** The wait that the server asked for, even if it was too long to honour. */
  retryAfterMs?: number;
  /** The status of a failed response. */
  status?: number;
  /** The headers of a failed response. */
  headers?: Headers;
  /** The text of a failed response. */
  body?: string;
  /** The error behind this one. */
  cause?: unknown;
}

const BRAND = Symbol.for('lazy-enumerator.error');

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type
   -- the constructor copies the details onto the error */
export interface LazyError extends Readonly<Omit<LazyErrorDetails, 'cause'>> {}

/**
 * An error of the library's own. Errors from callbacks, sources and the file system are not wrapped
 * in one, except those of `validate` and `fetch` in `fetchPages`.
 *
 * @example
 * const once = lazy(new Set([1]).values());
 * once.toArray();
 * once.toArray(); // throws ERR_LAZY_CONSUMED
 */
export class LazyError extends Error {
  /** What went wrong. */
  readonly code: LazyErrorCode;

  constructor(code: LazyErrorCode, message: string, details?: LazyErrorDetails) {
    super(message);
    this.code = code;
    Object.assign(this, details);
  }

  static {
    Object.assign(this.prototype, { name: 'LazyError', [BRAND]: true });
  }

  /**
   * @internal `JSON.stringify` passes a key, and its replacer expects to see an error. Libraries
   * such as serialize-error pass none, and take the result for the whole error.
   */
  toJSON(key?: string): object {
    // A subclass that builds on this result gets a copy of the fields, with no stack to leak.
    if (this.toJSON !== LazyError.prototype.toJSON) return { ...writable(this) };
    return key === undefined ? withMessage(this) : writable(this);
  }

  /** @internal Also knows the errors of the package's other copy (ESM or CJS). */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === LazyError ? BRAND in Object(value) : super[Symbol.hasInstance](value);
  }
}

const MAX_STACK_LENGTH = 5000;

/** Adds to an error's stack the functions that await the running code, if V8 can tell. */
export function addAsyncCallers(error: LazyError): void {
  const { stack = '' } = error;
  // Thousands of branches may fail with one error.
  if (stack.length > MAX_STACK_LENGTH) return;
  const callers = new Error().stack?.match(/\n +at async .*/g) ?? [];
  error.stack = stack + callers.filter((line) => !stack.includes(line)).join('');
}
