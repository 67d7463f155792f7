import type { Source } from '../../chain/types/vocabulary.js';
import { release } from '../../engine/consume.js';
import type { Plan } from '../../engine/plan.js';
import { tap } from '../../operators/transforming.js';
import { toAsync } from '../../sources/from.js';
import { toChunks } from '../../sources/chunks.js';
import { type Checked, checkOptions, optional } from '../../support/options.js';
import { checkSeparator } from '../../text/lines/lines.js';
import type { TextSource } from '../../text/source.js';
import { encodeChunks } from '../encodings/encode.js';
import { checkPath, CREATE_OPTIONS, type CreateOptions, type FilePath } from '../options.js';
import { ATOMIC_OPTIONS, type AtomicOptions, replaceContent, type WriteResult } from './atomic.js';
import { guardingBranches } from './branch-writers.js';
import { checkWriteDecoding } from './existing-text.js';
import { checkLine, toLinesPlan } from './output-lines.js';

/** Options of {@link writeAtomic}. */
export interface WriteAtomicOptions extends AtomicOptions, CreateOptions {}

/** Options of {@link writeLines}. */
export interface WriteLinesOptions extends WriteAtomicOptions {
  /** What ends each line. Default `'\n'`. */
  eol?: string | undefined;
}

const WRITE_OPTIONS = { ...ATOMIC_OPTIONS, ...CREATE_OPTIONS };

async function write(
  method: string,
  path: unknown,
  chunks: Plan,
  options: Checked<typeof WRITE_OPTIONS>,
): Promise<WriteResult> {
  const givenPath = checkPath(method, path);
  const [encoding] = checkWriteDecoding(method, givenPath, options).encodings;
  const { onProgress } = options;
  let bytes = 0;
  const blocks = tap(encodeChunks(method, chunks, encoding, givenPath), (block) => {
    bytes += block.length;
    return onProgress?.({ bytes, totalBytes: undefined });
  });
  try {
    return await guardingBranches(givenPath, chunks, !options.dryRun, () =>
      replaceContent(givenPath, options, () => blocks),
    );
  } finally {
    await release(chunks);
  }
}

/**
 * Creates or replaces a file, atomically, with the strings and bytes of a source. The source may be
 * reading the same path.
 *
 * Cost: constant memory.
 *
 * @example
 * await writeAtomic('out.txt', ['a', Uint8Array.of(98)]); // => { changed: true }
 * await writeAtomic('out.txt', 'ab'); // => { changed: false }
 * @see {@link writeLines} to add line ends.
 */
export async function writeAtomic(
  path: FilePath,
  chunks: TextSource,
  options?: WriteAtomicOptions,
): Promise<WriteResult> {
  const known = checkOptions('writeAtomic', options, WRITE_OPTIONS);
  return write('writeAtomic', path, toAsync(toChunks('writeAtomic', chunks)), known);
}

/**
 * Creates or replaces a file, atomically, with the given lines. Their source may be reading the
 * same path.
 *
 * Cost: constant memory.
 *
 * @example
 * await writeLines('out.txt', ['a', 'b'], { eol: '\r\n' });
 * await readText('out.txt').join(''); // => 'a\r\nb\r\n'
 * @see {@link appendLines} to keep what is there.
 */
export async function writeLines(
  path: FilePath,
  lines: Source<string, 'async'> & object,
  options?: WriteLinesOptions,
): Promise<WriteResult> {
  const method = 'writeLines';
  const known = checkOptions(method, options, {
    ...WRITE_OPTIONS,
    eol: optional(checkSeparator, '\n'),
  });
  const chunks = toLinesPlan(`${method}: lines`, lines).map(
    (line) => checkLine(method, line) + known.eol,
  );
  return write(method, path, chunks, known);
}
