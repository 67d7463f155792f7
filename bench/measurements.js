import { appendFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from './random.js';

/** The path of a file in `folder` with `count` lines of `lineOf(random)`. It is written only once. */
export function fileIn(folder, name, count, lineOf) {
  const path = join(folder, name);
  if (existsSync(path)) return path;
  const random = seededRandom();
  for (let written = 0; written < count; written += 100_000) {
    appendFileSync(path, Array.from({ length: 100_000 }, () => `${lineOf(random)}\n`).join(''));
  }
  return path;
}

export const MEASUREMENT_COUNT = 10_000_000;

/** Lines such as `Station 12;-3.4`, from 400 stations. */
export const measurementsIn = (folder) =>
  fileIn(
    folder,
    'measurements.txt',
    MEASUREMENT_COUNT,
    (random) => `Station ${random(400)};${((random(999) - 499) / 10).toFixed(1)}`,
  );
