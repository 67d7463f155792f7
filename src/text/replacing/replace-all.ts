import type { Pass } from '../../engine/pass.js';
import type { Machine, Plan } from '../../engine/plan.js';
import { SKIP, type Skip } from '../../engine/protocol.js';
import { refuse, settledAnswer } from '../../support/check.js';
import { checkOptions } from '../../support/options.js';
import { type Callback, isRegExp } from '../../support/values.js';
import { toText } from '../decoding/decode.js';
import { DECODE_OPTIONS, decodingOf } from '../decoding/encoding.js';
import type { Captures, Match } from '../matching/matcher.js';
import { RegexMatcher } from '../matching/regex-matcher.js';
import {
  MATCH_OPTIONS,
  type MatchOptions,
  type Search,
  SearchScanner,
} from '../matching/search.js';
import { StringSearcher } from '../matching/string-searcher.js';
import { wholeLengthOf } from '../matching/window.js';
import { splitOpenPair, type TextChain, textChain, type TextSource } from '../source.js';
import { parseTemplate } from './template.js';

/**
 * Returns the replacement for one match. Its further arguments are the captures (`undefined` for an
 * unmatched group), the offset, and the named groups if there are any. They are typed as strings
 * unless you annotate them.
 */
export type Replacer<Rest extends unknown[] = string[]> = (
  match: string,
  ...rest: Rest
) => string | PromiseLike<string>;

/** Options of {@link replaceAll}. */
export type ReplaceOptions = MatchOptions;

/** Output text, or a call of the user's replacer that will give it. */
type Piece = string | (() => unknown);

export interface Replacing extends Search {
  readonly expand: (captures: Captures, offset: number) => Piece;
}

export function checkReplacing(
  method: string,
  search: unknown,
  replacement: unknown,
  limit: number,
): Replacing {
  if (typeof search !== 'string' && !isRegExp(search))
    refuse(`${method}: search`, 'a string or a RegExp', search);
  const isLiteral = typeof search === 'string';
  const searcher = isLiteral ? new StringSearcher(search) : RegexMatcher.for(search);

  function toExpand(): Replacing['expand'] {
    const subject = `${method}: replacement`;
    if (typeof replacement === 'string')
      return isLiteral
        ? () => replacement
        : parseTemplate(subject, replacement, searcher.blankCaptures);
    if (typeof replacement !== 'function') refuse(subject, 'a string or a function', replacement);
    return (captures, offset) => () =>
      (replacement as Callback)(...captures, offset, ...(captures.groups ? [captures.groups] : []));
  }

  return { method, searcher, limit, expand: toExpand() };
}

/** Output is given once it is this long, so that long replacements do not pile up. */
const PIECE_LENGTH = 32_768;

/** Leaves the calls of a replacer to the next stage, since a scanner cannot await their results. */
class ReplaceScanner extends SearchScanner<Piece> {
  /** Output that is decided, but has not been given. */
  private output = '';

  constructor(
    pass: Pass,
    plan: Plan<string>,
    private readonly replacing: Replacing,
    private readonly hooks: ReplaceHooks,
  ) {
    super(pass, plan, replacing, hooks.wholeLength);
  }

  protected match(): Piece | Skip {
    try {
      while (this.output.length < PIECE_LENGTH) {
        const match = this.copyUpToMatch();
        if (!match) break;
        const replacement = this.replacementFor(match);
        // A replacer may throw, so flush the output first. The next read finds this match again.
        if (typeof replacement !== 'string' && this.output) break;
        this.consume(match);
        this.hooks.onMatch?.();
        if (typeof replacement !== 'string') return replacement;
        this.output += replacement;
      }
    } catch (error) {
      // Flush the output first. The next read hits the same error.
      if (!this.output) throw error;
    }
    const { output } = this;
    this.output = '';
    return output || SKIP;
  }

  private copyUpToMatch(): Match | undefined {
    const from = this.position;
    const match = this.seekMatch();
    this.output += this.subject.slice(from, this.position);
    return match;
  }

  private replacementFor(match: Match): Piece {
    const { searcher, expand } = this.replacing;
    this.checkLength(match.end - match.start);
    return expand(searcher.capturesOf(this, match), this.offset + match.start);
  }
}

interface ReplaceHooks {
  readonly wholeLength?: number | undefined;
  readonly onMatch?: () => void;
}

/**
 * Turns pieces into text. A pattern without the `u` flag can match, or stay undecided, between the
 * halves of a surrogate pair. So a first half at the end of a piece moves to the next one.
 */
function pieceWriter(): Machine<Piece, string> {
  let halfPair = '';
  return {
    ask: (piece) => (typeof piece === 'string' ? piece : piece()),
    step(_, answer) {
      const [whole, held] = splitOpenPair(`${halfPair}${settledAnswer(answer)}`);
      halfPair = held;
      return whole || SKIP;
    },
    flush: () => halfPair || SKIP,
  };
}

export const replaceMatches = (
  text: Plan<string>,
  replacing: Replacing,
  hooks: ReplaceHooks,
): Plan<string> =>
  text.through((pass) => new ReplaceScanner(pass, text, replacing, hooks)).step(pieceWriter);

/**
 * Replaces every match, as `String.prototype.replaceAll` does, and gives the new text in pieces. A
 * `RegExp` counts as global. If `search` is a string, `$` in the replacement is literal. No piece
 * ends inside a surrogate pair, so each can be encoded by itself.
 *
 * As in JavaScript, a bare `/^/gm` also matches between CR and LF. To mark lines, use `lines`.
 *
 * Cost: holds one chunk, the undecided text, and what lookbehind needs.
 *
 * @example
 * replaceAll(['a1', '2b'], /\d+/, '<$&>').join(''); // => 'a<12>b'
 * @see `replaceInFile` for a file.
 */
export function replaceAll<S extends TextSource, Rest extends unknown[] = string[]>(
  source: S,
  search: string | RegExp,
  replacement: string | Replacer<Rest>,
  options?: ReplaceOptions,
): TextChain<S, string> {
  const known = checkOptions('replaceAll', options, { ...MATCH_OPTIONS, ...DECODE_OPTIONS });
  const replacing = checkReplacing('replaceAll', search, replacement, known.maxMatchLength);
  const text = toText(source, decodingOf('replaceAll', known));
  return textChain<S, string>(
    replaceMatches(text, replacing, { wholeLength: wholeLengthOf(source) }),
  );
}
