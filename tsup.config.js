import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { defineConfig } from 'tsup';

const ENTRY_POINTS = {
  index: 'src/index.ts',
  text: 'src/text/index.ts',
  http: 'src/http/index.ts',
  node: 'src/node/index.ts',
};

const common = {
  target: 'es2022',
  // One copy of the core for all entry points.
  splitting: true,
  // Deno finds Node's modules only by their `node:` names.
  removeNodeProtocol: false,
};

// To write a user's declarations, TypeScript must have loaded the entry point that exports each
// type. The others hand out types of these two, which the user may never import (TS2742).
const DECLARATIONS_BANNER = `/// <reference lib="esnext.disposable" />
import 'lazy-enumerator';
import 'lazy-enumerator/text';`;

// A runtime pays for each file that it loads, so it gets few.
const forRuntimes = {
  ...common,
  entry: ENTRY_POINTS,
  format: ['esm', 'cjs'],
  external: ['./tables-loader.cjs'],
  dts: { banner: DECLARATIONS_BANNER },
  // The builds run at the same time, so this one must leave the others' files alone.
  clean: ['!tables*.cjs', '!bundler/**'],
};

/** The source files whose values an entry point exports. */
const publicModulesOf = (entryPoint) =>
  Array.from(
    readFileSync(entryPoint, 'utf8').matchAll(/^export \{[^}]*\} from '(.+)\.js'/gm),
    ([, path]) => posix.join(posix.dirname(entryPoint), `${path}.ts`),
  );

/** Has esbuild cut its chunks as if each public module were an entry point too. */
const splitByPublicModule = {
  name: 'split-by-public-module',
  setup(build) {
    const modules = Object.values(ENTRY_POINTS).flatMap(publicModulesOf);
    const stubs = Object.fromEntries(modules.map((path, index) => [`stub-${index}`, path]));
    build.initialOptions.entryPoints = { ...ENTRY_POINTS, ...stubs };
    build.onEnd((result) => {
      // Their code is in the chunks, so nothing imports the stubs.
      result.outputFiles &&= result.outputFiles.filter(({ path }) => !/stub-\d+\.js$/.test(path));
      // Under `sideEffects: false`, a user's esbuild would ignore each bare import with a warning.
      for (const file of result.outputFiles ?? []) {
        file.contents = Buffer.from(file.text.replaceAll(/^import "\.\/chunk-\w+\.js";\n/gm, ''));
      }
    });
  },
};

const tablesInParentFolder = {
  name: 'tables-in-parent-folder',
  setup(build) {
    const loader = { path: '../tables-loader.cjs', external: true };
    build.onResolve({ filter: /\/tables-loader\.cjs$/ }, () => loader);
  },
};

// A bundler leaves out a whole file that is not used, but keeps the top-level calls of one that is.
// So it gets the same code in many files, through the `module` condition in package.json.
const forBundlers = {
  ...common,
  entry: ENTRY_POINTS,
  format: 'esm',
  outDir: 'dist/bundler',
  esbuildPlugins: [splitByPublicModule, tablesInParentFolder],
  clean: true,
};

// @exodus/bytes is ESM only, and before 20.19, Node cannot load ESM synchronously. So the package
// carries a CommonJS copy of the parts that it uses.
const tables = {
  entry: ['src/node/encodings/tables.ts', 'src/node/encodings/tables-loader.cts'],
  format: 'cjs',
  target: 'es2022',
  external: ['./tables.cjs'],
  esbuildOptions(options) {
    options.alias = { 'node:buffer': './src/node/encodings/is-ascii.ts' };
  },
  removeNodeProtocol: false,
  minifyWhitespace: true,
  banner: {
    js: `/*! The encoding tables are from @exodus/bytes.\n\n${readFileSync('node_modules/@exodus/bytes/LICENSE')}*/`,
  },
};

export default defineConfig([forRuntimes, forBundlers, tables]);
