// The text properties on the newest Node, whose regexes have inline modifiers.
import { expect, test } from 'vitest';
import { run } from '../support/child.js';
import { runtime } from './install.js';

test('the text properties hold on Node 26', async () => {
  const node = await runtime('node@26');
  const files = ['test/text/fuzz', 'test/text/replacing', 'test/text/decoding'];
  const args = ['node_modules/vitest/vitest.mjs', 'run', '--reporter=json', ...files];
  const { stdout } = await run(node, args).catch((failure) => failure);
  const results = JSON.parse(stdout).testResults.flatMap((file) => file.assertionResults);
  // A skipped test would mean that this Node has no modifiers.
  expect(results.filter(({ status }) => status !== 'passed')).toEqual([]);
  expect(JSON.parse(stdout).success).toBe(true);
});
