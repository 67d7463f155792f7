import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, onTestFinished, test } from 'vitest';
import { startApi } from '../../examples/pagination/api.ts';
import { contentOf, fileOf, siblingsOf } from '../support/files.js';
import { errorsOf } from '../support/typescript.js';
import { example, output } from './run.js';

const PLANETS = 'Mercury Venus Earth Mars Jupiter Saturn Uranus';

test('the examples type-check against the built package', () => {
  const { config } = ts.readConfigFile('examples/tsconfig.json', ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, 'examples');
  expect(fileNames).toContain('examples/tour.ts');
  expect(errorsOf(ts.createProgram(fileNames, options))).toBe('');
});

test('the tour', async () => {
  const text = await output('tour', fileOf(`${'x'.repeat(61)}\na\nb\n`));
  expect(text).toContain(
    `${PLANETS}\n3 requests: /planets?offset=0 /planets?offset=3 /planets?offset=6\n`,
  );
  expect(text).toContain(
    'Subject: The nightly build is green again\nBody: All 412 tests pass. Nothing to do.',
  );
  expect(text).toContain('1 lines over 60 characters, and 2 others');
  await expect(example('tour', fileOf())).rejects.toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^ENOENT.*file\.txt'\n$/),
  });
});

test.each(['offset', 'cursor', 'next-url', 'link-header'])('pagination by %s', async (name) => {
  expect(await output(`pagination/${name}`)).toMatch(new RegExp(`^${PLANETS}\n3 requests`));
});

test('the Link client takes a URL', async () => {
  const api = await startApi();
  onTestFinished(api.close);
  expect(
    (await output('pagination/link-header', api.url))
      .split('\n')
      .flatMap((line) => JSON.parse(line).items)
      .join(' '),
  ).toBe(PLANETS);
});

test('the calculator', async () => {
  expect([
    await output('text/calculator'),
    await output('text/calculator', '1 - 2 - -8 / 4'),
  ]).toEqual(['52', '1']);
});

test('the calculator names each mistake, and goes on after it', async () => {
  const input = '1 +\n  ); 2 * 3; 4 😀 5; two; (1; 7 - 2;\n8 /';
  await expect(example('text/calculator', input)).rejects.toMatchObject({
    code: 1,
    stdout: '6\n5\n',
    stderr: [
      'Expected a number or "(", found ")" at line 2, column 3',
      'Expected an operator or ";", found "😀" at line 2, column 15',
      'Expected a number or "(", found "two" at line 2, column 21',
      'Expected an operator or ")", found ";" at line 2, column 28',
      'Expected a number or "(", found the end of the input after the token at line 3, column 3\n',
    ].join('\n'),
  });
});

test('NDJSON and sentences', async () => {
  expect(await output('text/ndjson')).toBe('record 3 failed\nrecord 6 failed');
  expect(await output('text/sentences')).toBe('Pi is 3.14, more or less.\nIs that all?\nIt is');
});

test('replace in many files', async () => {
  const [one, other] = [fileOf('a1 a2'), fileOf('b')];
  expect(await output('files/replace', '--dry-run', 'a(\\d)', '$1', one)).toBe(
    `${one}: 2 matches, would change`,
  );
  expect(await example('files/replace', 'a(\\d)', '$1', one, other)).toEqual({
    stdout: `${one}: 2 matches, changed\n${other}: 0 matches, unchanged\n`,
    stderr: `${one}: 100%\r${other}: 100%\r`,
  });
  expect([contentOf(one), contentOf(`${one}.bak`), siblingsOf(other)]).toEqual([
    '1 2',
    'a1 a2',
    ['file.txt'],
  ]);
});

test('sections and tail', async () => {
  const path = fileOf('a\nON\nb\nOFF\nc\nON\nOFF\n');
  await example('files/sections', path, 'ON', 'OFF');
  expect([contentOf(`${path}.1`), contentOf(`${path}.2`)]).toEqual(['ON\nb\nOFF\n', 'ON\nOFF\n']);
  expect(await output('files/tail', path, '2')).toBe('ON\nOFF');
});

test.each([['tail'], ['replace', '--dry-run', 'a', 'b']])(
  '%s shows its usage',
  async (name, ...args) => {
    await expect(example(`files/${name}`, ...args)).rejects.toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^Usage: .*FILE.*\n$/),
    });
  },
);

test('masking addresses', async () => {
  const path = fileOf(Buffer.from('\0\xff10.0.0.12\x80 1.2.3.4.5', 'latin1'));
  await example('files/mask', path);
  expect(readFileSync(path, 'latin1')).toBe('\0\xffxx.x.x.xx\x80 1.2.3.4.5');
});

test('the sales report is the same with a loop', async () => {
  const report = await output('reports/sales');
  expect(report).toBe(await output('reports/sales-with-loops'));
  expect(report.match(/'(North|South)'/g)).toHaveLength(3);
});

test.each([
  [
    'top-three',
    [
      '2026-01 Kim 104, Max 104, Bob 100',
      '2026-02 Max 103, Ann 101, Kim 101',
      '2026-03 Max 104, Kim 103, Eve 101',
    ],
  ],
  [
    'pivot',
    [
      "{ sku: 'tea', '2026-01': 225, '2026-02': 209, '2026-03': 212 }",
      "{ sku: 'coffee', '2026-01': 142, '2026-02': 150, '2026-03': 132 }",
      "{ sku: 'cake', '2026-03': 156, '2026-01': 129, '2026-02': 138 }",
    ],
  ],
  ['share', ['tea 43.3%', 'coffee 28.4%', 'cake 28.3%']],
  ['latency', ['/: 0 errors, p50 20 ms, p75 25 ms', '/search: 1 errors, p50 120 ms, p75 520 ms']],
  ['no-orders', ['Zoe']],
  ['diff', ['changed tea', 'added coffee', 'removed soup']],
])('the report %s', async (name, lines) => {
  expect((await output(`reports/${name}`)).split('\n')).toEqual(lines);
});
