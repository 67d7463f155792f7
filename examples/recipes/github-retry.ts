// Retries for Octokit's requests, with the waits that GitHub asks for after a rate limit.
import { RequestError } from '@octokit/request-error';
import type { RetryOptions } from 'lazy-enumerator';

const isRateLimit = (error: unknown): error is RequestError =>
  error instanceof RequestError && (error.status === 429 || /rate limit/i.test(error.message));

function waitAfter({ response }: RequestError, attempt: number): number {
  const headers = response?.headers ?? {};
  if (headers['retry-after']) return Number(headers['retry-after']) * 1000;
  if (headers['x-ratelimit-remaining'] === '0') {
    return Number(headers['x-ratelimit-reset']) * 1000 - Date.now();
  }
  // A secondary limit may name no wait. It needs a minute, and longer each time.
  return 60_000 * 2 ** (attempt - 1);
}

export const retry: RetryOptions = {
  attempts: 4,
  when: (error) => isRateLimit(error) || !(error instanceof RequestError && error.status < 500),
  delayFor: (error, attempt) => (isRateLimit(error) ? waitAfter(error, attempt) : undefined),
  maxDelayMs: 3_600_000,
};
