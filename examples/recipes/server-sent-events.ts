// Follows a stream of server-sent events across connections, until the server answers 204:
//
//   for await (const { data } of subscribe(url)) console.log(data);
//
// Unlike a browser's EventSource, it retries a status such as 503. It ignores the `retry` field,
// and an id that comes with no data.
import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { type AsyncLazy, lazy, resumable, STOP } from 'lazy-enumerator';
import { BadResponse, httpRetry } from './http-retry.ts';

/** The id is sent as UTF-8, and `fetch` takes one character for each byte of a header. */
const toHeader = (id: string) => String.fromCharCode(...new TextEncoder().encode(id));

/** Each connection has its own parser, so half an event is dropped along with it. */
function eventsIn(chunks: AsyncLazy<Uint8Array>): AsyncLazy<EventSourceMessage> {
  const decoder = new TextDecoder();
  const events: EventSourceMessage[] = [];
  const parser = createParser({ onEvent: (event) => events.push(event) });
  return chunks.flatMap((bytes) => {
    parser.feed(decoder.decode(bytes, { stream: true }));
    return events.splice(0);
  });
}

export const subscribe = (
  url: string,
  { lastId = '', maxSilenceMs = 45_000, reopenAfterMs = 1000, retry = httpRetry } = {},
) =>
  resumable({
    start: lastId,
    async open(id, { signal }) {
      const headers = new Headers({ accept: 'text/event-stream', 'cache-control': 'no-cache' });
      if (id) headers.set('last-event-id', toHeader(id));
      const response = await fetch(url, { headers, signal });
      if (response.status === 204) return STOP;
      if (response.status !== 200 || !response.body) throw new BadResponse(response);
      if (!/^text\/event-stream\s*(;|$)/i.test(response.headers.get('content-type') ?? '')) {
        throw new BadResponse(response, 'sent something other than an event stream');
      }
      // The limit is on the bytes, so that a keep-alive comment counts as a sign of life.
      return eventsIn(lazy(response.body).timeout(maxSilenceMs));
    },
    keyAfter: (event) => event.id,
    timeoutMs: maxSilenceMs,
    reopenAfterMs,
    retry,
  });
