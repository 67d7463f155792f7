// Bytes that other software made: whole, cut short, and with a false length.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { frames } from 'lazy-enumerator';
import protobuf from 'protobufjs';
import { expect, test } from 'vitest';
import { run, scratchFolder } from '../support/child.js';
import { cut, VARINT } from '../support/frames.js';
import { outcomeOf, upTo } from '../support/probe.js';

const read = (bytes, options) =>
  outcomeOf(frames(Readable.from(cut(bytes, [700, 1, 64])), options));
const textAt = (bytes, start, end) =>
  new TextDecoder().decode(bytes.subarray(start, end)).split('\0')[0];

const fileSizeOf = (header) => Number(`0o0${textAt(header, 124, 136).trim()}`);
const TAR = {
  headerLength: 512,
  sizeOf: (_, bytes) => 512 * (1 + Math.ceil(fileSizeOf(bytes) / 512)),
};

test('an archive from tar', async () => {
  const cwd = scratchFolder();
  const files = { 'a.txt': 'hello', empty: '', block: 'b'.repeat(512), large: 'c'.repeat(70_001) };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  await run('tar', ['--format=ustar', '-cf', 'all.tar', ...Object.keys(files)], { cwd });
  const archive = readFileSync(join(cwd, 'all.tar'));

  const { items, error } = await read(archive, TAR);
  const entries = items
    .filter(([first]) => first)
    .map((frame) => [textAt(frame, 0, 100), textAt(frame, 512, 512 + fileSizeOf(frame))]);
  expect([entries, error]).toEqual([Object.entries(files), undefined]);

  const offset = 5 * 512;
  const withSize = (text) => Buffer.from(archive).fill(text, offset + 124, offset + 135);
  for (const [bytes, code] of [
    [archive.subarray(0, offset + 100), 'ERR_LAZY_UNCLOSED'],
    [archive.subarray(0, offset + 60_000), 'ERR_LAZY_UNCLOSED'],
    [withSize('00007777777'), 'ERR_LAZY_UNCLOSED'],
    [withSize('77777777777'), 'ERR_LAZY_TOO_LONG'],
    [withSize('not a size!'), 'ERR_LAZY_SYNTAX'],
  ]) {
    expect(await read(bytes, TAR)).toMatchObject({
      items: items.slice(0, 3),
      error: { code, offset },
    });
  }
});

test('varint-delimited messages from protobufjs', async () => {
  const Note = new protobuf.Type('Note').add(new protobuf.Field('text', 1, 'string'));
  const texts = [...upTo(200), 20_000].map((length) => 'x'.repeat(length));
  const encoded = texts.map((text) => Note.encodeDelimited({ text }).finish());
  const stream = Buffer.concat(encoded);

  const { items, error } = await read(stream, VARINT);
  expect([items.map((frame) => Note.decodeDelimited(frame).text), error]).toEqual([
    texts,
    undefined,
  ]);

  const offset = stream.length - encoded.at(-1).length;
  const claiming = (length) =>
    Buffer.concat([
      stream.subarray(0, offset),
      protobuf.Writer.create().uint64(length).finish(),
      stream.subarray(offset + 3),
    ]);
  for (const [bytes, code] of [
    [stream.subarray(0, offset + 2), 'ERR_LAZY_UNCLOSED'],
    [stream.subarray(0, -1), 'ERR_LAZY_UNCLOSED'],
    [claiming(30_000), 'ERR_LAZY_UNCLOSED'],
    [claiming(2 ** 50), 'ERR_LAZY_TOO_LONG'],
  ]) {
    const outcome = await read(bytes, VARINT);
    expect([outcome.items.length, outcome.error.code, outcome.error.offset]).toEqual([
      200,
      code,
      offset,
    ]);
  }
});
