// Summaries of random tables, against SQLite. It has no quantiles, so those come from its sorted values.
import fc from 'fast-check';
import Database from 'libsql';
import { expect, test } from 'vitest';
import { seeded } from '../support/seeded.js';
import { describeEachWay, HOT } from '../support/tiers.js';

const orNull = (values) => fc.option(values, { freq: 4 });
const rows = fc.record({
  shop: orNull(fc.constantFrom('a', 'b', '1', 1)),
  day: orNull(fc.nat(2).map((time) => new Date(time))),
  tag: orNull(fc.uint8Array({ minLength: 1, maxLength: 2, min: 128, max: 129 })),
  // Quarters add up exactly.
  cents: orNull(fc.integer({ min: -20, max: 20 }).map((n) => n / 4)),
});
const keys = fc.shuffledSubarray(['shop', 'day', 'tag']);

const toSql = (value) =>
  value instanceof Date
    ? value.getTime()
    : value instanceof Uint8Array
      ? Buffer.from(value)
      : (value ?? null);

const cents = (row) => row.cents;
const figures = (group) => ({
  n: group.count(),
  sum: group.sum(cents),
  mean: group.average(cents),
  least: group.minOf(cents),
  latest: group.maxOf((row) => row.day),
  tags: group.countDistinct((row) => row.tag),
  gains: group.where((row) => row.cents > 0).sum(cents),
  ofShopA: group.where({ shop: 'a' }).maxOf(cents),
  first: group.firstOf((row) => row.id),
  last: group.lastOf((row) => row.id),
  ids: group.toArray((row) => row.id),
  idSum: group.reduce((sum, row) => sum + row.id, 0),
  quartile: group.quantile(0.25, cents),
  top: group.where((row) => row.cents !== null).largest(2, cents),
  bottom: group.where((row) => row.cents !== null).smallest(2, cents),
});
const COLUMNS = `count(*), total(cents), avg(cents), min(cents), max(day), count(distinct tag),
  total(cents) filter (where cents > 0), max(cents) filter (where shop = 'a'), min(id), max(id),
  json_group_array(id order by id), total(id),
  json_group_array(cents order by cents) filter (where cents is not null),
  json_group_array(id order by cents desc, id) filter (where cents is not null),
  json_group_array(id order by cents, id) filter (where cents is not null)`;

function quartileOf(sorted) {
  const place = (sorted.length - 1) / 4;
  const [low, high] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return sorted.length > 0 ? low + (place % 1) * (high - low) : null;
}

const database = new Database(':memory:');
database.exec('create table sales (id, shop, day, tag, cents)');
const insert = database.prepare('insert into sales values (?, ?, ?, ?, ?)');

function expectedFor(table, names) {
  database.exec('delete from sales');
  for (const row of table) insert.run(Object.values(row).map(toSql));
  const grouping = names.length > 0 ? `group by ${names} order by min(id)` : '';
  const query = database.prepare(`select ${[...names, COLUMNS]} from sales ${grouping}`);
  return query
    .raw()
    .all()
    .map((row) => {
      const [ids, idSum, sorted, ...ends] = row.splice(-5);
      const firstTwo = ends.map((list) => JSON.parse(list).slice(0, 2));
      return [...row, JSON.parse(ids), idSum, quartileOf(JSON.parse(sorted)), ...firstTwo];
    });
}

const idsOf = (list) => list.map(({ id }) => id);
const asSqlRow = ({ top, bottom, ...rest }) => [
  ...Object.values(rest).map(toSql),
  idsOf(top),
  idsOf(bottom),
];

describeEachWay(({ Chain }) => {
  async function check(given, names, usesFunction) {
    const table = given.map((row, id) => ({ id, ...row }));
    const pick = (row) => Object.fromEntries(names.map((name) => [name, row[name]]));
    const summary =
      names.length > 0
        ? await Chain.from(table)
            .summarizeBy(usesFunction ? pick : names, figures)
            .toArray()
        : [await Chain.from(table).summarize(figures)];
    expect(summary.map(asSqlRow)).toEqual(expectedFor(table, names));
  }

  test('every figure agrees on small tables', () =>
    fc.assert(
      fc.asyncProperty(fc.array(rows, { size: 'medium' }), keys, fc.boolean(), check),
      seeded(150),
    ));

  test('every figure agrees on large tables', () => {
    const tables = fc.integer().map((seed) => fc.sample(rows, { seed, numRuns: HOT }));
    return fc.assert(fc.asyncProperty(fc.noShrink(tables), keys, fc.boolean(), check), seeded(6));
  });
});
