import { onAbort } from '../support/abort.js';
import { LazyError } from '../support/errors.js';
import { networkError, replyError } from './errors.js';
import type { Settings } from './options.js';
import type { Origins } from './origins.js';
import { discardBody, readBody, type Reply } from './reply.js';
import { asGet, isSafe, methodOf } from './request.js';
import { escapeBytes, resolveUrl } from './urls.js';

// As in the Fetch standard.
const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 20;

function afterRedirect(init: RequestInit, status: number): RequestInit {
  const becomesGet = status === 303 ? !isSafe(init) : status <= 302 && methodOf(init) === 'POST';
  return becomesGet ? asGet(init) : init;
}

function redirectTarget({ status, headers }: Response, url: string): string | undefined {
  const location = REDIRECT_STATUSES.includes(status) && headers.get('location');
  return location ? resolveUrl(escapeBytes(location), url) : undefined;
}

/** Makes requests, and follows redirects itself so that `init` never goes to a foreign origin. */
export class Client {
  private areRedirectsHidden = false;

  constructor(
    private readonly settings: Pick<Settings, 'fetch' | 'parse' | 'maxBodyBytes'>,
    private readonly origins: Origins,
  ) {}

  /** Requests a page once, until either signal aborts. It gives a reply only for a 2xx status. */
  async get(pageUrl: string, init: RequestInit, trySignal: AbortSignal): Promise<Reply> {
    // A signal for each request, since `fetch` may leave its listeners on the one that it is given.
    const controller = new AbortController();
    const signals = init.signal ? [trySignal, init.signal] : [trySignal];
    function forwardAbort(): void {
      for (const { aborted, reason } of signals) if (aborted) controller.abort(reason);
    }
    forwardAbort();
    const stops = signals.map((signal) => onAbort(signal, forwardAbort));
    try {
      return await this.follow(pageUrl, init, controller);
    } catch (error) {
      controller.signal.throwIfAborted();
      throw error instanceof LazyError ? error : networkError(pageUrl, error);
    } finally {
      for (const stopListening of stops) stopListening();
    }
  }

  private async follow(
    pageUrl: string,
    init: RequestInit,
    controller: AbortController,
  ): Promise<Reply> {
    const isOursToFollow = (init.redirect ?? 'follow') === 'follow';
    const firstMethod = methodOf(init);
    for (let url = pageUrl, redirects = 0; ; redirects++) {
      const response = await this.send(url, { ...init, signal: controller.signal }, isOursToFollow);
      const target = isOursToFollow && redirectTarget(response, url);
      if (!target || redirects === MAX_REDIRECTS) {
        const content = await this.read(response, pageUrl, controller);
        const reply = {
          pageUrl,
          url: response.url || url,
          redirected: redirects > 0 || response.redirected,
          becameGet: methodOf(init) !== firstMethod,
          response,
          content,
        };
        if (target) throw replyError(reply, `redirects more than ${MAX_REDIRECTS} times`);
        if (!response.ok) throw replyError(reply, `answered with status ${response.status}`);
        return reply;
      }
      discardBody(response);
      url = this.origins.resolve(target, url);
      init = afterRedirect(init, response.status);
    }
  }

  private async send(url: string, init: RequestInit, isOursToFollow: boolean): Promise<Response> {
    this.origins.check(url);
    init.signal?.throwIfAborted();
    const { fetch = globalThis.fetch } = this.settings;
    if (isOursToFollow && !this.areRedirectsHidden) {
      const response = await fetch(url, { ...init, redirect: 'manual' });
      if (response.type !== 'opaqueredirect') return response;
      // A browser does not say where a redirect leads, so from here on it follows them itself.
      this.areRedirectsHidden = true;
    }
    return fetch(url, init);
  }

  private async read(
    response: Response,
    pageUrl: string,
    controller: AbortController,
  ): Promise<Reply['content']> {
    const { parse, maxBodyBytes } = this.settings;
    try {
      return await readBody(response, { pageUrl, maxBodyBytes, asText: !parse, controller });
    } catch (error) {
      if (response.ok || controller.signal.aborted) throw error;
      // The status of a failure says more than the fact that its body was cut short.
      return '';
    }
  }
}
