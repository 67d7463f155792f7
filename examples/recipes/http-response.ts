// Streams an endless chain to an HTTP client. When the client leaves, the chain is closed.
//
// `pipeline` waits for a slow client. Keep the `Readable.from`: without it, a chain that is waiting
// for its next item stays open.
import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { AsyncLazy } from 'lazy-enumerator';
import { lines } from 'lazy-enumerator/text';
import { serve } from '../serve.ts';

const rows = AsyncLazy.range(1, Infinity)
  .throttle({ limit: 1, intervalMs: 20 })
  .map((id) => ({ id }))
  .onClose(() => console.log('The source is closed'));

async function sendRows(response: ServerResponse) {
  response.setHeader('content-type', 'application/x-ndjson');
  const body = rows.map((row) => `${JSON.stringify(row)}\n`);
  try {
    await pipeline(Readable.from(body), response);
  } catch (error) {
    console.error(`The response was cut short. ${error}`);
  }
}

const server = await serve((_, response) => sendRows(response));

await lines(await fetch(server.url))
  .take(3)
  .forEach((line) => console.log(line));

server.close();
