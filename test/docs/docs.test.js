import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { run } from '../support/child.js';
import { linksOf } from '../support/links.js';
import { errorsOf, programOf } from '../support/typescript.js';
import { examples, withAssertions } from './examples.js';

// Inside the package, so that its own name resolves.
mkdirSync('.scratch', { recursive: true });
const folder = mkdtempSync(resolve('.scratch/docs-'));
const paths = examples.map(({ name }) => join(folder, name.replace(/\W/g, '-')));
let outcomes;

beforeAll(async () => {
  examples.forEach(({ code }, index) => {
    writeFileSync(`${paths[index]}.ts`, code);
    writeFileSync(`${paths[index]}.js`, withAssertions(code));
  });
  const { stdout } = await run(process.execPath, [
    'test/docs/run-examples.js',
    ...paths.map((path) => `${path}.js`),
  ]);
  outcomes = JSON.parse(stdout);
});
afterAll(() => rmSync(folder, { recursive: true }));

test('every example type-checks', () => {
  expect(errorsOf(programOf(paths.map((path) => `${path}.ts`)))).toBe('');
});

test.each(examples.map(({ name, code }, index) => [name, code, index]))(
  '%s gives what it shows',
  (_, code, index) => {
    const shown = code.match(/\/\/ (=>|throws) /g);
    expect(shown).not.toBeNull();
    expect(outcomes[index]).toBe(shown.length);
  },
);

test('every method has one doc comment, with an example, its cost and a relative', () => {
  const program = programOf(['dist/index.d.ts']);
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile('dist/index.d.ts')),
  );
  const methods = exported
    .filter(({ name }) => ['AsyncCursor', 'AsyncSources'].includes(name))
    .flatMap((symbol) => checker.getDeclaredTypeOfSymbol(symbol).getProperties())
    .filter(({ name, flags }) => flags & ts.SymbolFlags.Method && !name.startsWith('__'));
  const isDocumented = ({ declarations }) => {
    const comments = declarations.flatMap((node) => node.jsDoc ?? []);
    return comments.length === 1 && /Cost: [^]*@example[^]*@see /.test(comments[0].getText());
  };
  expect(methods.length).toBeGreaterThan(90);
  expect(methods.filter((method) => !isDocumented(method)).map(({ name }) => name)).toEqual([]);
});

test('links between the pages lead somewhere', () => {
  const links = ['.', 'docs', 'examples', 'bench']
    .flatMap((parent) => readdirSync(parent).map((name) => join(parent, name)))
    .filter((path) => path.endsWith('.md'))
    .flatMap(linksOf);
  expect(links.length).toBeGreaterThan(100);
  expect(links.filter((link) => link.isBroken)).toEqual([]);
});

test('every error code is explained', () => {
  const codesIn = (path) => [...new Set(readFileSync(path, 'utf8').match(/ERR_LAZY_\w+/g))].sort();
  expect(codesIn('docs/errors.md')).toEqual(codesIn('src/support/errors.ts'));
});

test('the code in architecture.md is the real code', () => {
  const squeezed = (text) => text.replace(/\s+/g, ' ').trim();
  const page = readFileSync('docs/architecture.md', 'utf8');
  const quotes = [...page.matchAll(/`(src\/[\w./-]+)`[^\n`]*:\n\n```typescript\n([^]*?)```/g)];
  expect(quotes).toHaveLength(2);
  for (const [, path, code] of quotes)
    expect(squeezed(readFileSync(path, 'utf8'))).toContain(squeezed(code));
});
