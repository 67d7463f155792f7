// The methods that others define, against those others.
import CoreIterator from 'core-js/full/iterator/index.js';
import fc from 'fast-check';
import { iterate as iterare } from 'iterare';
import { Lazy, lazy } from 'lazy-enumerator';
import { expect, test } from 'vitest';
import { probe } from '../support/probe.js';
import { seeded } from '../support/seeded.js';
import { operators, weigh } from './operators.js';
import { spying, trace } from './trace.js';

const items = fc.array(fc.nat(9), { maxLength: 12 });
const small = fc.integer({ min: 1, max: 4 });
const steps = (...names) => fc.array(fc.tuple(fc.constantFrom(...names), small), { maxLength: 4 });
const applied = (chain, list, spy) =>
  list.reduce((result, [name, n]) => result[name](...operators[name].args(spy, n)), chain);

const isBig = (item) => weigh(item) > 5;
const endings = {
  toArray: () => [],
  forEach: (spy) => [spy(isBig)],
  some: (spy) => [spy(isBig)],
  every: (spy) => [spy(isBig)],
  find: (spy) => [spy(isBig)],
  reduce: (spy, n) => [
    spy((sum, item) => weigh(sum) + weigh(item)),
    ...[[], [undefined], [5], [0]][n - 1],
  ],
  includes: (_, n) => [3, n - 1],
  join: (_, n) => [[undefined, '', null, '; '][n - 1]],
};

function attempt(act) {
  try {
    return act();
  } catch (error) {
    return error.name;
  }
}

test('results, callbacks, reads and closes are those of core-js', async () => {
  const chains = steps('map', 'filter', 'take', 'drop', 'flatMap', 'chunks', 'windows');
  const ending = fc.constantFrom('break', ...Object.keys(endings));
  const property = fc.asyncProperty(items, chains, ending, small, async (values, list, name, n) => {
    async function history(wrap) {
      const log = [];
      const source = probe(values, { log });
      const chain = applied(wrap(source.iterator()), list, spying(log));
      if (name === 'break') await trace(chain, log, n);
      else log.push({ result: attempt(() => chain[name](...endings[name](spying(log), n))) });
      return { log, hasEnded: source.ends > 0 };
    }
    const theirs = await history(CoreIterator.from);
    // After a short last chunk, core-js closes a source that has ended. Law 3 forbids that.
    const expected = theirs.hasEnded ? theirs.log.filter((entry) => entry !== 'close') : theirs.log;
    expect((await history(lazy)).log).toEqual(expected);
  });
  await fc.assert(property, seeded(2000));
});

test.each(['take', 'drop', 'chunks', 'windows', 'includes', 'join', 'flatMap'])(
  '%s has the argument rules of core-js',
  (name) => {
    const odd = [
      undefined,
      null,
      true,
      '2',
      'x',
      -1,
      -0.5,
      0,
      1.5,
      2,
      NaN,
      Infinity,
      -Infinity,
      2 ** 32,
      2 ** 53,
      1n,
      Symbol(),
      [],
      {},
    ];
    for (const value of odd) {
      const argumentLists = {
        includes: [[2, value]],
        flatMap: [[() => value]],
        windows: [[value], [5, value], [5, 'allow-partial']],
      }[name] ?? [[value]];
      for (const args of argumentLists) {
        const outcome = (chain) =>
          attempt(() => {
            const result = chain[name](...args);
            return result.toArray?.() ?? result;
          });
        expect(outcome(lazy([1, 2, 3])), String(value)).toEqual(
          outcome(CoreIterator.from([1, 2, 3])),
        );
      }
    }
  },
);

test('Lazy.zip is Iterator.zip', () => {
  const options = fc.record(
    { mode: fc.constantFrom('shortest', 'longest', 'strict'), padding: items },
    { requiredKeys: [] },
  );
  const property = fc.property(
    fc.array(fc.array(fc.nat(), { maxLength: 3 }), { maxLength: 3 }),
    options,
    (lists, given) => {
      function history(zip) {
        const log = [];
        const inputs = lists.map((list, index) =>
          probe(list, { log: { push: (event) => log.push(event + index) } }).iterator(),
        );
        return [attempt(() => zip(inputs, given).toArray()), log];
      }
      expect(history(Lazy.zip)).toEqual(history(CoreIterator.zip));
    },
  );
  fc.assert(property, seeded(1000));
});

test("results are iterare's, and its iterators are sources", () => {
  // Its slice(start, end) stops one item short, so only slice(start) is compared.
  const calls = fc.constantFrom(
    ['map', (n) => n * 2],
    ['filter', (n) => n % 3],
    ['take', 4],
    ['drop', 2],
    ['slice', 1],
    ['concat', [7, 8]],
  );
  const ending = fc.constantFrom(
    ['toArray'],
    ['toSet'],
    ['join', '-'],
    ['includes', 4],
    ['find', isBig],
    ['some', isBig],
    ['every', isBig],
    ['reduce', (a, b) => a - b, 0],
  );
  const property = fc.property(
    items,
    fc.array(calls, { maxLength: 4 }),
    ending,
    (values, list, last) => {
      const result = (chain) =>
        [...list, last].reduce((target, [name, ...args]) => target[name](...args), chain);
      expect(result(lazy(iterare(values)))).toEqual(result(iterare(values)));
    },
  );
  fc.assert(property, seeded(500));
  const nested = [[[1, 2]], 3, new Set([[4, 5]])];
  expect(lazy(nested).flat().toArray()).toEqual(iterare(nested).flatten().toArray());
  expect(lazy([[1, 2]]).toMap()).toEqual(iterare([[1, 2]]).toMap());
});
