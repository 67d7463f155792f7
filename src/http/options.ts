import { isAsyncOnly } from '../sources/from.js';
import { LISTING_OPTIONS } from '../operators/paging.js';
import { checkPositiveLimit, checkSignal, forbid, refuse } from '../support/check.js';
import {
  type Check,
  type Checked,
  checkOptions,
  optional,
  optionalFunction,
} from '../support/options.js';
import { checkRetry, TRY_OPTIONS } from '../support/retry.js';
import { isNullish, isObject, tagOf } from '../support/values.js';
import type { Fetch, InitContext } from './types.js';
import { isUrlOrText, resolveUrl, safeName } from './urls.js';

function checkUrl(subject: string, value: unknown, base?: string): URL {
  const href = isUrlOrText(value) ? resolveUrl(value, base) : undefined;
  if (href && /^https?:/.test(href)) return new URL(href);
  const shown = isUrlOrText(value) ? String(value).replace(/[^/]*@|[?#].*/gs, '') : value;
  return refuse(`fetchPages: ${subject}`, 'an http or https URL', shown);
}

const checkOrigins: Check<string[]> = (subject, urls = []) =>
  Array.isArray(urls)
    ? Array.from(urls, (url) => checkUrl('each of allowOrigins', url).origin)
    : refuse(subject, 'an array', urls);

export function checkInit(subject: string, init: unknown): RequestInit {
  if (!isObject(init)) refuse(subject, 'an object', init);
  if (tagOf(init) === 'Request') {
    refuse(subject, 'the options of a request, as in { method, headers, body }', init);
  }
  if (isAsyncOnly(init.body)) {
    forbid(`${subject}.body`, 'be a stream', init.body, 'It may have to be sent more than once');
  }
  if (!isNullish(init.signal)) checkSignal(`${subject}.signal`, init.signal);
  return init;
}

const OPTIONS = {
  init: (subject: string, init: unknown = {}) =>
    typeof init === 'function'
      ? (init as (context: InitContext) => unknown)
      : checkInit(subject, init),
  fetch: optionalFunction as Check<Fetch | undefined>,
  parse: optionalFunction,
  validate: optionalFunction,
  next: optionalFunction,
  ...LISTING_OPTIONS,
  ...TRY_OPTIONS,
  // Unlike elsewhere, retries are on by default.
  retry: checkRetry,
  maxBodyBytes: /* @__PURE__ */ optional(checkPositiveLimit, 500_000_000),
  allowOrigins: checkOrigins,
};

export interface Settings extends Checked<typeof OPTIONS> {
  readonly startUrl: string;
}

// The platform's `fetch` reports a bad argument as it does a network error, which would be retried.

export function checkInitForPlatform(url: string, init: RequestInit): void {
  try {
    new Request(new URL(url).origin, { ...init, signal: null });
  } catch (cause) {
    throw new TypeError('fetchPages: init is not valid for fetch (see the cause)', { cause });
  }
}

function checkUrlForPlatform(url: string): void {
  try {
    new Request(url);
  } catch {
    // The cause is left out, since it quotes the password.
    forbid('fetchPages: url', 'contain credentials', safeName(url), 'Send them in init.headers');
  }
}

export function checkArguments(url: unknown, options: unknown): Settings {
  const checked = checkOptions('fetchPages', options, OPTIONS);
  const startUrl = checkUrl('url', url, globalThis.location?.href).href;
  if (!checked.fetch) {
    if (typeof checked.init === 'object') checkInitForPlatform(startUrl, checked.init);
    checkUrlForPlatform(startUrl);
  }
  return { ...checked, startUrl };
}
