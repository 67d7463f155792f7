import type { AsyncLazy, Lazy } from '../../chain/classes.js';
import type { Pass } from '../../engine/pass.js';
import type { Plan } from '../../engine/plan.js';
import { isSkip, SKIP } from '../../engine/protocol.js';
import { LazyError } from '../../support/errors.js';
import { checkOptions } from '../../support/options.js';
import { describe, isObject } from '../../support/values.js';
import { toText } from '../decoding/decode.js';
import {
  DECODE_OPTIONS,
  type DecodeOptions,
  type Decoding,
  decodingOf,
} from '../decoding/encoding.js';
import {
  type AsyncTextSource,
  type SyncTextSource,
  textChain,
  type TextSource,
} from '../source.js';
import { LineFinder, SPLIT_OPTIONS, type SplitOptions, withoutMark } from './lines.js';

/** Options of {@link jsonLines}. */
export interface JsonLinesOptions extends Pick<SplitOptions, 'maxLineLength'>, DecodeOptions {}

/** At most this many characters are parsed ahead of the consumer. */
const BLOCK_LENGTH = 32_768;

const BLANK = /^[ \t]*$/;
const LONE_CR = /\r[^\n]/;
const COMMA_BETWEEN_OBJECTS = /\}\s*,\s*\{/;

/**
 * Parses lines as one array, which is faster, since the engine reuses each object's shape for the
 * next. Gives `undefined` unless the result is sure to be that of parsing each line by itself.
 *
 * It is sure if every element is an object, and the text has no comma between two objects. Then
 * only the added commas can separate elements. If there are as many elements as lines, all of
 * them do.
 */
function parseTogether(text: string): unknown[] | undefined {
  if (!text.startsWith('{') || COMMA_BETWEEN_OBJECTS.test(text)) return undefined;
  if (text.includes('\r') && LONE_CR.test(text)) return undefined;
  // The line end stays, since a string cannot span it.
  const elements = text.replace(/\n/g, '\n,');
  try {
    const values: unknown[] = JSON.parse(`[${elements}]`);
    const lineCount = elements.length - text.length + 1;
    return values.length === lineCount && values.every(isRecord) ? values : undefined;
  } catch {
    return undefined;
  }
}

const isRecord = (value: unknown): boolean => isObject(value) && !Array.isArray(value);

class JsonLineScanner extends LineFinder<unknown> {
  /** The lines that start before this index are parsed one by one. */
  private singleUntil = 0;

  constructor(pass: Pass, plan: Plan<string>, maxLineLength: number, decoding: Decoding) {
    const splitting = { separator: undefined, splitOnCr: true, keepEnds: false, maxLineLength };
    super(pass, plan, splitting, decoding);
  }

  protected override write(chunk: string): void {
    super.write(chunk);
    this.singleUntil = 0;
  }

  protected next(): unknown {
    for (;;) {
      const values = !this.head && this.position >= this.singleUntil && this.parseBlock();
      if (values) return this.giveAll(values);
      const line = this.nextLine();
      if (isSkip(line)) return SKIP;
      if (line.startsWith('{') || !BLANK.test(line)) return this.parseLine(line);
    }
  }

  private parseBlock(): unknown[] | undefined {
    const { position } = this;
    const length = Math.min(BLOCK_LENGTH, this.splitting.maxLineLength);
    const block = this.text.slice(position, position + length);
    const end = block.lastIndexOf('\n');
    const values = end > 0 ? parseTogether(block.slice(0, end)) : undefined;
    if (values) {
      this.position += end + 1;
      this.linesPassed += values.length;
    } else this.singleUntil = position + block.length;
    return values;
  }

  private parseLine(text: string): unknown {
    try {
      return JSON.parse(text);
    } catch (cause) {
      const line = this.linesPassed;
      const message = `jsonLines: line ${line} is not valid JSON: ${describe(text)}`;
      throw new LazyError('ERR_LAZY_SYNTAX', message, { line, cause });
    }
  }
}

/**
 * Gives the JSON value on each line of a text source, as in an NDJSON log. It skips blank lines. A
 * line that is not JSON is `ERR_LAZY_SYNTAX`, with its `line`. The values are not checked against
 * the type `T`. For a file, pass `readText(path)`.
 *
 * Cost: reads one chunk at a time. Holds that chunk, one line, and the values of up to 32 kB of text.
 *
 * @example
 * jsonLines<{ id: number }>('{"id":1}\n\n{"id":2}\n').sum((row) => row.id); // => 3
 * @see {@link lines}, to skip bad lines or to use another parser.
 */
export function jsonLines<T = unknown>(source: SyncTextSource, options?: JsonLinesOptions): Lazy<T>;
export function jsonLines<T = unknown>(
  source: AsyncTextSource,
  options?: JsonLinesOptions,
): AsyncLazy<T>;
export function jsonLines<T = unknown>(
  source: TextSource,
  options?: JsonLinesOptions,
): Lazy<T> | AsyncLazy<T>;
export function jsonLines(
  source: TextSource,
  options?: unknown,
): Lazy<unknown> | AsyncLazy<unknown> {
  const { maxLineLength, ...decodeOptions } = checkOptions('jsonLines', options, {
    maxLineLength: SPLIT_OPTIONS.maxLineLength,
    ...DECODE_OPTIONS,
  });
  const decoding = decodingOf('jsonLines', decodeOptions);
  const text = toText(source, decoding).map(withoutMark);
  return textChain(
    text.through((pass) => new JsonLineScanner(pass, text, maxLineLength, decoding)),
  );
}
