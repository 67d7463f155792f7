// Records from a `fetch` body, as they arrive. Stopping early hangs up on the endless response.
import { jsonLines } from 'lazy-enumerator/text';
import { z } from 'zod';
import { serve } from '../serve.ts';

const Check = z.object({ id: z.number(), ok: z.boolean() });

const server = await serve((_, response) => {
  let id = 0;
  const timer = setInterval(
    () => response.write(`${JSON.stringify({ id: ++id, ok: id % 3 > 0 })}\n`),
    5,
  );
  response.on('close', () => clearInterval(timer));
});

await jsonLines(await fetch(server.url))
  .map((value) => Check.parse(value))
  .grep({ ok: false })
  .take(2)
  .forEach((record) => console.log(`record ${record.id} failed`));

server.close();
