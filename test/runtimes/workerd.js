import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { runtime } from './install.js';

const CONFIG = `
using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [(name = "main", worker = (
    modules = [(name = "worker.js", esModule = embed "worker.js")],
    compatibilityDate = "2025-06-01",
  ))],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
);`;

/** Bundles `in-workerd.js` in a folder where the package is installed, and serves it on loopback. */
export async function startWorkerd(cwd) {
  const outfile = join(cwd, 'worker.js');
  await build({ entryPoints: [join(cwd, 'in-workerd.js')], bundle: true, format: 'esm', outfile });
  writeFileSync(join(cwd, 'config.capnp'), CONFIG);
  const server = spawn(await runtime('workerd@1'), ['serve', 'config.capnp', '--control-fd=1'], {
    cwd,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exit = once(server, 'exit');
  const [message] = await once(server.stdout, 'data', { signal: AbortSignal.timeout(60_000) });
  const origin = `http://127.0.0.1:${JSON.parse(message).port}`;
  return {
    get: async (path) =>
      (await fetch(origin + path, { signal: AbortSignal.timeout(60_000) })).text(),
    stop: () => (server.kill('SIGKILL'), exit),
  };
}
