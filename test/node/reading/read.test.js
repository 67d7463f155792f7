import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import * as files from 'lazy-enumerator/node';
import { describe, expect, test } from 'vitest';
import { run, runModule } from '../../support/child.js';
import { descriptorsNear, fileOf } from '../../support/files.js';
import { code, failureOf, iterate, outcomeOf, tick, upTo } from '../../support/probe.js';
import { seeded } from '../../support/seeded.js';
import { encoders, hex, lineOptions, splitPlainly, textOf } from '../../support/text.js';

describe.each(['', 'Sync'])('read…%s', (suffix) => {
  const [readLines, readText, readBlocks] = ['readLines', 'readText', 'readBlocks'].map(
    (name) => files[name + suffix],
  );

  test('backwards is forwards reversed, and adjacent ranges join to the whole', async () => {
    const path = fileOf();
    // Long fillers move line ends onto the edges of blocks.
    const text = textOf([
      'a',
      'b',
      ';',
      '\n',
      '\r',
      '\r\n',
      'é',
      '上',
      '\u0a00\u0100',
      '😀',
      '\ufeff',
      'x'.repeat(16_381),
      'y'.repeat(8190),
    ]);
    const form = fc.constantFrom('plain', ...Object.keys(encoders));
    const edges = fc.array(fc.tuple(fc.constantFrom(0, 0, 16_380, 32_760), fc.nat(20)), {
      maxLength: 3,
    });
    const property = fc.asyncProperty(
      text,
      lineOptions,
      form,
      edges,
      async (whole, options, encoding, points) => {
        fc.pre(encoding !== 'plain' || whole[0] !== '\ufeff');
        fs.writeFileSync(path, encoding === 'plain' ? whole : encoders[encoding](`\ufeff${whole}`));
        const read = (more) => readLines(path, { ...options, ...more }).toArray();
        const expected = splitPlainly(whole, options);
        expect(await read()).toEqual(expected);
        expect(await read({ reverse: true })).toEqual(expected.toReversed());

        const bounds = [
          0,
          ...points.map(([base, extra]) => base + extra).sort((a, b) => a - b),
          undefined,
        ];
        const parts = [];
        for (const [index, end] of bounds.slice(1).entries()) {
          parts.push(await read({ start: bounds[index], end }));
          expect(await read({ start: bounds[index], end, reverse: true })).toEqual(
            parts.at(-1).toReversed(),
          );
        }
        expect(parts.flat()).toEqual(expected);
      },
    );
    await fc.assert(property, seeded(400));
  });

  test('a range keeps the lines that begin in it', async () => {
    const path = fileOf('aa\nbb\ncc\n');
    const read = (start, end) => readLines(path, { start, end }).join();
    expect([
      await read(0, 3),
      await read(1, 4),
      await read(3, 3),
      await read(3, 7),
      await read(7, 99),
    ]).toEqual(['aa', 'bb', '', 'bb,cc', '']);
  });

  test('U+4E0A in UTF-16 is no line end, and blank lines count backwards too', async () => {
    const path = fileOf(encoders['utf-16le']('\ufeffa上b'));
    for (const reverse of [false, true])
      expect(await readLines(path, { reverse }).toArray()).toEqual(['a上b']);
    expect(await readLines(fileOf('\n\n\n'), { reverse: true }).first(3)).toEqual(['', '', '']);
  });

  test('each pass opens the file at its first read, and closes it on every exit', async () => {
    const path = fileOf();
    const chains = [
      readLines(path),
      readLines(path, { reverse: true }),
      readText(pathToFileURL(path)),
      readBlocks(path, { size: 1 }),
    ];
    await tick(5);
    fs.writeFileSync(path, 'a\nb\n');
    expect(await chains[0].toArray()).toEqual(['a', 'b']);
    for (const chain of chains) {
      const pass = iterate(chain);
      await pass.next();
      expect(descriptorsNear(path)).toEqual(process.platform === 'linux' ? [path] : []);
      await pass.return();
      await failureOf(() =>
        chain.forEach(() => {
          throw new Error('boom');
        }),
      );
      await chain.drain();
      expect(descriptorsNear(path)).toEqual([]);
    }
  });

  test('everyday jobs', async () => {
    const lines = readLines(fileOf('From me\nTo: you\n\ntotal: 2\nkey\ntotal: 40\n\n'));
    expect(await lines.filterMap((line) => /^total: (\d+)/.exec(line)?.[1]).sum(Number)).toBe(42);
    expect(await lines.withIndex(1).grep({ 0: /key/ }).toArray()).toEqual([['key', 5]]);
    expect(await lines.take(2).chunks(2).toMap()).toEqual(new Map([['From me', 'To: you']]));
    expect(await lines.withPosition().find(({ isLast }) => isLast)).toMatchObject({
      value: '',
      index: 6,
    });
    const mail = lines.consuming();
    await mail.advance();
    expect([await mail.takeWhile(Boolean).toArray(), await mail.count()]).toEqual([['To: you'], 4]);
  });

  test('a header, a trailer or the last line costs one small read', async () => {
    const path = fileOf('line\n'.repeat(200_000) + 'END\n\n');
    let bytes;
    const onProgress = (progress) => ({ bytes } = progress);
    expect([(await readLines(path, { onProgress }).first(4)).length, bytes]).toEqual([4, 16_384]);
    expect([
      await readLines(path, { onProgress, reverse: true }).find(Boolean),
      bytes <= 16_384,
    ]).toEqual(['END', true]);
    expect([(await readBlocks(path, { onProgress, start: -1024 }).first()).length, bytes]).toEqual([
      1024, 1024,
    ]);
    expect(await readBlocks(fileOf('ab'), { start: -1024 }).toArray()).toEqual([hex('6162')]);
  });

  test('progress rises to the total', async () => {
    const path = fileOf('line\n'.repeat(20_000));
    for (const [read, options, total] of [
      [readLines, {}, 1e5],
      [readLines, { reverse: true }, 1e5],
      [readLines, { start: 50_000 }, 5e4],
      [readText, {}, 1e5],
      [readBlocks, { end: 70_000 }, 7e4],
    ]) {
      const seen = [];
      await read(path, { ...options, onProgress: (progress) => seen.push(progress) }).drain();
      expect([seen.length > 1, seen.at(-1)]).toEqual([true, { bytes: total, totalBytes: total }]);
    }
  });

  test("blocks have the exact size, and are the caller's", async () => {
    const bytes = Uint8Array.from(upTo(700_001), (n) => n % 251);
    for (const size of [3, 65_536, 300_000]) {
      const blocks = await readBlocks(fileOf(bytes), { size, start: 1 }).toArray();
      expect(blocks.slice(0, -1).every((block) => block.buffer.byteLength === size)).toBe(true);
      expect(Buffer.concat(blocks).equals(bytes.subarray(1))).toBe(true);
    }
  });

  test('a legacy code page needs its encoding, and is otherwise refused at the line', async () => {
    const path = fileOf(Buffer.from('one\ncaf\xe9\nthree\n', 'latin1'));
    expect(await readLines(path, { encoding: 'windows-1252', reverse: true }).join()).toBe(
      'three,café,one',
    );
    const error = { code: 'ERR_LAZY_ENCODING', offset: 7, path };
    expect(await outcomeOf(readLines(path))).toMatchObject({
      items: ['one'],
      error: { ...error, line: 2, message: expect.stringContaining(`Line 2: byte 7 of ${path}`) },
    });
    expect(await outcomeOf(readLines(path, { reverse: true }))).toMatchObject({
      items: ['three'],
      error,
    });
    expect(
      await failureOf(() => readLines(fileOf(hex('6100 0a00')), { reverse: true }).first()),
    ).toEqual(code('ERR_LAZY_ENCODING'));
  });

  test('a file that shrinks under a reverse pass is an error, not lost lines', async () => {
    const path = fileOf('line\n'.repeat(20_000));
    const cutShort = readLines(path, { reverse: true }).tap(
      (_, index) => index || fs.truncateSync(path, 50_002),
    );
    expect(await failureOf(() => cutShort.drain())).toEqual(code('ERR_LAZY_CONFLICT'));
  });

  test.each([
    ['and stays short', 50_002],
    ['and grows past the read position', 90_000],
  ])('a log that is truncated %s is an error, without half a line', async (_, size) => {
    const path = fileOf('line\n'.repeat(20_000));
    const truncate = (_, index) => index || fs.writeFileSync(path, 'x'.repeat(size - 1) + '\n');
    for (const options of [{}, { start: 5 }]) {
      fs.writeFileSync(path, 'line\n'.repeat(20_000));
      const { items, error } = await outcomeOf(readLines(path, options).tap(truncate));
      expect([new Set(items), error]).toMatchObject([
        new Set(['line']),
        { code: 'ERR_LAZY_CONFLICT', path },
      ]);
    }
  });

  const SYS_FILE = '/sys/devices/system/cpu/online';

  test.runIf(fs.existsSync(SYS_FILE))('a file that overstates its size reads whole', async () => {
    const text = fs.readFileSync(SYS_FILE, 'utf8');
    expect(fs.statSync(SYS_FILE).size).toBeGreaterThan(text.length);
    for (const reverse of [false, true])
      expect(await readLines(SYS_FILE, { reverse }).toArray()).toEqual([text.trim()]);
    expect(await readBlocks(SYS_FILE, { start: -1 }).toArray()).toEqual([hex('0a')]);
  });

  test('a folder and a compressed file are named, with what to do', async () => {
    const path = fileOf(gzipSync('line\n'.repeat(100)));
    for (const options of [{}, { start: 0 }]) {
      expect(await failureOf(() => readLines(path, options).drain())).toMatchObject({
        code: 'ERR_LAZY_ENCODING',
        message: expect.stringContaining(`${path} is not valid utf-8. The data looks like gzip`),
      });
    }
    const advice = expect.stringMatching(new RegExp(`${dirname(path)}.* a folder. Pass the path`));
    expect(await failureOf(() => readText(dirname(path)).drain())).toMatchObject({
      code: 'EISDIR',
      path: dirname(path),
      message: advice,
      stack: advice,
    });
    expect(await failureOf(() => readLines(dirname(path), { end: 1 }).drain())).toMatchObject({
      code: 'ERR_LAZY_FILE_TYPE',
      message: advice,
    });
  });

  test('binary gives one character for each byte, a mark included', async () => {
    const bytes = Buffer.from([0xff, 0xfe, 0, 0, ...upTo(100_000)]);
    const text = await readText(fileOf(bytes), { binary: true }).join('');
    expect(text === bytes.toString('latin1')).toBe(true);
    expect(() => readText('any', { binary: true, encoding: 'utf-8' })).toThrow(
      'cannot be used with binary',
    );
  });

  test('a descriptor is read once, from its position, and left open', async () => {
    const path = fileOf('skipped\na\r\né');
    const readers = [
      [(fd) => readLines(fd), ['a', 'é']],
      [(fd) => readLines(fd, { withOffsets: true }).map(({ end }) => end), [3, 5]],
      [(fd) => readText(fd), ['a\r\né']],
      [(fd) => readBlocks(fd, { start: 1, end: 3 }), [hex('0d0a')]],
    ];
    for (const [read, items] of readers) {
      const fd = fs.openSync(path, 'r');
      fs.readSync(fd, Buffer.alloc(8));
      const chain = read(fd);
      expect(await chain.toArray()).toEqual(items);
      expect(await failureOf(() => chain.toArray())).toEqual(code('ERR_LAZY_CONSUMED'));
      fs.closeSync(fd);
    }
    expect(() => readLines(0, { reverse: true })).toThrow('cannot be used with a file descriptor');
    expect(() => readBlocks(0, { start: -1 })).toThrow('cannot be used with a file descriptor');
    expect(await failureOf(() => readLines(2 ** 30).first())).toMatchObject({
      code: 'EBADF',
      message: expect.stringContaining('file descriptor 1073741824'),
    });
  });

  test('standard input is read, even after Node has made it non-blocking', async () => {
    const script = `
      import { readLines${suffix} as read } from 'lazy-enumerator/node';
      process.stdin.fd;
      console.error('ready');
      console.log(await read(0).join('|'));`;
    const running = run(process.execPath, ['--input-type=module', '-e', script]);
    await once(running.child.stderr, 'data');
    running.child.stdin.write('a\nb');
    await tick(50);
    running.child.stdin.end('c\n');
    expect((await running).stdout).toBe('a|bc\n');
  });

  test('a huge block size is no huge read', async () => {
    expect(await readBlocks(fileOf(''), { size: 2 ** 31 }).toArray()).toEqual([]);
    expect(() => readBlocks('any', { size: 2 ** 40 })).toThrow(RangeError);
  });

  test('a line that is too long is refused in both directions', async () => {
    for (const length of [11, 100_000]) {
      const path = fileOf(`a\n${'x'.repeat(length)}\na`);
      for (const reverse of [false, true]) {
        expect(await outcomeOf(readLines(path, { reverse, maxLineLength: 10 }))).toEqual({
          items: ['a'],
          error: code('ERR_LAZY_TOO_LONG'),
        });
      }
    }
  });

  test.runIf(process.platform === 'linux')(
    'FIFOs and files of size 0 are read, though a FIFO only forwards',
    async () => {
      const names = fs.readFileSync('/proc/filesystems', 'utf8').trimEnd().split('\n');
      expect(await readLines('/proc/filesystems').toArray()).toEqual(names);
      expect(await readLines('/proc/filesystems', { reverse: true }).first()).toBe(names.at(-1));
      const fifo = fileOf();
      execFileSync('mkfifo', [fifo]);
      expect(await failureOf(() => readLines(fifo, { reverse: true }).first())).toEqual(
        code('ERR_LAZY_FILE_TYPE'),
      );
      const write = () =>
        run('sh', ['-c', '(printf "a\\nb"; sleep 0.05; printf "c") > "$0"', fifo]);
      expect((await Promise.all([write(), readLines(fifo).toArray()]))[1]).toEqual(['a', 'bc']);
      expect(
        (await Promise.all([write(), readBlocks(fifo, { start: 1, size: 2 }).toArray()]))[1],
      ).toEqual([hex('0a62'), hex('63')]);
    },
  );

  test("the file system's errors pass through, and bad arguments throw at the call", async () => {
    const path = fileOf();
    expect(await failureOf(() => readLines(path).first())).toEqual(code('ENOENT'));
    expect(await failureOf(() => readLines(dirname(path)).first())).toEqual(code('EISDIR'));
    expect(descriptorsNear(path)).toEqual([]);
    expect(() => readLines(true)).toThrow('path must be a path or a file URL, got true');
    expect(() => readLines(-1)).toThrow('a file descriptor, got -1');
    expect(() => readLines(path, { start: -1 })).toThrow(RangeError);
    expect(() => readBlocks(path, { size: 0 })).toThrow(RangeError);
    expect(() => readText(path, { reverse: true })).toThrow('unknown option');
    expect(() => readLines(path, { reverse: true, separator: '\n\n' })).toThrow('overlap');
    expect(() => readLines(path, { start: 1, encoding: 'iso-2022-jp' })).toThrow('stateful');
    expect(() => readLines(path, { end: 1, encoding: 'shift_jis', separator: '|' })).toThrow(
      'part of another character',
    );
  });
});

test('a pass that is closed while its file is opening still closes it', async () => {
  const path = fileOf('a');
  const pass = iterate(files.readLines(path));
  pass.next();
  await pass.return();
  await tick(50);
  expect(descriptorsNear(path)).toEqual([]);
});

test('kept lines do not keep the file in memory', async () => {
  const path = fileOf(`${'x'.repeat(99)}\n`.repeat(400_000));
  const script = `
    import { readLinesSync } from 'lazy-enumerator/node';
    import { lines } from 'lazy-enumerator/text';
    const heap = () => (gc(), process.memoryUsage().heapUsed);
    const before = heap();
    const kept = readLinesSync(${JSON.stringify(path)}).stepBy(500).toArray();
    const unterminated = 'x'.repeat(16_000) + '\\n' + 'y'.repeat(25);
    for (let n = 0; n < 200; n++) kept.push(lines(Buffer.from(unterminated)).last());
    console.log(JSON.stringify([heap() - before, kept.length]));`;
  const [growth, count] = await runModule(script, '--expose-gc');
  expect([growth < 2_000_000, count]).toEqual([true, 1000]);
});

test.each(['readLines', 'readLinesSync'])(
  '%s waits for a descriptor that does not block',
  async (name) => {
    const fifo = `${fileOf('')}.fifo`;
    execFileSync('mkfifo', [fifo]);
    const input = fs.openSync(fifo, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    const output = fs.openSync(fifo, 'w');
    spawn('sh', ['-c', 'sleep 0.1; echo late'], { stdio: ['ignore', output, 'inherit'] });
    fs.closeSync(output);
    expect(await files[name](input).toArray()).toEqual(['late']);
    fs.closeSync(input);
  },
);
