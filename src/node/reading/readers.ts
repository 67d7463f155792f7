import { asyncChain, syncChain, type AsyncLazy, type Lazy } from '../../chain/classes.js';
import type { Plan } from '../../engine/plan.js';
import { checkInteger, checkLimit, checkSize } from '../../support/check.js';
import { checkOptions, offByDefault, optional } from '../../support/options.js';
import { decodeChunks } from '../../text/decoding/decode.js';
import type { DecodeOptions } from '../../text/decoding/encoding.js';
import { LINES_OPTIONS, type LinesOptions } from '../../text/lines/lines.js';
import { FILE_DECODE_OPTIONS, fileDecodingOf } from '../encodings/file-decoding.js';
import {
  checkPathOrDescriptor,
  type FilePath,
  PROGRESS_OPTIONS,
  type ProgressOptions,
  WHOLE_FILE,
} from '../options.js';
import { toBlocks } from './blocks.js';
import { allLines, linesInRange, type ToLines } from './file-lines.js';
import { nameOf } from './handles.js';
import { fileBytes } from './input-file.js';
import { searchedLines } from './line-search.js';
import { obstacleToOffsets, obstacleToSeeking, refuseObstacle } from './line-starts.js';
import { type FileLine, linesWithOffsets } from './offsets.js';

/** Options of {@link readLines}. `reverse`, `start` and `end` need a regular file. */
export interface ReadLinesOptions<WithOffsets extends boolean = false>
  extends Omit<LinesOptions, 'unclosed'>, ProgressOptions {
  /** Whether to give `{ text, start, end }`: each line with its byte offsets. */
  withOffsets?: WithOffsets | undefined;
  /** Whether to go from the last line to the first. */
  reverse?: boolean | undefined;
  /** Keeps the lines that begin at or after this byte. */
  start?: number | undefined;
  /** Keeps the lines that begin before this byte. */
  end?: number | undefined;
}

/** Options of {@link readText}. */
export interface ReadTextOptions extends DecodeOptions, ProgressOptions {
  /** Whether each byte is one character, U+0000 to U+00FF, so that any file can be searched. */
  binary?: boolean | undefined;
}

/** Options of {@link readBlocks}. */
export interface ReadBlocksOptions extends ProgressOptions {
  /** The bytes in each block but the last. Default 65,536. */
  size?: number | undefined;
  /** The first byte. A negative one counts from the end, and needs a regular file. */
  start?: number | undefined;
  /** The byte to stop before. */
  end?: number | undefined;
}

/** The options that `readLines` and `followLines` share. */
export const FILE_LINES_OPTIONS = {
  ...LINES_OPTIONS,
  ...FILE_DECODE_OPTIONS,
  withOffsets: offByDefault,
  start: optional((subject, value) => checkInteger(subject, value, 0)),
};

const DESCRIPTOR = 'a file descriptor, which is read forwards from its current position';

function lines(
  method: string,
  isAsync: boolean,
  given: unknown,
  options: unknown,
): Plan<FileLine<boolean>> {
  const path = checkPathOrDescriptor(method, given);
  const known = checkOptions(method, options, {
    ...FILE_LINES_OPTIONS,
    end: optional(checkLimit),
    reverse: offByDefault,
    ...PROGRESS_OPTIONS,
  });
  const { reverse, start, end, withOffsets, onProgress } = known;
  const decoding = fileDecodingOf(method, nameOf(path), known);
  const [encoding] = decoding.encodings;
  const toLines: ToLines<FileLine<boolean>> = withOffsets ? linesWithOffsets : searchedLines;
  const file = { path, isAsync, decoding, splitting: known, toLines, onProgress };
  if (withOffsets) refuseObstacle(`${method}: withOffsets`, obstacleToOffsets(known, encoding));
  if (!reverse && start === undefined && end === undefined) return allLines(file);

  const obstacle = typeof path === 'number' ? DESCRIPTOR : obstacleToSeeking(known, encoding);
  refuseObstacle(`${method}: reverse, start and end`, obstacle);
  return linesInRange(file, { start: start ?? 0, end: end ?? Infinity }, reverse);
}

function text(method: string, isAsync: boolean, given: unknown, options: unknown): Plan<string> {
  const path = checkPathOrDescriptor(method, given);
  const known = checkOptions(method, options, {
    ...FILE_DECODE_OPTIONS,
    binary: offByDefault,
    ...PROGRESS_OPTIONS,
  });
  const bytes = fileBytes(path, isAsync, WHOLE_FILE, known.onProgress);
  return decodeChunks(bytes, fileDecodingOf(method, nameOf(path), known));
}

function blocks(
  method: string,
  isAsync: boolean,
  given: unknown,
  options: unknown,
): Plan<ReturnType<Uint8Array['slice']>> {
  const path = checkPathOrDescriptor(method, given);
  const { size, onProgress, ...range } = checkOptions(method, options, {
    size: (subject, value = 65_536) => checkSize(subject, checkInteger(subject, value, 1)),
    start: optional(checkInteger, 0),
    end: optional(checkLimit, Infinity),
    ...PROGRESS_OPTIONS,
  });
  if (typeof path === 'number' && range.start < 0)
    refuseObstacle(`${method}: a negative start`, DESCRIPTOR);
  return toBlocks(fileBytes(path, isAsync, range, onProgress, size), size);
}

/**
 * Gives the lines of a file. Each pass opens the file at its first read, and closes it however the
 * pass ends. A file descriptor is read once, from its current position, and is left open.
 *
 * Cost: reads up to 512 kB ahead. A kept line holds no more memory than itself.
 *
 * @example
 * await writeLines('app.log', ['start', 'ERROR disk', 'stop']);
 * await readLines('app.log').grep(/ERROR/).toArray(); // => ['ERROR disk']
 * await readLines('app.log', { reverse: true }).first(); // => 'stop'
 * @see {@link readLinesSync} for a sync chain.
 */
export function readLines<WithOffsets extends boolean = false>(
  path: FilePath | number,
  options: ReadLinesOptions<WithOffsets>,
): AsyncLazy<FileLine<WithOffsets>>;
/** Without `withOffsets`, each line is a string. */
export function readLines(path: FilePath | number, options?: ReadLinesOptions): AsyncLazy<string>;
export function readLines(
  path: FilePath | number,
  options?: ReadLinesOptions<boolean>,
): AsyncLazy<FileLine<boolean>> {
  return asyncChain(lines('readLines', true, path, options));
}

/** {@link readLines} as a sync chain. */
export function readLinesSync<WithOffsets extends boolean = false>(
  path: FilePath | number,
  options: ReadLinesOptions<WithOffsets>,
): Lazy<FileLine<WithOffsets>>;
/** Without `withOffsets`, each line is a string. */
export function readLinesSync(path: FilePath | number, options?: ReadLinesOptions): Lazy<string>;
export function readLinesSync(
  path: FilePath | number,
  options?: ReadLinesOptions<boolean>,
): Lazy<FileLine<boolean>> {
  return syncChain(lines('readLinesSync', false, path, options));
}

/**
 * Gives the text of a file in pieces, for `tokenizer`, `matchAll` and `replaceAll`.
 *
 * Cost: reads up to 512 kB ahead.
 *
 * @example
 * await writeAtomic('note.txt', '\ufeffhello');
 * await readText('note.txt').join(''); // => 'hello'
 * @see {@link readBlocks} for the bytes.
 */
export function readText(path: FilePath | number, options?: ReadTextOptions): AsyncLazy<string> {
  return asyncChain(text('readText', true, path, options));
}

/** {@link readText} as a sync chain. */
export function readTextSync(path: FilePath | number, options?: ReadTextOptions): Lazy<string> {
  return syncChain(text('readTextSync', false, path, options));
}

/**
 * Gives the bytes of a file in blocks of exactly `size`, of which the last may be short. Each block is
 * a new array, so you may keep it.
 *
 * Cost: first reads one block, and later up to 512 kB ahead.
 *
 * @example
 * await writeAtomic('data.bin', Uint8Array.of(1, 2, 3));
 * await readBlocks('data.bin', { start: -2 }).first(); // => Uint8Array.of(2, 3)
 * @see {@link readText} for decoded text.
 */
export function readBlocks(
  path: FilePath | number,
  options?: ReadBlocksOptions,
): AsyncLazy<ReturnType<Uint8Array['slice']>> {
  return asyncChain(blocks('readBlocks', true, path, options));
}

/** {@link readBlocks} as a sync chain. */
export function readBlocksSync(
  path: FilePath | number,
  options?: ReadBlocksOptions,
): Lazy<ReturnType<Uint8Array['slice']>> {
  return syncChain(blocks('readBlocksSync', false, path, options));
}
