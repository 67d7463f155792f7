// How time and memory grow with the input.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { AsyncLazy, frames, Lazy } from 'lazy-enumerator';
import { lines, tokenizer } from 'lazy-enumerator/text';
import { Bench } from 'tinybench';
import { logIn } from './log.js';
import { rounded, table } from './table.js';

const FILE_JOBS = {
  readLines: 'files.readLines(path).count(/ERROR/)',
  readLinesSync: 'files.readLinesSync(path).count(/ERROR/)',
  'readLines, reversed': 'files.readLines(path, { reverse: true }).count(/ERROR/)',
  rewriteLines:
    'files.rewriteLines(path, (lines) => lines.map((line) => line.replace("INFO", "info")))',
  replaceInFile: 'files.replaceInFile(path, /took=(\\d+)/, "time=$1")',
};

function peakOf(job, path) {
  const script = `import * as files from 'lazy-enumerator/node';
    const path = process.argv[1];
    await ${job};
    console.log(process.resourceUsage().maxRSS);`;
  return Math.round(
    (execFileSync(process.execPath, ['--input-type=module', '-e', script, path]) * 1024) / 1e6,
  );
}

export function memoryTable(folder) {
  const paths = [100, 1000].map((megabytes) => logIn(folder, megabytes));
  const rows = Object.entries(FILE_JOBS).map(([name, job]) => [
    name,
    ...paths.map((path) => `${peakOf(job, path)} MB`),
  ]);
  for (const path of paths) rmSync(path);
  return table(['peak resident memory', '100 MB file', '1 GB file'], rows);
}

const kilobytes = (size) => Lazy.repeat('x'.repeat(1000), size / 1000);

const SCALING_JOBS = {
  'partition, one side and then the other': (size) =>
    Lazy.range(0, size)
      .partition((n) => n % 2)
      .map((side) => side.count()),
  'takeLast and dropLast of half': (size) =>
    Lazy.range(0, size)
      .dropLast(size / 2)
      .takeLast(size / 2)
      .count(),
  'windows(8)': (size) => Lazy.range(0, size).windows(8).count(),
  'peek at the last item': (size) =>
    Lazy.range(0, size)
      .consuming()
      .peek(size - 1),
  'one line in 1 kB chunks': (size) => lines(kilobytes(size)).count(),
  'one frame of n bytes in 1 kB chunks': (size) =>
    frames(Lazy.repeat(new Uint8Array(1000), size / 1000), { size }).count(),
  'one token in 1 kB chunks': (size) => tokenizer({ word: /\w+/ })(kilobytes(size)).count(),
};

const untilAborted = (_, index, signal) =>
  index === 0 ||
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));

/** Each of these items costs far more, so there are fewer. */
const SMALL_SCALING_JOBS = {
  'stopping n concurrent calls': (size) =>
    AsyncLazy.range(0, size).mapConcurrent(untilAborted, { concurrency: size }).first(),
  'traverse, n deep': (size) => Lazy.traverse(1, (n) => (n < size ? [n + 1] : null)).count(),
};

export async function scalingTable() {
  const rows = [];
  for (const [jobs, n] of [
    [SCALING_JOBS, 800_000],
    [SMALL_SCALING_JOBS, 10_000],
  ]) {
    for (const [name, job] of Object.entries(jobs)) {
      const bench = new Bench({ time: 500, iterations: 5, warmupIterations: 2, throws: true });
      for (const size of [n, 10 * n]) bench.add(String(size), () => job(size));
      const [small, large] = (await bench.run()).map(({ result }) => result.latency.p50);
      rows.push([name, n.toLocaleString('en'), `${rounded(large / small)}×`]);
    }
  }
  return table(['growth', 'n', 'time for ten times n'], rows);
}
