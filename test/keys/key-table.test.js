import { isDeepStrictEqual } from 'node:util';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { Lazy, lazy } from 'lazy-enumerator';
import { expect, test } from 'vitest';
import { KeyTable } from '../../src/keys/key-table.ts';
import { seeded } from '../support/seeded.js';
import { HOT } from '../support/tiers.js';

const newTable = () => new KeyTable('job: each key');

function areEqual(one, other) {
  const table = newTable();
  table.add(one, true);
  return table.has(other);
}

const { key: keys } = fc.letrec((tie) => ({
  key: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(0, -0, 1, '1', 1n, NaN, '', 'a', 'date', true, null, undefined),
    fc.constantFrom(0, 1, NaN).map((time) => new Date(time)),
    fc.uint8Array({ maxLength: 2, max: 1 }),
    fc.array(tie('key'), { maxLength: 2 }),
    fc.dictionary(fc.constantFrom('a', '1', '__proto__'), tie('key'), { maxKeys: 2 }),
  ),
}));

/** A form of a key that is deeply equal for equal content. */
function contentOf(key) {
  if (typeof key !== 'object' || key === null) return key === 0 ? 0 : (key ?? null);
  if (key instanceof Date) return { time: key.getTime() };
  if (key instanceof Uint8Array) return { bytes: [...key] };
  if (Array.isArray(key)) return key.map(contentOf);
  return {
    fields: Object.keys(key)
      .sort()
      .map((name) => [name, contentOf(key[name])]),
  };
}

test('keys are one exactly when their content is equal', () => {
  const property = fc.property(fc.array(keys, { maxLength: 40, size: 'max' }), (list) => {
    const table = newTable();
    const contents = list.map(contentOf);
    const firsts = contents.map((one) =>
      contents.findIndex((other) => isDeepStrictEqual(one, other)),
    );
    expect(list.map((key, index) => table.add(key, index))).toEqual(
      firsts.map((first, index) => first === index),
    );
    expect(list.map((key) => table.get(key))).toEqual(firsts);
  });
  fc.assert(property, seeded(500));
});

test('a Buffer, a view, and values of another realm compare by content', () => {
  const long = new Uint8Array(200_000);
  expect(areEqual(Buffer.of(128, 255), Uint8Array.of(1, 128, 255).subarray(1))).toBe(true);
  expect([areEqual(long, long.slice()), areEqual(long, long.with(-1, 1))]).toEqual([true, false]);
  const text = '[new Date(5), Uint8Array.of(1), { a: [] }]';
  expect(areEqual(runInNewContext(text), [new Date(5), Uint8Array.of(1), { a: [] }])).toBe(true);
});

const cycle = { parts: [] };
cycle.parts.push(cycle, cycle);

test.each([
  [new (class ObjectId {})(), /String\(id\)/],
  [new Map(), /String\(id\)/],
  [Uint16Array.of(1), /String\(id\)/],
  [() => {}, /String\(id\)/],
  [{ [Symbol()]: 1 }, /String\(id\)/],
  [Promise.resolve(1), /await a promise first/],
  [cycle, /contain a cycle/],
])('%o is refused, also as a part of a key that is not there', (bad, advice) => {
  for (const key of [bad, ['new', bad], { a: [bad] }]) {
    expect(() => newTable().get(key)).toThrow(TypeError);
    expect(() => newTable().add(key, 1)).toThrow(advice);
  }
});

test('a key may be 100 levels deep', () => {
  const nested = (depth, value) => (depth === 0 ? value : [nested(depth - 1, value)]);
  expect([1, 2].map((value) => areEqual(nested(100, 1), nested(100, value)))).toEqual([
    true,
    false,
  ]);
});

const endingIn = (n, length = 16_384) => `${n}`.padStart(length, 'x');

test.each([String, Buffer.from])('no Map gets a key that is too long to be hashed', (convert) => {
  const lengths = new Set();
  const { set } = Map.prototype;
  Map.prototype.set = function (key, value) {
    if (typeof key === 'string') lengths.add(key.length);
    return set.call(this, key, value);
  };
  try {
    const keys = Lazy.range(0, 200).map((n) => convert(endingIn(n % 100)));
    expect(keys.summarize((group) => ({ n: group.countDistinct((key) => key) })).n).toBe(100);
  } finally {
    Map.prototype.set = set;
  }
  expect(Math.max(...lengths)).toBe(16_383);
});

test('long text matches as any other, in plain and generated code', () => {
  const texts = [16_383, 16_384, 32_766, 32_767].flatMap((length) =>
    [1, 2].map((n) => endingIn(n, length)),
  );
  const others = texts.map((text, id) => ({ text, id }));
  const rows = Lazy.range(0, HOT + 3000).map((n) => ({ text: texts[n % 8] }));
  const matched = [
    rows.lookup(others, { key: 'text', as: 'other' }),
    rows.lookup(others, { key: ['text'], as: 'other' }),
    rows.lookup(
      lazy(others).keyBy(({ text }) => text),
      { key: 'text', as: 'other' },
    ),
    rows.innerJoin(others, ({ text }) => text).map(([row, other]) => ({ ...row, other })),
  ];
  for (const chain of matched) {
    expect(chain.count(({ other }, n) => other.id === n % 8)).toBe(HOT + 3000);
  }
  expect(rows.summarizeBy('text', () => ({})).count()).toBe(8);
  expect(areEqual(texts[3], Buffer.from(texts[3]))).toBe(false);
});
