// Prints how much faster the recipe for worker threads is with two workers than with one.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { measurementsIn } from './measurements.js';
import { rounded } from './table.js';

const folder = mkdtempSync(join(tmpdir(), 'lazy-threads-'));
try {
  const recipe = ['--import', 'tsx', 'examples/recipes/parallel-totals.ts', measurementsIn(folder)];
  function wallTimeWith(workers) {
    const start = performance.now();
    execFileSync(process.execPath, [...recipe, workers]);
    return performance.now() - start;
  }
  const ratios = Array.from({ length: 5 }, () => wallTimeWith('1') / wallTimeWith('2'));
  console.log(`The median speed-up is ${rounded(ratios.sort((a, b) => a - b)[2])}`);
} finally {
  rmSync(folder, { recursive: true });
}
