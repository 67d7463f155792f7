import type { Pass } from '../../engine/pass.js';
import type { Plan } from '../../engine/plan.js';
import { SKIP, type Skip } from '../../engine/protocol.js';
import { checkPositiveLimit, refuse } from '../../support/check.js';
import { LazyError } from '../../support/errors.js';
import {
  type Checked,
  checkOptions,
  checkUnclosed,
  offByDefault,
  onByDefault,
  optional,
  type Unclosed,
} from '../../support/options.js';
import { describe, isObject } from '../../support/values.js';
import { Breaks, CR, LF } from './breaks.js';
import { toText } from '../decoding/decode.js';
import {
  DECODE_OPTIONS,
  type DecodeOptions,
  type Decoding,
  decodingOf,
} from '../decoding/encoding.js';
import { Scanner } from '../scanner.js';
import { type TextChain, textChain, type TextSource } from '../source.js';

/** What ends a line, and how long one may be. */
export interface SplitOptions {
  /** The only string that ends a line, in place of LF, CRLF and CR. */
  separator?: string | undefined;
  /** Whether a lone CR ends a line, as in `readline`. Default `true`. */
  splitOnCr?: boolean | undefined;
  /** A longer line, not counting its end, is `ERR_LAZY_TOO_LONG`. Default 2^26 characters. */
  maxLineLength?: number | undefined;
}

/** Options of {@link lines}. */
export interface LinesOptions extends SplitOptions, DecodeOptions {
  /** Whether each line keeps its line end. Default `false`. */
  keepEnds?: boolean | undefined;
  /**
   * What to do with a last line that has no line end, as when a download was cut off. `'throw'`
   * throws `ERR_LAZY_UNCLOSED`. Default `'keep'`.
   */
  unclosed?: 'keep' | 'drop' | 'throw' | undefined;
}

export function checkSeparator(subject: string, value: unknown): string {
  const rule = 'a string that is not empty';
  if (typeof value !== 'string') refuse(subject, rule, value);
  return value || refuse(subject, rule, value, RangeError);
}

export const SPLIT_OPTIONS = {
  separator: optional(checkSeparator),
  splitOnCr: onByDefault,
  maxLineLength: optional(checkPositiveLimit, 2 ** 26),
};
export const LINES_OPTIONS = { ...SPLIT_OPTIONS, keepEnds: offByDefault, ...DECODE_OPTIONS };

export interface Splitting extends Checked<typeof SPLIT_OPTIONS> {
  readonly keepEnds: boolean;
  readonly unclosed?: Unclosed;
}

/** The strings that end a line, longest first. */
export const lineEndsOf = ({ separator, splitOnCr }: Splitting): string[] =>
  separator !== undefined ? [separator] : splitOnCr ? ['\r\n', '\n', '\r'] : ['\r\n', '\n'];

/** Makes a function that gives the line end of a line that was read with `keepEnds`, or `''`. */
export function lineEndReader(splitting: Splitting): (line: string) => string {
  const ends = lineEndsOf(splitting);
  return (line) => ends.find((end) => line.endsWith(end)) ?? '';
}

export function lineTooLong(
  { maxLineLength }: Splitting,
  { path }: Decoding,
  line?: number,
): LazyError {
  const which = (line === undefined ? 'A line' : `Line ${line}`) + (path ? ` of ${path}` : '');
  const message = `${which} is longer than ${maxLineLength} characters. Check the separator, or raise maxLineLength`;
  return new LazyError('ERR_LAZY_TOO_LONG', message, {
    ...(line && { line }),
    ...(path && { path }),
  });
}

/** Finds lines. A subclass says what to give for them. */
export abstract class LineFinder<Out> extends Scanner<string, Out> {
  protected text = '';
  private breaks = new Breaks('');
  protected position = 0;
  /** The part of the current line that came in earlier chunks. */
  protected head = '';
  /** The length of the line end that `findEnd` found, or else of the tail that may begin one. */
  protected endLength = 0;
  /** Whether the last chunk ended in a CR, whose line has been given already. */
  private skipsNextLf = false;
  protected linesPassed = 0;
  /** Stored only so that the read in `cut` is not optimised away. */
  lastRead = 0;

  constructor(
    pass: Pass,
    plan: Plan<string>,
    protected readonly splitting: Splitting,
    private readonly decoding: Decoding,
  ) {
    super(pass, plan);
  }

  protected write(chunk: string): void {
    this.text = this.text.slice(this.position) + chunk;
    this.breaks = new Breaks(this.text);
    this.position = this.skipsNextLf && chunk.charCodeAt(0) === LF ? 1 : 0;
    this.skipsNextLf = false;
  }

  protected nextLine(): string | Skip {
    const end = this.findEnd();
    if (end >= 0) return this.cut(end, this.endLength);

    const { text, position } = this;
    if (this.ending === 'complete')
      return this.head || position < text.length ? this.cutUnclosed() : SKIP;
    this.position = Math.max(position, text.length - this.endLength);
    this.head += text.slice(position, this.position);
    this.checkLength(this.head.length);
    return SKIP;
  }

  protected override locate(error: unknown): unknown {
    const { lineNumber: line } = this;
    if (!(error instanceof LazyError) || error.code !== 'ERR_LAZY_ENCODING' || error.line || !line)
      return error;
    return new LazyError(error.code, `Line ${line}: ${error.message}`, { ...error, line });
  }

  /** The index of the next line end, or -1. */
  protected findEnd(): number {
    const { text } = this;
    const { separator, splitOnCr, keepEnds } = this.splitting;
    if (separator !== undefined) {
      const at = text.indexOf(separator, this.position);
      this.endLength = separator.length - (at < 0 ? 1 : 0);
      return at;
    }
    for (let at = this.position; (at = this.breaks.next(at)) < text.length; at++) {
      this.endLength = 1;
      if (text.charCodeAt(at) !== CR) return at;
      if (at + 1 === text.length && !this.ending) {
        // An LF may follow. Waiting for it is needed only where it would change this line.
        this.skipsNextLf = splitOnCr && !keepEnds;
        return this.skipsNextLf ? at : -1;
      }
      if (text[at + 1] === '\n') this.endLength = 2;
      if (splitOnCr || this.endLength === 2) return at;
    }
    this.endLength = 0;
    return -1;
  }

  private cutUnclosed(): string | Skip {
    const { lineNumber: line } = this;
    const { unclosed } = this.splitting;
    const last = this.cut(this.text.length, 0);
    if (unclosed !== 'throw') return unclosed === 'drop' ? SKIP : last;
    const message = `lines: the input ends inside line ${line}, which starts ${describe(last)}`;
    throw new LazyError('ERR_LAZY_UNCLOSED', message, { line });
  }

  private cut(end: number, endLength: number): string {
    const { head, text, position } = this;
    this.checkLength(head.length + end - position);
    this.position = end + endLength;
    this.head = '';
    this.linesPassed++;
    const stop = this.splitting.keepEnds ? this.position : end;
    if (stop === position && !head) return '';
    // A slice would keep its whole chunk alive. A concatenation becomes a copy when it is first
    // read, and in Node 20, `trimStart` is the read that does so fastest.
    const line =
      stop > position
        ? head + text[position] + text.slice(position + 1, stop)
        : head[0] + head.slice(1);
    this.lastRead = line.trimStart().length;
    return line;
  }

  private checkLength(length: number): void {
    if (length > this.splitting.maxLineLength)
      throw lineTooLong(this.splitting, this.decoding, this.lineNumber);
  }

  /** The number of the current line, unless the text starts inside a file. */
  private get lineNumber(): number | undefined {
    return this.decoding.midFile ? undefined : this.linesPassed + 1;
  }
}

export class LineScanner extends LineFinder<string> {
  protected next(): string | Skip {
    return this.nextLine();
  }
}

export const splitLines = (
  text: Plan<string>,
  splitting: Splitting,
  decoding: Decoding,
): Plan<string> => text.through((pass) => new LineScanner(pass, text, splitting, decoding));

/** For `map` over the chunks of a text: drops a leading byte-order mark. */
export const withoutMark = (chunk: string, index: number): string =>
  index === 0 ? chunk.replace(/^\ufeff/, '') : chunk;

/** A Node stream that does its own decoding leaves the byte-order mark in the text. */
function withoutStreamMark(text: Plan<string>, source: unknown): Plan<string> {
  if (!isObject(source) || !('readableEncoding' in source)) return text;
  return text.map((chunk, index) => (source.readableEncoding ? withoutMark(chunk, index) : chunk));
}

/**
 * Gives the lines of a text source. LF, CRLF and CR end a line. Blank lines are kept, and a final
 * line end does not add an empty line. It drops the byte-order mark from a Node stream that does its
 * own decoding, such as `createReadStream(path, 'utf8')`.
 *
 * Cost: reads one chunk at a time, and holds that chunk and one line. Each line is a copy, so a line
 * that you keep does not keep its chunk in memory.
 *
 * @example
 * lines(['a\r', '\nb\n\nc']).toArray(); // => ['a', 'b', '', 'c']
 * @see `readLines` for a file.
 */
export function lines<S extends TextSource>(
  source: S,
  options?: LinesOptions,
): TextChain<S, string> {
  const known = checkOptions('lines', options, { ...LINES_OPTIONS, unclosed: checkUnclosed });
  const decoding = { ...decodingOf('lines', known), allowsCutEnd: known.unclosed !== 'keep' };
  const text = withoutStreamMark(toText(source, decoding), source);
  return textChain<S, string>(splitLines(text, known, decoding));
}
