// One recursive-descent JSON parser, over a cursor of our tokens, over moo, and over a hand-written lexer.
import { createReadStream, readFileSync, writeFileSync } from 'node:fs';
import { BY_HAND, OURS } from '../libraries.js';
import { json, TOKEN_RULES } from './tokens.js';

const { string, number, word } = TOKEN_RULES;
const MARKS = { '{': '{', '}': '}', '[': '[', ']': ']', ',': ',', ':': ':' };
const RULES = { string, number, word, ...MARKS };
const WORDS = { true: true, false: false, null: null };

const stringOf = ({ text }) => (text.includes('\\') ? JSON.parse(text) : text.slice(1, -1));

/** It is written as the manual writes a parser, with a new pattern in each call. */
function parse(tokens) {
  const token = tokens.expect({ type: ['string', 'number', 'word', '[', '{'] });
  if (token.type === 'string') return stringOf(token);
  if (token.type === 'number') return Number(token.text);
  if (token.type === 'word') return WORDS[token.text];
  if (token.type === '[') {
    const array = [];
    if (tokens.nextIf({ type: ']' })) return array;
    do array.push(parse(tokens));
    while (tokens.nextIf({ type: ',' }));
    tokens.expect({ type: ']' });
    return array;
  }
  const object = {};
  if (tokens.nextIf({ type: '}' })) return object;
  do {
    const key = stringOf(tokens.expect({ type: 'string' }));
    tokens.expect({ type: ':' });
    object[key] = parse(tokens);
  } while (tokens.nextIf({ type: ',' }));
  tokens.expect({ type: '}' });
  return object;
}

/** The look-ahead that a parser over a plain lexer has to bring along. It knows only `type`. */
class LookAhead {
  constructor(lexer) {
    this.lexer = lexer;
    this.read();
  }

  read() {
    const token = this.ahead;
    do this.ahead = this.lexer.next();
    while (this.ahead?.type === 'space');
    return token;
  }

  nextIf({ type }) {
    const found = this.ahead?.type;
    return (typeof type === 'string' ? type === found : type.includes(found)) && this.read();
  }

  expect(pattern) {
    const token = this.nextIf(pattern);
    if (!token) throw new SyntaxError(`Expected ${pattern.type}`);
    return token;
  }
}

/** It picks a sticky regex by the first character, and counts lines as the others do. */
function lexerByHand(source) {
  const [strings, numbers] = [string, number].map((rule) => new RegExp(rule, 'y'));
  const words = /true|false|null/y;
  let [offset, line] = [0, 1];
  function take(type, regex) {
    const start = (regex.lastIndex = offset);
    if (!regex.test(source)) throw new SyntaxError(`Bad token on line ${line}`);
    offset = regex.lastIndex;
    return { type, text: source.slice(start, offset), line };
  }
  return {
    next() {
      for (; source.charCodeAt(offset) <= 32; offset++) if (source[offset] === '\n') line++;
      const text = source[offset];
      if (text === undefined) return undefined;
      if (text === '"') return take('string', strings);
      if (text === '-' || (text >= '0' && text <= '9')) return take('number', numbers);
      if (text >= 'a' && text <= 'z') return take('word', words);
      offset++;
      return { type: text, text, line };
    },
  };
}

const RECORDS = 100_000;
let lexer;
const ourLexer = (tokenizer) =>
  (lexer ??= tokenizer({ space: { match: /\s+/, skip: true }, ...RULES }));

const job = {
  isJob: true,
  items: RECORDS,
  data(folder) {
    writeFileSync(`${folder}/records.json`, json(RECORDS));
    return `${folder}/records.json`;
  },
};

const weigh = (sum, item) => sum + item.price + item.name.length + item.tags.length;

/** It cuts the tokens as in examples/text/json-array.ts. */
function itemsOf(tokens, lazy) {
  let depth = 0;
  function endsPart({ type }) {
    if (type === '[' || type === '{') return ++depth === 1;
    if (type === ']' || type === '}') return --depth === 0;
    return type === ',' && depth === 1;
  }
  return tokens
    .sliceAfter(endsPart, { unclosed: 'throw' })
    .dropAfter(() => depth === 0, { unclosed: 'throw' })
    .drop(1)
    .map((part) => {
      const cursor = lazy(part).consuming();
      const item = parse(cursor);
      cursor.expect({ type: [',', ']'] });
      return item;
    });
}

export default {
  'parsing a 10 MB file': {
    ...job,
    bars: [{ against: 'moo', times: 1.3 }],
    contenders: {
      [OURS]: (path, { tokenizer }) =>
        parse(ourLexer(tokenizer)(readFileSync(path, 'utf8')).consuming()),
      moo(path, { moo }) {
        lexer ??= moo.compile({ space: { match: /\s+/, lineBreaks: true }, ...RULES });
        return parse(new LookAhead(lexer.reset(readFileSync(path, 'utf8'))));
      },
      [BY_HAND]: (path) => parse(new LookAhead(lexerByHand(readFileSync(path, 'utf8')))),
    },
  },
  'the items of a streamed JSON array': {
    ...job,
    busy: 'async',
    bars: [{ against: '@streamparser/json', times: 0.9 }],
    contenders: {
      [OURS]: (path, { tokenizer, lazy }) =>
        itemsOf(ourLexer(tokenizer)(createReadStream(path)), lazy).reduce(weigh, 0),
      async '@streamparser/json'(path, { JSONParser }) {
        const parser = new JSONParser({ paths: ['$.*'], keepStack: false });
        let sum = 0;
        parser.onValue = ({ value }) => void (sum = weigh(sum, value));
        for await (const chunk of createReadStream(path)) parser.write(chunk);
        return sum;
      },
    },
  },
};
