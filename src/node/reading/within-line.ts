// A regex that can match neither CR nor LF, and has no anchor, finds the same matches in many lines
// at once as in each line by itself, and does no more work. A parser would add its size to every
// program that reads lines, so this knows only the common syntax, and says no to the rest.
//
// The `m` flag could mend `^` and `$`. But the engine then tries them at every character, which is
// many times slower than trying them once for each line.

const ESCAPE = /\\./gs;
/** `\d`, `\w`, `\S`, `\B`, or escaped punctuation. */
const SAFE_ESCAPE = /\\(?:[dwSB]|[ -/:-@[-`{-~])/;
/**
 * Any other escape, an anchor or a negated class, a modifier such as `(?s:`, or a range that starts
 * below a space. In a class, `\b` is a backspace.
 */
const DOUBTFUL = /[\\^$]|\(\?[a-z-]|[^ -\uffff]-/;

/** True only if `regex` is sure to be such a one. */
export function staysWithinLine({ source, dotAll }: RegExp): boolean {
  const rest = source.replace(ESCAPE, (escape) => {
    if (escape === '\\b') return '\b';
    return SAFE_ESCAPE.test(escape) ? '_' : escape;
  });
  return !dotAll && !DOUBTFUL.test(rest);
}
