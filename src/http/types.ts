import type { NoKey, PageGuards } from '../operators/paging.js';
import type { LazyError } from '../support/errors.js';
import type { RateLimit, RetryOptions } from '../support/retry.js';

/** The part of `fetch` that `fetchPages` uses. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

/** A page, as `validate` and `next` see it. */
export interface PageResponse<Body> {
  /** What `parse` made of the response. */
  readonly body: Body;
  readonly status: number;
  readonly headers: Headers;
  /** The URL that answered, after redirects. */
  readonly url: string;
  /** The `Link` header's URLs by relation, such as `last`. Empty if the header is malformed. */
  readonly links: Readonly<Record<string, string | undefined>>;
}

/** A page from {@link fetchPages}. */
export interface Page<Body> extends PageResponse<Body> {
  /**
   * The URL of the page after this one, or `undefined` on the last. If finding it failed, this
   * throws.
   */
  readonly nextUrl: string | undefined;
}

/** The value of a query parameter. `null` and `undefined` leave it out. */
export type SearchParamValue = string | number | bigint | boolean | null | undefined;

/** How the request for the next page differs from the current one. */
export interface NextRequest {
  /** It may be relative. By default it is the current page's URL. */
  url?: string | URL | undefined;
  /** Merged into the URL's query. An array repeats a name. */
  searchParams?:
    | Readonly<Record<string, SearchParamValue | readonly SearchParamValue[]>>
    | URLSearchParams
    | undefined;
  /**
   * Sent as JSON in place of `init.body`, from the next page on, with a JSON content type unless
   * `init` has one. A bigint is sent as an exact number. If `init` is a GET, it is a `TypeError`.
   */
  json?: unknown;
}

/** What `next` gives: the next page's URL or request, or nothing after the last page. */
export type NextPage = string | URL | NextRequest | NoKey;

/** The argument of an `init` function. */
export interface InitContext {
  /** The URL that is about to be requested. */
  readonly url: string;
  /** Which attempt at this page it is, counting from 1. */
  readonly attempt: number;
}

/** Options of {@link fetchPages}. */
export interface FetchPagesOptions<Body> extends PageGuards {
  /**
   * Goes with every request, and its `signal` aborts the pass. If it is a function, it is called
   * for each attempt, so that it can give the latest token. A `signal` that the function returns
   * applies only to that attempt. To abort the waits between attempts too, use `withSignal`.
   *
   * It cannot be a `Request`, and its body cannot be a stream. With `integrity`, a redirect fails.
   */
  init?:
    RequestInit | ((context: InitContext) => RequestInit | PromiseLike<RequestInit>) | undefined;
  /**
   * Used in place of the global `fetch`. Whatever it throws counts as a network error and is
   * retried, even if it is a bug of yours.
   */
  fetch?: Fetch | undefined;
  /**
   * Makes the body of a page. By default it is JSON, and an empty one is `undefined`.
   *
   * It gets a standard `Response` whose body has arrived in full, so a body that is cut short is
   * retried before `parse` sees it.
   */
  parse?: ((response: Response) => Body | PromiseLike<Body>) | undefined;
  /**
   * Throws if a 2xx page is really a failure. Its error becomes the `cause` of `ERR_LAZY_HTTP`, and
   * what it returns is ignored.
   */
  validate?: ((page: PageResponse<Body>) => unknown) | undefined;
  /**
   * Gives the next URL or request. By default it is the `Link` header's `rel="next"`.
   *
   * A number in `json` or `searchParams` that lost digits in parsing is `ERR_LAZY_HTTP`. One that
   * you have turned into text yourself, as in a URL, is not checked.
   *
   * Once a redirect has turned a POST into a GET, later pages are requested by GET. To post again,
   * give `json`, or go straight back to the path that took the POST.
   */
  next?: ((page: PageResponse<Body>) => NextPage | PromiseLike<NextPage>) | undefined;
  /**
   * By default, transient failures get 3 attempts. `when` decides instead which failures are
   * retried.
   */
  retry?: RetryOptions<LazyError> | undefined;
  /** A time limit on each attempt, including its body. The error is `ERR_LAZY_TIMEOUT`. */
  timeoutMs?: number | undefined;
  /**
   * A rate limit to wait for before every attempt. That wait does not count towards `timeoutMs`.
   * When the server asks for a wait, the limit is paused, even if the request is not retried.
   */
  rateLimit?: RateLimit | undefined;
  /**
   * A larger body, once decompressed, is `ERR_LAZY_TOO_LONG`, and its download stops at once.
   * Default 500,000,000.
   */
  maxBodyBytes?: number | undefined;
  /**
   * Other origins that links and redirects may lead to. They get `init`, credentials included.
   *
   * A server behind a TLS proxy may link to itself with `http:`. Such a link is read as `https:`,
   * unless its `http:` origin is listed here.
   */
  allowOrigins?: readonly (string | URL)[] | undefined;
}
