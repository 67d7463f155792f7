import { LazyError, type LazyErrorDetails } from '../support/errors.js';
import { isObject } from '../support/values.js';
import { type Reply, textOf } from './reply.js';
import { requestedWait } from './retry-after.js';
import { safeName } from './urls.js';

const httpError = (url: string, problem: string, details: LazyErrorDetails): LazyError =>
  new LazyError('ERR_LAZY_HTTP', `fetchPages: ${safeName(url)} ${problem}`, { url, ...details });

/** An error about a reply that has arrived. */
export function replyError(reply: Reply, problem: string, more?: LazyErrorDetails): LazyError {
  const { status, headers } = reply.response;
  const details: LazyErrorDetails = { status, headers, body: textOf(reply), ...more };
  const retryAfterMs = requestedWait(reply.response);
  if (retryAfterMs !== undefined) details.retryAfterMs = retryAfterMs;
  return httpError(reply.pageUrl, problem, details);
}

/** Runs `read` on a part of a reply. If it throws, the error says that the server sent `fault`. */
export function blamingServer<T>(reply: Reply, fault: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw replyError(reply, `sent ${fault}`, { cause });
  }
}

export function networkError(url: string, cause: unknown): LazyError {
  // The cause's own message may quote the whole URL, so only its code is shown.
  const inner = isObject(cause) && isObject(cause.cause) ? cause.cause : cause;
  const code = isObject(inner) && typeof inner.code === 'string' ? ` (${inner.code})` : '';
  return httpError(url, `failed with a network error${code}`, { cause });
}

/** Adds to a refusal why it was not retried. */
export function explainLongWait(error: LazyError, waitMs: number, maxDelayMs: number): void {
  const { message, stack } = error;
  error.message += `. A wait of ${waitMs} ms is too long to retry: retry.maxDelayMs is ${maxDelayMs}`;
  error.stack = stack?.replace(message, () => error.message);
}

/** Whether the server turned the request away for now, without acting on it. */
export const isTurnedAway = ({ status, headers, retryAfterMs }: LazyError): boolean =>
  status === 403
    ? retryAfterMs !== undefined || headers?.has('retry-after') === true
    : status === 408 || status === 429 || status === 503;

/** Whether the reply was lost or broke down, so that the server may have acted on the request. */
export const isReplyLost = ({ status }: LazyError): boolean =>
  status === undefined || status === 500 || status === 502 || status === 504;
