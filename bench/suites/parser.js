// One recursive-descent JSON parser, over a cursor of our tokens, over moo, and over a hand-written lexer.
import { readFileSync, writeFileSync } from 'node:fs';
import { BY_HAND, OURS } from '../libraries.js';
import { json, TOKEN_RULES } from './tokens.js';

const WORDS = { true: true, false: false, null: null };

/** `tokens` has `read`, `nextIf` and `expect`, and `is(text)` makes what the last two take. */
function parse(tokens, is) {
  const stringOf = ({ text }) => (text.includes('\\') ? JSON.parse(text) : text.slice(1, -1));

  function list(close, readOne) {
    if (tokens.nextIf(is(close))) return;
    do readOne();
    while (tokens.nextIf(is(',')));
    tokens.expect(is(close));
  }

  function value() {
    const token = tokens.read();
    if (token.type === 'string') return stringOf(token);
    if (token.type === 'number') return Number(token.text);
    if (token.type === 'word') return WORDS[token.text];
    if (token.text === '[') {
      const array = [];
      list(']', () => array.push(value()));
      return array;
    }
    const object = {};
    list('}', () => {
      const key = stringOf(tokens.read());
      tokens.expect(is(':'));
      object[key] = value();
    });
    return object;
  }

  return value();
}

/** The look-ahead that a parser over a plain lexer has to bring along. */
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

  nextIf(text) {
    return this.ahead?.text === text ? this.read() : undefined;
  }

  expect(text) {
    if (!this.nextIf(text)) throw new SyntaxError(`Expected ${text}`);
  }
}

/** It picks a sticky regex by the first character, and counts lines as the others do. */
function lexerByHand(source) {
  const [string, number] = [TOKEN_RULES.string, TOKEN_RULES.number].map(
    (rule) => new RegExp(rule, 'y'),
  );
  const word = /true|false|null/y;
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
      if (text === '"') return take('string', string);
      if (text === '-' || (text >= '0' && text <= '9')) return take('number', number);
      if (text >= 'a' && text <= 'z') return take('word', word);
      offset++;
      return { type: 'mark', text, line };
    },
  };
}

const RECORDS = 100_000;
const asText = (text) => text;
let lexer;

const parserWith = (is) => ({
  items: RECORDS,
  data(folder) {
    writeFileSync(`${folder}/records.json`, json(RECORDS));
    return `${folder}/records.json`;
  },
  bars: [],
  contenders: {
    [OURS](path, { tokenizer }) {
      lexer ??= tokenizer({ space: { match: /\s+/, skip: true }, ...TOKEN_RULES });
      return parse(lexer(readFileSync(path, 'utf8')).consuming(), is);
    },
    moo(path, { moo }) {
      lexer ??= moo.compile({ space: { match: /\s+/, lineBreaks: true }, ...TOKEN_RULES });
      return parse(new LookAhead(lexer.reset(readFileSync(path, 'utf8'))), asText);
    },
    [BY_HAND]: (path) => parse(new LookAhead(lexerByHand(readFileSync(path, 'utf8'))), asText),
  },
});

export default {
  'parsing a 10 MB file': { ...parserWith((text) => (token) => token.text === text), isJob: true },
  'that parser, with object patterns': parserWith((text) => ({ text })),
};
