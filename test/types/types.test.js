import { readdirSync, readFileSync } from 'node:fs';
import { format } from 'prettier';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ENTRIES, errorsOf, programOf } from '../support/typescript.js';

const program = programOf(
  readdirSync('test/types')
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `test/types/${name}`),
  { noUncheckedIndexedAccess: true },
);
const checker = program.getTypeChecker();

/** The built declarations, without comments, imports or the hashes in chunk names. */
const declarations = readdirSync('dist')
  .filter((name) => name.endsWith('.d.ts'))
  .flatMap((name) => {
    const file = ts.createSourceFile(
      name,
      readFileSync(`dist/${name}`, 'utf8'),
      ts.ScriptTarget.Latest,
    );
    const printer = ts.createPrinter({ removeComments: true });
    return file.statements
      .filter((node) => !node.moduleSpecifier && !node.exportClause)
      .map((node) => [
        (node.name ?? node.declarationList.declarations[0].name).text,
        printer.printNode(ts.EmitHint.Unspecified, node, file),
      ]);
  })
  .sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0))
  .map(([, text]) => text)
  .join('\n');

test('the type tests compile', () => {
  expect(errorsOf(program)).toBe('');
});

test('an editor shows plain types', () => {
  const shown = ['core', 'patterns', 'summaries', 'lookups']
    .flatMap((name) => program.getSourceFile(`test/types/${name}.ts`).statements)
    .filter((node) => node.getText().startsWith('typeOf('))
    .map((node) =>
      checker.typeToString(
        checker.getTypeAtLocation(node.expression.expression.expression.arguments[0]),
      ),
    );
  expect(shown).toEqual(
    expect.arrayContaining([
      'Lazy<[number, string]>',
      'Promise<(string | number)[]>',
      'Branch<string>',
      'Lazy<{ region: string; n: number; }>',
      'Lazy<{ n: number; ward: Ward; }>',
    ]),
  );
  expect(
    shown.filter((text) =>
      /Of<|Matching|Settled|Result<|Zipped|NoInfer|Flat<|Row<|LookedUp|sync"/.test(text),
    ),
  ).toEqual([]);
});

test('no public signature has `any`', () => {
  expect(declarations).not.toMatch(/\bany\b/);
});

test('the exports and their signatures are pinned', async () => {
  const lists = Object.entries(ENTRIES).map(([name, path]) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(`dist/${name}.d.ts`));
    return `// ${path}\n${checker
      .getExportsOfModule(module)
      .map((symbol) => `//   ${symbol.name}\n`)
      .sort()
      .join('')}`;
  });
  await expect(
    await format(lists.join('\n') + declarations, { parser: 'typescript', printWidth: 100 }),
  ).toMatchFileSnapshot('api.snap');
});

test.each([
  [
    'lazy-enumerator',
    'AsyncCursor AsyncLazy Cursor Lazy LazyError STOP compositeKey configure frames lazy paginate rateLimiter resumable',
  ],
  ['lazy-enumerator/text', 'byteCursor decode jsonLines lines matchAll replaceAll tokenizer'],
  ['lazy-enumerator/http', 'fetchPages'],
  [
    'lazy-enumerator/node',
    'allocate appendLines followLines readBlocks readBlocksSync readLines readLinesSync readText readTextSync replaceInFile rewriteLines writeAt writeAtomic writeLines',
  ],
])('%s exports nothing by accident', async (path, names) => {
  expect(
    Object.keys(await import(path))
      .sort()
      .join(' '),
  ).toBe(names);
});
