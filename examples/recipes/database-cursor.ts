// Reads part of a table through a cursor, and then all of it.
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
