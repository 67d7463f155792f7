// V8 clones an array that may have holes element by element, which takes three times as long.
import { serialize } from 'node:v8';
import { Lazy, lazy } from 'lazy-enumerator';
import { expect, test } from 'vitest';
import { upTo } from '../support/probe.js';

/** The tag of a dense array follows the format's two-byte header. */
const isPacked = (array) => serialize(array)[2] === 'A'.charCodeAt(0);
const numbers = lazy(upTo(2500));

test('the check can tell', () => {
  expect([[1], new Array(1).fill(1)].map(isPacked)).toEqual([true, false]);
});

test.each([
  ['chunks', numbers.chunks(1000)],
  ['windows', numbers.windows(2490)],
  ['zip', Lazy.zip([numbers, 'abc'])],
])('%s gives packed arrays', (_, arrays) => {
  expect(new Set(arrays.map(isPacked))).toEqual(new Set([true]));
});

test('a chunk that the consumer changes leaves the next ones alone', () => {
  const emptied = Lazy.range(0, 5)
    .chunks(2)
    .map((chunk) => chunk.splice(0));
  expect(emptied.toArray()).toEqual([[0, 1], [2, 3], [4]]);
});
