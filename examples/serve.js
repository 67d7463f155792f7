import { once } from 'node:events';
import { createServer } from 'node:http';

/** Starts a server on loopback. `handle(query, response)` answers, and `requests` lists what was asked. */
export async function serve(handle) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    handle(new URL(request.url, 'http://localhost').searchParams, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    requests,
    close: () => server.close(),
  };
}
