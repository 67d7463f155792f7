// The ways in which the other contenders read the lines of a file, each its fastest.
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { BY_HAND } from './libraries.js';

const READERS = {
  readline: (path, visit, { createInterface }) =>
    once(
      createInterface({ input: createReadStream(path), crlfDelay: Infinity }).on('line', visit),
      'close',
    ),
  split2: (path, visit, { split2 }) =>
    once(createReadStream(path).pipe(split2()).on('data', visit), 'end'),
  // Unlike ours, a line that is kept from this loop keeps its whole chunk in memory.
  async [BY_HAND](path, visit) {
    let rest = '';
    for await (const chunk of createReadStream(path, 'utf8')) {
      const lines = (rest + chunk).split('\n');
      rest = lines.pop();
      for (const line of lines) visit(line);
    }
  },
};

/** A contender for each reader. `job(eachLine)` does the work, where `eachLine(visit)` reads the file. */
export const readingLines = (job) =>
  Object.fromEntries(
    Object.entries(READERS).map(([name, read]) => [
      name,
      (path, library) => job((visit) => read(path, visit, library)),
    ]),
  );
