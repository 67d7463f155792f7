// Finds plain text that every match of a regex must contain. Searching a whole chunk for that costs
// a few steps for each character, whatever the regex is. The regex itself could cost far more there:
// it refuses a line that is too short at once, but a chunk is never too short.
//
// A parser would add its size to every program that reads lines. So this knows only the common
// syntax, and finds nothing in the rest.

/** An escape, a class, the start of a group, a counted repeat, or one character. */
const TOKEN = /\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?(?::|<?[=!]|<\w+>))?|\{\d+,?\d*\}|./gs;
/** A character that stands for itself, other than a control character or half of a pair. */
// eslint-disable-next-line no-control-regex
const LITERAL = /^(?:[^\\^$.*+?()[\]{}|\0-\x1f\ud800-\udfff]|\\[ -/:-@[-`{-~])$/;
/** An escape with an argument, such as `\x41` or `\1`, a modifier such as `(?i:`, or a stray brace. */
const UNKNOWN = /^(?:\\[^dDsSwWbBfnrtv -/:-@[-`{-~]|\{)$/;

const MIN_LENGTH = 2;
const MAX_CHOICES = 16;
/** A regex that needs very long lines refuses the others faster than any search can skip them. */
const MAX_SOURCE_LENGTH = 200;
const MAX_COUNTED = 32;

/** Some texts, one of which must occur. Each is a list of tokens. */
type Choices = string[][];

const shortestOf = (choices: Choices): number => Math.min(...choices.map(({ length }) => length));

/** Takes the tokens up to the end of a group, and gives what each of its alternatives requires. */
function choicesIn(tokens: string[]): Choices {
  const choices: Choices = [];
  let best: Choices = [[]];
  let run: string[] = [];
  for (;;) {
    const token = tokens.shift() ?? ')';
    const inner = token.startsWith('(') ? choicesIn(tokens) : [[]];
    const isRepeated = /^[*+?{]/.test(tokens[0] ?? '');
    if (LITERAL.test(token) && !isRepeated) {
      run.push(token);
      continue;
    }
    const isRequired = !isRepeated && !/[=!]$/.test(token);
    for (const found of isRequired ? [[run], inner] : [[run]]) {
      if (shortestOf(found) > shortestOf(best)) best = found;
    }
    run = [];
    if (token !== '|' && token !== ')') continue;
    choices.push(...best);
    if (token === ')') return choices;
    best = [[]];
  }
}

/** A global regex that matches in every line that `regex` does, if one is worth searching for. */
export function searchFor({ source, flags }: RegExp): RegExp | undefined {
  if (source.length > MAX_SOURCE_LENGTH || flags.includes('v')) return undefined;
  const tokens: string[] = source.match(TOKEN) ?? [];
  let counted = 0;
  for (const [index, token] of tokens.entries()) {
    if (UNKNOWN.test(token) || (token === '(' && tokens[index + 1] === '?')) return undefined;
    if (token.startsWith('{'))
      counted += parseInt(token.slice(1)) * (tokens[index - 1] === ')' ? 8 : 1);
  }
  const choices = choicesIn(tokens);
  if (counted > MAX_COUNTED || choices.length > MAX_CHOICES || shortestOf(choices) < MIN_LENGTH)
    return undefined;
  return new RegExp(
    choices.map((text) => text.join('')).join('|'),
    `${flags.replace(/[^iu]/g, '')}g`,
  );
}
