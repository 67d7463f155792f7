// Which line end `rewriteLines` gives each line of a file that has several kinds.
import fs from 'node:fs';
import fc from 'fast-check';
import { rewriteLines } from 'lazy-enumerator/node';
import { expect, test } from 'vitest';
import { runModule } from '../../support/child.js';
import { contentOf, descriptorsNear, fileOf } from '../../support/files.js';
import { upTo } from '../../support/probe.js';
import { seeded } from '../../support/seeded.js';

/** Lines with many repeats, each as `[text, end]`. */
const records = fc.array(
  fc.tuple(fc.constantFrom('a', 'b', 'A', 'c'), fc.constantFrom('\n', '\r\n', '\r')),
  { maxLength: 12, size: 'max' },
);

async function rewritten(text, edit, path = fileOf()) {
  fs.writeFileSync(path, text);
  await rewriteLines(path, edit);
  return contentOf(path);
}

const upper = (line) => line.toUpperCase();
const same = (all) => all;
const uppercased = (all) => all.map(([text, end]) => [upper(text), end]);

test.each([
  ['toArray', (lines) => lines.toArray(), same],
  ['prefetch', (lines) => lines.prefetch(3), same],
  ['chunks', (lines) => lines.chunks(3).flat(), same],
  ['mapConcurrent', (lines) => lines.mapConcurrent(async (line) => line, { concurrency: 3 }), same],
  ['two passes', async (lines) => [await lines.toArray(), await lines.first()][0], same],
  ['dropLast', (lines) => lines.dropLast(2), (all) => all.slice(0, -2)],
  ['sort', (lines) => lines.sort(), (all) => all.toSorted(([a], [b]) => (a > b) - (a < b))],
  [
    'a filter by index, and an edit',
    (lines) => lines.filter((_, index) => index % 2).map(upper),
    (all) => uppercased(all.filter((_, index) => index % 2)),
  ],
  ['drop and tap', (lines) => lines.tap(upper).drop(1).tap(upper), (all) => all.slice(1)],
  [
    'a generator that edits',
    async function* (lines) {
      for await (const line of lines) yield upper(line);
    },
    uppercased,
  ],
  [
    'a flatMap that drops and repeats',
    (lines) => lines.flatMap((line) => (line === 'a' ? [] : [line, line])),
    (all) => all.flatMap((record) => (record[0] === 'a' ? [] : [record, record])),
  ],
])('each line keeps its own end through %s', async (_, edit, model) => {
  const path = fileOf();
  const property = fc.asyncProperty(records, async (all) => {
    expect(await rewritten(all.flat().join(''), edit, path)).toBe(model(all).flat().join(''));
  });
  await fc.assert(property, seeded(40));
});

test('a tap does not give a line the end of its dropped twin', async () => {
  for (const edit of [(lines) => lines.drop(1), (lines) => lines.drop(1).tap(async () => {})])
    expect(await rewritten('a\r\na\nb\n', edit)).toBe('a\nb\n');
});

test('a line break in a cell survives reading far ahead', async () => {
  const text = `id,note\r\n${Array.from({ length: 20_000 }, (_, n) => `${n},"x\ny"\r\n`).join('')}`;
  for (const edit of [(lines) => lines.toArray(), (lines) => lines.chunks(30_000).flat()])
    expect(await rewriteLines(fileOf(text), edit)).toEqual({ changed: false });
});

test.each([
  ['sort', (lines) => lines.sort(), (all) => all.toSorted(([a], [b]) => (a > b) - (a < b))],
  ['takeLast', (lines) => lines.takeLast(15_000), (all) => all.slice(-15_000)],
  ['reverse', (lines) => lines.reverse(), (all) => all.toReversed()],
])('each of many lines keeps its own end through %s', async (_, edit, model) => {
  const all = upTo(50_000).map((n) => [`${(n * 7919) % 50_021}`, n % 3 ? '\n' : '\r\n']);
  const path = fileOf();
  const text = await rewritten(all.flat().join(''), edit, path);
  expect(text === model(all).flat().join('')).toBe(true);
  expect(descriptorsNear(path)).toEqual([]);
});

test.each([
  ['start\n10%\r20%\r', (lines) => lines.append('x'), 'start\n10%\r20%\rx\n'],
  ['start\n10%\r20%', (lines) => lines.append('x'), 'start\n10%\r20%\nx'],
  ['10%\rdone\r\n', (lines) => lines.prepend('x'), 'x\r\n10%\rdone\r\n'],
  ['a\nb\r', (lines) => lines.flatMap((line) => [line, 'x']), 'a\nx\nb\rx\n'],
  ['a\rb\r', (lines) => lines.append('x'), 'a\rb\rx\r'],
])('a lone CR ends new lines only if there is no other kind: %j', async (before, edit, after) => {
  expect(await rewritten(before, edit)).toBe(after);
});

test('line-by-line edits of a mixed file run in flat memory', async () => {
  const path = fileOf(
    Array.from({ length: 300_000 }, (_, n) => `line ${n}${n % 3 ? '\n' : '\r\n'}`).join(''),
  );
  const script = `
    import { rewriteLines } from 'lazy-enumerator/node';
    const heap = () => (gc(), process.memoryUsage().heapUsed);
    const edits = [
      (lines) => lines.filter(() => false),
      (lines) => lines.takeLast(20),
      (lines) => lines.flatMap((line, index) => (index % 2 ? [line] : [])),
      (lines) => lines.flatMap((line, index) => (index % 2 ? [line + '!'] : [])),
    ];
    const growths = [];
    for (const edit of edits) {
      const before = heap();
      const measure = (line) => line === 'line 299990' && growths.push(heap() - before);
      const measured = (lines) => edit(lines.tap(measure)).append('end', 'line 299990').tap(measure);
      await rewriteLines(${JSON.stringify(path)}, measured, { dryRun: true });
    }
    console.log(JSON.stringify(growths));`;
  const growths = await runModule(script, '--expose-gc');
  expect(growths.length).toBeGreaterThan(7);
  // Holding every line would take about 90 MB.
  expect(Math.max(...growths)).toBeLessThan(20_000_000);
});
