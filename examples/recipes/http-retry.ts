// Which failures of `fetch` are worth another attempt, and how long to wait for it.
import type { RetryOptions } from 'lazy-enumerator';

const TRANSIENT_STATUSES = [408, 429, 500, 502, 503, 504];

/** A response that cannot be used. Only its status can make it worth asking again. */
export class BadResponse extends Error {
  override name = 'BadResponse';
  readonly response: Response;

  constructor(response: Response, problem = `answered with status ${response.status}`) {
    super(`The server ${problem}`);
    this.response = response;
  }
}

/** `Retry-After` holds seconds or a date. */
function askedWait({ response }: BadResponse): number | undefined {
  const value = response.headers.get('retry-after') ?? '';
  const waitMs = /^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return waitMs >= 0 ? waitMs : undefined;
}

export const httpRetry: RetryOptions = {
  attempts: 10,
  when: (error) =>
    !(error instanceof BadResponse) || TRANSIENT_STATUSES.includes(error.response.status),
  delayFor: (error) => (error instanceof BadResponse ? askedWait(error) : undefined),
};
