import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { dirname } from 'node:path';
import { AsyncLazy } from 'lazy-enumerator';
import {
  allocate,
  appendLines,
  replaceInFile,
  rewriteLines,
  writeAt,
  writeAtomic,
  writeLines,
} from 'lazy-enumerator/node';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { run, runModule } from '../../support/child.js';
import { contentOf, descriptorsNear, fileOf, siblingsOf } from '../../support/files.js';
import { code, never, tick, upTo } from '../../support/probe.js';

const isPosix = process.platform !== 'win32';
const REAL = { ...fs.promises };
const systemError = (name) => Object.assign(new Error(name), { code: name });

/** Each turns 'old\n' into 'new\n'. `during` runs in the middle of the edit. */
const writers = {
  rewriteLines: (path, options, during = () => {}) =>
    rewriteLines(path, (lines) => lines.tap(during).map(() => 'new'), options),
  replaceInFile: (path, options, during = () => {}) =>
    replaceInFile(path, 'old', async () => (await during(), 'new'), options),
  writeLines: (path, options, during = () => {}) =>
    writeLines(path, AsyncLazy.of('new').tap(during), options),
  writeAtomic: (path, options, during = () => {}) =>
    writeAtomic(path, AsyncLazy.of('new\n').tap(during), options),
};

/** Routes every async system call through `intercept(name, args, proceed)`. */
function interceptCalls(intercept) {
  function wrap(target, name) {
    const original = target[name].bind(target);
    return (...args) => Promise.resolve().then(() => intercept(name, args, original));
  }
  for (const name of ['stat', 'access', 'rename', 'unlink'])
    vi.spyOn(fs.promises, name).mockImplementation(wrap(REAL, name));
  const open = wrap(REAL, 'open');
  vi.spyOn(fs.promises, 'open').mockImplementation(async (...args) => {
    const handle = await open(...args);
    for (const name of ['stat', 'read', 'write', 'chown', 'chmod', 'sync', 'close'])
      handle[name] = wrap(handle, name);
    return handle;
  });
}

afterEach(() => vi.restoreAllMocks());

describe.each(Object.entries(writers))('%s', (_, write) => {
  const expectUntouched = (path, content = 'old\n') =>
    expect([contentOf(path), siblingsOf(path), descriptorsNear(path)]).toEqual([
      content,
      ['file.txt'],
      [],
    ]);

  test('a failure at each system call leaves the old file, and nothing else', async () => {
    const failed = new Set();
    for (let failAt = 0, count = Infinity; failAt < count; failAt++) {
      const path = fileOf('old\n');
      let hasLanded = false;
      count = 0;
      interceptCalls(async (name, args, proceed) => {
        if (count++ !== failAt || hasLanded) {
          hasLanded ||= name === 'rename' && args[1] === path;
          return proceed(...args);
        }
        failed.add(name);
        // A close that fails has still given up the descriptor.
        if (name === 'close') await proceed();
        throw systemError('EIO');
      });
      const outcome = await write(path, { backup: '.bak' }).then(
        () => 'new\n',
        (error) => error.code,
      );
      vi.restoreAllMocks();
      expect(outcome).toBe(hasLanded ? 'new\n' : 'EIO');
      if (fs.existsSync(`${path}.bak`)) expect(contentOf(`${path}.bak`)).toBe('old\n');
      fs.rmSync(`${path}.bak`, { force: true });
      expectUntouched(path, hasLanded ? 'new\n' : 'old\n');
      if (!hasLanded) count = Infinity;
    }
    expect([...failed].sort()).toEqual([
      'access',
      'chmod',
      'chown',
      'close',
      'open',
      'read',
      'rename',
      'stat',
      'sync',
      'write',
    ]);
  });

  test('finishes short writes, in a private file, and syncs around the rename', async () => {
    const [path, calls] = [fileOf('old\n'), []];
    interceptCalls((name, args, proceed) => {
      if (name === 'write') {
        expect(fs.statSync(`${dirname(path)}/${siblingsOf(path)[0]}`).mode & 0o077).toBe(0);
        args[2] = 1;
      }
      if (['write', 'sync', 'rename'].includes(name)) calls.push(name);
      return proceed(...args);
    });
    await write(path);
    expect([contentOf(path), calls.join(' ')]).toEqual([
      'new\n',
      'write write write write sync rename sync',
    ]);
  });

  test.each([2, Infinity])(
    'a rename that fails %d times with EPERM is retried within bounds',
    async (failures) => {
      const path = fileOf('old\n');
      let tries = 0;
      interceptCalls((name, args, proceed) => {
        if (name === 'unlink') expect(args[0]).not.toBe(path);
        return name === 'rename' && tries++ < failures
          ? Promise.reject(systemError('EPERM'))
          : proceed(...args);
      });
      const outcome = await write(path).then(
        () => 'done',
        (error) => error.code,
      );
      expect([outcome, tries]).toEqual(failures === 2 ? ['done', 3] : ['EPERM', 7]);
      expectUntouched(path, failures === 2 ? 'new\n' : 'old\n');
    },
  );

  test('a throwing callback, an abort or a dry run changes nothing', async () => {
    const [path, controller] = [fileOf('old\n'), new AbortController()];
    await expect(write(path, {}, () => Promise.reject('boom'))).rejects.toBe('boom');
    await expect(
      write(path, { signal: controller.signal }, () => (controller.abort('stop'), never())),
    ).rejects.toBe('stop');
    await expect(write(path, { signal: controller.signal })).rejects.toBe('stop');
    expect(await write(path, { dryRun: true, backup: '.bak' })).toMatchObject({ changed: true });
    await tick(20);
    expectUntouched(path);
  });

  test('a change by someone else stays', async () => {
    const path = fileOf('old\n');
    await expect(
      write(path, { backup: '.bak' }, () => fs.writeFileSync(path, 'theirs\n')),
    ).rejects.toEqual(code('ERR_LAZY_CONFLICT'));
    expectUntouched(path, 'theirs\n');
  });

  test("with onConflict: 'overwrite', the last writer wins", async () => {
    const path = fileOf('old\n');
    function interfere() {
      fs.writeFileSync(`${path}.theirs`, 'theirs\n');
      fs.renameSync(`${path}.theirs`, path);
    }
    await write(path, { onConflict: 'overwrite', backup: '.bak' }, interfere);
    expect([path, `${path}.bak`].map(contentOf)).toEqual(['new\n', 'theirs\n']);
  });

  test.each(['EPERM', 'ENOTSUP', 'EACCES'])(
    'a file system may refuse modes with %s',
    async (refusal) => {
      const path = fileOf('old\n');
      interceptCalls((name, args, proceed) =>
        ['chmod', 'chown'].includes(name) ? Promise.reject(systemError(refusal)) : proceed(...args),
      );
      await write(path);
      expectUntouched(path, 'new\n');
    },
  );

  test.each([
    ['rename', 'EBUSY', 'mount point'],
    ['rename', 'EPERM', 'On Windows.*has it open'],
    ['write', 'ENOSPC', 'Free some space'],
  ])('a %s that fails with %s names the file and what to do', async (call, failure, advice) => {
    const path = fileOf('old\n');
    interceptCalls((name, args, proceed) =>
      name === call ? Promise.reject(systemError(failure)) : proceed(...args),
    );
    await expect(write(path)).rejects.toMatchObject({
      code: failure,
      message: expect.stringMatching(new RegExp(`^${path}: .*${advice}`)),
    });
    expectUntouched(path);
  });

  test.runIf(process.platform === 'linux')(
    'refuses a path that stands for a descriptor',
    async () => {
      const [path, link] = [fileOf('old\n'), fileOf()];
      const fd = fs.openSync(path, 'a');
      fs.symlinkSync(`/dev/fd/${fd}`, link);
      for (const alias of [
        `/dev/fd/${fd}`,
        `/proc/self/fd/${fd}`,
        `/proc/thread-self/fd/${fd}`,
        link,
      ])
        await expect(write(alias)).rejects.toMatchObject({
          code: 'ERR_LAZY_FILE_TYPE',
          path: alias,
        });
      fs.closeSync(fd);
      expectUntouched(path);
    },
  );

  test.runIf(isPosix)(
    'keeps the mode, the owner and a symlink, under a 250-byte name',
    async () => {
      const [path, link] = [fileOf('old\n', 'n'.repeat(250)), fileOf()];
      if (process.getuid() === 0) fs.chownSync(path, 1234, 5678);
      fs.chmodSync(path, 0o600);
      fs.symlinkSync(path, link);
      fs.linkSync(path, `${link}.hard`);
      fs.writeFileSync(`${path}.bak`, 'older');
      const { mode, uid, gid } = fs.statSync(path);
      await write(link, { backup: '.bak' });
      expect([path, `${path}.bak`, `${link}.hard`].map(contentOf)).toEqual([
        'new\n',
        'old\n',
        'old\n',
      ]);
      for (const file of [path, `${path}.bak`])
        expect(fs.statSync(file)).toMatchObject({ mode, uid, gid });
      expect(fs.readlinkSync(link)).toBe(path);
    },
  );

  test.runIf(isPosix)('refuses what is not a regular file, and bad options', async () => {
    const fifo = fileOf();
    execFileSync('mkfifo', [fifo]);
    for (const path of [fifo, dirname(fifo)])
      await expect(write(path)).rejects.toEqual(code('ERR_LAZY_FILE_TYPE'));
    for (const options of [
      { backup: '' },
      { backup: true },
      { backup: '/x' },
      { dryRun: 1 },
      { onConflict: 'merge' },
      { signal: 1 },
      { invalid: 'replace' },
    ]) {
      await expect(write(fifo, options)).rejects.toThrow(TypeError);
    }
  });
});

test('edits of one file queue up in call order, by any of its names', async () => {
  const [path, link] = [fileOf('a\n'), fileOf()];
  fs.symlinkSync(path, link);
  await Promise.allSettled([
    replaceInFile(link, 'a', 'b'),
    writeLines(path, [1]),
    replaceInFile(path, 'b', 'c', { signal: AbortSignal.abort() }),
    appendLines(path, ['b']),
    replaceInFile(path, 'b', 'd'),
  ]);
  expect(contentOf(path)).toBe('d\nd\n');
});

test.each([
  ['shares a long prefix with the old', 'changed'],
  ['equals the old', 'old'],
])('an overwrite holds only its own content, which %s', async (_, ending) => {
  const prefix = 'a'.repeat(100_000);
  const path = fileOf(`${prefix}old`);
  async function* chunks() {
    yield prefix;
    fs.writeFileSync(`${path}.theirs`, 'b'.repeat(200_000));
    fs.renameSync(`${path}.theirs`, path);
    yield ending;
  }
  const options = { onConflict: 'overwrite' };
  expect(await writeAtomic(path, chunks(), options)).toEqual({ changed: true });
  expect(contentOf(path) === prefix + ending).toBe(true);
  expect(await writeAtomic(path, prefix + ending, options)).toEqual({ changed: false });
  expect(siblingsOf(path)).toEqual(['file.txt']);
});

describe.runIf(isPosix).each([
  [writeAtomic, 'a'],
  [writeLines, ['a']],
  [appendLines, ['a']],
  [writeAt, 0, 'a'],
  [allocate, 9],
])('the mode of a file from %o', (write, ...args) => {
  const modeOf = (path) => fs.statSync(path).mode & 0o777;

  test.each([undefined, 0o600, 0o777])('is %s less the umask, if it is new', async (mode) => {
    const [path, model, existing] = [fileOf(), fileOf(), fileOf('')];
    fs.writeFileSync(model, '', { mode });
    fs.chmodSync(existing, 0o646);
    // Reading the umask clears it for a moment, for every thread of the process.
    const umask = vi.spyOn(process, 'umask');
    for (const each of [path, existing]) await write(each, ...args, { mode });
    expect([modeOf(path), modeOf(existing), umask.mock.calls]).toEqual([modeOf(model), 0o646, []]);
  });

  test('must be permission bits', async () => {
    for (const mode of ['600', -1, 0o10000])
      await expect(write(fileOf(), ...args, { mode })).rejects.toThrow('mode must be permission');
  });
});

test('writeAt writes more than one system call takes', async () => {
  const data = new Uint8Array(2 ** 31 + 1);
  let written = 0;
  interceptCalls((name, args, proceed) => {
    if (name !== 'write') return proceed(...args);
    const [, offset, length, position] = args;
    expect([offset, position, length < 2 ** 31]).toEqual([written, 5 + written, true]);
    written += length;
    return { bytesWritten: length };
  });
  await writeAt(fileOf(), 5, data);
  expect(written).toBe(data.length);
});

test('a symlink to a missing file creates that file', async () => {
  const link = fileOf();
  fs.symlinkSync('target', link);
  await writeAtomic(link, 'new');
  expect([fs.readlinkSync(link), contentOf(`${dirname(link)}/target`)]).toEqual(['target', 'new']);
});

describe.runIf(isPosix)('real faults, in child processes', () => {
  const script = (path, body) =>
    `import * as files from 'lazy-enumerator/node'; const path = ${JSON.stringify(path)}; ${body}`;
  const report =
    '.then(() => "done", (error) => error.code).then((result) => console.log(JSON.stringify(result)))';

  test('a file-size limit', async () => {
    const path = fileOf('old\n');
    const body = script(path, `files.writeAtomic(path, 'x'.repeat(5000))${report}`);
    const { stdout } = await run('sh', [
      '-c',
      'ulimit -f 1; exec "$0" --input-type=module -e "$1"',
      process.execPath,
      body,
    ]);
    expect([JSON.parse(stdout), contentOf(path), siblingsOf(path)]).toEqual([
      'EFBIG',
      'old\n',
      ['file.txt'],
    ]);
  });

  test('a read-only target, for a user who is not root', async () => {
    const path = fileOf('old\n');
    fs.chmodSync(dirname(path), 0o777);
    fs.chmodSync(path, 0o444);
    const body = `if (process.getuid() === 0) process.setuid(65534); files.writeAtomic(path, 'new')${report}`;
    expect([await runModule(script(path, body)), contentOf(path)]).toEqual(['EACCES', 'old\n']);
  });

  test('a folder that may not be written to, for a user who is not root', async () => {
    const path = fileOf('old\n');
    fs.chmodSync(path, 0o666);
    fs.chmodSync(dirname(path), 0o555);
    const body = `if (process.getuid() === 0) process.setuid(65534);
      console.log(JSON.stringify(await files.writeAtomic(path, 'new').catch((error) => error.message)))`;
    const message = await runModule(script(path, body));
    fs.chmodSync(dirname(path), 0o700);
    expect(message).toMatch(new RegExp(`^${path}: .*its folder must be writable.*EACCES`));
  });

  test.runIf(process.platform === 'linux')('/dev/stdout under `>> log`', async () => {
    const path = fileOf('old\n');
    const body = `const refusal = await files.writeLines('/dev/stdout', ['new']).catch((error) => error.code);
      await files.appendLines('/dev/stdout', [refusal]);`;
    const command = '"$0" --input-type=module -e "$1" >> "$2"';
    await run('sh', ['-c', command, process.execPath, script(path, body), path]);
    expect(contentOf(path)).toBe('old\nERR_LAZY_FILE_TYPE\n');
  });

  test('SIGKILL at any moment leaves the file wholly old or wholly new', async () => {
    const versions = ['a', 'b'].map((letter) => `${letter.repeat(63)}\n`.repeat(20_000));
    const path = fileOf(versions[0]);
    const body = `for (;;) { await files.replaceInFile(path, /a+|b+/, (run) => (run[0] === 'a' ? 'b' : 'a').repeat(63)); console.log(); }`;
    for (let round = 0; round < 15; round++) {
      const child = spawn(process.execPath, ['--input-type=module', '-e', script(path, body)]);
      await once(child.stdout, 'data');
      await tick(Math.random() * 60);
      child.kill('SIGKILL');
      await once(child, 'exit');
      expect(versions.includes(contentOf(path))).toBe(true);
    }
  });

  test('several processes fill one file', async () => {
    const path = fileOf();
    await allocate(path, 64 * 1000);
    const fill = (first) =>
      `for (let n = ${first}; n < 64; n += 4) await files.writeAt(path, n * 1000, Buffer.alloc(1000, n)); console.log(1);`;
    await Promise.all(upTo(4).map((first) => runModule(script(path, fill(first)))));
    expect(
      fs.readFileSync(path).equals(Buffer.concat(upTo(64).map((n) => Buffer.alloc(1000, n)))),
    ).toBe(true);
  });
});
