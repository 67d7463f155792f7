// Imitations of well-known APIs, each paging as its vendor's documentation describes.
// Every listing has 250 records, and a request without the right credentials is refused.
import { text } from 'node:stream/consumers';
import { parse, parseNumberAndBigInt, stringify } from 'lossless-json';
import { listen } from './loopback.js';

const ENV = { GITHUB_TOKEN: 'github', STRIPE_KEY: 'stripe', SLACK_TOKEN: 'slack' };
const NUMBERS = Array.from({ length: 250 }, (_, index) => index + 1);

const toCursor = (offset) => btoa(`cursor:${offset}`);
const toOffset = (cursor) => (cursor ? Number(atob(cursor).slice('cursor:'.length)) : 0);
const sizeOf = (value, fallback, max) => Math.min(Number(value ?? fallback), max);

/** GitHub's primary rate limit, with two requests left. It resets within a second of a refusal. */
function rateLimit() {
  let [remaining, reset] = [2, Infinity];
  return () => {
    const now = Math.floor(Date.now() / 1000);
    if (now >= reset) [remaining, reset] = [5000, Infinity];
    const isExceeded = remaining === 0;
    if (isExceeded) reset = now + 1;
    else remaining--;
    const headers = {
      date: new Date(now * 1000).toUTCString(),
      'x-ratelimit-limit': 5000,
      'x-ratelimit-remaining': remaining,
      'x-ratelimit-reset': now + 1,
    };
    return { isExceeded, headers };
  };
}

/** Pull requests have numbered pages. */
function pageByNumber(query, size) {
  const page = Number(query.get('page') ?? 1);
  const last = Math.ceil(NUMBERS.length / size);
  const links = {
    ...(page > 1 && { prev: { page: page - 1 }, first: { page: 1 } }),
    ...(page < last && { next: { page: page + 1 }, last: { page: last } }),
  };
  return { start: (page - 1) * size, links };
}

/** Issues have a cursor, and no link to the last page. */
function pageByCursor(query, size) {
  const start = toOffset(query.get('after'));
  const end = start + size;
  return { start, links: end < NUMBERS.length ? { next: { after: toCursor(end) } } : {} };
}

function gitHubRest(takeRequest) {
  return ({ url, token }) => {
    if (token && token !== ENV.GITHUB_TOKEN) return [401, { message: 'Bad credentials' }];
    const { isExceeded, headers } = takeRequest();
    if (isExceeded) return [403, { message: 'API rate limit exceeded' }, headers];
    const size = sizeOf(url.searchParams.get('per_page'), 30, 100);
    const findPage = url.pathname.endsWith('/issues') ? pageByCursor : pageByNumber;
    const { start, links } = findPage(url.searchParams, size);
    const link = Object.entries(links)
      .map(([relation, changes]) => {
        for (const [name, value] of Object.entries(changes)) url.searchParams.set(name, value);
        return `<${url}>; rel="${relation}"`;
      })
      .join(', ');
    const records = NUMBERS.slice(start, start + size).map((number) => ({ number }));
    return [200, records, { ...headers, link }];
  };
}

function gitHubGraphQl(takeRequest) {
  return ({ token, method, body }) => {
    if (token !== ENV.GITHUB_TOKEN) return [401, { message: 'Bad credentials' }];
    if (method !== 'POST') return [404, { message: 'Not Found' }];
    const { isExceeded, headers } = takeRequest();
    const failure = (type, message) => [200, { errors: [{ type, message }] }, headers];
    if (isExceeded) return failure('RATE_LIMITED', 'API rate limit exceeded');
    const { query, variables } = JSON.parse(body);
    const [, first, cursorName] = /repositories\(first: (\d+), after: \$(\w+)\)/.exec(query) ?? [];
    if (!(first <= 100)) return failure('EXCESSIVE_PAGINATION', 'first must be from 1 to 100');
    const start = toOffset(variables?.[cursorName]);
    const end = start + Number(first);
    const repositories = {
      nodes: NUMBERS.slice(start, end).map((number) => ({ name: `repo-${number}` })),
      pageInfo: { hasNextPage: end < NUMBERS.length, endCursor: toCursor(end) },
    };
    return [200, { data: { viewer: { repositories } } }, headers];
  };
}

function stripe({ url, token }) {
  const failure = (status, message) => [
    status,
    { error: { type: 'invalid_request_error', message } },
  ];
  if (token !== ENV.STRIPE_KEY) return failure(401, 'Invalid API key');
  const ids = NUMBERS.map((number) => `cus_${number}`).reverse();
  const after = url.searchParams.get('starting_after');
  if (after !== null && !ids.includes(after)) return failure(400, 'No such customer');
  const start = ids.indexOf(after) + 1;
  const end = start + sizeOf(url.searchParams.get('limit'), 10, 100);
  const data = ids.slice(start, end).map((id) => ({ id, object: 'customer' }));
  return [200, { object: 'list', url: url.pathname, has_more: end < ids.length, data }];
}

function slack({ url, token }) {
  if (token !== ENV.SLACK_TOKEN) {
    return [200, { ok: false, error: token ? 'invalid_auth' : 'not_authed' }];
  }
  const start = toOffset(url.searchParams.get('cursor'));
  // A page may be shorter than the limit even though more follow.
  const end = start + Math.ceil(sizeOf(url.searchParams.get('limit'), 100, 999) / 2);
  const channels = NUMBERS.slice(start, end).map((number) => ({ id: `C${number}` }));
  const next_cursor = end < NUMBERS.length ? toCursor(end) : '';
  return [200, { ok: true, channels, response_metadata: { next_cursor } }];
}

/** Its clock is the number of pages served, and a token lasts for two of them. */
function microsoftGraph() {
  let clock = 0;
  const currentToken = () => `graph-${Math.floor(clock / 2)}`;
  function handle({ url, token }) {
    if (token !== currentToken()) {
      return [401, { error: { code: 'InvalidAuthenticationToken', message: 'Token expired' } }];
    }
    clock++;
    const size = sizeOf(url.searchParams.get('$top'), 100, 999);
    const start = toOffset(url.searchParams.get('$skiptoken'));
    const end = start + size;
    const skip = encodeURIComponent(toCursor(end));
    const nextLink = `${url.origin}${url.pathname}?$top=${size}&$skiptoken=${skip}`;
    const value = NUMBERS.slice(start, end).map((number) => ({ id: `user-${number}` }));
    return [200, { ...(end < NUMBERS.length && { '@odata.nextLink': nextLink }), value }];
  }
  return { handle, credential: { getToken: async () => ({ token: currentToken() }) } };
}

/** Its ids have 64 bits, which a JavaScript number cannot hold. */
function elasticsearch({ headers, body }) {
  if (headers['content-type'] !== 'application/json') {
    return [406, { error: 'Content-Type header is not supported', status: 406 }];
  }
  const { size = 10, sort, search_after } = parse(body, null, parseNumberAndBigInt);
  // Two documents share each time, so a client needs both sort values.
  const sortValues = (number) => [
    BigInt(Math.ceil(number / 2)),
    1700000000000000199n + BigInt(number),
  ];
  if (sort?.length !== 2 || (search_after && search_after.length !== 2)) {
    return [400, { error: { type: 'illegal_argument_exception' }, status: 400 }];
  }
  const [time, after] = search_after ?? [0, 0];
  const hits = NUMBERS.map(sortValues)
    .filter((values) => values[0] > time || (values[0] === time && values[1] > after))
    .slice(0, Number(size))
    .map((values) => ({ _id: String(values[1]), _source: { id: values[1] }, sort: values }));
  return [200, { timed_out: false, _shards: { failed: 0 }, hits: { hits } }];
}

/**
 * Starts them all on one loopback server. `fetch` takes the vendors' own URLs, and sends the
 * requests there. `statuses` lists the status of each answer.
 */
export async function startVendors({ limitsGraphQl = false } = {}) {
  const graph = microsoftGraph();
  const rest = gitHubRest(rateLimit());
  const graphQl = gitHubGraphQl(limitsGraphQl ? rateLimit() : () => ({}));
  const hosts = {
    'api.github.com': (request) => (request.url.pathname === '/graphql' ? graphQl : rest)(request),
    'api.stripe.com': stripe,
    'slack.com': slack,
    'graph.microsoft.com': graph.handle,
    'elastic.example': elasticsearch,
  };
  const statuses = [];
  const server = await listen(async (request, response) => {
    const { method, headers } = request;
    const url = new URL(`https:/${request.url}`);
    const token = headers.authorization?.replace(/^(Bearer|token) /, '');
    const body = await text(request);
    const [status, json, more] = hosts[url.host]({ url, method, headers, token, body });
    statuses.push(status);
    response.writeHead(status, { 'content-type': 'application/json', ...more });
    response.end(stringify(json));
  });
  const platformFetch = globalThis.fetch;
  return {
    env: ENV,
    credential: graph.credential,
    statuses,
    serves: (url) => new URL(url).host in hosts,
    async fetch(url, init) {
      const { host, pathname, search } = new URL(url);
      const response = await platformFetch(`${server.url}/${host}${pathname}${search}`, init);
      return Object.defineProperty(response, 'url', { value: String(url) });
    },
    close: server.close,
  };
}
