// Uses every export, method and option that 0.5.0 added. Do not edit it: if it fails, the change is
// a break.
import { deepStrictEqual as same, rejects } from 'node:assert';
import * as core from 'lazy-enumerator';
import * as text from 'lazy-enumerator/text';

export type Types = [
  core.OpenContext,
  core.ResumableOptions<string, number>,
  core.UnclosedOptions,
  text.AsyncByteCursor,
  text.ByteCursor,
  text.ByteCursorOptions,
  text.JsonLinesOptions,
];

const { lazy, resumable } = core;
const { byteCursor, jsonLines, lines, tokenizer } = text;

/** Checks the items of a chain, and that their type still fits. */
async function gives<T>(chain: core.Lazy<T> | core.AsyncLazy<T>, ...items: NoInfer<T>[]) {
  same(await chain.toArray(), items);
}

async function is<T>(value: T | Promise<T>, expected: NoInfer<T>) {
  same(await value, expected);
}

const fails = (act: () => unknown, code: core.LazyErrorCode, details: core.LazyErrorDetails = {}) =>
  rejects(async () => act(), { code, ...details });

const bytesOf = (letters: string) => new TextEncoder().encode(letters);

// Lists in patterns
await gives(lazy([1, 2, null, 3]).reject([2, null]), 1, 3);
await gives(lazy([{ n: 1 }, { n: 2 }, { n: 3 }]).grep({ n: [1, 3] }), { n: 1 }, { n: 3 });
const tokens = tokenizer({ number: /\d+/, name: /[a-z]+/, plus: '+' })('a+1').consuming();
await is<'name' | 'number'>(tokens.expect({ type: ['name', 'number'] }).type, 'name');
await is(tokens.nextIf({ text: ['-', '*'] }), undefined);

// Records that are cut off
const dropping: core.UnclosedOptions = { unclosed: 'drop' };
await gives(lazy([1, 0, 2]).splitOn(0, dropping), [1]);
await gives(lazy([1, 0, 2]).sliceAfter(0, { unclosed: 'keep' }), [1, 0], [2]);
await fails(() => lazy([1]).sliceAfter(0, { unclosed: 'throw' }).drain(), 'ERR_LAZY_UNCLOSED');
await gives(lines('a\nb', { unclosed: 'drop' }), 'a');
await fails(() => lines('a\nb', { unclosed: 'throw' }).drain(), 'ERR_LAZY_UNCLOSED');

// A comparator in a figure
const byLength = { compare: (a: string, b: string) => a.length - b.length };
await is(
  lazy(['b', null, 'aa']).summarize((group) => ({
    least: group.minOf((word) => word, byLength),
    most: group.maxOf((word) => word, byLength),
  })),
  { least: 'b', most: 'aa' },
);

// JSON lines
const forJson: text.JsonLinesOptions = { encoding: 'utf-8', invalid: 'replace', maxLineLength: 9 };
await gives(jsonLines<{ n: number }>('{"n":1}\n\n{"n":2}', forJson), { n: 1 }, { n: 2 });
await gives(jsonLines(new Blob(['null\n[]\n'])), null, []);
await fails(() => jsonLines('1\n{').drain(), 'ERR_LAZY_SYNTAX', { line: 2 });
await fails(() => jsonLines('"0123456789"', forJson).drain(), 'ERR_LAZY_TOO_LONG');

// A cursor for bytes
const forBytes: text.ByteCursorOptions = { maxLength: 8, encoding: 'utf-8' };
{
  using input: text.ByteCursor = byteCursor(bytesOf('ab\0\x01cd;line\r\nOK..xyz--rest'), forBytes);
  await is(input.peek(1), bytesOf('a'));
  await is(input.read(2), bytesOf('ab'));
  await is(input.readView(2).getUint16(0), 1);
  await is(input.readText(1), 'c');
  await is(input.readUntil(';', { maxLength: 1 }), bytesOf('d'));
  await is(input.readLine({ maxLength: 6 }), 'line');
  await fails(() => input.expect('NO'), 'ERR_LAZY_SYNTAX', { offset: 13 });
  input.expect(bytesOf('OK'));
  input.advance(2);
  await is(input.position, 17);
  await fails(() => input.read(9), 'ERR_LAZY_TOO_LONG');
  await gives(lines(input.stream(1)), 'x');
  await gives(lines(input.streamUntil('--')), 'yz');
  await is(input.isEmpty(), false);
  await gives(lines(input.rest()), 'rest');
  await fails(() => input.read(1), 'ERR_LAZY_CONSUMED');
}
{
  await using input: text.AsyncByteCursor = byteCursor(new Response('one\ntwo'));
  await is(input.readLine(), 'one');
  await fails(() => input.readLine(), 'ERR_LAZY_UNCLOSED', { offset: 4 });
  await input.close();
}

// Going on after a break
const broken = new Error('Connection lost');
const opened: unknown[] = [];
async function* breaksAfterOne(from: number) {
  yield from + 1;
  throw broken;
}
const counting: core.ResumableOptions<number, number> = {
  open(key, { signal, attempt, error }: core.OpenContext) {
    opened.push([key, signal.aborted, attempt, error]);
    return key < 2 ? breaksAfterOne(key) : core.STOP;
  },
  keyAfter: (item) => item,
  retry: { attempts: 2, delayMs: 0 },
  timeoutMs: 60_000,
  resetAfterMs: 60_000,
};
await gives(resumable({ start: 0, ...counting }), 1, 2);
same(opened, [
  [0, false, 1, undefined],
  [1, false, 2, broken],
  [2, false, 2, broken],
]);
const polled = resumable({
  open: (last) => [`${last ?? ''}a`],
  keyAfter: (item) => item,
  reopenAfterMs: 0,
});
await gives(polled.take(2), 'a', 'aa');

console.log('ok');
