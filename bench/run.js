// npm run bench -- [--rounds 2] [--busy] [--write] [part of a case's name ...]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { cases } from './cases.js';
import { memoryTable, scalingTable } from './limits.js';
import { measure } from './measure.js';
import { rowOf, speedTables, writeReport } from './report.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '2' },
    busy: { type: 'boolean' },
    write: { type: 'boolean' },
  },
});
const isChosen = (name) =>
  positionals.length === 0 || positionals.some((part) => name.includes(part));
const folder = mkdtempSync(join(tmpdir(), 'lazy-bench-'));

const timesOf = (name, state) => measure(name, state, folder, Number(values.rounds));

try {
  const results = [];
  for (const name of Object.keys(cases).filter(isChosen)) {
    const busy = await timesOf(name, 'busy');
    const clean = values.busy ? undefined : await timesOf(name, 'clean');
    const { bars, isJob } = cases[name];
    results.push({ name, bars, isJob, busy, clean });
    console.log(rowOf(results.at(-1)));
  }
  const tables = speedTables(results);
  if (isChosen('memory')) tables.push(memoryTable(folder));
  if (isChosen('scaling')) tables.push(await scalingTable());
  console.log(`\n${tables.join('\n\n')}`);
  if (values.write) await writeReport(results, tables);
} finally {
  rmSync(folder, { recursive: true });
}
