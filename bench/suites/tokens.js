import { OURS } from '../libraries.js';

const RECORDS = 10_000;
const TOKEN_COUNT = 35 * RECORDS;

export const json = (records) =>
  JSON.stringify(
    Array.from({ length: records }, (_, id) => ({
      id,
      name: `item "${id}"`,
      price: id / 8,
      tags: [true, null],
    })),
    null,
    1,
  );

const string = /"(?:[^"\\\n]|\\.)*"/;
const number = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/;
export const TOKEN_RULES = {
  string,
  number,
  mark: ['{', '}', '[', ']', ',', ':'],
  word: ['true', 'false', 'null'],
};

let lexer;
const weigh = (sum, token) => sum + token.text.length + token.line;

export function* inChunks(text) {
  for (let at = 0; at < text.length; at += 65_536) yield text.slice(at, at + 65_536);
}

const tokenizing = (sourceOf) => ({
  items: TOKEN_COUNT,
  data: () => json(RECORDS),
  bars: [{ against: 'moo', times: 2.4 }],
  contenders: {
    [OURS](text, { tokenizer }) {
      lexer ??= tokenizer({ space: /\s+/, ...TOKEN_RULES });
      return lexer(sourceOf(text)).reduce(weigh, 0);
    },
    // It cannot take chunks that cut a token, so it gets the whole string.
    moo(text, { moo }) {
      lexer ??= moo.compile({ space: { match: /\s+/, lineBreaks: true }, ...TOKEN_RULES });
      lexer.reset(text);
      let sum = 0;
      for (let token; (token = lexer.next());) sum = weigh(sum, token);
      return sum;
    },
  },
});

export default {
  'tokens, one string': tokenizing((text) => text),
  'tokens, 64 kB chunks': tokenizing(inChunks),
};
