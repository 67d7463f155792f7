import { type AsyncLazy, type LazyError, paginate } from 'lazy-enumerator';
import { fetchPages, type Page } from 'lazy-enumerator/http';
import { typeOf } from './exact.js';

type Body = { rows: string[]; cursor?: string };
declare const getBody: (cursor?: string) => Promise<Body>;

typeOf(
  paginate({ start: 0, getPage: async (n) => [n], next: (_, n) => n + 1, items: (page) => page }),
).is<AsyncLazy<number>>();
typeOf(
  paginate({
    getPage: (cursor) => (typeOf(cursor).is<string | undefined>(), getBody(cursor)),
    next: (page) => page.cursor,
    items: async (page) => new Set(page.rows),
    timeoutMs: 1,
  }),
).is<AsyncLazy<string>>();
// @ts-expect-error A number is not iterable.
paginate({ getPage: () => 1, next: () => null, items: (page) => page });

typeOf(fetchPages<number[]>('', { items: (page) => page.body })).is<AsyncLazy<number>>();
typeOf(fetchPages<Body, string>('', { items: ({ body }) => body.rows })).is<AsyncLazy<string>>();
// Given one type argument, TypeScript infers no other.
typeOf(fetchPages<Body>('', { items: ({ body }) => body.rows })).is<AsyncLazy<unknown>>();
typeOf(
  fetchPages('', {
    items: ({ body }: Page<Body>) => body.rows,
    next: ({ body }) => body.cursor && { searchParams: { cursor: body.cursor, ids: [1, 2] } },
  }),
).is<AsyncLazy<string>>();
typeOf(
  fetchPages('', { parse: (response) => response.text(), items: ({ body }) => body.split('\n') }),
).is<AsyncLazy<string>>();

fetchPages<Body>('', {
  init: async ({ url, attempt }) => ({ headers: { url, attempt: attempt.toFixed() } }),
  validate: ({ body, links }) => (typeOf(links.last).is<string | undefined>(), body.rows),
  retry: {
    when: (error) => typeOf(error).is<LazyError>(),
    delayFor: (error) => error.retryAfterMs,
  },
});
// @ts-expect-error The field is `searchParams`.
fetchPages('', { next: () => ({ params: {} }) });
