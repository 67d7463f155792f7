// Prints what each import adds to a bundle, in kB, minified and gzipped. Run `npm run build` first.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { IMPORTS } from '../test/package/budgets.js';
import { BUNDLER_NAMES, installPacked, sizeOf } from '../test/package/bundlers.js';
import { table } from './table.js';

const project = mkdtempSync(join(tmpdir(), 'lazy-sizes-'));
try {
  installPacked(project);
  const rows = [];
  for (const { path, name, budget } of IMPORTS) {
    const sizes = [];
    for (const bundler of BUNDLER_NAMES) sizes.push(await sizeOf(project, bundler, path, name));
    const figures = [...sizes, budget].map((size) => size.toFixed(1));
    rows.push([`\`${path}\``, name === '*' ? 'everything' : `\`${name}\``, ...figures]);
  }
  console.log(table(['entry point', 'import', ...BUNDLER_NAMES, 'budget'], rows));
} finally {
  rmSync(project, { recursive: true });
}
