// Reads part of a table through a cursor, and then all of it.
//
// A bare postgres.js cursor ignores `return()` during a read, so an early end under
// `mapConcurrent`, `timeout` or `withSignal` would never release its connection. The generator
// closes it once that read is over. A second pass over a bare cursor would be empty, so `defer`
// runs the query again.
import { AsyncLazy } from 'lazy-enumerator';
import { connect } from './database-stand-in.ts';

// With postgres.js, this is `postgres(url)`.
const sql = connect();
const greet = async ({ id }: { id: number }) => `Hello, user ${id}`;

const users = AsyncLazy.defer(async function* () {
  yield* sql`select id from users order by id`.cursor(3);
}).flatMap((rows) => rows);

console.log(await users.mapConcurrent(greet, { concurrency: 4 }).first(2));
console.log(await users.count());

await sql.end();
console.log('Every connection is released');
