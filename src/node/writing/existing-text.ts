// What an edit must learn about a file in order to keep its encoding and line ends.
import { createHash } from 'node:crypto';
import { asyncChain, type AsyncLazy } from '../../chain/classes.js';
import type { Plan } from '../../engine/plan.js';
import { concat } from '../../sources/concat.js';
import { fromArray } from '../../sources/from.js';
import { refuse } from '../../support/check.js';
import { LazyError } from '../../support/errors.js';
import { type Checked, checkOptions } from '../../support/options.js';
import { MULTI_BYTE } from '../../text/decoding/codecs.js';
import { decodeChunks } from '../../text/decoding/decode.js';
import type { Decoding, Detected } from '../../text/decoding/encoding.js';
import { lineEndReader, SPLIT_OPTIONS } from '../../text/lines/lines.js';
import { encodeChunks } from '../encodings/encode.js';
import { fileDecodingOf } from '../encodings/file-decoding.js';
import { codeOf } from '../errors.js';
import { WHOLE_FILE } from '../options.js';
import {
  allLines,
  detectEncoding,
  type LineFile,
  linesInRange,
  plainLines,
} from '../reading/file-lines.js';
import { fileBytes, withFile } from '../reading/input-file.js';
import type { IoStream } from '../reading/io-task.js';
import { obstacleToSeeking } from '../reading/line-starts.js';

/** A file that is being edited. Its lines are read with their ends. */
export interface EditedFile extends LineFile<string> {
  readonly path: string;
}

export const editedFile = (
  path: string,
  decoding: Decoding,
  options: Checked<typeof SPLIT_OPTIONS>,
): EditedFile => ({
  path,
  isAsync: true,
  decoding,
  splitting: { ...options, keepEnds: true },
  toLines: plainLines,
});

export function checkWriteDecoding(
  method: string,
  path: string,
  options: Parameters<typeof fileDecodingOf>[2],
): Decoding {
  const decoding = fileDecodingOf(method, path, options);
  const [encoding] = decoding.encodings;
  if (!decoding.isFatal)
    refuse(`${method}: invalid`, "'throw', since replacing would destroy bytes", options.invalid);
  // Text is encoded in pieces, which a stateful encoding does not allow.
  if (encoding === 'iso-2022-jp')
    refuse(`${method}: encoding`, 'an encoding that can be written', encoding, RangeError);
  return { ...decoding, advice: '' };
}

async function encodingOf(path: string, decoding: Decoding): Promise<Detected> {
  const detected = withFile(path, true, function* (file): IoStream<Detected> {
    yield* file.openSeekable();
    yield yield* detectEncoding(file, decoding);
  });
  return (await asyncChain(detected).first())!;
}

/** The offset of an error about invalid bytes, or `undefined` for any other error. */
const invalidOffsetOf = (error: unknown): number | undefined =>
  error instanceof LazyError && error.code === 'ERR_LAZY_ENCODING' ? error.offset : undefined;

async function digestOf(bytes: Plan<Uint8Array>): Promise<string> {
  const hash = createHash('sha256');
  await asyncChain(bytes).forEach((block) => hash.update(block));
  return hash.digest('hex');
}

function unlessUnwritable(error: unknown): void {
  if (codeOf(error) !== 'ERR_LAZY_ENCODING' || invalidOffsetOf(error) !== undefined) throw error;
}

/**
 * Refuses a file whose bytes would change on the way through a string. In a multi-byte encoding,
 * some characters have two codes, and a few codes are read but never written.
 */
async function checkRoundTrip(path: string, decoding: Decoding, encoding: string): Promise<void> {
  if (!MULTI_BYTE.includes(encoding)) return;
  const bytes = fileBytes(path, true, WHOLE_FILE);
  const rewritten = encodeChunks(decoding.method, decodeChunks(bytes, decoding), encoding, path);
  if ((await digestOf(bytes)) === (await digestOf(rewritten).catch(unlessUnwritable))) return;
  const message = `${path} has bytes that would change if it were written back in ${encoding}. replaceInFile with binary: true keeps them`;
  throw new LazyError('ERR_LAZY_ENCODING', message, { path });
}

/** Makes a function that encodes edited text as the file is encoded, its mark included. */
export async function reencoder(
  path: string,
  decoding: Decoding,
): Promise<(text: Plan<string>) => Plan<Uint8Array>> {
  const { encoding, markLength } = await encodingOf(path, decoding);
  await checkRoundTrip(path, decoding, encoding).catch(withLineNumber(path, decoding));
  const mark = fromArray(true, markLength > 0 ? ['\ufeff'] : []);
  return (text) => encodeChunks(decoding.method, concat(true, [mark, text]), encoding, path);
}

/** For `catch`: after invalid bytes, reads the file as lines, for an error that names the line. */
export const withLineNumber =
  (path: string, decoding: Decoding) =>
  async (error: unknown): Promise<never> => {
    const offset = invalidOffsetOf(error);
    if (offset === undefined) throw error;
    const defaults = checkOptions(decoding.method, {}, SPLIT_OPTIONS);
    const lines = linesOfFile(editedFile(path, decoding, defaults));
    const located = await lines.drain().catch((other: unknown) => other);
    throw invalidOffsetOf(located) === offset ? located : error;
  };

export const linesOfFile = (file: EditedFile): AsyncLazy<string> => asyncChain(allLines(file));

export const canSeek = ({ splitting, decoding }: EditedFile): boolean =>
  !obstacleToSeeking(splitting, decoding.encodings[0]);

/** The lines of a file that `canSeek`, last first. */
export const linesBackwards = (file: EditedFile): AsyncLazy<string> =>
  asyncChain(linesInRange(file, WHOLE_FILE, true));

/** The last two lines of a file, last first. Only its end is read, where that is possible. */
export const lastLines = (file: EditedFile): Promise<string[]> =>
  canSeek(file) ? linesBackwards(file).first(2) : linesOfFile(file).takeLast(2).reverse().toArray();

/** The same file, for a look at its line ends that reports neither invalid bytes nor progress. */
export const leniently = (file: EditedFile): EditedFile => ({
  ...file,
  decoding: { ...file.decoding, isFatal: false },
  onProgress: undefined,
});

/** The different line ends among `lines`, in order of appearance. */
export const endsAmong = (lines: AsyncLazy<string>, file: EditedFile): AsyncLazy<string> =>
  lines.map(lineEndReader(file.splitting)).filter(Boolean).distinct();
