// Slack sends errors with status 200 and no cursor. Without `validate`, an error could be mistaken
// for the last page.
import assert from 'node:assert';
import { fetchPages } from 'lazy-enumerator/http';

type Channel = { id: string };
type Meta = { next_cursor?: string };
type Body = { ok: boolean; error?: string; channels: Channel[]; response_metadata?: Meta };

export const channels = (token: string) =>
  fetchPages<Body, Channel>('https://slack.com/api/conversations.list?limit=200', {
    init: { headers: { authorization: `Bearer ${token}` } },
    validate: ({ body }) => assert(body.ok, body.error),
    items: ({ body }) => body.channels,
    next: ({ body: { response_metadata: meta } }) =>
      meta?.next_cursor && { searchParams: { cursor: meta.next_cursor } },
  });
