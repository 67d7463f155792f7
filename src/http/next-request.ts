// Finds the request for the next page, from the `next` option or the `Link` header.
import { isNoKey } from '../operators/paging.js';
import { refuse } from '../support/check.js';
import { checkOptions, optional } from '../support/options.js';
import { isNullish, isObject, isPlainObject, tagOf } from '../support/values.js';
import { blamingServer, replyError } from './errors.js';
import { findRounded, stringifyExactly } from './exact-numbers.js';
import { linkHeaderOf, nextLink } from './link-header.js';
import type { Origins } from './origins.js';
import { type Reply, textOf } from './reply.js';
import type { PageRequest } from './request.js';
import { isSamePath, isUrlOrText } from './urls.js';

/** For each name to change, its new values. */
type QueryChanges = ReadonlyMap<string, readonly string[]>;

/** How the next request differs from the current one. */
interface RequestChanges {
  readonly url?: string | URL | undefined;
  readonly searchParams?: QueryChanges | undefined;
  readonly json?: string | undefined;
  /** Whether the URL is from the `Link` header. */
  readonly isLink?: boolean;
}

function checkSearchParams(
  subject: string,
  params: unknown,
  onNumber: (value: number) => void,
): QueryChanges {
  if (tagOf(params) === 'URLSearchParams') {
    const query = params as URLSearchParams;
    return new Map(Array.from(query.keys(), (name) => [name, query.getAll(name)]));
  }
  if (!isPlainObject(params)) refuse(subject, 'a plain object', params);
  const textsOf = (name: string): string[] =>
    [params[name]]
      .flat()
      .filter((value) => !isNullish(value))
      .map((value) => {
        if (isObject(value)) refuse(`${subject}.${name}`, 'a string, a number or a boolean', value);
        if (typeof value === 'number') onNumber(value);
        return String(value);
      });
  return new Map(Object.keys(params).map((name) => [name, textsOf(name)]));
}

/** Checks what `next` gave for a reply, whose parsed body is `body`. */
export function changesFromNext(
  result: unknown,
  reply: Reply,
  body: unknown,
): RequestChanges | undefined {
  if (isNoKey(result)) return undefined;
  const subject = "fetchPages: next's result";
  if (isUrlOrText(result)) return { url: result };
  if (!isPlainObject(result)) {
    refuse(subject, 'a URL, { url, searchParams, json }, or nothing after the last page', result);
  }
  const maybeRounded = new Set<number>();
  function onNumber(value: number): void {
    if (!Number.isSafeInteger(value)) maybeRounded.add(value);
  }
  const changes = checkOptions(subject, result, {
    url: optional((subject, url) => (isUrlOrText(url) ? url : refuse(subject, 'a URL', url))),
    searchParams: optional((subject, params) => checkSearchParams(subject, params, onNumber)),
    json: optional(
      (subject, json) => stringifyExactly(json, onNumber) ?? refuse(subject, 'JSON data', json),
    ),
  });
  const rounded = maybeRounded.size > 0 && findRounded(maybeRounded, textOf(reply), body);
  if (rounded) {
    throw replyError(
      reply,
      `sent the number ${rounded}, which next would send back rounded to ${Number(rounded)}. ` +
        "Read it as a bigint with the parse option, for example with lossless-json's parseNumberAndBigInt",
    );
  }
  return changes;
}

export function changesFromLink(reply: Reply): RequestChanges | undefined {
  const url = blamingServer(reply, 'a malformed Link header', () =>
    nextLink(linkHeaderOf(reply.response), reply.url),
  );
  // An empty target is a link to the page itself.
  return url === undefined ? undefined : { url, isLink: true };
}

/**
 * `URL.searchParams` would spell the whole query anew. Here the other parameters keep their bytes
 * and their places, so that a server's opaque values survive and a repeated URL is recognised.
 */
function withQuery(href: string, changes: QueryChanges): string {
  const url = new URL(href);
  const unplaced = new Map(changes);
  function place(name: string): string[] {
    const values = unplaced.get(name) ?? [];
    unplaced.delete(name);
    // Only forms read `+` as a space, whereas every server reads `%20` so.
    return values.map((value) =>
      String(new URLSearchParams([[name, value]])).replaceAll('+', '%20'),
    );
  }
  const pairs = (url.search.slice(1).match(/[^&]+/g) ?? []).flatMap((pair) => {
    const [name = ''] = new URLSearchParams(pair).keys();
    return changes.has(name) ? place(name) : pair;
  });
  url.search = [...pairs, ...[...unplaced.keys()].flatMap(place)].join('&');
  return url.href;
}

/**
 * A POST that is redirected to a GET leads to a result, whose further pages are read by GET too.
 * But `next` can post again, by giving `json` or by going back to the path that took the POST.
 */
function forcesGet(
  current: PageRequest,
  reply: Reply,
  changes: RequestChanges,
  url: string,
): boolean {
  if (changes.json !== undefined) return false;
  if (!reply.becameGet) return current.forcesGet ?? false;
  const goesBack = isSamePath(url, current.url) && !isSamePath(url, reply.url);
  return changes.isLink || !goesBack;
}

export function applyChanges(
  current: PageRequest,
  reply: Reply,
  changes: RequestChanges,
  origins: Origins,
): PageRequest {
  const { url: target = reply.url, searchParams, json = current.json } = changes;
  const url = blamingServer(reply, 'an invalid next URL', () => origins.resolve(target, reply.url));
  return {
    url: searchParams ? withQuery(url, searchParams) : url,
    json,
    forcesGet: forcesGet(current, reply, changes, url),
  };
}
