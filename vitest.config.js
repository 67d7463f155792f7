import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = fileURLToPath(new URL('src', import.meta.url));

export default defineConfig({
  // Tests import the public paths, and get the source. Child processes get the built package.
  resolve: {
    alias: [
      { find: /^lazy-enumerator(\/\w+)?$/, replacement: `${source}$1/index.ts` },
      // The encoding tables are loaded by `require`, which only the build makes possible.
      { find: './tables-loader.cjs', replacement: `${source}/../dist/tables-loader.cjs` },
    ],
  },
  test: {
    include: ['test/**/*.test.js'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    coverage: {
      include: ['src/**/*.ts'],
      reporter: 'text',
      skipFull: true,
      exclude: ['src/node/encodings/{is-ascii,tables}.ts', 'src/**/*.check.ts'],
    },
  },
});
