import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { Lazy } from 'lazy-enumerator';
import { appendLines, readLines, writeLines } from 'lazy-enumerator/node';
import { afterEach, expect, test, vi } from 'vitest';
import { runModule } from '../../support/child.js';
import { contentOf, fileOf } from '../../support/files.js';
import { tick, upTo } from '../../support/probe.js';
import { encoders, hex } from '../../support/text.js';

afterEach(() => vi.restoreAllMocks());

test.each([
  ['k=1', 'k=1\né\n\n'],
  ['a\r\nb', 'a\r\nb\r\né\r\n\r\n'],
  ['a\r', 'a\ré\r\r'],
  ['start\n10%\r20%\r', 'start\n10%\r20%\ré\n\n'],
  ['start\r\n10%\r20%', 'start\r\n10%\r20%\r\né\r\n\r\n'],
  ['', 'é\n\n'],
])('to %j', async (before, after) => {
  for (const encode of [
    Buffer.from,
    ...Object.values(encoders).map((each) => (text) => each(`\ufeff${text}`)),
  ]) {
    const path = fileOf(encode(before));
    await appendLines(path, []);
    expect(fs.readFileSync(path)).toEqual(encode(before));
    await appendLines(path, ['é', '']);
    expect(fs.readFileSync(path)).toEqual(encode(after));
  }
});

test('creates the file, keeps whole lines after an error, and can double its own file', async () => {
  const path = fileOf();
  await expect(appendLines(path, Lazy.repeat('line', 50_000).append(5))).rejects.toThrow(
    'each line must be a string',
  );
  await appendLines(path, readLines(path));
  expect(contentOf(path) === 'line\n'.repeat(100_000)).toBe(true);
});

test('writes the lines of a slow source as they come', async () => {
  const path = fileOf();
  async function* slow() {
    yield 'first';
    while (contentOf(path) === '') await tick(1);
    yield 'second';
  }
  await appendLines(path, slow());
  expect(contentOf(path)).toBe('first\nsecond\n');
});

test('does not mix UTF-8 into a legacy file', async () => {
  const path = fileOf(hex('e9 0a'));
  await expect(appendLines(path, ['é'])).rejects.toMatchObject({
    code: 'ERR_LAZY_ENCODING',
    line: 1,
  });
  await appendLines(path, ['é'], { encoding: 'windows-1252' });
  expect(fs.readFileSync(path, 'hex')).toBe('e90ae90a');
});

const ascii = 'Ann\n'.repeat(15_000);

test.each([
  ['a short file', 'name\nJosé\nAnn\nBob\n'],
  ['the first 64 kB', `${ascii}José\n${ascii.repeat(4)}`],
  ['the last 64 kB', `${ascii.repeat(4)}José\n${ascii}`],
])('text that is not ASCII is refused after a legacy byte in %s', async (_, text) => {
  const path = fileOf(Buffer.from(text, 'latin1'));
  await expect(appendLines(path, ['Cy', 'Zoë'])).rejects.toMatchObject({
    code: 'ERR_LAZY_ENCODING',
    path,
    offset: text.indexOf('é'),
  });
  expect(fs.readFileSync(path, 'latin1') === `${text}Cy\n`).toBe(true);
});

test.each([
  ['utf-8', undefined, '6f6b0a e697', 'é'],
  ['utf-8', undefined, '6f6b0a f09f98', 'é'],
  ['utf-8', undefined, '6f6b0a c3', 'é'],
  ['utf-8', undefined, 'c3a90a e6', 'é'],
  ['utf-8', 'utf-8', '6f6b0a e6', 'é'],
  ['utf-16le', undefined, 'fffe 6100 0a00 3dd8', 'é'],
  ['utf-16le', undefined, 'fffe 6100 0a00 0a', 'é'],
  ['utf-16be', undefined, 'feff 0061 000a 00', 'é'],
  ['shift_jis', 'shift_jis', '6f6b0a 93', '日'],
])(
  'in %s (option %s), ends the cut line of %s and goes on',
  async (actual, encoding, bytes, text) => {
    for (const lines of [
      ['a', 'b', text, text],
      [text, 'a', text, 'b'],
    ]) {
      const path = fileOf(hex(bytes));
      for (const line of lines) await appendLines(path, [line], { encoding });
      const read = readLines(path, { encoding: actual, invalid: 'replace' });
      expect(await read.drop(2).toArray()).toEqual(lines);
      expect(fs.readFileSync(path).indexOf(hex(bytes))).toBe(0);
    }
  },
);

test.each([
  ['a last letter that may be legacy', Buffer.from('José', 'latin1'), 'é'],
  ['a legacy letter after a cut line', hex('e697 0a 61 e9 61 0a'), 'é'],
  ['compressed data', gzipSync('a\n'), 'ascii'],
])('%s is not taken for a cut character', async (_, bytes, line) => {
  const path = fileOf(bytes);
  await expect(appendLines(path, [line])).rejects.toMatchObject({ code: 'ERR_LAZY_ENCODING' });
  expect(fs.readFileSync(path).equals(bytes)).toBe(true);
});

test.each(['utf-8', 'utf-16le', 'utf-16be', 'gb18030'])(
  'a large file in %s is sound wherever the checked bytes start and stop',
  async (encoding) => {
    const path = fileOf();
    await writeLines(path, Lazy.repeat('😀日😀日😀', 12_000), { encoding });
    for (const n of upTo(12)) await appendLines(path, ['é'.repeat(n) + 'x日'], { encoding });
    expect(await readLines(path, { encoding }).count()).toBe(12_012);
  },
);

test.each(['ascii', '日本語'])('adding %s to a sound file opens it once', async (line) => {
  const path = fileOf(`${line}\n`.repeat(50_000));
  const open = vi.spyOn(fs.promises, 'open');
  await appendLines(path, [line]);
  expect(open).toHaveBeenCalledOnce();
});

test('a blank line does not fuse with a final CR', async () => {
  const path = fileOf('a\nb\r');
  await appendLines(path, ['', 'c']);
  expect(await readLines(path).toArray()).toEqual(['a', 'b', '', 'c']);
});

test('the end of the file is examined when the first line arrives', async () => {
  const path = fileOf('unfinished');
  async function* slow() {
    await tick(50);
    fs.appendFileSync(path, ' until now\n');
    yield 'mine';
  }
  await appendLines(path, slow());
  expect(contentOf(path)).toBe('unfinished until now\nmine\n');
});

test.each([
  ['mid-line', 2],
  ['mid-character', 4],
])('waits for a write that is in %s', async (_, length) => {
  const theirs = Buffer.from('café\n');
  const path = fileOf(theirs.subarray(0, length));
  const open = fs.promises.open;
  // The other write completes as soon as this process starts one, as when the system queues them.
  vi.spyOn(fs.promises, 'open').mockImplementation(async (...args) => {
    const handle = await open(...args);
    vi.spyOn(handle, 'write').mockImplementationOnce((...rest) => {
      fs.appendFileSync(path, theirs.subarray(length));
      return handle.write(...rest);
    });
    return handle;
  });
  await appendLines(path, ['mine']);
  expect(contentOf(path)).toBe('café\nmine\n');
});

test('several processes append to one file, and every line is whole', async () => {
  const path = fileOf('');
  const filler = 'é上'.repeat(3000);
  const writer = (name) => `
    import { appendLines } from 'lazy-enumerator/node';
    for (let n = 0; n < 120; n += 2)
      await appendLines(${JSON.stringify(path)}, [n, n + 1].map((each) => '${name}' + each + '${filler}'));
    console.log(1);`;
  const names = ['a', 'b', 'c'];
  await Promise.all(names.map((name) => runModule(writer(name))));
  const lines = await readLines(path)
    .map((line) => line.replace(filler, '!'))
    .toArray();
  expect(lines.sort()).toEqual(
    names.flatMap((name) => upTo(120).map((n) => `${name}${n}!`)).sort(),
  );
});
