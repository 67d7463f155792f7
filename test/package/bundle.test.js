import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { transformSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { run, scratchFolder } from '../support/child.js';
import { ENTRIES } from '../support/typescript.js';
import { BUDGETS, IMPORTS } from './budgets.js';
import { bundle, BUNDLER_NAMES, importing, installPacked, sizeOf } from './bundlers.js';

const project = mkdtempSync(join(tmpdir(), 'lazy-bundles-'));
beforeAll(() => installPacked(project));
afterAll(() => rmSync(project, { recursive: true }));

test.each(Object.values(ENTRIES))(
  'every export of %s has a budget in test/package/budgets.js',
  async (path) => {
    const names = ['*', ...Object.keys(await import(path))];
    expect(Object.keys(BUDGETS[path]).sort()).toEqual(names.sort());
  },
);

describe.each(BUNDLER_NAMES)('bundled by %s', (bundler) => {
  test.each(IMPORTS)('$name from $path is within $budget kB', async ({ path, name, budget }) => {
    expect(await sizeOf(project, bundler, path, name)).toBeLessThanOrEqual(budget);
  });

  test.each(['decode', 'lines'])('%s costs at most 5 kB more than lazy', async (name) => {
    const core = await sizeOf(project, bundler, 'lazy-enumerator', 'lazy');
    const size = await sizeOf(project, bundler, 'lazy-enumerator/text', name);
    expect(size - core).toBeLessThanOrEqual(5);
  });

  // For a browser, esbuild also fails on any import of Node's own modules.
  test.each([
    ['*', 'lazy-enumerator', []],
    ['*', 'lazy-enumerator/http', []],
    ['*', 'lazy-enumerator/text', ['@eslint-community/regexpp']],
    ['lines', 'lazy-enumerator/text', []],
    ['readLines', 'lazy-enumerator/node', []],
  ])('%s from %s brings in the packages %j', async (name, path, dependencies) => {
    const { modules } = await bundle(project, bundler, importing(path, name));
    const packages = modules.flatMap(
      (module) => /node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(module)?.[1] ?? [],
    );
    expect(new Set(packages)).toEqual(new Set(['lazy-enumerator', ...dependencies]));
  });

  /** What a program prints once it is bundled, in a folder where the package is not installed. */
  async function outputOf(program) {
    const folder = scratchFolder();
    const path = join(folder, 'bundle.mjs');
    writeFileSync(path, (await bundle(project, bundler, program)).code);
    const env = { ...process.env, SCRATCH_FILE: join(folder, 'file') };
    return (await run(process.execPath, [path], { env })).stdout;
  }

  // The methods are mixed in by top-level calls, which a bundler must not drop with what is unused.
  test.each([
    ['lazy', 'lazy-enumerator', "lazy('ab')"],
    ['lines', 'lazy-enumerator/text', "lines('a\\nb')"],
  ])('%s by itself gives chains with their methods', async (name, path, chain) => {
    const program = `
      import { ${name} } from '${path}';
      const [branch] = ${chain}.toAsync().prefetch(1).tee();
      branch.join('').then((text) => console.log(${chain}.consuming().peek(), text));`;
    expect(await outputOf(program)).toBe('a ab\n');
  });

  test.each(readdirSync('test/package/released'))('the program %s runs', async (name) => {
    const source = readFileSync(`test/package/released/${name}`, 'utf8');
    const { code } = transformSync(source, { loader: 'ts', target: 'node20' });
    expect(await outputOf(code)).toBe('ok\n');
  });
});
