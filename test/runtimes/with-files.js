// What must work wherever there is a file system.
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  closeSync,
  mkdtempSync,
  openSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import process from 'node:process';
import { pathToFileURL } from 'node:url';
import * as imported from 'lazy-enumerator/node';
import { same } from './portable.js';

/** Runs a module in a new Node process, with `files` and `path` defined. Gives what it prints. */
function runInNode(flags, path, code) {
  const head = `import * as files from 'lazy-enumerator/node'; const path = ${JSON.stringify(path)};`;
  const args = [...flags, '--input-type=module', '-e', head + code];
  return execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe' }).trim();
}

/** Collecting an open `FileHandle` ends the process from Node 25 on, and is a warning before. */
export function checkAbandonedFiles(path) {
  writeFileSync(path, 'line\n'.repeat(200_000));
  const code = `
    import fs from 'node:fs';
    import { setTimeout as sleep } from 'node:timers/promises';
    const countOpen = () => fs.readdirSync('/dev/fd').length;
    async function* stalled(reached) {
      yield 'x'.repeat(100_000);
      await new Promise(() => reached());
    }
    async function abandon() {
      await files.readLines(path).partition(Boolean)[0].first(2);
      await files.readLines(path).tee()[0].first(2);
      await files.readLines(path).cache().first(2);
      await files.readLines(path, { reverse: true }).consuming().read();
      await new Promise((reached) => files.writeLines(path, stalled(reached)));
      await new Promise((reached) => files.appendLines(path + '.log', stalled(reached)));
    }
    await files.readLines(path).first();
    const before = countOpen();
    await abandon();
    for (let tries = 0; tries < 200 && countOpen() > before; tries++) {
      gc();
      await sleep(10);
    }
    console.log(countOpen() - before);`;
  same(runInNode(['--expose-gc', '--throw-deprecation'], path, code), '0');
}

/** Node's permission model disables `fchown` and `fchmod`, and in later versions `fsync`. */
export function checkPermissionModel(path) {
  writeFileSync(path, 'old\n');
  chmodSync(path, 0o664);
  const isStable = process.allowedNodeEnvironmentFlags.has('--permission');
  const flags = [
    isStable ? '--permission' : '--experimental-permission',
    '--allow-fs-read=*',
    `--allow-fs-write=${dirname(path)}/*`,
  ];
  runInNode(flags, path, `await files.replaceInFile(path, 'old', 'new', { backup: '.bak' });`);
  same(readFileSync(path, 'utf8'), 'new\n');
  for (const each of [path, `${path}.bak`]) same(statSync(each).mode & 0o777, 0o664);
}

export async function checkFiles(files = imported) {
  const path = `${mkdtempSync('files-')}/notes.txt`;
  await files.writeLines(path, ['\ufeffa', 'é'], { encoding: 'utf-16le', eol: '\r\n' });
  await files.appendLines(path, ['c']);
  await files.rewriteLines(path, (lines) => lines.prepend('first'), { backup: '.bak' });
  same(await files.replaceInFile(path, /^c/m, 'last'), { changed: true, matches: 1 });
  same(readFileSync(path, 'utf16le'), '\ufefffirst\r\na\r\né\r\nlast\r\n');
  same(await files.readLines(path, { reverse: true }).first(), 'last');
  same(files.readLinesSync(`${path}.bak`).toArray(), ['a', 'é', 'c']);

  await files.writeAtomic(path, '日', { encoding: 'shift_jis' });
  await files.allocate(path, 4);
  await files.writeAt(path, 3, 'x');
  same([...files.readBlocksSync(path).first()], [0x93, 0xfa, 0, 0x78]);

  // The runtimes' own decoders disagree on these, and none of them can encode.
  for (const [encoding, text, bytes] of [
    ['cp949', '똠', '8c63'],
    ['euc-jp', '～', 'a1c1'],
    ['windows-1252', '€', '80'],
  ]) {
    writeFileSync(path, `${bytes}0a`, 'hex');
    same(files.readLinesSync(path, { encoding }).toArray(), [text]);
    await files.appendLines(path, [text], { encoding });
    await files.rewriteLines(path, (lines) => lines.append(text), { encoding });
    same(readFileSync(path, 'hex'), `${bytes}0a`.repeat(3));
  }

  await files.writeLines(path, ['é']);
  const followed = files
    .followLines(path, { start: 0, pollMs: 5, withOffsets: true })
    .tap(({ start }) => start === 0 && files.appendLines(path, ['b']));
  same(await followed.at(1), { text: 'b', start: 3, end: 5 });

  // If a watcher or a timer of this abandoned pass kept the process alive, it would never end.
  const abandoned = files.followLines(`${path}.bak`, { start: 0 })[Symbol.asyncIterator]();
  same((await abandoned.next()).value, 'a');

  const descriptor = openSync(path, 'r');
  same(await files.readLines(descriptor).toArray(), ['é', 'b']);
  closeSync(descriptor);

  await files.writeAtomic(path, 'line\n'.repeat(400_000));
  same(await files.replaceInFile(path, 'line', 'word'), { changed: true, matches: 400_000 });
  same(await files.readLines(path).count('word'), 400_000);

  same(await files.readLines(pathToFileURL(path)).first(), 'word');

  if (process.versions.bun || process.versions.deno || process.platform === 'win32') return;
  checkAbandonedFiles(realpathSync(path));
  checkPermissionModel(realpathSync(path));
}
