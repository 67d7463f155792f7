// Makes a fresh clone runnable: installs and builds, each only when it is out of date.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
// Progress goes to stderr, so that stdout holds only what the real command prints.
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  run('npm ci --include=dev --ignore-scripts');
}

const sources = readdirSync('src', { recursive: true }).map((name) => `src/${name}`);
const inputs = [...sources, 'tsup.config.js', 'tsconfig.json'];
if (changedAt('dist/index.d.ts') < Math.max(...inputs.map(changedAt))) run('npm run -s build');
