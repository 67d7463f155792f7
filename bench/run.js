// npm run bench -- [--rounds 3] [--busy] [--write] [part of a case's name ...]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { cases } from './cases.js';
import { libraries } from './libraries.js';
import { memoryTable, scalingTable } from './limits.js';
import { rowOf, speedTable, writeReport } from './report.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string', default: '3' },
    busy: { type: 'boolean' },
    write: { type: 'boolean' },
  },
});
const isChosen = (name) =>
  positionals.length === 0 || positionals.some((part) => name.includes(part));
const worker = fileURLToPath(new URL('worker.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'lazy-bench-'));

/** Nanoseconds an item, by contender: the best of some rounds, since noise only ever adds time. */
function measure(name, state) {
  const contenders = Object.keys(cases[name].contenders).filter(
    (each) => libraries[each].isAvailable ?? true,
  );
  const times = {};
  let expected;
  for (let round = 0; round < Number(values.rounds); round++) {
    for (const contender of contenders) {
      const { digest, ns } = JSON.parse(
        execFileSync(process.execPath, [worker, name, contender, state, folder]),
      );
      if (digest !== (expected ??= digest))
        throw new Error(`${name}: ${contender} gives another answer`);
      times[contender] = Math.min(ns, times[contender] ?? Infinity);
    }
  }
  return times;
}

try {
  const results = Object.keys(cases)
    .filter(isChosen)
    .map((name) => {
      const result = {
        name,
        bars: cases[name].bars,
        busy: measure(name, 'busy'),
        clean: values.busy ? undefined : measure(name, 'clean'),
      };
      console.log(rowOf(result));
      return result;
    });
  const tables = [speedTable(results)];
  if (isChosen('memory')) tables.push(memoryTable(folder));
  if (isChosen('scaling')) tables.push(await scalingTable());
  console.log(`\n${tables.join('\n\n')}`);
  if (values.write) await writeReport(results, tables);
} finally {
  rmSync(folder, { recursive: true });
}
