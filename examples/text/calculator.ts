// Recursive descent over a cursor of tokens. After a mistake, it goes on at the next semicolon.
// Usage: tsx calculator.ts ['2 * (3 + 4); 1 / 8']
import { type Cursor, LazyError } from 'lazy-enumerator';
import { type Token, tokenizer } from 'lazy-enumerator/text';

const tokenize = tokenizer({
  space: { match: /\s+/, skip: true },
  number: /\d+(?:\.\d+)?/,
  mark: ['+', '-', '*', '/', '(', ')', ';'],
  // An error from the tokenizer would end the cursor, so the parser gets to refuse all other text.
  unknown: /\p{L}+|[^]/u,
});

function statement(tokens: Cursor<Token>): number {
  const value = sum(tokens);
  if (!tokens.isEmpty()) tokens.expect({ text: ';' }, 'an operator or ";"');
  return value;
}

function sum(tokens: Cursor<Token>): number {
  let value = product(tokens);
  while (true) {
    if (tokens.nextIf({ text: '+' })) value += product(tokens);
    else if (tokens.nextIf({ text: '-' })) value -= product(tokens);
    else return value;
  }
}

function product(tokens: Cursor<Token>): number {
  let value = factor(tokens);
  while (true) {
    if (tokens.nextIf({ text: '*' })) value *= factor(tokens);
    else if (tokens.nextIf({ text: '/' })) value /= factor(tokens);
    else return value;
  }
}

function factor(tokens: Cursor<Token>): number {
  if (tokens.nextIf({ text: '-' })) return -factor(tokens);
  if (tokens.nextIf({ text: '(' })) {
    const value = sum(tokens);
    tokens.expect({ text: ')' }, 'an operator or ")"');
    return value;
  }
  return Number(tokens.expect({ type: 'number' }, 'a number or "("').text);
}

const tokens = tokenize(process.argv[2] ?? '4 * (15 - 2)').consuming();
while (!tokens.isEmpty()) {
  try {
    console.log(statement(tokens));
  } catch (error) {
    if (!(error instanceof LazyError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
    tokens.advanceWhile((token) => token.text !== ';');
    tokens.advance();
  }
}
