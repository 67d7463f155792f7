// Runs the properties of text and of bytes for longer, on fresh cases. Set SEED to repeat a run.
import { execSync } from 'node:child_process';

const { SEED = String(Date.now() % 1e9), FUZZ = '20' } = process.env;
console.log(`SEED=${SEED} FUZZ=${FUZZ}`);
execSync('npx vitest run test/text/fuzz test/text/bytes/fuzz test/sources/frames --testTimeout 0', {
  stdio: 'inherit',
  env: { ...process.env, SEED, FUZZ },
});
