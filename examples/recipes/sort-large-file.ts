// Sorts the lines of a file that is larger than memory. Usage: tsx sort-large-file.ts INPUT OUTPUT [LINES]
//
// It writes sorted runs to temporary files, and merges them. The merge has every run open at once,
// so choose a size that gives at most a few hundred. To sort by a key, use `sortBy(key)` for the
// runs, and pass the same `key` to `mergeSorted`.
import { mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { AsyncLazy } from 'lazy-enumerator';
import { readLines, writeLines } from 'lazy-enumerator/node';

const [input, output, linesPerRun = '200000'] = process.argv.slice(2);
if (!input || !output) throw new Error('Usage: tsx sort-large-file.ts INPUT OUTPUT [LINES]');

const ctrlC = new AbortController();
process.once('SIGINT', () => ctrlC.abort());
const { signal } = ctrlC;

const folder = await mkdtemp(`${output}.runs-`);
try {
  const runs = await readLines(input)
    .chunks(Number(linesPerRun))
    .map(async (lines, index) => {
      const path = join(folder, String(index));
      await writeLines(path, lines.sort(), { signal });
      return readLines(path);
    })
    .toArray();
  await writeLines(output, AsyncLazy.mergeSorted(runs), { signal });
} finally {
  await rm(folder, { recursive: true });
}
