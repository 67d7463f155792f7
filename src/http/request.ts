import { refuse } from '../support/check.js';
import { checkInit, checkInitForPlatform, type Settings } from './options.js';

/** The key of a page. */
export interface PageRequest {
  readonly url: string;
  /** JSON text that replaces `init.body`. */
  readonly json?: string | undefined;
  /** Sent as a GET with no body, whatever `init` and `json` say. */
  readonly forcesGet?: boolean | undefined;
}

// As in the Fetch standard.
const BODY_HEADERS = [
  'content-encoding',
  'content-language',
  'content-length',
  'content-location',
  'content-type',
];

export const methodOf = (init: RequestInit): string => init.method?.toUpperCase() ?? 'GET';

/** Whether the method only reads. Such a request has no body, and can always be sent again. */
export const isSafe = (init: RequestInit): boolean => ['GET', 'HEAD'].includes(methodOf(init));

export function asGet(init: RequestInit): RequestInit {
  const headers = new Headers(init.headers);
  for (const name of BODY_HEADERS) headers.delete(name);
  return { ...init, method: 'GET', body: null, headers };
}

function withJson(init: RequestInit, json: string): RequestInit {
  if (isSafe(init)) {
    refuse(
      'fetchPages: init.method',
      "a method with a body, such as 'POST', because next returned json",
      methodOf(init),
    );
  }
  const headers = new Headers(init.headers);
  if (!headers.has('content-type')) headers.set('content-type', 'application/json');
  headers.delete('content-length');
  return { ...init, headers, body: json };
}

/** The `init` for one try at a page. */
export async function initFor(
  { url, json, forcesGet }: PageRequest,
  attempt: number,
  { init, fetch, startUrl }: Settings,
): Promise<RequestInit> {
  if (typeof init === 'function') {
    init = checkInit("fetchPages: init's result", await init({ url, attempt }));
    if (!fetch) checkInitForPlatform(startUrl, init);
  }
  // `fetch` reads inherited options too, which a spread would drop.
  const copy: Record<string, unknown> = {};
  for (const name in init) copy[name] = init[name as keyof RequestInit];
  if (forcesGet) return asGet(copy);
  return json === undefined ? copy : withJson(copy, json);
}
