// A small API with seven planets to list, three to a page, in four styles at once.
import { serve } from '../serve.js';

const PLANETS = ['Mercury', 'Venus', 'Earth', 'Mars', 'Jupiter', 'Saturn', 'Uranus'];
export const PAGE_SIZE = 3;

export const startApi = () =>
  serve((query, response) => {
    const start = query.has('after')
      ? PLANETS.indexOf(query.get('after')) + 1
      : Number(query.get('offset'));
    const end = start + PAGE_SIZE;
    const next = end < PLANETS.length ? `/planets?offset=${end}` : null;
    if (next) response.setHeader('link', `<${next}>; rel="next"`);
    response.end(
      JSON.stringify({ items: PLANETS.slice(start, end), has_more: next !== null, next }),
    );
  });

export function report(api, items) {
  console.log(`${items.join(' ')}\n${api.requests.length} requests: ${api.requests.join(' ')}`);
  api.close();
}
