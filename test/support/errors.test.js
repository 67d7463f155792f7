import { AsyncLazy, lazy, LazyError } from 'lazy-enumerator';
import { serializeError as serializeError11 } from 'serialize-error';
import { serializeError as serializeError13 } from 'serialize-error-13';
import { describe, expect, test } from 'vitest';
import { failureOf } from './probe.js';

const asJson = (error) => JSON.parse(JSON.stringify(error));
const failureAt = (item) => failureOf(() => lazy([item]).consuming().expect('x'));
const cycle = {};
cycle.self = cycle;

const shared = { id: 1n };
const entity = { id: 1n, lines: [] };
entity.lines.push({ entity, cents: 2n });

test.each([
  [1n, '1'],
  [{ id: 2n ** 64n }, { id: '18446744073709551616' }],
  [
    [[shared], shared],
    [[{ id: '1' }], { id: '1' }],
  ],
  [entity, { id: '1', lines: [{ cents: '2' }] }],
  [cycle, undefined],
  [{ toJSON: () => Symbol() + 1 }, undefined],
])('an error that found %o can be written as JSON', async (item, found) => {
  const error = await failureAt(item);
  expect(asJson(error)).toEqual({ code: 'ERR_LAZY_SYNTAX', expected: '"x"', found, position: 0 });
  expect(error.found).toBe(item);
});

describe.each([1, 1n, cycle])('an error with the key %o keeps its message and stack', (key) => {
  const cause = new TypeError('Underneath');
  const error = new LazyError('ERR_LAZY_NO_MATCH', 'No match', { key, cause });
  const told = { code: 'ERR_LAZY_NO_MATCH', message: 'No match', stack: error.stack };

  test('with a list of its names', () => {
    const json = JSON.stringify(error, Object.getOwnPropertyNames(error));
    expect(JSON.parse(json)).toMatchObject({ ...told, cause: { message: 'Underneath' } });
  });

  test('with a replacer that looks for errors', () => {
    const replacer = (_, value) =>
      value instanceof Error ? { ...value, message: value.message, stack: value.stack } : value;
    const json = JSON.parse(JSON.stringify({ error }, replacer));
    expect(json.error).toMatchObject({ ...told, cause: { message: 'Underneath' } });
  });

  test.each([serializeError11, serializeError13])('with serialize-error', (serialize) => {
    const whole = {
      ...told,
      name: 'LazyError',
      cause: { name: 'TypeError', message: 'Underneath' },
    };
    expect(asJson(serialize(error))).toMatchObject(whole);
    expect(asJson(serialize(new Error('Outer', { cause: error }))).cause).toMatchObject(whole);
  });
});

test('a replacer gets the very error, and a cycle of causes ends', () => {
  const error = new LazyError('ERR_LAZY_HTTP', 'Failed');
  expect(JSON.stringify([error], (_, value) => (value === error ? 1 : value))).toBe('[1]');
  error.cause = error;
  expect(asJson(error)).toEqual({ code: 'ERR_LAZY_HTTP' });
  expect(asJson(serializeError13(error)).cause.message).toBe('Failed');
});

test('what was found stays in the JSON where it can be written', async () => {
  expect(asJson(await failureAt({ id: 1 })).found).toEqual({ id: 1 });
});

test('an error with a bigint key, or a field that refers back to it, can be written', async () => {
  const error = await failureOf(() =>
    AsyncLazy.of(1n, 2n).partitionBy(BigInt, (branch) => branch.drain(), { maxKeys: 1 }),
  );
  error.job = { error };
  expect([error instanceof LazyError, error.key]).toEqual([true, 2n]);
  expect(asJson(error)).toEqual({ code: 'ERR_LAZY_KEY_LIMIT', key: '2' });
});

test('a field with a cycle and no bigint is left out, with the secrets that it leads to', () => {
  const request = { headers: { authorization: 'Bearer secret' } };
  request.socket = { request };
  const cause = Object.assign(new LazyError('ERR_LAZY_HTTP', 'Inner'), { request });
  const error = Object.assign(new LazyError('ERR_LAZY_TIMEOUT', 'Outer', { cause }), { request });
  expect(asJson(error)).toEqual({ code: 'ERR_LAZY_TIMEOUT', cause: { code: 'ERR_LAZY_HTTP' } });
});

test.each([1, 1n])('errors with the key %o that share a cycle do not repeat each other', (key) => {
  const job = { errors: [] };
  for (let count = 0; count < 100; count++) {
    job.errors.push(Object.assign(new LazyError('ERR_LAZY_NO_MATCH', 'No', { key }), { job }));
  }
  const { errors } = asJson(job);
  expect(errors.map((error) => `${error.key}`)).toEqual(Array(100).fill('1'));
  expect(JSON.stringify(errors[0]).length).toBeLessThan(5000);
});

test('two errors that refer to each other are each written once', () => {
  const [first, second] = [1, 2].map((line) => new LazyError('ERR_LAZY_SYNTAX', 'Bad', { line }));
  [first.next, second.previous] = [second, first];
  const code = 'ERR_LAZY_SYNTAX';
  expect(asJson(first)).toEqual({ code, line: 1, next: { code, line: 2 } });
});

test('a subclass that builds on toJSON gets only the fields, in a copy', () => {
  class ApiError extends LazyError {
    toJSON(key) {
      delete super.toJSON(key).line;
      return { ...super.toJSON(), status: 400 };
    }
  }
  const error = new ApiError('ERR_LAZY_SYNTAX', 'Bad', { line: 1 });
  expect(asJson(error)).toEqual({ code: 'ERR_LAZY_SYNTAX', line: 1, status: 400 });
});

test('an error within an error loses only its own cyclic field, wherever it is', () => {
  class Tagged extends LazyError {
    toJSON() {
      return { ...super.toJSON(), tag: 1 };
    }
  }
  const code = 'ERR_LAZY_SYNTAX';
  const inner = new LazyError(code, 'Inner', { found: cycle });
  const error = Object.assign(new LazyError(code, 'Outer', { cause: inner }), {
    suppressed: inner,
    errors: [inner],
    wrapped: Object.assign(new Error('Plain'), { inner }),
    tagged: new Tagged(code, 'Tagged', { found: cycle }),
  });
  expect(asJson(error)).toEqual({
    code,
    cause: { code },
    suppressed: { code },
    errors: [{ code }],
    wrapped: { inner: { code } },
    tagged: { code, tag: 1 },
  });
});
