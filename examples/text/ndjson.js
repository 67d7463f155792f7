// Records from a `fetch` body, as they arrive. Stopping early hangs up on the endless response.
import { lines } from 'lazy-enumerator/text';
import { serve } from '../serve.js';

const server = await serve((_, response) => {
  let id = 0;
  const timer = setInterval(
    () => response.write(`${JSON.stringify({ id: ++id, ok: id % 3 > 0 })}\n`),
    5,
  );
  response.on('close', () => clearInterval(timer));
});

await lines(await fetch(server.url))
  .reject('')
  .map((line) => JSON.parse(line))
  .grep({ ok: false })
  .take(2)
  .forEach((record) => console.log(`record ${record.id} failed`));

server.close();
