// Totals a large file of lines such as "Oslo;-3.4" on several threads.
// Usage: tsx parallel-totals.ts FILE [WORKERS]
//
// A reader with `start` and `end` gives the lines that begin in that range of bytes, so each line
// belongs to one worker. Means cannot be merged, so the workers return sums and counts.
import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { AsyncLazy } from 'lazy-enumerator';
import { readLinesSync } from 'lazy-enumerator/node';

type Job = { path: string; start: number; end: number };

// On Node 20, a worker does not inherit the TypeScript loader, so it starts by loading one.
const [loader, self] = [import.meta.resolve('tsx/esm/api'), import.meta.url].map((url) =>
  JSON.stringify(url),
);
const workerCode = `import(${loader}).then((tsx) => tsx.tsImport(${self}, ${self}))`;

async function inWorker(job: Job): Promise<ReturnType<typeof totalsOfRange>> {
  const [rows] = await once(new Worker(workerCode, { eval: true, workerData: job }), 'message');
  return rows;
}

function toMeasurement(line: string) {
  const at = line.indexOf(';');
  return { station: line.slice(0, at), degrees: Number(line.slice(at + 1)) };
}

function totalsOfRange({ path, start, end }: Job) {
  return readLinesSync(path, { start, end })
    .map(toMeasurement)
    .summarizeBy('station', (group) => ({
      count: group.count(),
      sum: group.sum((row) => row.degrees),
      most: group.maxOf((row) => row.degrees),
    }))
    .toArray();
}

async function totalsOfFile(path: string, concurrency: number) {
  const { size } = await stat(path);
  const share = Math.ceil(size / concurrency) || 1;
  return AsyncLazy.range(0, size, share)
    .flatMapConcurrent((start) => inWorker({ path, start, end: start + share }), { concurrency })
    .summarizeBy('station', (group) => ({
      count: group.sum((part) => part.count),
      sum: group.sum((part) => part.sum),
      most: group.maxOf((part) => part.most),
    }))
    .map(({ station, count, sum, most }) => ({ station, mean: sum / count, most }))
    .toArray();
}

if (isMainThread) {
  const [path, workers = availableParallelism()] = process.argv.slice(2);
  if (!path) throw new Error('Usage: tsx parallel-totals.ts FILE [WORKERS]');
  for (const { station, mean, most } of await totalsOfFile(path, Number(workers))) {
    console.log(`${station}: mean ${mean.toFixed(1)}, most ${most}`);
  }
} else {
  parentPort?.postMessage(totalsOfRange(workerData));
}
