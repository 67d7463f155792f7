// Three jobs on GitHub. To wait out its rate limits, add the `retry` from the manual's page on HTTP.
import assert from 'node:assert';
import { AsyncLazy } from 'lazy-enumerator';
import { fetchPages } from 'lazy-enumerator/http';

// Pull requests have numbered pages. Issues do not.
const pullsUrl = 'https://api.github.com/repos/nodejs/node/pulls';
const numberOf = (url: string) => new URL(url).searchParams.get('page') ?? '1';

/** Gives "1/3" and so on. The last page has no `last` link. */
export const progress = fetchPages(`${pullsUrl}?per_page=100`).map(
  ({ url, links }) => `${numberOf(url)}/${numberOf(links.last ?? url)}`,
);

const getPage = (page: number, signal: AbortSignal) =>
  fetchPages<{ number: number }[]>(`${pullsUrl}?page=${page}`, { init: { signal } }).first();

/** Fetches four pages at a time. The items stay in order, and each request has its retries. */
export const pulls = (pageCount: number) =>
  AsyncLazy.range(1, pageCount + 1)
    .mapConcurrent((page, _, signal) => getPage(page, signal), { concurrency: 4 })
    .flatMap((page) => page?.body ?? []);

type Repo = { name: string };
type Connection = { nodes: Repo[]; pageInfo: { hasNextPage: boolean; endCursor: string } };
type Body = { data: { viewer: { repositories: Connection } }; errors?: { message: string }[] };

const query = `query ($endCursor: String) { viewer { repositories(first: 100, after: $endCursor) {
  nodes { name } pageInfo { hasNextPage endCursor } } } }`;

/** GraphQL takes its cursor in `json`. It reports errors with status 200, which `validate` catches. */
export const repos = (token: string) =>
  fetchPages<Body, Repo>('https://api.github.com/graphql', {
    init: {
      method: 'POST',
      headers: { authorization: `Bearer ${token}` },
      body: JSON.stringify({ query }),
    },
    validate: ({ body }) => assert(!body.errors, body.errors?.[0]?.message),
    items: ({ body }) => body.data.viewer.repositories.nodes,
    next({ body }) {
      const { hasNextPage, endCursor } = body.data.viewer.repositories.pageInfo;
      return hasNextPage && { json: { query, variables: { endCursor } } };
    },
  });
