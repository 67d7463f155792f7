import { LazyError, type LazyErrorDetails } from '../support/errors.js';
import { isObject } from '../support/values.js';
import { parseRetryAfter } from './retry-after.js';

/** A URL without its query and credentials, which often hold secrets that messages would leak. */
export function safeName(url: string): string {
  const { protocol, host, pathname } = new URL(url);
  return host ? `${protocol}//${host}${pathname}` : `a ${protocol} URL`;
}

export const httpError = (url: string, problem: string, details: LazyErrorDetails): LazyError =>
  new LazyError('ERR_LAZY_HTTP', `fetchPages: ${safeName(url)} ${problem}`, { url, ...details });

export function networkError(url: string, cause: unknown): LazyError {
  // The cause's own message may quote the whole URL, so only its code is shown.
  const inner = isObject(cause) && isObject(cause.cause) ? cause.cause : cause;
  const code = isObject(inner) && typeof inner.code === 'string' ? ` (${inner.code})` : '';
  return httpError(url, `failed with a network error${code}`, { cause });
}

export const isHttpError = (error: unknown): error is LazyError =>
  error instanceof LazyError && error.code === 'ERR_LAZY_HTTP';

const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];

export const mayPass = ({ status, headers }: LazyError): boolean =>
  status === undefined ||
  PASSING_STATUSES.includes(status) ||
  (status === 403 && headers!.has('retry-after'));

export const askedDelay = (error: unknown): number | undefined =>
  parseRetryAfter((error as LazyError).headers?.get('retry-after') ?? '', Date.now());
