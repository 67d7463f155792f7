import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

/** Serves two pages of a listing, and web pages that run `script`. Emits 'report' with its outcome. */
export async function startServer(script) {
  const page = '<script type="module" src="/script.js"></script>';
  const routes = {
    '/moved': [302, { location: '/1' }],
    '/1': [200, { link: '</2>; rel="next"' }, '1'],
    '/2': [200, {}, '2'],
    '/open': [200, { 'content-type': 'text/html' }, page],
    '/strict': [
      200,
      { 'content-type': 'text/html', 'content-security-policy': "default-src 'self'" },
      page,
    ],
    '/worker': [
      200,
      { 'content-type': 'text/html' },
      `<script>new Worker('/script.js', { type: 'module' })</script>`,
    ],
    '/script.js': [200, { 'content-type': 'text/javascript; charset=utf-8' }, script],
  };
  const server = createServer(async (request, response) => {
    if (request.url === '/report') server.emit('report', await json(request));
    const [status, headers, body] = routes[request.url] ?? [404];
    response.writeHead(status, headers).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { server, origin: `http://127.0.0.1:${server.address().port}` };
}
