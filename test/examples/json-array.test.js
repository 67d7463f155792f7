import { expect, test } from 'vitest';
import { run } from '../support/child.js';

function itemsOf(input) {
  const flags = ['--max-old-space-size=64', '--import', 'tsx'];
  const running = run(process.execPath, [...flags, 'examples/text/json-array.ts']);
  running.child.stdin.on('error', () => {}).end(input);
  return running.then(({ stdout }) => stdout.trimEnd());
}

test.each([
  ['[]', '0 items, and the last is undefined'],
  [
    '[1, {"a": [[], {}, "],é"], "b": null}]',
    '2 items, and the last is {"a":[[],{},"],é"],"b":null}',
  ],
])('%s', async (input, output) => {
  expect(await itemsOf(input)).toBe(output);
});

test('500,000 items fit in a small heap', async () => {
  const item = '{"id":1,"tags":["a","b"],"owner":{"name":"Ann"}}';
  expect(await itemsOf(`[${`${item},`.repeat(499_999)}${item}]`)).toBe(
    `500000 items, and the last is ${item}`,
  );
});

test.each([
  ['[1, 23', 'ERR_LAZY_UNCLOSED'],
  ['[1, 2,', 'ERR_LAZY_UNCLOSED'],
  ['', 'ERR_LAZY_UNCLOSED'],
  ['[1,\n]', 'Expected a value, found "]" at line 2, column 1'],
])('%j is an error', async (input, message) => {
  await expect(itemsOf(input)).rejects.toThrow(message);
});
