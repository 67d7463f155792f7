// Bundles a user's program against the packed package, for `bundle.test.js` and `bench/sizes.js`.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import * as esbuild from 'esbuild';
import * as vite from 'vite';

/** Installs what `npm pack` makes of the current build in `project`, without the network. */
export function installPacked(project) {
  // A copy is packed, since npm 10 runs `prepare` even under `--ignore-scripts`. That would rebuild
  // `dist` while other tests read it.
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  const copy = join(project, 'copy');
  const included = manifest.files.filter((path) => !path.startsWith('!'));
  for (const path of included) cpSync(path, join(copy, path), { recursive: true });
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
  const tarball = execFileSync('npm', ['pack', '--silent'], { cwd: copy, encoding: 'utf8' }).trim();

  const installed = (name) => join(project, 'node_modules', name);
  mkdirSync(installed(manifest.name), { recursive: true });
  execFileSync('tar', ['-xzf', join(copy, tarball), '--strip-components=1'], {
    cwd: installed(manifest.name),
  });
  for (const name of Object.keys(manifest.dependencies)) {
    cpSync(join('node_modules', name), installed(name), { recursive: true, dereference: true });
  }
}

/** Each gives the minified `code` of one ES module, and the paths of the `modules` that are in it. */
const BUNDLERS = {
  async esbuild(project, entry, platform) {
    const { outputFiles, metafile } = await esbuild.build({
      absWorkingDir: project,
      entryPoints: [entry],
      bundle: true,
      minify: true,
      format: 'esm',
      platform,
      write: false,
      metafile: true,
    });
    const [{ inputs }] = Object.values(metafile.outputs);
    return { code: outputFiles[0].text, modules: Object.keys(inputs) };
  },

  async Vite(project, entry, platform) {
    const { output } = await vite.build({
      root: project,
      configFile: false,
      logLevel: 'error',
      ssr: { noExternal: true },
      build: {
        ssr: platform === 'node',
        minify: true,
        write: false,
        // An application's build, since a library's keeps its white space.
        rolldownOptions: { input: entry, preserveEntrySignatures: 'strict' },
      },
    });
    return { code: output[0].code, modules: output[0].moduleIds };
  },
};

export const BUNDLER_NAMES = Object.keys(BUNDLERS);

/** A program is bundled for a browser, unless it imports a module that needs Node. */
export function bundle(project, bundler, program) {
  const entry = join(project, 'program.mjs');
  writeFileSync(entry, program);
  const platform = /lazy-enumerator\/node|['"]node:/.test(program) ? 'node' : 'browser';
  return BUNDLERS[bundler](project, entry, platform);
}

/** A program that keeps one export of the entry point `path`, or with the name `*`, all of them. */
export const importing = (path, name) =>
  `export ${name === '*' ? '*' : `{ ${name} }`} from '${path}';`;

/** What an import costs, in kB of 1,000 bytes, minified and gzipped. */
export async function sizeOf(project, bundler, path, name) {
  const { code } = await bundle(project, bundler, importing(path, name));
  return gzipSync(code, { level: 9 }).length / 1000;
}
