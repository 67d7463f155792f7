import fc from 'fast-check';
import { readText } from 'lazy-enumerator/node';
import { jsonLines } from 'lazy-enumerator/text';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { fileOf } from '../../support/files.js';
import { failureOf, modes, outcomeOf, probe, upTo } from '../../support/probe.js';
import { seeded } from '../../support/seeded.js';
import { cut, cuts, encoders, hex, settle, splitPlainly } from '../../support/text.js';

function parsePlainly(text, maxLineLength = Infinity) {
  const items = [];
  for (const [index, line] of splitPlainly(text).entries()) {
    const failure = (code) => ({ items, error: { code, line: index + 1 } });
    if (line.length > maxLineLength) return failure('ERR_LAZY_TOO_LONG');
    try {
      if (/[^ \t]/.test(line)) items.push(JSON.parse(line));
    } catch {
      return failure('ERR_LAZY_SYNTAX');
    }
  }
  return { items };
}

const mostly = (usual, ...others) => fc.oneof({ weight: 8, arbitrary: usual }, ...others);
const lineEnd = mostly(fc.constant('\n'), fc.constantFrom('\r\n', '\r', '\n \t\n', ' \n'));
const record = fc.constantFrom('{}', '{"a":1}', '{"é":"😀"}', '{"a":[1,{"b":null}]}');
const odd = fc.oneof(
  fc.constantFrom('', '1', 'null', '[]', '"},{"', '{"a":[{},{}]}', '{"__proto__":1}', '\u00a0'),
  // Values that are broken across lines, and lines with several values, which can make up for them.
  fc.constantFrom('{"a":[1\n2]}', '{"a":[{}\n{}]}', '{"a":1\n"b":2}', '{"a":"\n"}', '{"a":\r1}'),
  fc.constantFrom('{},{}', '{} , {}', '{},1', '{},null', '{},[]', '{},', '{}]', '[{}', '{}{}'),
  fc.json({ maxDepth: 2 }),
);
const logs = fc
  .tuple(
    fc.array(fc.tuple(fc.oneof(record, record, odd), lineEnd), { maxLength: 5 }),
    fc.oneof(fc.constant(''), record, odd),
  )
  .map((parts) => parts.flat(2).join(''));

test('the values are those of JSON.parse on each line, however the input is cut', () => {
  const anyCuts = fc.oneof(cuts, fc.array(fc.integer({ min: 10, max: 200 }), { minLength: 1 }));
  const limits = mostly(fc.constant(undefined), fc.integer({ min: 1, max: 30 }));
  const property = fc.property(logs, anyCuts, limits, (text, lengths, maxLineLength) => {
    const expected = parsePlainly(text, maxLineLength);
    for (const source of [text, cut(text, lengths), cut(Buffer.from(text), lengths)]) {
      expect(settle(jsonLines(source, { maxLineLength }))).toEqual(expected);
    }
  });
  fc.assert(property, seeded(10_000));
});

test.each([
  ['a comma between objects', '{"a":[1\n2]}\n{},{}\n'],
  ['a number', '{"a":[1\n2]}\n{},1\n'],
  ['null', '{"a":[1\n2]}\n{},null\n'],
  ['an array', '{"a":[1\n2]}\n{},[]\n'],
  ['nothing', '{"a":[1\n2]}\n'],
  ['a lone CR', '{"a":\r1}\n'],
  ['a string', '{"a":"\n"}\n{},{}\n'],
])('a value across two lines is refused, with %s to hide it', (_, text) => {
  expect(settle(jsonLines(text))).toEqual({
    items: [],
    error: { code: 'ERR_LAZY_SYNTAX', line: 1 },
  });
});

describe.each(modes)('$name', (mode) => {
  const rows = upTo(100_000).map((id) => ({ id }));
  const log = rows.map((row) => `${JSON.stringify(row)}\r\n`).join('');

  test('a long log is parsed in blocks, and its bad line has the right number', async () => {
    const parse = vi.spyOn(JSON, 'parse');
    onTestFinished(() => parse.mockRestore());
    const bad = `{"id":"${'x'.repeat(100)}`;
    const chunks = cut(`\n${log}${bad}\n{}\n`, [50_000]);
    const { items, error } = await outcomeOf(jsonLines(mode.probe(chunks)));
    expect(parse.mock.calls.length).toBeLessThan(10_000);
    expect(items).toEqual(rows);
    expect([error.line, error.cause.name]).toEqual([100_002, 'SyntaxError']);
    const shown = JSON.stringify(`${bad.slice(0, 60)}…`);
    expect(error.message).toBe(`jsonLines: line 100002 is not valid JSON: ${shown}`);
  });

  test('no value is lost when a hot loop first meets a block', async () => {
    const chunks = ['1\n'.repeat(10_000), log];
    expect(await jsonLines(mode.probe(chunks)).map(Boolean).count()).toBe(110_000);
  });

  test('laws 1 to 4: it reads no chunk too many, closes once, and starts afresh', async () => {
    const source = mode.probe(['{"a":1}\n{"a":2}\n', '{"a":3}\n']);
    const values = jsonLines(source);
    expect([source.log, values instanceof mode.Chain]).toEqual([[], true]);
    expect(await values.first(2)).toEqual([{ a: 1 }, { a: 2 }]);
    expect(source.log).toEqual(['open', 'read', 'close']);
    expect(await values.zip(values).count()).toBe(3);
    const cursor = values.consuming();
    await cursor.read();
    await cursor.close();
    expect(await cursor.read()).toBeUndefined();
  });

  test('a bad line closes the source, and a failed source gives no cut line', async () => {
    const source = mode.probe(['{\n', '1\n']);
    await failureOf(() => jsonLines(source).drain());
    expect(source.closes).toBe(1);
    const error = new Error('boom');
    const outcome = await outcomeOf(jsonLines(mode.probe(['{}\n12'], { error })));
    expect(outcome).toEqual({ items: [{}], error });
  });
});

test('law 6: bad arguments throw at the call', () => {
  expect(() => jsonLines('', { separator: ';' })).toThrow("jsonLines: unknown option 'separator'");
  expect(() => jsonLines('', { maxLineLength: 0 })).toThrow('jsonLines: maxLineLength must be');
  expect(() => jsonLines(1)).toThrow('jsonLines: source must be');
});

test('law 7: a value comes as soon as its line has ended, in order', async () => {
  const source = probe(['{"a":1}\n{"a":2}\n3\r'], { isAsync: true, stall: true });
  const pass = jsonLines(source)[Symbol.asyncIterator]();
  const results = await Promise.all([pass.next(), pass.next(), pass.next()]);
  expect(results.map(({ value }) => value)).toEqual([{ a: 1 }, { a: 2 }, 3]);
});

test('a byte-order mark is dropped, and invalid bytes name their line', async () => {
  const text = '\ufeff{"a":"é"}\n';
  const marked = Object.values(encoders).map((encode) => encode(text));
  for (const source of [text, [...text], ...marked, readText(fileOf(text))]) {
    expect(await jsonLines(source).toArray()).toEqual([{ a: 'é' }]);
  }
  expect(jsonLines(hex('22 e9 22'), { encoding: 'latin1' }).first()).toBe('é');
  expect(settle(jsonLines(['{}\n{}\n', hex('22 e9 22')])).error).toMatchObject({ line: 3 });
});
