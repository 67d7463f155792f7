// Streams a query to HTTP clients. It needs PostgreSQL, which `pg` finds by PGHOST, PGUSER and so on.
//
// `onClose` goes straight after the source, and releases the connection however the response ends.
// Keep its wait for `finished`. Without that, the next request gets a connection that is still
// busy, and if that client leaves too, the connection hangs forever.
import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { lazy } from 'lazy-enumerator';
import pg from 'pg';
import QueryStream from 'pg-query-stream';
import { serve } from '../serve.ts';

const pool = new pg.Pool({ max: 3 });

async function sendSquares(response: ServerResponse) {
  const client = await pool.connect();
  const query = new QueryStream(
    'select n, n::bigint * n as square from generate_series(1, 200000) as n',
  );
  const csv = lazy(client.query(query))
    .onClose(async () => {
      // A destroyed stream takes a round trip to close its cursor, and the client is busy till then.
      await finished(query).catch(() => {});
      client.release();
    })
    .map(({ n, square }) => `${n},${square}\n`)
    .prepend('n,square\n');

  const body = Readable.from(csv);
  try {
    await pipeline(body, response);
  } finally {
    // If the client has left already, `pipeline` may fail without closing the body.
    body.destroy();
  }
}

const server = await serve((_, response) =>
  sendSquares(response).catch((error) => console.error(`The response was cut short. ${error}`)),
);
console.log(server.url);
