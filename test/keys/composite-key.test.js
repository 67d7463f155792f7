import fc from 'fast-check';
import { compositeKey, lazy } from 'lazy-enumerator';
import { expect, test } from 'vitest';
import { runModule } from '../support/child.js';
import { seeded } from '../support/seeded.js';

const OBJECTS = [{}, {}, [1], [1], Symbol(), Number];

test('keys are the same exactly if their parts are equal, as in a Map, with dates by time', () => {
  const part = fc.oneof(
    fc.constantFrom(0, -0, 1, 1n, '1', NaN, null, undefined, true, ...OBJECTS),
    fc.constantFrom(0, 1, NaN).map((time) => new Date(time)),
    fc.constantFrom(0, 1).map((n) => compositeKey(n)),
  );
  const isSame = (a, b) =>
    a instanceof Date && b instanceof Date ? Object.is(+a, +b) : [a].includes(b);
  const parts = fc.array(part, { maxLength: 2 });
  const property = fc.property(parts, parts, (a, b) => {
    const isEqual = a.length === b.length && a.every((each, index) => isSame(each, b[index]));
    expect(compositeKey(...a) === compositeKey(...b)).toBe(isEqual);
    expect(compositeKey(...a)).toBe(compositeKey(...a));
  });
  fc.assert(property, seeded(5000));
});

test('a key is a frozen tuple, which a later change of a date leaves alone', () => {
  const day = new Date(5);
  const key = compositeKey('Ann', day);
  day.setTime(6);
  expect([key, Object.isFrozen(key)]).toEqual([['Ann', new Date(5)], true]);
  expect(compositeKey('Ann', day)).toEqual(['Ann', new Date(6)]);
});

test('it works in every keyed method, and as a sort key', () => {
  const rows = lazy([
    ['b', 1],
    ['b', 1],
    ['a', 10],
    ['a', 9],
  ]);
  const key = (row) => compositeKey(...row);
  expect([rows.groupBy(key).size, rows.keyBy(key).size, rows.tally(key).size]).toEqual([3, 3, 3]);
  expect(
    ['distinct', 'distinctAdjacent', 'chunkBy'].map((name) => rows[name](key).count()),
  ).toEqual([3, 3, 3]);
  expect(rows.sortBy(key).first()).toEqual(['a', 9]);
});

test('the ESM and the CommonJS copy agree', async () => {
  const script = `import { createRequire } from 'node:module';
    import { compositeKey, lazy } from 'lazy-enumerator';
    const other = createRequire(process.cwd() + '/')('lazy-enumerator');
    const key = compositeKey(1, new Date(0));
    const totals = lazy([2]).reduceBy(() => other.compositeKey(1, new Date(0)), (a, b) => a + b, 0);
    console.log(JSON.stringify([other.lazy === lazy, totals.get(key)]));`;
  expect(await runModule(script)).toEqual([false, 2]);
});

test('keys that nobody holds are freed with their parts, and those that are held stay', async () => {
  const script = `import { compositeKey } from 'lazy-enumerator';
    async function heap() {
      for (let round = 0; round < 5; round++) gc(), await new Promise((go) => setTimeout(go, 20));
      return process.memoryUsage().heapUsed;
    }
    const [tenant, held] = [{}, compositeKey('held', 0)];
    const before = await heap();
    (() => {
      for (let n = 0; n < 100_000; n++) {
        // A part that refers to its own key must not keep it alive.
        const row = {};
        row.key = compositeKey(row, n);
        compositeKey('held', n, new Date(n));
        compositeKey(tenant, compositeKey('text' + n));
      }
    })();
    const growth = (await heap()) - before;
    console.log(JSON.stringify([growth, held === compositeKey('held', 0), !!tenant]));`;
  const [growth, isSame] = await runModule(script, '--expose-gc');
  expect(isSame).toBe(true);
  // All of them together take over 200 MB. A WeakMap keeps its table once that has grown.
  expect(growth).toBeLessThan(12_000_000);
});
