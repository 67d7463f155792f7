import { runInNewContext } from 'node:vm';
import { List, Map as ImmutableMap, Set as ImmutableSet } from 'immutable';
import { AsyncLazy, configure, lazy } from 'lazy-enumerator';
import { expect, onTestFinished, test, vi } from 'vitest';
import { code, failureOf, outcomeOf, tick, upTo } from '../support/probe.js';
import { describeEachWay, HOT } from '../support/tiers.js';

const BY_ID = { key: 'id', as: 'match' };
const idOf = (row) => row.id;
const withIds = (...ids) => ids.map((id) => ({ id }));

describeEachWay(({ Chain, probe, isAsync }) => {
  /** Looks the items up twice: at the start of a pass, and once its step has been generated. */
  async function outcomeFor(items, other, options = BY_ID, filler = { id: 0 }) {
    const early = await outcomeOf(Chain.from(items).lookup(other, options));
    const skipped = await Chain.repeat(filler, HOT).lookup(other, options).count();
    const late = Chain.repeat(filler, HOT).concat(items).lookup(other, options).drop(skipped);
    expect(await outcomeOf(late)).toStrictEqual(early);
    return early;
  }

  const matchesOf = async (...args) => (await outcomeFor(...args)).items.map(({ match }) => match);

  test('it copies each item, whatever its fields, and leaves the item alone', async () => {
    const tag = Symbol();
    const other = withIds(0, 1);
    const items = [
      { id: 1 },
      { id: 1, more: true },
      { first: true, id: 1 },
      { id: 1, [tag]: 'kept' },
      { match: 'replaced', id: 1 },
      Object.assign(Object.create(null), { id: 1 }),
      runInNewContext('({ id: 1 })'),
      JSON.parse('{ "id": 1, "__proto__": { "isAdmin": true } }'),
    ].map(Object.freeze);
    const { items: rows } = await outcomeFor(items, other);
    expect(rows).toStrictEqual(items.map((item) => ({ ...item, match: other[1] })));
    expect(rows.map(Reflect.ownKeys)).toEqual(
      items.map((item) => Reflect.ownKeys({ ...item, match: 1 })),
    );
    expect(rows.filter((row) => row.match !== other[1] || row.isAdmin)).toEqual([]);
  });

  test.each([
    new (class Shift {
      id = 0;
    })(),
    Object.create({ id: 0 }),
    [0],
    0,
    null,
  ])('%o is no plain item', async (item) => {
    const { error } = await outcomeFor([item], withIds(0));
    expect(String(error)).toMatch(
      /^TypeError: lookup: .*map\(\(shift\) => \(\{ shift }\)\).*innerJoin/,
    );
  });

  test.each(['__proto__', 'constructor', `a"b'\`\${c}`])(
    '%j is a name like any other',
    async (name) => {
      const other = [{ [name]: 0 }];
      const byName = await matchesOf(
        [{ [name]: 0 }, {}],
        other,
        { key: name, as: 'match' },
        other[0],
      );
      expect(byName).toEqual([other[0], undefined]);
      const [row] = (await outcomeFor(withIds(0), withIds(0), { key: 'id', as: name })).items;
      expect([Object.entries(row)[1], Object.getPrototypeOf(row)]).toEqual([
        [name, { id: 0 }],
        Object.prototype,
      ]);
    },
  );

  const keys = () => [0, '0', 0n, new Date(0), Buffer.of(0), [0], { a: [new Date(0)], b: 1 }];

  test.each([
    ['a name', 'id', idOf],
    ['a function', idOf, 'id'],
    ['names', ['id', 'id'], (row) => [row.id, row.id]],
    ['an array', (row) => [row.id, row.id], ['id', 'id']],
  ])('keys by %s compare by content', async (_, key, otherKey) => {
    const other = withIds(...keys());
    expect(await matchesOf(withIds(...keys()), other, { key, otherKey, as: 'match' })).toEqual(
      other,
    );
  });

  test("a Map's keys compare by content too, and its values may be anything", async () => {
    const map = new Map(keys().map((key, index) => [key, index]));
    expect(await matchesOf(withIds(...keys()), map)).toEqual([0, 1, 2, 3, 4, 5, 6]);
    const odd = new Map([
      [0, undefined],
      [1, null],
      [null, 'ignored'],
    ]);
    expect(await matchesOf(withIds(0, 1, null), odd, { ...BY_ID, missing: 'drop' })).toEqual([
      undefined,
      null,
    ]);
    expect(await matchesOf(withIds(1), runInNewContext('new Map([[0, 0], [1, 2]])'))).toEqual([2]);
  });

  const NULL_KEYS = [null, undefined, [1, null], { a: [undefined] }, [NaN, null]];
  const UNMATCHED_KEYS = [9, '0', NaN, new Date(NaN), [1, NaN]];

  test.each([
    ['throw', [undefined], []],
    ['keep', [undefined], [undefined]],
    ['drop', [], []],
  ])('missing: %s', async (missing, forNull, forUnmatched) => {
    // The other side's keys that match nothing are ignored, so they are no duplicates either.
    const ignored = [...NULL_KEYS, ...UNMATCHED_KEYS.slice(2)];
    const sides = [
      withIds(0, ...ignored, ...ignored),
      new Map([0, null, NaN].map((key) => [key, 1])),
    ];
    for (const other of sides) {
      for (const key of [...NULL_KEYS, ...UNMATCHED_KEYS]) {
        const { items, error } = await outcomeFor(withIds(key), other, { ...BY_ID, missing });
        const isNull = NULL_KEYS.includes(key);
        expect(items).toStrictEqual(
          (isNull ? forNull : forUnmatched).map((match) => ({ id: key, match })),
        );
        const fails = missing === 'throw' && !isNull;
        expect(error && [error.code, error.key]).toEqual(
          fails ? ['ERR_LAZY_NO_MATCH', key] : undefined,
        );
      }
    }
  });

  test('the error for an instance names its class', async () => {
    const { error } = await outcomeFor([new (class Shift {})()], withIds(0));
    expect(error.message).toMatch(/, got \[object Shift]$/);
  });

  /** Has the members of a `ReadonlyMap` that matter, and makes each value anew. */
  const viewOf = (map) => ({
    get: (key) => structuredClone(map.get(key)),
    has: (key) => map.has(key),
    [Symbol.iterator]: () => map.entries(),
  });

  test.each([viewOf, ImmutableMap])('a map that is no Map matches by its keys', async (wrap) => {
    const other = wrap(new Map([0, 1].map((id) => [id, [id, 'value']])));
    const options = { ...BY_ID, missing: 'drop' };
    expect(await matchesOf(withIds(1, 2), other, options)).toEqual([[1, 'value']]);
    expect(await matchesOf(withIds(1), other, { ...options, key: idOf })).toEqual([[1, 'value']]);
    expect(await matchesOf(withIds(1), wrap(new Map()), options)).toEqual([]);
    // With otherKey, its items are the pairs.
    expect(await matchesOf(withIds(1), other, { ...options, otherKey: '0' })).toEqual([
      [1, [1, 'value']],
    ]);
  });

  test.each([List, ImmutableSet])('a collection with get and has matches by rows', async (wrap) => {
    expect(await matchesOf(withIds(1), wrap(withIds(0, 1)))).toEqual([{ id: 1 }]);
    const pairs = wrap([1, 0].map((id) => [id, 'value']));
    const options = { key: '0', as: 'match' };
    expect(await matchesOf([{ 0: 1 }], pairs, options, { 0: 0 })).toEqual([[1, 'value']]);
  });

  test('undefined in a Map is a match', async () => {
    const other = new Map([[0, undefined]]);
    expect(await outcomeFor(withIds(0), other)).toEqual({ items: [{ id: 0, match: undefined }] });
  });

  test('the error for no match shows both types, and the cure', async () => {
    const { error } = await outcomeFor(withIds('0'), withIds(0));
    expect(error.message).toMatch(/"0" \(string\).* 0 \(number\).*convert one of the keys/);
    expect(error.message).not.toContain('missing');
    expect((await outcomeFor(withIds(1), withIds(0))).error.message).toContain("missing: 'keep'");
    const parts = await outcomeFor(withIds('0'), withIds(0), { key: ['id', 'id'], as: 'match' });
    expect([parts.error.key, parts.error.message]).toEqual([
      ['0', '0'],
      expect.stringContaining('([string, string])'),
    ]);
  });

  test.each([
    [withIds(1, 2, 2), 2],
    [
      new Map([
        [new Date(5), 1],
        [new Date(5), 2],
      ]),
      new Date(5),
    ],
  ])('a key that %o has twice is an error, though no item asks for it', async (other, key) => {
    const source = probe(withIds(1, 1));
    const { items, error } = await outcomeOf(lazy(source).lookup(other, BY_ID));
    expect([items, error.code, error.key, source.closes]).toEqual([
      [],
      'ERR_LAZY_DUPLICATE_KEY',
      key,
      1,
    ]);
    expect(error.message).toContain('innerJoin');
  });

  test('a key with no content is refused on either side, whatever missing says', async () => {
    const bad = new (class ObjectId {})();
    const options = { ...BY_ID, missing: 'keep' };
    const errors = [
      (await outcomeFor(withIds(bad), withIds(0), options)).error,
      (await outcomeFor(withIds([null, bad]), withIds(0), options)).error,
      await failureOf(() => Chain.of({ id: 0 }).lookup(withIds(bad), options).drain()),
      await failureOf(() =>
        Chain.of({ id: 0 })
          .lookup(new Map([[bad, 1]]), options)
          .drain(),
      ),
    ];
    for (const error of errors) expect(String(error)).toMatch(/^TypeError: lookup: .*String\(id\)/);
  });

  test('only an async chain awaits its keys', async () => {
    const rows = Chain.of({ id: 0 }).lookup(withIds(0), { key: async ({ id }) => id, as: 'match' });
    if (isAsync) expect(await rows.count()).toBe(1);
    else expect(() => rows.count()).toThrow(/toAsync/);
  });

  test('without items, it reads nothing of the other side, but closes it', async () => {
    const [other, release] = [probe(withIds(0)), vi.fn()];
    await Chain.empty().lookup(lazy(other.iterator()).onClose(release), BY_ID).drain();
    expect([other.log, release.mock.calls.length]).toEqual([['open', 'close'], 1]);
  });

  test('lookups in a row change neither the items, nor a row that anyone has seen', async () => {
    const [other, seen] = [withIds(0), []];
    const as = (name, key = 'id') => [other, { key, otherKey: 'id', as: name }];
    const note = (row) => (seen.push(Object.freeze(row)), row.id);
    const first = Chain.repeat(Object.freeze({ id: 0 }), HOT).lookup(...as('a'));
    const rows = first
      .lookup(...as('b'))
      .lookup(...as('c', note))
      .tap(note)
      .lookup(...as('a'));
    const [match] = other;
    expect(await rows.last()).toStrictEqual({ id: 0, a: match, b: match, c: match });
    expect(seen.slice(-2).map((row) => Object.keys(row).join())).toEqual(['id,a,b', 'id,a,b,c']);
    expect(await first.last()).toStrictEqual({ id: 0, a: match });
  });

  test('each pass reads the other side anew', async () => {
    const [map, list] = [new Map([[0, 'a']]), [{ id: 0, name: 'a' }]];
    const rows = Chain.of({ id: 0 }).lookup(map, BY_ID).lookup(list, { key: 'id', as: 'user' });
    const names = rows.map(({ match, user }) => match + user.name);
    expect(await names.first()).toBe('aa');
    map.set(0, 'b');
    list[0] = { id: 0, name: 'c' };
    expect(await names.first()).toBe('bc');
  });
});

test('a record is refused with the way out', () => {
  expect(() => lazy([]).lookup({ a: 1 }, BY_ID)).toThrow('new Map(Object.entries(record))');
});

test('a timeout closes both sides while the other one has stalled', async () => {
  const closed = [];
  const items = AsyncLazy.of({ id: 0 }).onClose(() => closed.push('items'));
  const other = AsyncLazy.of(new Promise(() => {})).onClose(() => closed.push('other'));
  expect(await failureOf(() => items.lookup(other, BY_ID).timeout(1).drain())).toEqual(
    code('ERR_LAZY_TIMEOUT'),
  );
  await tick();
  expect(closed).toEqual(['other', 'items']);
});

test.each([
  ['an array', [0], (key, id) => (key[0] = id)],
  ['a buffer', Buffer.alloc(1), (key, id) => (key[0] = id)],
  ['a date in an array', [new Date(0)], (key, id) => key[0].setTime(id)],
])('a key function may reuse %s', (_, reused, write) => {
  const key = ({ id }) => (write(reused, id), reused);
  const rows = lazy(withIds(1, 2));
  const matches = rows.lookup(rows, { key, as: 'match' }).map(({ match }) => match.id);
  expect(matches.toArray()).toEqual([1, 2]);
  const pairs = rows.innerJoin(rows, key).map(([, match]) => match.id);
  expect(pairs.toArray()).toEqual([1, 2]);
});

test('an async key on a sync chain leaves no rejection unhandled', async () => {
  const key = () => Promise.reject(new Error('down'));
  const rows = lazy(withIds(1)).lookup(withIds(1), { key, as: 'match' });
  expect(() => rows.toArray()).toThrow(/await a promise first/);
  await tick();
});

test('the error for no match tells an empty side from one whose items have no key', () => {
  const lookUpIn = (other) => () =>
    lazy([{ customerId: 1 }])
      .lookup(other, { key: 'customerId', as: 'match' })
      .toArray();
  expect(lookUpIn([])).toThrow(/The other side is empty/);
  expect(lookUpIn(withIds(1))).toThrow(/has items, but .* Check otherKey$/);
});

test.each([
  ['a name', (rows) => rows.lookup(withIds(0), { ...BY_ID, missing: 'drop' })],
  ['names', (rows) => rows.lookup(withIds(0), { key: ['id'], as: 'match', missing: 'drop' })],
  ['a function', (rows) => rows.lookup(withIds(0), { key: idOf, as: 'match', missing: 'keep' })],
  [
    'a summary',
    (rows) =>
      rows.summarizeBy(
        ({ key }) => key,
        () => ({}),
      ),
  ],
])('by %s, generated code reads the fields that plain code does', (_, use) => {
  function readsWith(compile) {
    const reads = [];
    const strict = (row) =>
      new Proxy(row, {
        get(_, name) {
          if (name === 'then') return undefined;
          if (!(name in row)) throw new Error(`No field ${name}`);
          reads.push(name);
          return row[name];
        },
      });
    const rowOf = (n) => {
      const key = strict(n % 7 ? { a: 1, b: 2 } : { b: 2, a: 1 });
      return strict({ id: n % 5 ? 0 : 1, [n % 3 ? 'usual' : 'rare']: 1, key });
    };
    configure({ compile });
    onTestFinished(() => configure({ compile: true }));
    use(lazy(upTo(2 * HOT).map(rowOf))).drain();
    return reads.join();
  }
  expect(readsWith(true) === readsWith(false)).toBe(true);
});
