import { SKIP, type Skip } from '../../engine/protocol.js';
import { refuse } from '../../support/check.js';
import { checkOptions } from '../../support/options.js';
import { isRegExp } from '../../support/values.js';
import { toText } from '../decoding/decode.js';
import { DECODE_OPTIONS, decodingOf } from '../decoding/encoding.js';
import { type TextChain, textChain, type TextSource } from '../source.js';
import { LineCounter } from './line-counter.js';
import { RegexMatcher } from './regex-matcher.js';
import { MATCH_OPTIONS, type MatchOptions, SearchScanner } from './search.js';
import { wholeLengthOf } from './window.js';

/** One match of {@link matchAll}, and where it starts. */
export interface TextMatch {
  /** The whole match. */
  text: string;
  /** The numbered groups: `captures[0]` is group 1. An unmatched group is `undefined`. */
  captures: (string | undefined)[];
  /** The named groups, or `undefined` if the regex has none. */
  groups: Record<string, string | undefined> | undefined;
  /** From 0, in UTF-16 units. */
  offset: number;
  /** From 1. LF, CRLF and CR end a line. */
  line: number;
  /** From 1, in UTF-16 units. */
  column: number;
}

class MatchScanner extends SearchScanner<TextMatch> {
  private readonly lines = new LineCounter();

  protected match(): TextMatch | Skip {
    const match = this.seekMatch();
    if (!match) return SKIP;
    const { start, end } = match;
    this.checkLength(end - start);
    const found = this.search.searcher.capturesOf(this, match);
    this.consume(match);
    this.lines.advanceTo(start);
    return {
      text: found[0]!,
      captures: found.slice(1),
      groups: found.groups,
      offset: this.offset + start,
      line: this.lines.line,
      column: this.lines.columnOf(start),
    };
  }

  protected override moved(dropped: number): void {
    super.moved(dropped);
    this.lines.slide(this.subject, dropped, this.position);
  }
}

/**
 * Gives the matches that `String.prototype.matchAll` finds in the whole text, each with its
 * position. The regex counts as global, and its `lastIndex` is ignored. The `d` flag has no effect,
 * so a match has no `indices`.
 *
 * Cost: holds one chunk, the undecided text, and what lookbehind needs.
 *
 * @example
 * const match = matchAll(['a=1\nb', '=22'], /(\w)=(\d+)/).at(1)!;
 * [match.text, match.captures, match.line]; // => ['b=22', ['b', '22'], 2]
 * @see {@link tokenizer} to split all of the text by several patterns.
 */
export function matchAll<S extends TextSource>(
  source: S,
  regex: RegExp,
  options?: MatchOptions,
): TextChain<S, TextMatch> {
  const method = 'matchAll';
  if (!isRegExp(regex)) refuse(`${method}: regex`, 'a RegExp', regex);
  const known = checkOptions(method, options, { ...MATCH_OPTIONS, ...DECODE_OPTIONS });
  const search = { method, searcher: RegexMatcher.for(regex), limit: known.maxMatchLength };
  const text = toText(source, decodingOf(method, known));
  return textChain<S, TextMatch>(
    text.through((pass) => new MatchScanner(pass, text, search, wholeLengthOf(source))),
  );
}
