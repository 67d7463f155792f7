import { isDeepStrictEqual } from 'node:util';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { KeyTable } from '../../src/keys/key-table.ts';
import { seeded } from '../support/seeded.js';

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
