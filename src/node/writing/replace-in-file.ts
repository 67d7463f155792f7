import { catchError } from '../../operators/lifecycle.js';
import { checkOptions, offByDefault } from '../../support/options.js';
import { decodeChunks } from '../../text/decoding/decode.js';
import { MATCH_OPTIONS } from '../../text/matching/search.js';
import { checkReplacing, replaceMatches, type Replacer } from '../../text/replacing/replace-all.js';
import { checkPath, type FilePath, WHOLE_FILE } from '../options.js';
import { fileBytes } from '../reading/input-file.js';
import { ATOMIC_OPTIONS, type AtomicOptions, replaceContent, type WriteResult } from './atomic.js';
import { checkWriteDecoding, reencoder, withLineNumber } from './existing-text.js';

/** Options of {@link replaceInFile}. */
export interface ReplaceInFileOptions extends AtomicOptions {
  /**
   * Whether each byte is one character, U+0000 to U+00FF, so that a pattern can run over any file.
   */
  binary?: boolean | undefined;
  /** A longer match, or a longer look behind, is `ERR_LAZY_TOO_LONG`. Default 2^24 characters. */
  maxMatchLength?: number | undefined;
}

/** What {@link replaceInFile} did, or in a dry run, would do. */
export interface ReplaceResult extends WriteResult {
  /** How many matches there were, whether or not replacing them changed anything. */
  matches: number;
}

/**
 * Runs `replaceAll` over a file, atomically. Bytes outside the matches never change.
 *
 * As in JavaScript, a bare `/^/gm` also matches between CR and LF. To mark lines, use
 * {@link rewriteLines}.
 *
 * Cost: constant memory, besides the longest match.
 *
 * @example
 * await writeAtomic('app.ini', 'port=80\n');
 * await replaceInFile('app.ini', /^(port)=\d+/m, '$1=8080'); // => { changed: true, matches: 1 }
 * @see {@link rewriteLines} to work line by line.
 */
export async function replaceInFile<Rest extends unknown[] = string[]>(
  path: FilePath,
  search: string | RegExp,
  replacement: string | Replacer<Rest>,
  options?: ReplaceInFileOptions,
): Promise<ReplaceResult> {
  const method = 'replaceInFile';
  const givenPath = checkPath(method, path);
  const known = checkOptions(method, options, {
    ...ATOMIC_OPTIONS,
    binary: offByDefault,
    ...MATCH_OPTIONS,
  });
  const replacing = checkReplacing(method, search, replacement, known.maxMatchLength);
  const decoding = { ...checkWriteDecoding(method, givenPath, known), advice: ', or binary: true' };

  let matches = 0;
  const { changed } = await replaceContent(givenPath, known, async (realPath) => {
    const reencode = await reencoder(realPath, decoding);
    const bytes = fileBytes(realPath, true, WHOLE_FILE, known.onProgress);
    const text = catchError(decodeChunks(bytes, decoding), withLineNumber(realPath, decoding));
    return reencode(replaceMatches(text, replacing, { onMatch: () => matches++ }));
  });
  return { changed, matches };
}
