// Makes a fresh clone runnable: installs and builds, each only when it is out of date.
// `--no-dts` leaves out the declarations, which take most of a build's time. Such a build deletes
// the old ones, so the next command that needs them builds again.
import { execSync } from 'node:child_process';
import { readdirSync, statSync, utimesSync } from 'node:fs';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
// Progress goes to stderr, so that stdout holds only what the real command prints.
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  run('npm ci --include=dev --ignore-scripts');
}

const needsDeclarations = !process.argv.includes('--no-dts');
const sources = readdirSync('src', { recursive: true }).map((name) => `src/${name}`);
// A folder changes when a file in it is deleted.
const inputs = ['src', ...sources, 'package.json', 'tsup.config.js', 'tsconfig.json'];
const outputs = ['dist/index.js', 'dist/index.cjs', 'dist/bundler/index.js', 'dist/tables.cjs'];
if (needsDeclarations) outputs.push('dist/index.d.ts', 'dist/index.d.cts');

if (Math.min(...outputs.map(changedAt)) < Math.max(...inputs.map(changedAt))) {
  const startedAt = new Date();
  run(needsDeclarations ? 'npm run -s build' : 'npm run -s build -- --no-dts');
  // An edit that was saved during the build may not be in it.
  for (const path of outputs) utimesSync(path, startedAt, startedAt);
}
