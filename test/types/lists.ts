// Lists in patterns, and the other additions for streams.
import {
  type AsyncLazy,
  type Cursor,
  type Fields,
  Lazy,
  type Pattern,
  type ValuePattern,
} from 'lazy-enumerator';
import { readLines, readText } from 'lazy-enumerator/node';
import { jsonLines, lines, type TextSource, type Token } from 'lazy-enumerator/text';
import { typeOf } from './exact.js';

type Type = 'name' | 'number' | 'plus';
declare const tokens: Cursor<Token<Type>>;
declare const someTypes: ('name' | 'number')[];

typeOf(tokens.expect({ type: ['name', 'number'] }).type).is<'name' | 'number'>();
typeOf(tokens.nextIf({ type: someTypes, line: [1, 2] })?.type).is<'name' | 'number' | undefined>();
typeOf(tokens.expect({ text: ['+', '-'] })).is<Token<Type>>();
tokens.takeUntil({ type: [] }).splitOn({ type: ['plus', null] }, { unclosed: 'throw' });
// @ts-expect-error A member is misspelt.
tokens.expect({ type: ['name', 'numbr'] });
// @ts-expect-error A list holds no regex.
tokens.expect({ text: [/a/] });

type Paid = { status: 'paid'; cents: number };
type Open = { status: 'open'; due: string };
type Lost = { status: 'lost' | null };
declare const orders: Lazy<Paid | Open | Lost>;
declare const statuses: ('paid' | 'open')[];
declare const status: 'paid' | 'open';

typeOf(orders.grep({ status: ['paid', 'open'] })).is<Lazy<Paid | Open>>();
typeOf(orders.reject({ status: ['paid', 'lost'] })).is<Lazy<Open | Lost>>();
typeOf(orders.reject({ status: ['lost', null] })).is<Lazy<Paid | Open>>();
// Such lists may lack a member of their type.
typeOf(orders.grep({ status: statuses })).is<Lazy<Paid | Open>>();
typeOf(orders.reject({ status: statuses })).is<Lazy<Paid | Open | Lost>>();
typeOf(orders.reject({ status: [status] })).is<Lazy<Paid | Open | Lost>>();
orders.summarize((group) => ({ n: group.where({ status: ['paid', 'open'] }).count() }));

declare const words: Lazy<string>;
declare const flags: Lazy<number | boolean>;
declare const anything: Lazy<unknown>;
declare const posts: Lazy<{ tags: string[]; author: { name: string } }>;
words.takeUntil(['a', 'b']).count(['a', null]);
flags.grep([1, true]);
anything.reject([1, 'a']);
posts.grep({ author: { name: ['Ann'] } });
Lazy.produce(1, (n) => n + 1, { until: [3, 4] });
export const generic = <T extends { kind: string }>(rows: Lazy<T>) => rows.count({ kind: ['a'] });
// @ts-expect-error It could mean "equals" or "contains".
words.grep(['a']);
// @ts-expect-error The items are no numbers.
words.count([1]);
// @ts-expect-error The field is an array itself.
posts.grep({ tags: ['a'] });

// The exported types have no lists, and still suit the methods.
declare const pattern: Pattern<string>;
declare const fields: Fields<Paid>;
typeOf(null! as ValuePattern<string>).is<string | RegExp>();
if (typeof pattern === 'object') pattern?.test('a');
if (typeof fields.status === 'object') fields.status?.test('a');
words.count(pattern);
orders.count(fields);
export const passedOn = <T>(rows: Lazy<T>, test: Pattern<T>, value: ValuePattern<T>) =>
  rows.takeUntil(test).reject(value).grep(test).splitOn(value);

declare const source: TextSource;
typeOf(jsonLines('1')).is<Lazy<unknown>>();
typeOf(jsonLines<Paid>([Buffer.of()])).is<Lazy<Paid>>();
typeOf(jsonLines<Paid>(new Response(), { maxLineLength: 9 })).is<AsyncLazy<Paid>>();
typeOf(jsonLines(readText('log'))).is<AsyncLazy<unknown>>();
typeOf(jsonLines<Paid>(source)).is<Lazy<Paid> | AsyncLazy<Paid>>();

lines('', { unclosed: 'drop' });
[';'].map(words.splitOn, words);
new Map([['semicolon', ';']]).forEach(words.sliceAfter, words);
// @ts-expect-error The file functions do not take it.
readLines('log', { unclosed: 'drop' });
