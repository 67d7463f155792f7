import { defineConfig } from 'vitest/config';
import base from '../vitest.config.js';

// The core, with a tenth of the random cases, and without the tests that take seconds each. No
// test that is left mocks a module, so they can share them.
export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ['test/{chain,engine,keys,laws,operators,sharing,sources,support}/*.test.js'],
    exclude: ['**/{memory,tiers,trees}.test.js'],
    testNamePattern: /^(?!.*(law 8|0,000|1,000 calls|200 files|are freed|cache of loops))/,
    maxWorkers: '100%',
    env: { FUZZ: '0.1' },
    isolate: false,
  },
});
