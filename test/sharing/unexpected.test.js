import { lazy } from 'lazy-enumerator';
import { tokenizer } from 'lazy-enumerator/text';
import { describe, expect, test } from 'vitest';
import { failureOf } from '../support/probe.js';

const tokenize = tokenizer({ space: { match: ' ', skip: true }, name: /[a-z]+/, number: /\d+/ });

describe.each([
  ['sync', (chain) => chain.consuming()],
  ['async', (chain) => chain.toAsync().consuming()],
])('the error from expect, %s', (_, cursorOf) => {
  test.each([
    [{ text: '=' }, undefined, '"="'],
    [{ type: 'name' }, undefined, '"name"'],
    [{ text: /[+-]/ }, undefined, '/[+-]/'],
    [{ type: 'name', text: 'if' }, undefined, '{ type: "name", text: "if" }'],
    [{ line: 2 }, undefined, '{ line: 2 }'],
    [{ text: '=' }, 'an equals sign', 'an equals sign'],
  ])('%o with the label %s', async (pattern, label, expected) => {
    const tokens = cursorOf(tokenize('x 3'));
    await tokens.advance();
    const error = await failureOf(() => tokens.expect(pattern, label));
    expect(error).toMatchObject({
      code: 'ERR_LAZY_SYNTAX',
      message: `Expected ${expected}, found "3" at line 1, column 3`,
      expected,
      position: 1,
      offset: 2,
    });
    expect(error.found).toBe(await tokens.read());
    expect(await failureOf(() => tokens.expect(pattern, label))).toMatchObject({
      expected,
      found: undefined,
    });
  });

  test.each([
    [{ id: 1, text: 'a' }, '{ id: 1, text: "a" } at position 0'],
    [{ line: 1, column: 2 }, '{ line: 1, column: 2 } at line 1, column 2'],
    [null, 'null at position 0'],
  ])('%o is shown whole', async (found, words) => {
    expect(await failureOf(() => cursorOf(lazy([found])).expect('b'))).toMatchObject({
      message: `Expected "b", found ${words}`,
      found,
    });
  });
});
