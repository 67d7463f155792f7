// One recursive-descent JSON parser, over a cursor of our tokens and over moo.
import { OURS } from '../libraries.js';
import { json, TOKEN_COUNT, TOKEN_RULES } from './tokens.js';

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

/** The look-ahead that a parser over moo has to bring along. */
class MooTokens {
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

let lexer;
let mooLexer;

const parserWith = (is, bars) => ({
  items: TOKEN_COUNT,
  data: json,
  bars,
  contenders: {
    [OURS](source, { tokenizer }) {
      lexer ??= tokenizer({ space: { match: /\s+/, skip: true }, ...TOKEN_RULES });
      return parse(lexer(source).consuming(), is);
    },
    moo(source, { moo }) {
      mooLexer ??= moo.compile({ space: { match: /\s+/, lineBreaks: true }, ...TOKEN_RULES });
      return parse(new MooTokens(mooLexer.reset(source)), (text) => text);
    },
  },
});

const AHEAD_OF_MOO = [{ against: 'moo', times: 1 }];

export default {
  'a JSON parser': parserWith((text) => (token) => token.text === text, AHEAD_OF_MOO),
  'the parser with object patterns': parserWith(
    (text) => ({ text }),
    [{ against: 'moo', times: 0.85 }],
  ),
};
