import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { run } from '../support/child.js';

/** Makes `folder` a project, and installs packages in it. */
export async function install(folder, ...packages) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  await run('npm', ['install', '--prefer-offline', ...packages], { cwd: folder });
}

/** The path of a runtime from npm, such as `node@24`. It is kept for later runs. */
export async function runtime(specifier) {
  const folder = resolve('node_modules/.cache/runtimes', specifier.replace('@', '-'));
  await install(folder, specifier);
  const [name] = specifier.split('@');
  // Its command may be a script that starts the binary, which would then outlive a kill.
  if (name === 'workerd') return createRequire(join(folder, 'package.json'))(name).default;
  return join(folder, 'node_modules/.bin', name);
}

/** The command for Chromium: `CHROMIUM`, or the one on the path, which is installed if need be. */
export async function chromium() {
  const command = process.env.CHROMIUM ?? 'chromium';
  await run(command, ['--version']).catch(async () => {
    await run('apt-get', ['update', '-qq']);
    await run('apt-get', ['install', '-y', '-qq', 'chromium'], { maxBuffer: 2 ** 26 });
  });
  return command;
}
