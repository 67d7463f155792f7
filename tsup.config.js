import { defineConfig } from 'tsup';

export default defineConfig({
  entry: {
    index: 'src/index.ts',
    text: 'src/text/index.ts',
    http: 'src/http/index.ts',
    node: 'src/node/index.ts',
  },
  format: ['esm', 'cjs'],
  target: 'es2022',
  // One copy of the core for all entry points, in both formats.
  splitting: true,
  // Deno finds Node's modules only by their `node:` names.
  removeNodeProtocol: false,
  dts: { banner: '/// <reference lib="esnext.disposable" />' },
  clean: true,
});
