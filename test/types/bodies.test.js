// The compiler checks the bodies behind overloaded signatures: each of these mistakes fails it.
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';

const BODIES = 'src/chain/statics/bodies.ts';

/** Each has a file, a piece of its text, and the wrong text to put there. */
const MISTAKES = {
  "joinSorted's sides swapped": [BODIES, 'joinSorted(lefts, rights,', 'joinSorted(rights, lefts,'],
  'chainOf giving arrays': [BODIES, 'step) as () => T))', 'step) as () => T).collect())'],
  'the async statics built as sync': [BODIES, "sourcesOf('async'", "sourcesOf('sync'"],
  'first() giving an array': [
    'src/chain/methods/searching.ts',
    '(first(this.plan))',
    '(this.plan.take(1).collect())',
  ],
  'partition giving one branch': [
    'src/sharing/branches.ts',
    '[matching[0], rest[0]]',
    '[matching[0]]',
  ],
  'the method partition giving one branch': [
    'src/chain/methods/sharing.ts',
    'options, this.plan.isAsync)),',
    'options, this.plan.isAsync)).slice(0, 1),',
  ],
  'fetchPages leaking its own pages': ['src/http/fetch-pages.ts', '.map(({ page }) => page)', ''],
  'paginate returning a bare plan': ['src/chain/paginate.ts', 'return asyncChain(', 'return ('],
};

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');

function errorCountOf(path, text) {
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name.endsWith(path) ? text : ts.sys.readFile(name));
  const program = ts.createProgram([path], { ...options, noUnusedLocals: false }, host);
  return program.getSemanticDiagnostics(program.getSourceFile(path)).length;
}

test.each(Object.entries(MISTAKES))('%s', (_, [path, right, wrong]) => {
  const text = readFileSync(path, 'utf8');
  expect(text.split(right)).toHaveLength(2);
  expect(errorCountOf(path, text.replace(right, wrong))).toBeGreaterThan(0);
});

test('a body without a mistake passes the same check', () => {
  expect(errorCountOf(BODIES, readFileSync(BODIES, 'utf8'))).toBe(0);
});
