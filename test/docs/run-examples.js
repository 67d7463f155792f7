// Runs the example modules named on the command line, and prints how each went.
import assert from 'node:assert/strict';
import { mkdirSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { startVendors } from '../support/vendors.js';

let assertions;
globalThis.shows = (actual, expected) => (assertions++, assert.deepEqual(actual, expected));
globalThis.fails = (act, name) => (
  assertions++,
  assert.rejects(act, (error) => error.code === name || error.name === name)
);

// No example reaches the network. The vendors that the docs name are imitated on loopback.
const vendors = await startVendors();
Object.assign(process.env, vendors.env);

/** Five orders as NDJSON. The first connection breaks in the middle of the third. */
async function* exportAfter(lastId) {
  for (let id = lastId + 1; id <= 5; id++) {
    const line = Buffer.from(`${JSON.stringify({ id, shop: 'BA'[id % 2], cents: 100 * id })}\n`);
    yield line.subarray(0, 9);
    if (lastId === 0 && id === 3) throw new Error('Connection lost');
    yield line.subarray(9);
  }
}

globalThis.fetch = async (url, init) => {
  if (vendors.serves(url)) return vendors.fetch(url, init);
  const { pathname, searchParams } = new URL(url);
  if (pathname === '/export') return new Response(exportAfter(Number(searchParams.get('after'))));
  // Any other URL is an imaginary API: five issues, two to a page, with a Link header.
  const page = Number(searchParams.get('page') ?? 1);
  const issues = [1, 2, 3, 4, 5]
    .map((id) => ({ id, open: id % 2 === 1 }))
    .slice(2 * page - 2, 2 * page);
  return Response.json(issues, {
    headers: page < 3 ? { link: `<?page=${page + 1}>; rel="next"` } : {},
  });
};

const outcomes = [];
for (const path of process.argv.slice(2)) {
  assertions = 0;
  mkdirSync(`${path}.files`);
  process.chdir(`${path}.files`);
  outcomes.push(
    await import(pathToFileURL(path)).then(
      () => assertions,
      (error) => String(error),
    ),
  );
}
vendors.close();
console.log(JSON.stringify(outcomes));
