import { execFile } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';

export const run = promisify(execFile);

/** Runs a module against the built package, and gives what it prints as JSON. */
export async function runModule(code, ...flags) {
  const { stdout } = await run(process.execPath, [...flags, '--input-type=module', '-e', code]);
  return JSON.parse(stdout);
}

export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'lazy-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
