// The items of a JSON array of any size, in constant memory. The stream of tokens is cut into one
// part for each item, and each part goes to a sync parser. Usage: tsx json-array.ts < FILE
import { type Cursor, lazy } from 'lazy-enumerator';
import { type Token, tokenizer, type TokenType } from 'lazy-enumerator/text';

const rules = {
  space: { match: /[ \t\r\n]+/, skip: true },
  string: /"(?:[^"\\\n]|\\.)*"/,
  number: /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/,
  word: ['true', 'false', 'null'],
  '[': '[',
  ']': ']',
  '{': '{',
  '}': '}',
  ',': ',',
  ':': ':',
} as const;
type JsonToken = Token<TokenType<typeof rules>>;

function value(tokens: Cursor<JsonToken>): unknown {
  const token = tokens.expect({ type: ['string', 'number', 'word', '[', '{'] }, 'a value');
  if (token.type === '[') return list(tokens, ']', value);
  if (token.type === '{') return Object.fromEntries(list(tokens, '}', field));
  return JSON.parse(token.text);
}

function field(tokens: Cursor<JsonToken>): [string, unknown] {
  const name = tokens.expect({ type: 'string' }, 'a name');
  tokens.expect({ type: ':' });
  return [JSON.parse(name.text), value(tokens)];
}

function list<T>(
  tokens: Cursor<JsonToken>,
  end: ']' | '}',
  item: (tokens: Cursor<JsonToken>) => T,
) {
  const items: T[] = [];
  if (tokens.nextIf({ type: end })) return items;
  do items.push(item(tokens));
  while (tokens.expect({ type: [',', end] }).type === ',');
  return items;
}

let depth = 0;

/** The first part is the opening bracket. Each other one ends in a comma or the closing bracket. */
function endsPart({ type }: JsonToken): boolean {
  if (type === '[' || type === '{') return ++depth === 1;
  if (type === ']' || type === '}') return --depth === 0;
  return type === ',' && depth === 1;
}

function itemsIn(part: JsonToken[], index: number): unknown[] {
  const tokens = lazy(part).consuming();
  if (index === 0) tokens.expect({ type: '[' });
  if (index === 0 || (index === 1 && tokens.nextIf({ type: ']' }))) return [];
  const item = value(tokens);
  tokens.expect({ type: [',', ']'] });
  return [item];
}

const items = tokenizer(rules)(process.stdin)
  // Input that is cut off ends inside a part, or before the closing bracket. Both are errors.
  .sliceAfter(endsPart, { unclosed: 'throw' })
  .dropAfter(() => depth === 0, { unclosed: 'throw' })
  .flatMap(itemsIn);

const { count, last } = await items.summarize((group) => ({
  count: group.count(),
  last: group.lastOf((item) => item),
}));
console.log(`${count} items, and the last is ${JSON.stringify(last)}`);
