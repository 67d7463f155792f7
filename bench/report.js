import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { format, resolveConfig } from 'prettier';
import { chartOf } from './chart.js';
import { BY_HAND, CAREFUL_LOOP, OURS, USUAL_LOOP } from './libraries.js';
import { rounded, table } from './table.js';

const HAND_WRITTEN = [BY_HAND, USUAL_LOOP, CAREFUL_LOOP];

const peersOf = (times) =>
  Object.entries(times)
    .filter(([name]) => name !== OURS && name !== 'a function' && !HAND_WRITTEN.includes(name))
    .sort(([, a], [, b]) => a - b);

/** The fastest peer, or where there is none, the code by hand. */
const rivalOf = (times) =>
  peersOf(times)[0] ?? Object.entries(times).find(([name]) => name !== OURS);

function missesOf({ bars, busy }) {
  return bars.flatMap(({ against, times }) => {
    const ratio = (against === 'every peer' ? peersOf(busy)[0][1] : busy[against]) / busy[OURS];
    return ratio >= times ? [] : `${ratio.toFixed(2)}× ${against}, not ${times.toFixed(2)}×`;
  });
}

export function rowOf(result) {
  const times = Object.entries(result.busy).map(([name, ns]) => `${name} ${rounded(ns)}`);
  return `${result.name} (ns an item): ${times.join(', ')}${missesOf(result)
    .map((miss) => `\n  MISSED: ${miss}`)
    .join('')}`;
}

const ratioOf = (times, name) => (name in times ? rounded(times[name] / times[OURS]) : '');

/** The ratio against the fastest peer, which it names unless that is `known`. */
function leadOf(times, known) {
  const [rival] = rivalOf(times);
  return ratioOf(times, rival) + (rival === known ? '' : ` ${rival}`);
}

const byHandOf = (times) =>
  HAND_WRITTEN.filter((name) => name in times)
    .map((name) => ratioOf(times, name) + (name === BY_HAND ? '' : ` ${name.split(' ')[1]}`))
    .join(', ');

const speedTable = (title, results) =>
  table(
    [title, 'fastest peer, busy', 'clean', 'by hand, busy'],
    results.map(({ name, busy, clean }) => [
      name,
      peersOf(busy).length > 0 ? leadOf(busy) : '',
      clean && peersOf(clean).length > 0 ? leadOf(clean, rivalOf(busy)[0]) : '',
      byHandOf(busy),
    ]),
  );

export const speedTables = (results) => [
  speedTable(
    'whole job',
    results.filter(({ isJob }) => isJob),
  ),
  speedTable(
    'work',
    results.filter(({ isJob }) => !isJob),
  ),
];

/** Puts the tables between this Node version's markers in bench/README.md, and draws its chart. */
export async function writeReport(results, tables) {
  const name = `node-${process.versions.node.split('.')[0]}`;
  const machine = `Node ${process.versions.node}, ${process.platform} ${process.arch}, ${cpus().length} cores of ${cpus()[0].model}.`;
  const section = [
    `<!-- ${name} -->`,
    machine,
    `![Speed against the fastest peer](${name}.svg)`,
    ...tables,
    `<!-- /${name} -->`,
  ].join('\n\n');
  const filepath = 'bench/README.md';
  const page = readFileSync(filepath, 'utf8').replace(
    new RegExp(`<!-- ${name} -->[^]*<!-- /${name} -->`),
    () => section,
  );
  writeFileSync(filepath, await format(page, { ...(await resolveConfig(filepath)), filepath }));
  const bars = results.map(({ name, busy }) => {
    const [peer, ns] = rivalOf(busy);
    return { name, peer, ratio: ns / busy[OURS] };
  });
  writeFileSync(`bench/${name}.svg`, chartOf(bars));
}
