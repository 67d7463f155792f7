import { fork } from 'node:child_process';
import fs from 'node:fs';
import { dirname } from 'node:path';
import { followLines } from 'lazy-enumerator/node';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { runModule } from '../../support/child.js';
import { descriptorsNear, fileOf } from '../../support/files.js';
import { code, iterate, tick, upTo } from '../../support/probe.js';
import { encoders, hex } from '../../support/text.js';

afterEach(() => vi.restoreAllMocks());

/** Starts a pass, and waits until it is polling. */
async function follow(path, options) {
  const spy = vi.spyOn(fs.promises, 'stat');
  const pass = iterate(followLines(path, { pollMs: 1, ...options }));
  onTestFinished(() => pass.return());
  const first = [pass.next()];
  first[0].catch(() => {});
  async function polls(count = 3) {
    const goal = spy.mock.calls.length + count;
    while (spy.mock.calls.length < goal) await tick(1);
  }
  async function take(count) {
    const items = [];
    while (items.length < count) items.push((await (first.pop() ?? pass.next())).value);
    return items;
  }
  await polls();
  return { pass, polls, take };
}

function rotate(path, suffix, content) {
  fs.renameSync(path, path + suffix);
  fs.writeFileSync(path, content);
}

test('a real writer appends in pieces, rotates and truncates', async () => {
  const [path, count] = [fileOf(''), 300];
  const writer = fork(new URL('log-writer.js', import.meta.url), [path, count], { execArgv: [] });
  onTestFinished(() => writer.kill());
  const lines = followLines(path, { start: 0, pollMs: 1 }).tap((_, index) => {
    if (index < count && (index % 50 === 0 || index === count - 1)) writer.send('go on');
  });
  expect(await lines.first(count + 1)).toEqual([
    ...upTo(count).map((n) => `${n} é上😀`),
    'after truncation',
  ]);
  expect(descriptorsNear(path)).toEqual([]);
});

test.each([
  ['', undefined, 'new\n', ['new']],
  ['old\n', undefined, 'new\n', ['new']],
  ['old\nhal', undefined, 'f\n', ['half']],
  ['hal', undefined, 'f\n', ['half']],
  ['old\r', undefined, '\nnew\n', ['new']],
  ['old\r', undefined, 'new\n', ['new']],
  ['a\nb\n', 0, 'c\n', ['a', 'b', 'c']],
  ['a\nb\n', 1, 'c\n', ['b', 'c']],
  ['a\nb\n', 'end', 'c\n', ['c']],
  ['a\nhal', 'end', 'f\nc\n', ['c']],
  ['a\n', 99, 'b\n', ['a', 'b']],
])('after %j, from %s, %j gives %j', async (before, start, added, expected) => {
  for (const [encoding, encode] of Object.entries(encoders)) {
    const path = fileOf(encode(encoding === 'utf-8' ? before : `\ufeff${before}`));
    const log = await follow(path, { start: start === 'end' ? fs.statSync(path).size : start });
    fs.appendFileSync(path, encode(added));
    expect(await log.take(expected.length)).toEqual(expected);
    await log.pass.return();
  }
});

test('offsets resume a later run, and start again in a new file', async () => {
  const path = fileOf('\ufeffa\r\né\n');
  const [{ end }] = await followLines(path, { start: 0, withOffsets: true }).first(1);
  const log = await follow(path, { start: end, withOffsets: true });
  rotate(path, '.1', 'b\n');
  expect(await log.take(2)).toEqual([
    { text: 'é', start: 6, end: 9 },
    { text: 'b', start: 0, end: 2 },
  ]);
});

test('a busy consumer misses no file, even across a gap and several rotations', async () => {
  const path = fileOf('a\n');
  const log = await follow(path, { start: 0 });
  fs.renameSync(path, `${path}.1`);
  await log.polls();
  fs.appendFileSync(`${path}.1`, 'late');
  fs.writeFileSync(path, 'b\n');
  await log.polls();
  rotate(path, '.2', encoders['utf-16le']('\ufeffc\n'));
  expect(await log.take(4)).toEqual(['a', 'late', 'b', 'c']);
});

test.each([
  ['shorter', 'x'],
  ['as long', 'x'.repeat(7)],
  ['longer', 'x'.repeat(99)],
])('a truncated file that is now %s starts again, without the half line', async (_, line) => {
  const path = fileOf('old\nhalf');
  const log = await follow(path);
  fs.writeFileSync(path, `${line}\n`);
  expect(await log.take(1)).toEqual([line]);
});

test('a writer that keeps its position through a truncation leaves no NULs in a line', async () => {
  const path = fileOf();
  const fd = fs.openSync(path, 'w');
  fs.writeSync(fd, 'old\n'.repeat(50_000));
  const log = await follow(path);
  fs.truncateSync(path);
  await log.polls();
  fs.writeSync(fd, 'new\n');
  fs.closeSync(fd);
  expect(await log.take(1)).toEqual(['new']);
});

test('a new file that stays empty, and is then written and rotated at once, is not lost', async () => {
  vi.spyOn(fs, 'watch').mockImplementation(() => {
    throw Object.assign(new Error(), { code: 'ENOSPC' });
  });
  const path = fileOf('a\n');
  const log = await follow(path, { start: 0 });
  rotate(path, '.1', '');
  await log.polls(12);
  fs.appendFileSync(path, 'b1\nb2\n');
  rotate(path, '.2', 'c\n');
  expect(await log.take(4)).toEqual(['a', 'b1', 'b2', 'c']);
});

test('an idle log that is rotated again and again keeps few files open', async () => {
  const path = fileOf('a\n');
  const writer = fs.openSync(path, 'a');
  const log = await follow(path);
  for (let round = 0; round < 20; round++) {
    rotate(path, '.1', '');
    await log.polls();
  }
  fs.writeSync(writer, 'still here\n');
  fs.closeSync(writer);
  expect(await log.take(1)).toEqual(['still here']);
  expect(descriptorsNear(path).length).toBeLessThan(5);
});

test.each(['open', 'stat'])('waits while %s is refused for the new file', async (call) => {
  const path = fileOf('a\n');
  const log = await follow(path, { start: 0 });
  const refusal = Object.assign(new Error(), { code: 'EACCES' });
  const spy = vi.spyOn(fs.promises, call).mockRejectedValue(refusal);
  rotate(path, '.1', 'b\n');
  await log.polls(10);
  spy.mockReset();
  expect(await log.take(2)).toEqual(['a', 'b']);
});

describe.each([
  ['utf-8', encoders['utf-8']('ok\n😀\n次\n'), [4, 5, 6]],
  ['utf-16le', encoders['utf-16le']('ok\n😀\n次\n'), [8]],
  ['utf-16be', encoders['utf-16be']('ok\n😀\n次\n'), [8]],
  ['shift_jis', hex('6f6b0a 93fa 0a 8e9f 0a'), [4]],
])('a cut inside a character in %s', (encoding, bytes, cuts) => {
  test.each(cuts)('at byte %d damages only its line', async (cut) => {
    const [before, after] = [bytes.subarray(0, cut), bytes.subarray(cut)];
    const path = fileOf(before);
    const log = await follow(path, { start: 0, encoding, withOffsets: true });
    const texts = async (count) => (await log.take(count)).map(({ text }) => text);
    const damaged = expect.stringMatching(/^\ufffd+$/);
    rotate(path, '.1', Buffer.concat([after, before]));
    expect(await texts(5)).toEqual(['ok', damaged, damaged, '次', 'ok']);
    fs.writeFileSync(path, after);
    expect(await texts(2)).toEqual([damaged, '次']);
    expect(await followLines(path, { start: 0, encoding }).at(1)).toBe('次');
  });
});

test('invalid bytes anywhere else are an error', async () => {
  await expect(
    followLines(fileOf(hex('81 0a 61 e9 0a')), { start: 0 }).drain(),
  ).rejects.toMatchObject({
    code: 'ERR_LAZY_ENCODING',
    line: 2,
    offset: 3,
  });
});

test.each([
  [0, ['a', 'b', 'c']],
  [2, ['a', 'b', 'c']],
  [1000, ['a', 'b', 'c']],
  [300_000, ['a', 'b', 'c']],
  [300_002, ['b', 'c']],
  [undefined, ['c']],
])('in a file that begins with a hole, start %s gives %j', async (start, expected) => {
  const path = fileOf(`${'\0'.repeat(300_000)}a\nb\n`);
  const log = await follow(path, { start });
  fs.appendFileSync(path, 'c\n');
  expect(await log.take(expected.length)).toEqual(expected);
});

test.each(['', '\0'.repeat(9)])('a hole may appear or grow after the start: %#', async (before) => {
  const path = fileOf(before);
  const log = await follow(path);
  fs.appendFileSync(path, `${'\0'.repeat(99)}a\n`);
  expect(await log.take(1)).toEqual(['a']);
});

test('zeros that are not a hole keep their meaning', async () => {
  const records = followLines(fileOf('\0\0\0\0a\0'), { start: 0, separator: '\0' });
  expect(await records.first(5)).toEqual(['', '', '', '', 'a']);
  const unmarked = followLines(fileOf(encoders['utf-16be']('ab\n')), { start: 0 });
  await expect(unmarked.first()).rejects.toThrow('UTF-16');
});

test.each(['its name', 'a symlink'])('by %s, a change is seen without a poll', async (way) => {
  const [path, link] = [fileOf('a\n'), fileOf()];
  fs.symlinkSync(path, link);
  const followed = followLines(way === 'a symlink' ? link : path, { start: 0, pollMs: 1e6 });
  const log = followed.consuming();
  onTestFinished(() => log.close());
  expect(await log.read()).toBe('a');
  for (const line of ['b', 'c']) {
    const next = log.read();
    await tick(20);
    fs.writeFileSync(path, `${line}\n`);
    expect(await next).toBe(line);
  }
  rotate(path, '.1', 'd\n');
  if (process.platform === 'linux')
    await expect.poll(() => descriptorsNear(path).length, { timeout: 10_000 }).toBe(2);
});

test('the watcher is closed, and one that fails leaves the work to polling', async () => {
  const watch = vi.spyOn(fs, 'watch');
  const path = fileOf('a\n');
  const log = await follow(path);
  watch.mock.results[0].value.emit('error', new Error('Lost'));
  rotate(path, '.1', 'b\n');
  expect(await log.take(1)).toEqual(['b']);
  const close = vi.spyOn(watch.mock.results.at(-1).value, 'close');
  await log.pass.return();
  expect(close).toHaveBeenCalled();
});

test('the line options apply', async () => {
  const path = fileOf(hex('8c63 00 8c'));
  const log = await follow(path, { encoding: 'euc-kr', separator: '\0', keepEnds: true });
  fs.appendFileSync(path, hex('63 0a 00'));
  expect(await log.take(1)).toEqual(['똠\n\0']);
});

test('an idle poll is one stat, and nothing else', async () => {
  const path = fileOf('old\n');
  const handle = await fs.promises.open(path);
  const calls = ['read', 'stat'].map((name) => vi.spyOn(Object.getPrototypeOf(handle), name));
  calls.push(vi.spyOn(fs.promises, 'open'));
  await handle.close();
  const log = await follow(path);
  await log.polls(10);
  for (const spy of calls) spy.mockClear();
  await log.polls(10);
  expect(calls.flatMap((spy) => spy.mock.calls)).toEqual([]);
});

test('a failed poll ends the pass, after the lines that were there', async () => {
  const path = fileOf('a\nb\n');
  const log = await follow(path, { start: 0 });
  vi.mocked(fs.promises.stat).mockRejectedValue(Object.assign(new Error(), { code: 'EIO' }));
  expect(await log.take(2)).toEqual(['a', 'b']);
  await expect(log.take(1)).rejects.toEqual(code('EIO'));
  expect(descriptorsNear(path)).toEqual([]);
});

test('a missing file, a folder and bad options are refused', async () => {
  const path = fileOf();
  await expect(followLines(path).first()).rejects.toEqual(code('ENOENT'));
  await expect(followLines(dirname(path)).first()).rejects.toEqual(code('ERR_LAZY_FILE_TYPE'));
  expect(() => followLines(0)).toThrow('path must be');
  expect(() => followLines(path, { pollMs: -1 })).toThrow(RangeError);
  expect(() => followLines(path, { reverse: true })).toThrow('unknown option');
  expect(() => followLines(path, { separator: '\n\n' })).toThrow('a start other than 0');
});

test('an early end leaves no timer or descriptor, and an abandoned pass lets the process exit', async () => {
  const path = fileOf('a\n');
  const script = `
    import fs from 'node:fs';
    import { followLines } from 'lazy-enumerator/node';
    const log = followLines(${JSON.stringify(path)}, { start: 0, pollMs: 1e6 });
    const controller = new AbortController();
    const aborted = log.tap(() => setTimeout(() => controller.abort('stop'), 20)).withSignal(controller.signal);
    const reason = await aborted.drain().catch((error) => error);
    const { value } = await log[Symbol.asyncIterator]().next();
    console.log(JSON.stringify([reason, value]));`;
  expect(await runModule(script)).toEqual(['stop', 'a']);

  const log = await follow(path);
  rotate(path, '.1', 'half');
  await log.polls();
  await log.pass.return();
  while (descriptorsNear(path).length > 0) await tick(1);
  fs.promises.stat.mockClear();
  await tick(20);
  expect(fs.promises.stat).not.toHaveBeenCalled();
});

test('memory is flat over many lines, rotations and polls', async () => {
  const script = `
    import fs from 'node:fs';
    import { followLines } from 'lazy-enumerator/node';
    const path = ${JSON.stringify(fileOf())};
    const content = ('x'.repeat(99) + '\\n').repeat(2000) + 'last\\n';
    const heaps = [];
    fs.writeFileSync(path, content);
    await followLines(path, { start: 0, pollMs: 0, withOffsets: true })
      .grep({ text: 'last' })
      .take(150)
      .forEach((_, index) => {
        if (index === 20 || index === 149) heaps.push((gc(), process.memoryUsage().heapUsed));
        fs.renameSync(path, path + '.old');
        fs.writeFileSync(path, content);
      });
    console.log(heaps[1] - heaps[0]);`;
  expect(await runModule(script, '--expose-gc')).toBeLessThan(1_500_000);
});
