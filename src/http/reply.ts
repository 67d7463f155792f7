// A response's body is read once, here. Cloning would hold it twice, and stalls in node-fetch.
import type { AsyncLazy } from '../chain/classes.js';
import { lazy } from '../chain/lazy.js';
import { isAsyncOnly } from '../sources/from.js';
import { LazyError } from '../support/errors.js';
import { ignore } from '../support/values.js';
import { safeName } from './urls.js';

/** A response, and the whole of its body. */
export interface Reply {
  /** The URL that was asked for. */
  readonly pageUrl: string;
  /** The URL that answered, after redirects. */
  readonly url: string;
  readonly redirected: boolean;
  /** Whether a redirect changed the method to GET, as a 303 does. */
  readonly becameGet: boolean;
  /** Its own body is used up. */
  readonly response: Response;
  /** Text is decoded as it arrives, so that its bytes need not be held too. */
  readonly content: string | readonly Uint8Array[];
}

export interface BodyOptions {
  readonly pageUrl: string;
  readonly maxBodyBytes: number;
  readonly asText: boolean;
  /** Aborts the request. */
  readonly controller: AbortController;
}

async function* asOneChunk(response: Response): AsyncIterable<Uint8Array> {
  yield new Uint8Array(await response.arrayBuffer());
}

/** A body may be a web stream, a Node stream (in node-fetch), or missing (in React Native). */
const chunksOf = (response: Response): AsyncLazy<Uint8Array> =>
  lazy(isAsyncOnly(response.body) ? response.body! : asOneChunk(response));

/** Frees the connection of a response that will not be read. */
export const discardBody = (response: Response): void =>
  void chunksOf(response).take(0).drain().catch(ignore);

export async function readBody(
  response: Response,
  { pageUrl: url, maxBodyBytes, asText, controller }: BodyOptions,
): Promise<Reply['content']> {
  const decoder = new TextDecoder();
  const chunks: Uint8Array[] = [];
  let text = '';
  let size = 0;

  function refuseBody(limit: string): never {
    const { status, headers } = response;
    const message = `fetchPages: ${safeName(url)} sent a body over ${limit}`;
    const error = new LazyError('ERR_LAZY_TOO_LONG', message, { url, status, headers });
    // Closing the body would not stop the download if a wrapper of `fetch` has cloned it.
    controller.abort(error);
    throw error;
  }

  function append(piece: string): void {
    try {
      text += piece;
    } catch {
      refuseBody('the size of the longest string (the parse option can read it as bytes)');
    }
  }

  for await (const chunk of chunksOf(response).withSignal(controller.signal)) {
    size += chunk.byteLength;
    if (size > maxBodyBytes) refuseBody(`maxBodyBytes (${maxBodyBytes})`);
    if (asText) append(decoder.decode(chunk, { stream: true }));
    else chunks.push(chunk);
  }
  append(decoder.decode());
  return asText ? text : chunks;
}

export function textOf({ content }: Reply): string {
  if (typeof content === 'string') return content;
  const decoder = new TextDecoder();
  const pieces = content.map((chunk) => decoder.decode(chunk, { stream: true }));
  return pieces.join('') + decoder.decode();
}

const BODILESS_STATUSES = [204, 205];

/** A response like the one that arrived, with its body unread. */
export function unreadResponse({ response, url, redirected, content }: Reply): Response {
  const { status, statusText, headers, type } = response;
  const body =
    typeof content === 'string'
      ? content
      : new ReadableStream<Uint8Array>({
          start(stream) {
            for (const chunk of content) stream.enqueue(chunk);
            stream.close();
          },
        });
  const copy = new Response(BODILESS_STATUSES.includes(status) ? null : body, { status, headers });
  // The constructor cannot set these, or would refuse or filter some of their values.
  for (const [name, value] of Object.entries({ url, statusText, headers, redirected, type })) {
    Object.defineProperty(copy, name, { value });
  }
  return copy;
}
