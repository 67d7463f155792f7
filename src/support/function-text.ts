/** The start of a function whose parameters have no default, no rest and no comment. */
const PLAIN_PARAMETERS = /^[\w\s]*(?:\(([\w\s,:{}[\]]*)\)\s*(?:=>|{)|=>)/;

/**
 * False only where a function's text shows that it cannot see a third argument. Its `length` proves
 * nothing, since wrappers redefine that.
 */
export function mayReadThirdArgument(fn: (...args: never[]) => unknown): boolean {
  const text = sourceTextOf(fn);
  const start = PLAIN_PARAMETERS.exec(text);
  if (!start || /arguments|eval|\[\w+ code]|bytecode/.test(text)) return true;
  let depth = 0;
  let commas = 0;
  for (const character of start[1] ?? '') {
    if ('{['.includes(character)) depth++;
    else if ('}]'.includes(character)) depth--;
    else if (character === ',' && depth === 0) commas++;
  }
  return commas > 1;
}

export const sourceTextOf = (fn: unknown): string => Function.prototype.toString.call(fn);
