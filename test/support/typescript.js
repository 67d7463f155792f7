import ts from 'typescript';

/** A program of these files, as a strict user of the built package would compile it. */
export const programOf = (files) =>
  ts.createProgram(files, {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
    strict: true,
    noEmit: true,
  });

export const errorsOf = (program) =>
  ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}));

export const ENTRIES = {
  index: 'lazy-enumerator',
  text: 'lazy-enumerator/text',
  http: 'lazy-enumerator/http',
  node: 'lazy-enumerator/node',
};
