// What an editor offers inside a pattern, and what the compiler says about common mistakes.
import { readFileSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { editorOf } from '../support/typescript.js';

const DECLARATIONS = `
import { type AsyncCursor, type Cursor, Lazy } from 'lazy-enumerator';
type Order =
  | { status: 'paid'; cents: number; buyer: { name: string; age: number } }
  | { status: 'open'; due: Date };
declare const order: Order;
declare const orders: Cursor<Order>;
declare const later: AsyncCursor<Order>;
declare const words: Cursor<string>;
`;

/** The methods whose first parameter is a pattern, found in the built declarations. */
const METHODS = new Set(
  readdirSync('dist')
    .filter((name) => name.endsWith('.d.ts'))
    .flatMap((name) => [
      ...readFileSync(`dist/${name}`, 'utf8').matchAll(/(\w+)<[^(\n]*>\(\w+\??: \w*Pattern/g),
    ])
    .map(([, name]) => name)
    // It is a method of a summary's group, and not of a chain.
    .filter((name) => name !== 'where'),
);
const RANGES = ['between', 'sections'];
const callsWith = (chain, pattern) =>
  [...METHODS].map(
    (name) => `${chain}.${name}(${pattern}${RANGES.includes(name) ? ', null' : ''})`,
  );

const FIELDS = ['buyer', 'cents', 'due', 'status'];

/** `|` is the caret. */
const COMPLETIONS = [
  ...[...callsWith('orders', '{ | }'), ...callsWith('later', '{ | }')].map((call) => [
    call,
    FIELDS,
  ]),
  ...RANGES.map((name) => [`orders.${name}(null, { | })`, FIELDS]),
  ['Lazy.produce(order, (last) => last, { until: { | } })', FIELDS],
  ['orders.summarize((group) => ({ n: group.where({ | }).count() }))', FIELDS],
  ['orders.grep({ cents: 1, | })', ['buyer', 'due', 'status']],
  ['orders.grep({ buyer: { | } })', ['age', 'name']],
  ["orders.grep({ status: '|' })", ['open', 'paid']],
  ["orders.takeUntil({ status: '|' })", ['open', 'paid']],
];

const MISTAKES = [
  ...[
    ...callsWith('words', 'async (word) => word'),
    ...callsWith('orders', '{ cents: async () => true }'),
    ...['filter', 'find', 'some', 'every', 'sliceWhen', 'chunkWhile'].map(
      (name) => `words.${name}(async (word) => word)`,
    ),
  ].map((call) => [call, 'call toAsync() first']),
  ["words.grep('a')", 'Use a RegExp for contains, or filter((item) => item === text) for equal'],
  ['words.flatMap((word) => word)', '[text] for a whole string'],
  ['words.toAsync().flatMap(async (word) => word)', '[text] for a whole string'],
  [
    "orders.summarizeBy('statos', (group) => ({ n: group.count() }))",
    `'"statos"' is not assignable to parameter of type '"status" |`,
  ],
  [
    "orders.lookup([{ id: 'a' }], { key: 'status', otherKey: 'ID', as: 'a' })",
    `'"ID"' is not assignable to type`,
  ],
  [
    "orders.lookup([{ id: 1 }], { key: 'status', otherKey: 'id', as: 'a' })",
    'These keys can never be equal',
  ],
  ['orders.flatMap((each) => (each.status ? each : []))', '[item] for one item'],
  ['orders.summarizeBy((each) => each.status, () => ({}))', '(row) => ({ id: row.id })'],
  ['later.summarizeBy((each) => [each.status], () => ({}))', '(row) => ({ id: row.id })'],
  ["orders.lookup([{ id: 'a' }], { key: 'status', as: 'a' })", 'pass otherKey'],
  ["Lazy.of({ id: 1, up: 1 }).lookup([{ id: 1 }], { key: 'up', as: 'a' })", 'pass otherKey'],
  ["orders.grep({ status: 'paid', cent: 1 })", "'cent' does not exist"],
];

const asLine = (call) => `\n${call.replace('|', '')};`;
const text = DECLARATIONS + [...COMPLETIONS, ...MISTAKES].map(([call]) => asLine(call)).join('');
const startOf = (call) => text.indexOf(asLine(call)) + 1;
const editor = editorOf(text);

test('the methods that take a pattern are found', () => {
  expect([...METHODS]).toEqual(expect.arrayContaining(['grep', 'count', 'expect', ...RANGES]));
});

test.each(COMPLETIONS)('%s completes', (call, names) => {
  expect(editor.completionsAt(startOf(call) + call.indexOf('|'))).toEqual(names);
});

test.each(MISTAKES)('%s is told what to do', (call, advice) => {
  const messages = editor.messagesIn(startOf(call), startOf(call) + call.length);
  expect(messages).toEqual([expect.stringContaining(advice)]);
  expect(messages[0]).not.toMatch(/type 'never'|Guard/);
});
