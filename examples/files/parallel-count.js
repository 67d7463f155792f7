// Counts the matching lines of one large log in worker threads, each with its own range of bytes.
import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { AsyncLazy } from 'lazy-enumerator';
import { readLinesSync } from 'lazy-enumerator/node';
import { command } from './command.js';

async function countInWorker(job) {
  const [count] = await once(new Worker(new URL(import.meta.url), { workerData: job }), 'message');
  return count;
}

if (isMainThread) {
  await command(
    { usage: 'node parallel-count.js FILE REGEX [WORKERS]', needs: 2 },
    async ([path, search, workers = 4]) => {
      const { size } = await stat(path);
      const share = Math.ceil(size / workers) || 1;
      const counts = AsyncLazy.range(0, size, share).mapConcurrent(
        (start) => countInWorker({ path, search, start, end: start + share }),
        { concurrency: Number(workers) },
      );
      console.log(await counts.sum());
    },
  );
} else {
  const { path, search, start, end } = workerData;
  parentPort.postMessage(readLinesSync(path, { start, end }).count(new RegExp(search)));
}
