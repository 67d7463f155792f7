import { existsSync } from 'node:fs';
import { AsyncLazy } from 'lazy-enumerator';
import { appendLines, readLines, writeAtomic, writeLines } from 'lazy-enumerator/node';
import { expect, test } from 'vitest';
import { fileOf } from '../../support/files.js';
import { failureOf, tick } from '../../support/probe.js';

const rowsOf = (count) => AsyncLazy.range(0, count).map((n) => (n % 2 ? 'ann' : 'Ann'));
const COLLISION = {
  code: 'ERR_LAZY_CONFLICT',
  message: expect.stringMatching(/two branches of partitionBy, for the keys "ann" and "ann"/i),
};

test.each(
  Object.entries({
    appendLines: appendLines,
    writeLines: writeLines,
    writeAtomic: writeAtomic,
    'appendLines, with stages': (path, rows) => appendLines(path, rows.map(String).prepend('name')),
    'appendLines, called late': (path, rows) => tick(20).then(() => appendLines(path, rows)),
  }),
)('two branches that stream to one file by %s fail, and name the cause', async (_, write) => {
  const path = fileOf();
  const error = await failureOf(() =>
    rowsOf(5000).partitionBy(String, (rows) => write(path, rows)),
  );
  expect(error).toMatchObject({ ...COLLISION, path });
});

test('one branch never replaces the rows of another, however few they are', async () => {
  const path = fileOf();
  const done = rowsOf(4).partitionBy(String, (rows) => writeLines(path, rows));
  await expect(done).rejects.toMatchObject(COLLISION);
  expect(existsSync(path)).toBe(false);
});

test.each([
  ['fit in their buffers', 2000, (rows) => rows, 2000],
  ['stop early', 5000, (rows) => rows.take(10), 20],
])('branches that %s can append to one file', async (_, count, select, expected) => {
  const path = fileOf();
  await rowsOf(count).partitionBy(String, (rows) => appendLines(path, select(rows)));
  expect(await readLines(path).count()).toBe(expected);
});

test('the branches of separate jobs take turns at one file', async () => {
  const path = fileOf();
  const slow = rowsOf(3000).tap((_, index) => index % 1000 || tick(10));
  const job = (rows) =>
    rows.partitionBy(
      () => 'all',
      (branch) => appendLines(path, branch),
    );
  await Promise.all([job(slow), job(rowsOf(5000))]);
  expect(await readLines(path).count()).toBe(8000);
});
