// Copies a shop's orders, each with its price, into SQLite. Kill it and run it again, and it goes on.
//   npx tsx examples/recipes/sync-job.ts [database file] [the shop's URL]
//
// Each row carries the URL to resume from: that of its own page, or `nextUrl` for a page's last
// row. A batch and its checkpoint are one transaction, so the job can be killed at any moment.
import { lazy, rateLimiter } from 'lazy-enumerator';
import { fetchPages } from 'lazy-enumerator/http';
import Database from 'libsql';
import { z } from 'zod';
import { startShop } from './shop-stand-in.ts';

const [path = ':memory:', givenUrl] = process.argv.slice(2);
const shop = givenUrl ? { url: givenUrl, close() {} } : await startShop();

const Orders = z.array(z.object({ id: z.number() }));

interface Row {
  order: { id: number };
  price: number;
  /** Where to go on once this row is stored, or `undefined` after the last one. */
  resumeAt: string | undefined;
}

const database = new Database(path);
database.exec(`
  create table if not exists orders (id integer primary key, price integer);
  create table if not exists checkpoint (id integer primary key, url text)`);

// The page at the checkpoint may be partly stored already, so a row replaces an earlier copy.
const saveOrder = database.prepare('replace into orders values (?, ?)');
const saveCheckpoint = database.prepare('replace into checkpoint values (1, ?)');
const store = database.transaction((rows: Row[]) => {
  for (const { order, price } of rows) saveOrder.run([order.id, price]);
  saveCheckpoint.run([rows.at(-1)?.resumeAt ?? null]);
});

async function priceOf(id: number, signal: AbortSignal): Promise<number> {
  const response = await fetch(`${shop.url}/price?id=${id}`, { signal });
  if (!response.ok) throw new Error(`The price of order ${id}: status ${response.status}`);
  return z.number().parse(await response.json());
}

// The pages and the prices share one limit, and so do their retries.
const rateLimit = rateLimiter({ limit: 50, intervalMs: 100 });

const checkpoint = z
  .object({ url: z.string().nullable() })
  .optional()
  .parse(database.prepare('select url from checkpoint').get());
const startUrl = checkpoint ? checkpoint.url : `${shop.url}/orders`;
if (startUrl === null) finish();

await fetchPages(startUrl, { rateLimit })
  .flatMap(({ body, url, nextUrl }) =>
    lazy(Orders.parse(body))
      .withPosition()
      .map(({ value, isLast }) => ({ order: value, resumeAt: isLast ? nextUrl : url })),
  )
  .mapConcurrent(
    async (row, _, signal) => ({ ...row, price: await priceOf(row.order.id, signal) }),
    { concurrency: 8, rateLimit, retry: {}, timeoutMs: 10_000 },
  )
  .batch({ size: 25, maxWaitMs: 1000 })
  .forEach((rows) => store(rows));
finish();

function finish(): never {
  console.log(`${database.prepare('select id from orders').all().length} orders`);
  shop.close();
  process.exit();
}
