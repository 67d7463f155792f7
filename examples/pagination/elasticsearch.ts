// Each request sends the last hit's sort values as `search_after`. So that no hit is skipped, the
// sort ends with a unique field, and partial results are turned off.
//
// `JSON.parse` rounds integers above 2⁵³, so lossless-json reads every integer as a bigint. Its
// default parser would make objects, which `json` would send back as objects.
import { fetchPages } from 'lazy-enumerator/http';
import { parse, parseNumberAndBigInt } from 'lossless-json';
import { z } from 'zod';

const Hit = z.object({ _source: z.object({ id: z.bigint() }), sort: z.array(z.unknown()) });
const Body = z.object({ hits: z.object({ hits: z.array(Hit) }) });

const url = 'https://elastic.example/logs/_search?allow_partial_search_results=false';
const headers = { 'content-type': 'application/json' };
const query = { size: 100, sort: [{ time: 'asc' }, { id: 'asc' }] };

export const hits = fetchPages<z.infer<typeof Body>, z.infer<typeof Hit>>(url, {
  init: { method: 'POST', headers, body: JSON.stringify(query) },
  parse: async (response) => Body.parse(parse(await response.text(), null, parseNumberAndBigInt)),
  items: ({ body }) => body.hits.hits,
  next: ({ body: { hits } }) =>
    hits.hits.length > 0 && { json: { ...query, search_after: hits.hits.at(-1)?.sort } },
});
