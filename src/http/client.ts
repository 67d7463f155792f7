import { LazyError } from '../support/errors.js';
import { ignore } from '../support/values.js';
import { httpError, networkError, safeName } from './errors.js';

/** The part of `fetch` that `fetchPages` uses. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

/** A response whose body has arrived in full. */
export interface Reply {
  /** Its body is unread. */
  readonly response: Response;
  readonly text: string;
  /** The URL that answered, after redirects. */
  readonly url: string;
}

// As in the Fetch standard.
const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 20;
const BODY_HEADERS = [
  'content-encoding',
  'content-language',
  'content-length',
  'content-location',
  'content-type',
];

function afterRedirect(init: RequestInit, status: number): RequestInit {
  const method = init.method?.toUpperCase() ?? 'GET';
  const becomesGet = status === 303 ? method !== 'HEAD' : status <= 302 && method === 'POST';
  if (!becomesGet) return init;
  const headers = new Headers(init.headers);
  for (const name of BODY_HEADERS) headers.delete(name);
  return { ...init, method: 'GET', body: null, headers };
}

export const detailsOf = ({
  response,
  text,
}: Reply): { status: number; headers: Headers; body: string } => ({
  status: response.status,
  headers: response.headers,
  body: text,
});

/**
 * A header's value has one character for each byte, so raw UTF-8 in a URL must be escaped as bytes.
 */
export const escapeBytes = (target: string): string =>
  target.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);

export function resolveUrl(target: string | URL, base: string | undefined): string | undefined {
  try {
    return new URL(target, base).href;
  } catch {
    return undefined;
  }
}

/** Makes requests, and follows redirects itself so that `init` never goes to a foreign origin. */
export class Client {
  private areRedirectsHidden = false;

  constructor(
    private readonly fetch: Fetch | undefined,
    private readonly init: RequestInit,
    private readonly origins: ReadonlySet<string>,
  ) {}

  /** One try at a page. It gives a reply only for a 2xx status. */
  async get(pageUrl: string, passSignal: AbortSignal): Promise<Reply> {
    // A signal for each try, since `fetch` may leave its listeners on the one that it is given.
    const controller = new AbortController();
    const abort = (): void => controller.abort(passSignal.reason);
    passSignal.addEventListener('abort', abort);
    try {
      const reply = await this.follow(pageUrl, { ...this.init, signal: controller.signal });
      if (reply.response.ok) return reply;
      throw httpError(pageUrl, `answered with status ${reply.response.status}`, detailsOf(reply));
    } catch (error) {
      throw error instanceof LazyError ? error : networkError(pageUrl, error);
    } finally {
      passSignal.removeEventListener('abort', abort);
    }
  }

  private async follow(pageUrl: string, init: RequestInit): Promise<Reply> {
    const isOursToFollow = (init.redirect ?? 'follow') === 'follow';
    for (let url = pageUrl, redirects = 0; ; redirects++) {
      const response = await this.send(url, init, isOursToFollow);
      const location =
        REDIRECT_STATUSES.includes(response.status) && response.headers.get('location');
      const target = isOursToFollow && location && resolveUrl(escapeBytes(location), url);
      if (!target || redirects === MAX_REDIRECTS) {
        // The status and headers of a failure count for more than a body that was cut short.
        const text = await response
          .clone()
          .text()
          .catch((error: unknown) => (response.ok ? Promise.reject(error) : ''));
        const reply = { response, text, url: response.url || url };
        if (!target) return reply;
        throw httpError(pageUrl, `redirects more than ${MAX_REDIRECTS} times`, detailsOf(reply));
      }
      response.body?.cancel().catch(ignore);
      url = target;
      init = afterRedirect(init, response.status);
    }
  }

  private async send(url: string, init: RequestInit, isOursToFollow: boolean): Promise<Response> {
    if (!this.origins.has(new URL(url).origin)) {
      const message = `fetchPages: ${safeName(url)} is on another origin. To follow it, list that in allowOrigins`;
      throw new LazyError('ERR_LAZY_ORIGIN', message, { url });
    }
    init.signal?.throwIfAborted();
    const { fetch = globalThis.fetch } = this;
    if (isOursToFollow && !this.areRedirectsHidden) {
      const response = await fetch(url, { ...init, redirect: 'manual' });
      if (response.type !== 'opaqueredirect') return response;
      // A browser does not say where a redirect leads, so from here on it follows them itself.
      this.areRedirectsHidden = true;
    }
    return fetch(url, init);
  }
}
