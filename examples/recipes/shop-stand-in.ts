// Stands in for a shop's API: orders in pages with a Link header, and a price for each order.
import { type LocalServer, serve } from '../serve.ts';

export const ORDER_COUNT = 300;
const PAGE_SIZE = 20;

export function startShop(onRequest = () => {}): Promise<LocalServer> {
  let requestCount = 0;
  return serve(({ pathname, searchParams }, response) => {
    onRequest();
    if (++requestCount % 97 === 0) return response.writeHead(503).end();
    if (pathname === '/price') return response.end(String(100 + Number(searchParams.get('id'))));

    const start = Number(searchParams.get('start'));
    const end = start + PAGE_SIZE;
    if (end < ORDER_COUNT) response.setHeader('link', `</orders?start=${end}>; rel="next"`);
    const orders = Array.from({ length: PAGE_SIZE }, (_, index) => ({ id: start + index }));
    return response.end(JSON.stringify(orders));
  });
}
