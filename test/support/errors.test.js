import { AsyncLazy, lazy, LazyError } from 'lazy-enumerator';
import { expect, test } from 'vitest';
import { failureOf } from './probe.js';

const asJson = (error) => JSON.parse(JSON.stringify(error));
const failureAt = (item) => failureOf(() => lazy([item]).consuming().expect('x'));
const cycle = {};
cycle.self = cycle;

test.each([1n, { id: 1n }, cycle])(
  'an error that found %o can be written as JSON',
  async (item) => {
    const error = await failureAt(item);
    expect(error.found).toBe(item);
    expect(asJson(error)).toEqual({ code: 'ERR_LAZY_SYNTAX', expected: '"x"', position: 0 });
  },
);

test('what was found stays in the JSON where it can be written', async () => {
  expect(asJson(await failureAt({ id: 1 })).found).toEqual({ id: 1 });
});

test('an error with a bigint key, or a field that refers back to it, can be written', async () => {
  const error = await failureOf(() =>
    AsyncLazy.of(1n, 2n).partitionBy(BigInt, (branch) => branch.drain(), { maxKeys: 1 }),
  );
  error.job = { error };
  expect([error instanceof LazyError, error.key]).toEqual([true, 2n]);
  expect(asJson(error)).toEqual({ code: 'ERR_LAZY_KEY_LIMIT' });
});
