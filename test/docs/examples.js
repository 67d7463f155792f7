// Finds the examples in the docs and doc comments, and turns their shown results into assertions.
import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { ENTRIES } from '../support/typescript.js';

const filesIn = (folder, ending, recursive) =>
  readdirSync(folder, { recursive })
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`);

const matchesIn = (paths, pattern) =>
  paths.flatMap((path) => {
    const text = readFileSync(path, 'utf8');
    return [...text.matchAll(pattern)].map(({ 1: code, index }) => ({
      name: `${path}:${text.slice(0, index).split('\n').length}`,
      code,
    }));
  });

// Examples in doc comments leave their imports out.
const imports = await Promise.all(
  Object.values(ENTRIES).map(
    async (path) => `import { ${Object.keys(await import(path))} } from '${path}';\n`,
  ),
);

const pages = filesIn('docs', '.md', false);

export const examples = [
  ...matchesIn(['README.md', ...pages], /^```ts\n([^]*?)^```/gm),
  ...matchesIn(filesIn('src', '.ts', true), /@example\n([^]*?)\n *\*(?:\/| @)/g).map(
    ({ name, code }) => ({ name, code: imports.join('') + code.replace(/^ *\* ?/gm, '') }),
  ),
];

/** `value; // => expected` and `value; // throws CODE` become calls of `shows` and `fails`. */
export function withAssertions(code) {
  const file = ts.createSourceFile('example.ts', code, ts.ScriptTarget.Latest, true);
  let result = code;
  function visit(node) {
    for (const child of node.getChildren().toReversed()) visit(child);
    const [, kind, expected] = /^ \/\/ (=>|throws) (.*)/.exec(code.slice(node.end)) ?? [];
    if (!kind || !ts.isExpressionStatement(node)) return;
    const value = node.expression.getText();
    const call =
      kind === '=>'
        ? `shows(${value}, ${expected});`
        : `await fails(async () => ${value}, '${expected}');`;
    result = result.slice(0, node.getStart()) + call + result.slice(node.end);
  }
  visit(file);
  return ts.transpile(result, { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 });
}
