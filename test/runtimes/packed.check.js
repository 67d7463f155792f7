// `npm run test:runtimes`: the packed package, as its users get it, on every runtime that it claims.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { run } from '../support/child.js';
import { linksOf } from '../support/links.js';
import { chromium, install, runtime } from './install.js';
import { startServer } from './server.js';
import { startWorkerd } from './workerd.js';

const folder = mkdtempSync(join(tmpdir(), 'lazy-packed-'));
const cwd = join(folder, 'user');
const tool = (name, ...args) => run(resolve('node_modules/.bin', name), args, { cwd });
let tarball, contents, server, origin;

beforeAll(async () => {
  const { stdout } = await run('npm', [
    'pack',
    '--json',
    '--ignore-scripts',
    '--pack-destination',
    folder,
  ]);
  const [{ filename, files }] = Object.values(JSON.parse(stdout));
  [tarball, contents] = [join(folder, filename), files.map(({ path }) => path)];
  await install(cwd, tarball);
  cpSync('test/runtimes', cwd, { recursive: true });
  const { outputFiles } = await build({
    entryPoints: [join(cwd, 'in-browser.js')],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  ({ server, origin } = await startServer(outputFiles[0].text));
});

afterAll(() => {
  server?.close().closeAllConnections();
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

test('the tarball holds only what users need, and publint and attw find nothing', async () => {
  const built = /^dist\/(bundler\/)?[\w-]+\.(c?js|d\.c?ts)$/;
  const manual = /^(docs\/[\w-]+\.md|examples\/.+)$/;
  expect(contents.filter((path) => !built.test(path) && !manual.test(path)).sort()).toEqual([
    'CHANGELOG.md',
    'CONTRIBUTING.md',
    'LICENSE',
    'README.md',
    'package.json',
  ]);
  expect((await tool('publint', 'run', tarball, '--strict')).stdout).toContain('All good');
  expect((await tool('attw', tarball)).stdout).toContain('No problems found');
});

test('every link in the installed manual leads to a file', () => {
  const root = join(cwd, 'node_modules/lazy-enumerator');
  const links = contents
    .filter((path) => path.endsWith('.md'))
    .flatMap((page) => linksOf(join(root, page)));
  expect(links.length).toBeGreaterThan(100);
  expect(links.filter((link) => link.isBroken)).toEqual([]);
});

test('the bundled encoding tables carry their licence', () => {
  const tables = readFileSync(join(cwd, 'node_modules/lazy-enumerator/dist/tables.cjs'), 'utf8');
  expect(tables).toContain(readFileSync('node_modules/@exodus/bytes/LICENSE', 'utf8'));
});

test.each([
  ['nodenext', 'mts', 'mjs'],
  ['nodenext', 'cts', 'cjs'],
  ['bundler', 'ts', 'js'],
])(
  'a strict %s consumer (.%s) compiles without skipLibCheck, and `using` works',
  async (resolution, source, output) => {
    const program = `
    import { Lazy } from 'lazy-enumerator';
    import { fetchPages } from 'lazy-enumerator/http';
    import { readLines } from 'lazy-enumerator/node';
    import { lines } from 'lazy-enumerator/text';
    async function main(): Promise<void> {
      using cursor = Lazy.of(1, 2).onClose(() => console.log('closed')).consuming();
      await using branches = lines('a\\nb').toAsync().onClose(() => console.log('branches closed')).tee();
      console.log(cursor.read(), await branches[0].first(), fetchPages.name, readLines.name);
    }
    void main();`;
    writeFileSync(join(cwd, `main.${source}`), program);
    const module = resolution === 'bundler' ? 'esnext' : resolution;
    await tool(
      'tsc',
      '--strict',
      '--exactOptionalPropertyTypes',
      '--target',
      'es2022',
      '--module',
      module,
      '--moduleResolution',
      resolution,
      `main.${source}`,
    );
    expect((await run(process.execPath, [`main.${output}`], { cwd })).stdout).toBe(
      '1 a fetchPages readLines\nbranches closed\nclosed\n',
    );
  },
);

const [, OLDEST_TYPESCRIPT] = readFileSync('README.md', 'utf8').match(
  /TypeScript ([\d.]+) or later/,
);

const STRICT = {
  strict: true,
  noEmit: true,
  target: 'es2022',
  module: 'nodenext',
  types: ['node'],
};

/** The `tsconfig.json` of each program, with paths from `test`. Its options are added to `STRICT`. */
const TYPE_CHECKS = {
  'the type tests and the released programs compile': {
    include: ['types/*.ts', 'package/released'],
  },
  'options take `undefined` under exactOptionalPropertyTypes': {
    include: ['types/optional.ts'],
    compilerOptions: { exactOptionalPropertyTypes: true },
  },
  'a library that imports only /text can declare its exports': libraryOn('text'),
  'a library that imports only /http can declare its exports': libraryOn('http'),
  'a library that imports only /node can declare its exports': libraryOn('node'),
};

/** Each is a program of its own, since one file's imports would make types nameable in the others. */
function libraryOn(entry) {
  return {
    include: [`runtimes/libraries/${entry}.*`],
    compilerOptions: {
      noEmit: false,
      declaration: true,
      outDir: 'built',
      rootDir: '.',
      skipLibCheck: true,
    },
  };
}

describe.each([OLDEST_TYPESCRIPT, 'latest'])('on TypeScript %s', (version) => {
  const project = join(folder, `typescript-${version}`);
  const exclude = version === OLDEST_TYPESCRIPT ? ['types/inferred-guards.ts'] : [];

  beforeAll(async () => {
    await install(
      project,
      tarball,
      `typescript@${version}`,
      '@types/node@20',
      'iterare@1',
      'es-toolkit@1',
    );
    cpSync('test', project, { recursive: true });
    // CommonJS has declarations of its own, so each library is compiled in both formats.
    const libraries = join(project, 'runtimes/libraries');
    for (const name of readdirSync(libraries)) {
      cpSync(join(libraries, name), join(libraries, name.replace(/ts$/, 'cts')));
    }
  });

  test.each(Object.entries(TYPE_CHECKS))('%s', async (_, { include, compilerOptions }) => {
    const config = { include, exclude, compilerOptions: { ...STRICT, ...compilerOptions } };
    writeFileSync(join(project, 'tsconfig.json'), JSON.stringify(config));
    const { stdout } = await run('npx', ['tsc'], { cwd: project }).catch((failure) => ({
      stdout: failure.stdout || failure.message,
    }));
    expect(stdout).toBe('');
  });
});

test('installed from a git URL, it runs by import and by require', async () => {
  const project = join(folder, 'from-git');
  await install(project, `git+${pathToFileURL('.')}`);
  const script = `import('lazy-enumerator').then((esm) => console.log(esm.lazy([1]).first(), require('lazy-enumerator').lazy([2]).first()))`;
  expect((await run(process.execPath, ['-e', script], { cwd: project, env: {} })).stdout).toBe(
    '1 2\n',
  );
});

// Node 20.0 cannot `require` an ES module, as later versions of Node 20 can.
test.each([
  ['node@20.0.0'],
  ['node@20'],
  ['node@22'],
  ['node@24'],
  ['node@26'],
  ['bun@1'],
  ['deno@2', 'run', '--allow-all'],
])('%s', async (specifier, ...flags) => {
  expect(
    (await run(await runtime(specifier), [...flags, 'on-server.js', origin], { cwd })).stdout,
  ).toBe('ok\n');
});

test('Jest, whose tests run in a realm of their own', async () => {
  await run('npm', ['install', '--prefer-offline', 'jest@30'], { cwd });
  // Jest loads modules by `require`, so the checks that other runtimes run are turned into that.
  await build({
    entryPoints: [join(cwd, 'under-jest.js')],
    outfile: join(cwd, 'jest.test.cjs'),
    bundle: true,
    packages: 'external',
    platform: 'node',
  });
  const env = { ...process.env, ORIGIN: origin };
  const { stderr } = await run('npx', ['jest', '--no-color', 'jest.test.cjs'], { cwd, env });
  expect(stderr).toContain('3 passed, 3 total');
});

describe('workerd', () => {
  let worker;
  beforeAll(async () => {
    worker = await startWorkerd(cwd);
  });
  afterAll(() => worker?.stop());

  test('runs the core', async () => {
    expect(await worker.get('/core')).toBe('ok');
  });

  test.each([
    [['/limited', '/limited', '/limited', '/limited']],
    [['/limited', '/gives-up', '/limited-with-signal', '/limited-with-signal']],
    [['/limited', '/leaves', '/leaves', '/limited']],
  ])('answers requests that share a limiter: %j', async (paths) => {
    const answers = paths.map((path, index) => sleep(30 * index, path).then(worker.get));
    expect(await Promise.all(answers)).toEqual(paths.map(() => 'ok'));
  });
});

const compiled = { outcome: 'ok', made: expect.toSatisfy((count) => count > 0) };

test.each([
  ['on a page', 'open', compiled],
  ['in a worker', 'worker', compiled],
  ['under a Content-Security-Policy', 'strict', { outcome: 'ok', tried: 1, made: 0 }],
])('Chromium, %s', async (_, page, expected) => {
  const flags = [
    '--headless',
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    `--user-data-dir=${join(folder, page)}`,
  ];
  if (process.getuid?.() === 0) flags.push('--no-sandbox');
  const browser = spawn(await chromium(), [...flags, `${origin}/${page}`], { stdio: 'ignore' });
  const exit = once(browser, 'exit');
  try {
    const [report] = await once(server, 'report', { signal: AbortSignal.timeout(120_000) });
    expect(report).toMatchObject(expected);
  } finally {
    browser.kill();
    await exit;
  }
});
