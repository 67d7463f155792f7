import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of `src`, lowest first. Each may import only from those before it. */
const LAYERS = 'support keys engine sources operators terminals sharing chain http text node'.split(
  ' ',
);

const importsRunOneWay = LAYERS.map((layer, index) => {
  const banned = LAYERS.slice(index + 1).map((higher) => `^(\\.\\./)+${higher}/`);
  if (layer !== 'node') banned.push('^node:');
  if (layer !== 'node' && layer !== 'text') banned.push('^[^.]');
  const patterns = banned.map((regex) => ({ regex, message: 'See docs/architecture.md.' }));
  return {
    files: [`src/${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
});

export default defineConfig(
  { ignores: ['dist', 'docs/api', '.scratch'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  // The chain classes get their method families by `mixIn`, and declare them by merging.
  {
    files: ['src/chain/**'],
    rules: { '@typescript-eslint/no-unsafe-declaration-merging': 'off' },
  },
  // The examples show that users need no casts.
  {
    files: ['examples/**'],
    rules: {
      '@typescript-eslint/consistent-type-assertions': ['error', { assertionStyle: 'never' }],
      '@typescript-eslint/no-non-null-assertion': 'error',
    },
  },
  importsRunOneWay,
);
