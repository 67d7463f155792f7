import { LazyError } from '../support/errors.js';
import { retrying, type RetryPolicy } from '../support/retry.js';
import { isNullish } from '../support/values.js';
import { Client } from './client.js';
import { blamingServer, explainLongWait, isReplyLost, isTurnedAway, replyError } from './errors.js';
import { linkHeaderOf, linkTargets } from './link-header.js';
import { applyChanges, changesFromLink, changesFromNext } from './next-request.js';
import type { Settings } from './options.js';
import { Origins } from './origins.js';
import { type Reply, textOf, unreadResponse } from './reply.js';
import { initFor, isSafe, type PageRequest } from './request.js';
import type { Page, PageResponse } from './types.js';
import { safeName } from './urls.js';

export interface LoadedPage {
  readonly page: Page<unknown>;
  /** Whether the response had no body, and parsing made nothing of that. */
  readonly isEmpty: boolean;
  /** Gives the request for the page after this one. If finding it failed, this throws. */
  readonly nextRequest: () => PageRequest | undefined;
}

type FetchedPage = [reply: Reply, page: PageResponse<unknown>];

const parseJson = (text: string): unknown => (text.trim() ? JSON.parse(text) : undefined);

/** Turns a request into a page: it tries, parses and validates, and finds the next request. */
export class PageLoader {
  private readonly origins: Origins;
  private readonly client: Client;

  constructor(private readonly settings: Settings) {
    this.origins = new Origins(settings.startUrl, settings.allowOrigins);
    this.client = new Client(settings, this.origins);
  }

  async load(request: PageRequest, signal: AbortSignal): Promise<LoadedPage> {
    const [reply, page] = await this.fetchWithRetries(request, signal);
    signal.throwIfAborted();
    const isEmpty = isNullish(page.body) && !textOf(reply).trim();
    try {
      const { next } = this.settings;
      const changes = next
        ? changesFromNext(await next(page), reply, page.body)
        : changesFromLink(reply);
      const following = changes && applyChanges(request, reply, changes, this.origins);
      return { page: { ...page, nextUrl: following?.url }, isEmpty, nextRequest: () => following };
    } catch (error) {
      // The page is still delivered, but it must never be mistaken for the last one.
      const rethrow = (): never => {
        throw error;
      };
      return {
        page: {
          ...page,
          get nextUrl() {
            return rethrow();
          },
        },
        isEmpty,
        nextRequest: rethrow,
      };
    }
  }

  private async fetchWithRetries(
    request: PageRequest,
    passSignal: AbortSignal,
  ): Promise<FetchedPage> {
    const { settings } = this;
    const { retry, timeoutMs, rateLimit, onRepeat } = settings;
    /** Errors from `init` and from parsing, which are never retried, whatever `retry.when` says. */
    const finalErrors = new Set<unknown>();
    const markFinal = (error: unknown): never => {
      finalErrors.add(error);
      throw error;
    };
    let init: RequestInit = {};

    const tryOnce = async (signal: AbortSignal, attempt: number): Promise<FetchedPage> => {
      init = await initFor(request, attempt, settings).catch(markFinal);
      const reply = await this.client.get(request.url, init, signal);
      const page = await this.parse(reply).catch(markFinal);
      signal.throwIfAborted();
      await this.validate(reply, page);
      return [reply, page];
    };

    // Where the same POST gives a new page each time, sending it again would skip the lost page.
    const isTransient = (error: LazyError): boolean =>
      isTurnedAway(error) || (isReplyLost(error) && (onRepeat !== 'continue' || isSafe(init)));

    const { when, delayFor, onRetry, maxDelayMs } = retry;
    /** How long to wait after each failure, where the server asked for a wait. */
    const askedWaits = new Map<unknown, number>();
    const policy: RetryPolicy = {
      ...retry,
      when: (error, attempt) =>
        error instanceof LazyError &&
        (error.code === 'ERR_LAZY_HTTP' || error.code === 'ERR_LAZY_TIMEOUT') &&
        !finalErrors.has(error) &&
        !init.signal?.aborted &&
        (when ? when(error, attempt) : isTransient(error)),
      async delayFor(error, attempt) {
        const { retryAfterMs, status } = error as LazyError;
        const own = await delayFor?.(error, attempt);
        // Some servers ask in the body, which only the user's `delayFor` can read.
        const isLimited = status === 403 || status === 429;
        const delay = own ?? retryAfterMs;
        if (typeof delay === 'number' && (isLimited || retryAfterMs !== undefined)) {
          askedWaits.set(error, delay);
        }
        return delay;
      },
      async onRetry(error, attempt, delayMs) {
        if (askedWaits.delete(error)) await rateLimit?.pause?.(delayMs);
        await onRetry?.(error, attempt, delayMs);
      },
    };
    const { url } = request;
    const subject = `fetchPages: ${safeName(url)}`;
    const rule = { timeoutMs, rateLimit, subject, details: { url } };
    try {
      return await retrying(policy, passSignal, tryOnce, rule);
    } catch (error) {
      if (!(error instanceof LazyError)) throw error;
      const waitMs = askedWaits.get(error) ?? error.retryAfterMs;
      if (waitMs === undefined) throw error;
      const isRefusal = askedWaits.has(error) || isTurnedAway(error);
      if (isRefusal && waitMs > maxDelayMs) explainLongWait(error, waitMs, maxDelayMs);
      // No retry follows, but whoever shares the limit must still wait.
      await this.pauseQuietly(Math.min(waitMs, maxDelayMs));
      throw error;
    }
  }

  private async pauseQuietly(ms: number): Promise<void> {
    try {
      await this.settings.rateLimit?.pause?.(ms);
    } catch {
      // The page's own error came first, so it is the one to report.
    }
  }

  private async parse(reply: Reply): Promise<PageResponse<unknown>> {
    const { parse } = this.settings;
    const { status, headers } = reply.response;
    const body = await (parse
      ? parse(unreadResponse(reply))
      : blamingServer(reply, 'a body that is not JSON', () => parseJson(textOf(reply))));
    return { body, status, headers, url: reply.url, links: this.linksOf(reply) };
  }

  private linksOf(reply: Reply): PageResponse<unknown>['links'] {
    try {
      const targets = [...linkTargets(linkHeaderOf(reply.response), reply.url)];
      return Object.fromEntries(
        targets.map(([relation, target]) => [relation, this.origins.resolve(target, reply.url)]),
      );
    } catch {
      return {};
    }
  }

  private async validate(reply: Reply, page: PageResponse<unknown>): Promise<void> {
    const { validate } = this.settings;
    try {
      await validate?.(page);
    } catch (cause) {
      throw replyError(reply, 'sent a page that validate refused (see the cause)', { cause });
    }
  }
}
