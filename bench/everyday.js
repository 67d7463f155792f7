// node bench/everyday.js [part of a job's name ...]
// Times everyday methods against the array code or es-toolkit call that each replaces. All the jobs
// share one process, as in an application.
import assert from 'node:assert/strict';
import * as toolkit from 'es-toolkit';
import { Lazy, lazy } from 'lazy-enumerator';
import { rounded, table } from './table.js';
import { seededRandom } from './random.js';

const SIZES = [30, 1000, 100_000];
const [TURNS, TURN_MS] = [7, 15];

function rowsOf(count) {
  const random = seededRandom();
  return Array.from({ length: count }, (_, id) => ({
    id,
    email: `user-${random()}@example.com`,
    status: ['open', 'paid', 'late', 'void'][random() % 4],
    customerId: random() % Math.ceil(count / 10),
    cents: random() % 100_000,
    at: new Date(1.7e12 + random() * 10),
    day: `2026-03-${10 + (random() % 20)}`,
    tags: ['new', 'gift', 'rush'].slice(random() % 4),
    note: random() % 3 ? null : 'call first',
  }));
}

const byText = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
const { compare } = new Intl.Collator('en');
const sizeOf = (result) => result.size ?? Object.keys(result).length;

/** Each job is ours, theirs, and what to compare of their results if that is not all of it. */
// prettier-ignore
const jobs = {
  map: [(rows) => lazy(rows).map((row) => row.cents).toArray(), (rows) => rows.map((row) => row.cents)],
  filter: [(rows) => lazy(rows).filter((row) => row.cents > 500).toArray(), (rows) => rows.filter((row) => row.cents > 500)],
  'filter and map': [(rows) => lazy(rows).filter((row) => row.note).map((row) => row.email).toArray(), (rows) => rows.filter((row) => row.note).map((row) => row.email)],
  'grep by a field': [(rows) => lazy(rows).grep({ status: 'paid' }).toArray(), (rows) => rows.filter((row) => row.status === 'paid')],
  'map and compact': [(rows) => lazy(rows).map((row) => row.note).compact().toArray(), (rows) => toolkit.compact(rows.map((row) => row.note))],
  flatMap: [(rows) => lazy(rows).flatMap((row) => row.tags).toArray(), (rows) => rows.flatMap((row) => row.tags)],
  find: [(rows) => lazy(rows).find((row) => row.id === rows.length - 1), (rows) => rows.find((row) => row.id === rows.length - 1)],
  every: [(rows) => lazy(rows).every((row) => row.cents >= 0), (rows) => rows.every((row) => row.cents >= 0)],
  includes: [(rows) => lazy(rows).includes(rows.at(-1)), (rows) => rows.includes(rows.at(-1))],
  count: [(rows) => lazy(rows).count((row) => row.note), (rows) => rows.filter((row) => row.note).length],
  reduce: [(rows) => lazy(rows).reduce((sum, row) => sum + row.id, 0), (rows) => rows.reduce((sum, row) => sum + row.id, 0)],
  sum: [(rows) => lazy(rows).sum((row) => row.cents), (rows) => toolkit.sumBy(rows, (row) => row.cents)],
  average: [(rows) => lazy(rows).average((row) => row.cents), (rows) => toolkit.meanBy(rows, (row) => row.cents)],
  'max of a number': [(rows) => lazy(rows).max((row) => row.cents), (rows) => toolkit.maxBy(rows, (row) => row.cents)],
  'max of a date': [(rows) => lazy(rows).max((row) => row.at), (rows) => toolkit.maxBy(rows, (row) => row.at.getTime())],
  'map and join': [(rows) => lazy(rows).map((row) => row.email).join(), (rows) => rows.map((row) => row.email).join()],
  'slice of the last half': [(rows) => lazy(rows).slice(rows.length / 2).toArray(), (rows) => rows.slice(rows.length / 2)],
  takeLast: [(rows) => lazy(rows).takeLast(10).toArray(), (rows) => rows.slice(-10)],
  concat: [(rows) => lazy(rows).concat(rows).toArray(), (rows) => rows.concat(rows)],
  reverse: [(rows) => lazy(rows).reverse().toArray(), (rows) => rows.toReversed()],
  chunks: [(rows) => lazy(rows).chunks(10).toArray(), (rows) => toolkit.chunk(rows, 10)],
  windows: [(rows) => lazy(rows).windows(3).toArray(), (rows) => toolkit.windowed(rows, 3)],
  zip: [(rows) => lazy(rows).zip(rows).toArray(), (rows) => toolkit.zip(rows, rows)],
  range: [(rows) => Lazy.range(0, rows.length).toArray(), (rows) => toolkit.range(0, rows.length)],
  partition: [(rows) => lazy(rows).partition((row) => row.note).map((side) => side.toArray()), (rows) => toolkit.partition(rows, (row) => row.note)],
  'distinct by an id': [(rows) => lazy(rows).distinct((row) => row.customerId).toArray(), (rows) => toolkit.uniqBy(rows, (row) => row.customerId)],
  'map and toSet': [(rows) => lazy(rows).map((row) => row.email).toSet(), (rows) => new Set(rows.map((row) => row.email))],
  'map and toObject': [(rows) => lazy(rows).map((row) => [row.email, row.id]).toObject(), (rows) => Object.fromEntries(rows.map((row) => [row.email, row.id]))],
  'groupBy a status': [(rows) => lazy(rows).groupBy((row) => row.status), (rows) => toolkit.groupBy(rows, (row) => row.status), sizeOf],
  'groupBy an id': [(rows) => lazy(rows).groupBy((row) => row.customerId), (rows) => toolkit.groupBy(rows, (row) => row.customerId), sizeOf],
  'keyBy an id': [(rows) => lazy(rows).keyBy((row) => row.id), (rows) => toolkit.keyBy(rows, (row) => row.id), sizeOf],
  'keyBy an email': [(rows) => lazy(rows).keyBy((row) => row.email), (rows) => toolkit.keyBy(rows, (row) => row.email), sizeOf],
  tally: [(rows) => lazy(rows).tally((row) => row.day), (rows) => toolkit.countBy(rows, (row) => row.day), sizeOf],
  'sortBy a number': [(rows) => lazy(rows).sortBy((row) => row.cents).toArray(), (rows) => rows.toSorted((a, b) => a.cents - b.cents)],
  'sortBy a date': [(rows) => lazy(rows).sortBy((row) => row.at, { descending: true }).toArray(), (rows) => rows.toSorted((a, b) => b.at.getTime() - a.at.getTime())],
  'sortBy an email': [(rows) => lazy(rows).sortBy((row) => row.email).toArray(), (rows) => rows.toSorted((a, b) => byText(a.email, b.email))],
  'sortBy with a collator': [(rows) => lazy(rows).sortBy((row) => row.email, { compare }).toArray(), (rows) => rows.toSorted((a, b) => compare(a.email, b.email))],
  'sortBy a status and a date': [(rows) => lazy(rows).sortBy((row) => [row.status, row.at]).toArray(), (rows) => rows.toSorted((a, b) => byText(a.status, b.status) || a.at.getTime() - b.at.getTime())],
  'sortBy a number and an email': [(rows) => lazy(rows).sortBy((row) => [row.cents, row.email]).toArray(), (rows) => rows.toSorted((a, b) => a.cents - b.cents || byText(a.email, b.email))],
  'sortBy one field, already sorted': [(rows) => lazy(rows).sortBy((row) => row.id).toArray(), (rows) => rows.toSorted((a, b) => a.id - b.id)],
  'sortBy two fields, already sorted': [(rows) => lazy(rows).sortBy((row) => [row.id, row.cents]).toArray(), (rows) => rows.toSorted((a, b) => a.id - b.id || a.cents - b.cents)],
  sort: [(rows) => lazy(rows).sort((a, b) => a.cents - b.cents).toArray(), (rows) => rows.toSorted((a, b) => a.cents - b.cents)],
  largest: [(rows) => lazy(rows).largest(10, (row) => row.cents), (rows) => rows.toSorted((a, b) => b.cents - a.cents).slice(0, 10)],
  summarizeBy: [
    (rows) => lazy(rows).summarizeBy('day', (group) => ({ cents: group.sum((row) => row.cents) })).toArray(),
    (rows) => toolkit.mapValues(toolkit.groupBy(rows, (row) => row.day), (group) => toolkit.sumBy(group, (row) => row.cents)),
    sizeOf,
  ],
  lookup: [
    (rows) => lazy(rows).lookup(rows, { key: 'customerId', otherKey: 'id', as: 'customer' }).toArray(),
    (rows) => {
      const byId = new Map(rows.map((row) => [row.id, row]));
      return rows.map((row) => ({ ...row, customer: byId.get(row.customerId) }));
    },
    sizeOf,
  ],
};

const cpuMs = () => toolkit.sum(Object.values(process.cpuUsage())) / 1000;

function takeTurn(run, rows) {
  const batch = Math.ceil(10_000 / rows.length);
  const start = cpuMs();
  let runs = 0;
  for (; cpuMs() - start < TURN_MS; runs += batch) for (let n = 0; n < batch; n++) run(rows);
  return (cpuMs() - start) / runs;
}

function ratioOf([ours, theirs, answer = (result) => result], rows) {
  assert.deepEqual(answer(ours(rows)), answer(theirs(rows)));
  const ratios = toolkit.range(TURNS).map(() => takeTurn(theirs, rows) / takeTurn(ours, rows));
  return rounded(toolkit.median(ratios));
}

const parts = process.argv.slice(2);
const isChosen = ([name]) => parts.length === 0 || parts.some((part) => name.includes(part));
const tables = SIZES.map(rowsOf);
for (const [ours, theirs] of Object.values(jobs)) for (const run of [ours, theirs]) run(tables[1]);

const results = Object.entries(jobs)
  .filter(isChosen)
  .map(([name, job]) => [name, ...tables.map((rows) => ratioOf(job, rows))]);
console.log(table(['job', ...SIZES.map((size) => `${size.toLocaleString('en')} rows`)], results));
