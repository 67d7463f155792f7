import fs from 'node:fs';
import fc from 'fast-check';
import { Lazy } from 'lazy-enumerator';
import {
  allocate,
  appendLines,
  readBlocks,
  readLines,
  replaceInFile,
  rewriteLines,
  writeAt,
  writeAtomic,
  writeLines,
} from 'lazy-enumerator/node';
import { describe, expect, test } from 'vitest';
import { contentOf, fileOf, siblingsOf, stampOf } from '../../support/files.js';
import { code, probe } from '../../support/probe.js';
import { seeded } from '../../support/seeded.js';
import {
  encoders,
  globalCopy,
  hex,
  regexes,
  splitPlainly,
  subject,
  textOf,
} from '../../support/text.js';

const upper = (lines) => lines.map((line) => line.toUpperCase());
const forms = fc.constantFrom(
  (text) => Buffer.from(text),
  ...Object.values(encoders).map((encode) => (text) => encode(`\ufeff${text}`)),
);
const lineText = textOf(['a', 'b', ';', '\n', '\r', '\r\n', 'é', '😀']);
const splitOptions = fc.constantFrom(
  {},
  { splitOnCr: false },
  { separator: ';' },
  { separator: '\r' },
  { separator: ';;' },
);

describe('rewriteLines', () => {
  test('an identity edit touches nothing, and a real one keeps every trait', async () => {
    const path = fileOf();
    const property = fc.asyncProperty(
      lineText,
      forms,
      splitOptions,
      async (text, encode, options) => {
        fs.writeFileSync(path, encode(text));
        const before = stampOf(path);
        expect(await rewriteLines(path, (lines) => lines, { ...options, backup: '.bak' })).toEqual({
          changed: false,
        });
        expect([stampOf(path), siblingsOf(path)]).toEqual([before, ['file.txt']]);
        await rewriteLines(path, upper, options);
        expect(fs.readFileSync(path)).toEqual(encode(text.toUpperCase()));
      },
    );
    await fc.assert(property, seeded(300));
  });

  test('lines are never glued together or lost', async () => {
    const path = fileOf();
    const expansions = fc.array(fc.array(fc.constantFrom('', 'x'), { maxLength: 2 }), {
      minLength: 1,
    });
    const property = fc.asyncProperty(lineText, expansions, async (text, table) => {
      const expand = (_, index) => table[index % table.length];
      fs.writeFileSync(path, text);
      await rewriteLines(path, (lines) => lines.flatMap(expand));
      expect(splitPlainly(contentOf(path))).toEqual(splitPlainly(text).flatMap(expand));
    });
    await fc.assert(property, seeded(300));
  });

  test.each([
    ['a\r\nb\nc', (lines) => lines.map((line) => line.replace('c', 'C')), 'a\r\nb\nC'],
    ['\ufeffa\r\n', (lines) => lines.prepend('x'), '\ufeffx\r\na\r\n'],
    ['', (lines) => lines.prepend('x'), 'x\n'],
    ['a\rb\n\n', (lines) => lines.reject('b'), 'a\r\r\n'],
    ['a\nb\nc', (lines) => lines.take(2), 'a\nb'],
    ['a\n# b\nc\n', (lines) => lines.reject(/^#/), 'a\nc\n'],
    [
      'a\r\nc',
      (lines) => lines.flatMap((line) => (line === 'a' ? [line, 'b'] : [line])),
      'a\r\nb\r\nc',
    ],
    [
      'a\nb\n',
      async (lines) => [`${await lines.count()} lines`, await lines.first()],
      '2 lines\na\n',
    ],
    [
      'a\nb',
      async function* (lines) {
        yield* lines.reverse();
      },
      'b\na',
    ],
    ['a\n', () => [], ''],
  ])('%j', async (before, edit, after) => {
    const path = fileOf(before);
    expect([await rewriteLines(path, edit), contentOf(path)]).toEqual([{ changed: true }, after]);
  });

  test('what is not lines is refused', async () => {
    const path = fileOf('a');
    await expect(rewriteLines(path, () => 'text')).rejects.toThrow('not one string');
    await expect(rewriteLines(path, (lines) => lines.map(() => undefined))).rejects.toThrow(
      'each line must be a string, got undefined',
    );
    await expect(rewriteLines(path, () => {})).rejects.toThrow(
      "rewriteLines: the callback's result",
    );
    await expect(rewriteLines(fileOf(), upper)).rejects.toEqual(code('ENOENT'));
    expect(contentOf(path)).toBe('a');
  });
});

test('the end of a line never fuses with its line end', async () => {
  const [overlapping, lone] = [fileOf('b\n\na\n'), fileOf('a\nb\r')];
  const options = { separator: '\n\n' };
  await expect(appendLines(overlapping, ['c'], options)).rejects.toThrow('part of the separator');
  await expect(rewriteLines(overlapping, (lines) => lines.sort(), options)).rejects.toThrow(
    'part of the separator',
  );
  await appendLines(lone, ['c'], { splitOnCr: false });
  expect([contentOf(overlapping), contentOf(lone)]).toEqual(['b\n\na\n', 'a\nb\r\r\nc\n']);
});

test('a path with a trailing slash does not become a file', async () => {
  const path = fileOf();
  await expect(writeLines(`${path}/`, ['a'])).rejects.toEqual(code('ENOENT'));
  expect(siblingsOf(path)).toEqual([]);
});

describe('replaceInFile', () => {
  test('is a whole-string replace', async () => {
    const path = fileOf();
    const property = fc.asyncProperty(regexes, subject, forms, async (regex, body, encode) => {
      const text = `--${body.replaceAll('😀', '上')}`;
      const global = globalCopy(regex);
      const expected = text.replaceAll(global, '<$1>');
      fs.writeFileSync(path, encode(text));
      expect(await replaceInFile(path, regex, '<$1>')).toEqual({
        changed: expected !== text,
        matches: [...text.matchAll(global)].length,
      });
      expect(fs.readFileSync(path)).toEqual(encode(expected));
    });
    await fc.assert(property, seeded(300));
  });

  test('across blocks, with a first change far into the file', async () => {
    const text = `${'é😀 plain\n'.repeat(90_000)}${'begin 😀\nend\n'.repeat(50_000)}`;
    const path = fileOf(text);
    const result = await replaceInFile(path, /^begin (.*)\nend$/m, '[$1]');
    expect([
      result.matches,
      contentOf(path) === text.replace(/^begin (.*)\nend$/gm, '[$1]'),
    ]).toEqual([50_000, true]);
  });

  test('masks addresses in a binary file', async () => {
    const around = (text) => Buffer.concat([hex('fffe 0080'), Buffer.from(text), hex('c3 0d0a')]);
    const path = fileOf(around('10.0.0.1'));
    await replaceInFile(path, /\d+(\.\d+){3}/, (address) => 'x'.repeat(address.length), {
      binary: true,
    });
    await expect(replaceInFile(path, 'x', '€', { binary: true })).rejects.toEqual(
      code('ERR_LAZY_ENCODING'),
    );
    expect(fs.readFileSync(path)).toEqual(around('xxxxxxxx'));
  });
});

describe('encodings', () => {
  const edits = {
    rewriteLines: (path, text, options) =>
      rewriteLines(path, (lines) => lines.map((line) => line.replace('x', text)), options),
    replaceInFile: (path, text, options) => replaceInFile(path, 'x', text, options),
  };

  test.each(Object.entries(edits))('%s in a legacy code page', async (_, edit) => {
    const path = fileOf(hex('78 0a e9 81 0a'));
    await expect(edit(path, 'y')).rejects.toMatchObject({
      code: 'ERR_LAZY_ENCODING',
      line: 2,
      offset: 2,
      message: expect.not.stringContaining("replace'"),
    });
    await expect(edit(path, 'y', { invalid: 'replace' })).rejects.toThrow('destroy bytes');
    await expect(edit(path, 'Ω', { encoding: 'latin1' })).rejects.toThrow(
      '"Ω" (U+03A9) cannot be written in windows-1252',
    );
    await edit(path, '€', { encoding: 'latin1' });
    expect(fs.readFileSync(path)).toEqual(Buffer.from(hex('80 0a e9 81 0a')));
  });

  test.each(Object.entries(edits))(
    '%s refuses Shift JIS that would not round-trip',
    async (_, edit) => {
      const [clean, twin] = [fileOf(hex('78 93fa')), fileOf(hex('78 8790'))];
      await edit(clean, '本', { encoding: 'shift_jis' });
      await expect(edit(twin, 'y', { encoding: 'shift_jis' })).rejects.toEqual(
        code('ERR_LAZY_ENCODING'),
      );
      expect([clean, twin].map((path) => fs.readFileSync(path, 'hex'))).toEqual([
        '967b93fa',
        '788790',
      ]);
    },
  );

  test('half a surrogate pair is refused, but a pair may come in halves', async () => {
    const path = fileOf();
    await expect(writeAtomic(path, 'a\ud83d')).rejects.toEqual(code('ERR_LAZY_ENCODING'));
    await writeAtomic(path, ['x'.repeat(300_000) + '\ud83d', '\ude00']);
    expect(contentOf(path).slice(-3)).toBe('x😀');
    await expect(writeLines(path, [], { encoding: 'iso-2022-jp' })).rejects.toThrow(
      'an encoding that can be written',
    );
  });
});

describe('writeLines and writeAtomic', () => {
  test('create a file, even an empty one, with the usual mode', async () => {
    const [path, model] = [fileOf(), fileOf('')];
    expect([await writeLines(path, []), await writeAtomic(path, [])]).toEqual([
      { changed: true },
      { changed: false },
    ]);
    expect(fs.statSync(path).mode).toBe(fs.statSync(model).mode);
  });

  test('may read the path that they write', async () => {
    const path = fileOf('abcxyzabcaxyzb');
    await writeAtomic(
      path,
      readBlocks(path, { size: 3 }).reject((group) => Buffer.from(group).toString() === 'xyz'),
    );
    await writeLines(path, upper(readLines(path)), { eol: '\r\n' });
    expect(contentOf(path)).toBe('ABCABCAXYZB\r\n');
  });

  test('take a source that reuses its buffer, and report progress', async () => {
    const [path, buffer, seen] = [fileOf(), Buffer.alloc(1), []];
    await writeAtomic(
      path,
      Lazy.range(97, 100).map((byte) => buffer.fill(byte)),
      { onProgress: (progress) => seen.push(progress) },
    );
    expect([contentOf(path), seen]).toEqual(['abc', [{ bytes: 3, totalBytes: undefined }]]);
  });

  test.each([writeLines, writeAtomic, appendLines])(
    '%o closes a handed iterator on a failure, but not on a bad argument',
    async (write) => {
      const source = probe(['a']);
      const iterator = source.iterator();
      await expect(write(fileOf(), iterator, { typo: 1 })).rejects.toThrow('unknown option');
      expect(source.closes).toBe(0);
      await expect(write(`${fileOf()}/no/folder`, iterator)).rejects.toEqual(code('ENOENT'));
      expect(source.closes).toBe(1);
    },
  );
});

test('allocate and writeAt pad with zeros, and never shrink', async () => {
  const path = fileOf();
  await writeAt(path, 2, 'ab');
  await allocate(path, 1);
  await writeAt(path, 1, hex('78'));
  await allocate(path, 6);
  for (const bad of [-5, 1.5, NaN, '1']) {
    await expect(writeAt(path, bad, 'x')).rejects.toThrow('writeAt: offset must be');
    await expect(allocate(path, bad)).rejects.toThrow('allocate: size must be');
  }
  expect(contentOf(path)).toBe('\0xab\0\0');
});
