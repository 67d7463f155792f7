import fc from 'fast-check';
import { lazy } from 'lazy-enumerator';
import { followLines, readLines, readLinesSync, rewriteLines } from 'lazy-enumerator/node';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { searchedLines } from '../../../src/node/reading/line-search.ts';
import { searchFor } from '../../../src/node/reading/required-text.ts';
import { syncChain } from '../../../src/chain/classes.ts';
import { checkOptions } from '../../../src/support/options.ts';
import { decodingOf } from '../../../src/text/decoding/encoding.ts';
import { LINES_OPTIONS, LineScanner } from '../../../src/text/lines/lines.ts';
import { contentOf, fileOf } from '../../support/files.js';
import { outcomeOf } from '../../support/probe.js';
import { seeded } from '../../support/seeded.js';
import { cut, cuts, regexes, textOf } from '../../support/text.js';

afterEach(() => vi.restoreAllMocks());

/** The outcome of a chain, and how many lines were copied out of their chunks for it. */
async function watch(chain) {
  const copies = vi.spyOn(LineScanner.prototype, 'cut');
  const outcome = await outcomeOf(chain);
  const copied = copies.mock.calls.length;
  copies.mockRestore();
  return { outcome: { ...outcome, message: outcome.error?.message }, copied };
}

/** Checks `grep` against a filter that hides the regex, and gives the number of lines skipped. */
async function skippedIn(lines, regex) {
  const searched = await watch(lines.grep(regex));
  const plain = await watch(lines.filter((line) => regex.test(line)));
  expect(searched.outcome).toEqual(plain.outcome);
  return plain.copied - searched.copied;
}

function linesOfChunks(chunks, options) {
  const known = checkOptions('lines', options, LINES_OPTIONS);
  return syncChain(searchedLines(lazy(chunks).plan, known, decodingOf('lines', known)));
}

const LOG_LINES = Array.from({ length: 20_000 }, (_, n) => `${n % 100 ? 'INFO' : 'ERROR'} é ${n}`);
const LOG = `${LOG_LINES.join('\n')}\n`;

const SYNTAX = [
  ...['a', 'a', 'b', '1', ' ', '😀', '\u2028', '\t', '.', '*', '+', '?', '|', '-', '^', '$', '\\'],
  ...['[', ']', '[ab]', '[^a]', '[\t-a]', '[\\b-a]', '[ -a]', '[\\S]', '(', ')', '(?!a)', '(?<!.)'],
  ...['\\b', '\\B', '\\w', '\\W', '\\d', '\\S', '\\s', '\\12', '\\cJ', '\\x0d', '\\\\', '\\$'],
];
const regexesOf = (pieces) =>
  fc
    .tuple(textOf(pieces, 4), fc.constantFrom('', '', 'i', 'm', 's', 'u', 'v'))
    .map(([source, flags]) => {
      try {
        return new RegExp(source, flags);
      } catch {
        return undefined;
      }
    })
    .filter(Boolean);
const oddRegexes = regexesOf(SYNTAX);

const PIECES = [
  ...[
    'aa',
    'ab',
    'xx',
    'A1',
    'a',
    'x',
    ' ',
    '😀',
    'é',
    '|',
    '*',
    '?',
    '+',
    '{0}',
    '{1,2}',
    '.',
    '^',
    '$',
  ],
  ...[
    '(ab)',
    '(?:aa|xx)',
    '(ab|)',
    '(?<n>xa)',
    '(?!ab)',
    '(?<=aa)',
    '(a(bx)?)',
    '[a|)]',
    '[\\]ab]',
    '\\b',
  ],
  ...['\\x61', '\\1', '\\t', '\\(', '{', '\\u0061', '\\k<n>'],
];
const regexesWithText = regexesOf(PIECES);

test('every text that a regex matches has what is searched for', () => {
  let matchCount = 0;
  const texts = fc.array(textOf([...'aaabbxxA1 é😀(\t'], 8), { minLength: 50 });
  const property = fc.property(regexesWithText, texts, (regex, lines) => {
    const search = searchFor(regex);
    const matching = search ? lines.filter((line) => regex.test(line)) : [];
    expect(matching.filter((line) => line.search(search) < 0)).toEqual([]);
    matchCount += matching.length;
  });
  const parameters = seeded(5000);
  fc.assert(property, parameters);
  expect(matchCount).toBeGreaterThan(parameters.numRuns / 10);
});

test.each([
  [/(?<!DEBUG )ok/, 'ok'],
  [/ok(?!DEBUG)/, 'ok'],
  // Only with the u flag does the Kelvin sign match a k.
  [/ok/iu, 'O\u212a'],
])('%s finds the line %j', async (regex, line) => {
  const lines = readLinesSync(fileOf(`${LOG}${line}\n${LOG}`));
  expect(line.search(searchFor(regex))).toBe(0);
  expect(lines.grep(regex).toArray()).toEqual([line]);
});

test('skipping lines changes no result and no error, however the bytes are cut', async () => {
  // Lines are short, since a random regex can take exponential time.
  const line = fc.tuple(
    textOf([...'aabA1 xx\t\0é😀\u2028\u2029\r'], 6),
    fc.constantFrom('\n', '\n', '\r\n'),
  );
  const text = fc
    .tuple(fc.array(line, { maxLength: 30, size: 'max' }), textOf([...'ab\r'], 3))
    .map((parts) => parts.flat(2).join(''));
  const lfText = text.map((whole) => whole.replaceAll('\r', ''));
  const anyCuts = fc.oneof(cuts, fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1 }));
  const rarely = (arbitrary) => fc.oneof({ weight: 3, arbitrary: fc.constant() }, arbitrary);
  const options = fc.record({
    separator: rarely(fc.constant('\n')),
    keepEnds: rarely(fc.boolean()),
    splitOnCr: fc.boolean(),
    maxLineLength: rarely(fc.integer({ min: 1, max: 12 })),
  });
  const runsThatSkipped = { searching: 0, testing: 0 };
  const property = fc.asyncProperty(
    fc.oneof(regexes, oddRegexes, regexesWithText),
    fc.oneof(text, text, lfText),
    anyCuts,
    options,
    rarely(fc.nat(150)),
    async (regex, whole, lengths, given, invalidAt) => {
      const bytes = new Uint8Array(Buffer.from(whole));
      if (invalidAt < bytes.length) bytes[invalidAt] = 0xff;
      if ((await skippedIn(linesOfChunks(cut(bytes, lengths), given), regex)) > 0)
        runsThatSkipped[searchFor(regex) ? 'searching' : 'testing']++;
    },
  );
  const parameters = seeded(4000);
  await fc.assert(property, parameters);
  expect(runsThatSkipped.searching).toBeGreaterThan(parameters.numRuns / 50);
  expect(runsThatSkipped.testing).toBeGreaterThan(parameters.numRuns / 50);
});

test.each([
  [/ERROR user-\d+/, /ERROR user-/g],
  [/^\d+ \b(?:GET|POST)\b/im, /GET|POST/gi],
  [/colou?r|a\.b+/, /colo|a\./g],
  [/(ab)?cd(?!efg)/, /cd/g],
])('%s is found by a search for %s', (regex, search) => expect(searchFor(regex)).toEqual(search));

test.each([
  ...['[a-f0-9]{64}', 'id=[a-f0-9]{64}', 'ab(\\w{8}){8}', '\\d+', 'ab|\\d', 'a'.repeat(300)],
  ...['\\x41bc', '(a)\\1bc', '\\p{Cc}ab', '(?i:ab)', '(?=ab)'],
])('/%s/ is tested on each line', (source) =>
  expect(searchFor({ source, flags: '' })).toBeUndefined(),
);

describe.each([readLines, readLinesSync])('$name', (read) => {
  test.each([/ERROR/, /^ERROR\s/])('copies few of the lines that %s refuses', async (regex) => {
    expect(await skippedIn(read(fileOf(LOG)), regex)).toBeGreaterThan(19_000);
  });

  test('searches for count, and again after a run of matches', async () => {
    const copies = vi.spyOn(LineScanner.prototype, 'cut');
    expect(await read(fileOf('ERROR\n'.repeat(5000) + LOG)).count(/error/giy)).toBe(5200);
    expect(copies.mock.calls.length).toBeLessThan(6000);
  });

  test('counts skipped lines in its errors', async () => {
    const failureIn = async (tail, options) => {
      const path = fileOf(Buffer.concat([Buffer.from(LOG), Buffer.from(tail, 'latin1')]));
      expect(await skippedIn(read(path, options), /ERROR/)).toBeGreaterThan(18_000);
      return (await outcomeOf(read(path, options).grep(/ERROR/))).error;
    };
    expect(await failureIn('a\n\xff\n')).toMatchObject({ code: 'ERR_LAZY_ENCODING', line: 20_002 });
    expect(await failureIn(`a\n${'b'.repeat(1001)}\nc\n`, { maxLineLength: 1000 })).toMatchObject({
      code: 'ERR_LAZY_TOO_LONG',
      line: 20_002,
    });
  });

  test.each([
    { withOffsets: true },
    { keepEnds: true },
    { separator: '0' },
    { reverse: true },
    { start: 1000, end: 90_000 },
  ])('gives the same lines with %j', async (options) => {
    const lines = read(fileOf(LOG), options);
    const all = await lines.toArray();
    expect(await lines.grep(/ERROR/).toArray()).toEqual(lazy(all).grep(/ERROR/).toArray());
  });

  test('skips nothing for reject, for a later stage, or for a branch', async () => {
    const lines = read(fileOf(LOG));
    expect(await lines.reject(/ERROR/).count()).toBe(19_800);
    expect(await lines.drop(150).count(/ERROR/)).toBe(198);
    expect(await lines.takeWhile(/ERROR|INFO é \d$/).count()).toBe(10);
    const cached = lines.cache();
    expect([await cached.count(/ERROR/), await cached.count()]).toEqual([200, 20_000]);
  });

  test('a regex with its own matching sees each line once', async () => {
    let seen;
    function exec(line) {
      seen.push(line);
      return RegExp.prototype.exec.call(this, line);
    }
    class Watched extends RegExp {}
    Watched.prototype.exec = exec;
    for (const regex of [new Watched('ERROR'), Object.assign(/ERROR/, { exec })]) {
      seen = [];
      expect(await read(fileOf(LOG)).count(regex)).toBe(200);
      expect(seen).toEqual(LOG_LINES);
    }
  });
});

test('a regex never runs on an unfinished line, or on one that is too long', async () => {
  const exec = vi.spyOn(RegExp.prototype, 'exec');
  const start = 'a\n'.repeat(20);
  const chunksOf = (...texts) => texts.map((text) => Buffer.from(text));
  for (const regex of [/.*x/, /.*x$/]) {
    await outcomeOf(linesOfChunks(chunksOf(`${start}half`, 'x\n')).grep(regex));
    await outcomeOf(
      linesOfChunks(chunksOf(`${start}far too long\n`), { maxLineLength: 9 }).grep(regex),
    );
  }
  const subjects = exec.mock.calls.map(([subject]) => subject);
  exec.mockRestore();
  expect(subjects).toContain('halfx');
  expect(subjects.filter((subject) => /half$|far too/.test(subject))).toEqual([]);
});

test('followLines and rewriteLines keep the same lines', async () => {
  const path = fileOf(LOG);
  const errors = LOG_LINES.filter((line) => line.includes('ERROR'));
  expect(await followLines(path, { start: 0 }).grep(/ERROR/).first(200)).toEqual(errors);
  await rewriteLines(path, (lines) => lines.grep(/ERROR/));
  expect(contentOf(path)).toBe(`${errors.join('\n')}\n`);
});
