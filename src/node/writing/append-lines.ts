import fs from 'node:fs';
import { asyncChain } from '../../chain/classes.js';
import type { Source } from '../../chain/types/vocabulary.js';
import { release } from '../../engine/consume.js';
import type { Plan } from '../../engine/plan.js';
import { batch } from '../../operators/buffering.js';
import { withSignalIfAny } from '../../operators/timing.js';
import { checkSignal } from '../../support/check.js';
import { checkOptions, optional } from '../../support/options.js';
import { SPLIT_OPTIONS, type SplitOptions } from '../../text/lines/lines.js';
import { FILE_DECODE_OPTIONS } from '../encodings/file-decoding.js';
import { rethrowFor } from '../errors.js';
import { checkPath, CREATE_OPTIONS, type CreateOptions, type FilePath } from '../options.js';
import { Appender } from './appender.js';
import { guardingBranches } from './branch-writers.js';
import { inTurn } from './edit-queue.js';
import { checkWriteDecoding, type EditedFile, editedFile } from './existing-text.js';
import { withHandle, writeFully } from './output-file.js';
import { checkLine, toLinesPlan } from './output-lines.js';
import { checkTarget } from './targets.js';

/** Options of {@link appendLines}. */
export interface AppendLinesOptions extends SplitOptions, CreateOptions {
  /** A WHATWG label, for a file that has no byte-order mark. Default UTF-8. */
  encoding?: string | undefined;
  /** Stops the appending. The lines written by then stay. */
  signal?: AbortSignal | undefined;
}

// Lines that are ready together share a write. Those of a slow source are written as they come.
const LINES_PER_WRITE = 1024;
const MAX_WAIT_MS = 0;

async function append(file: EditedFile, lines: Plan, mode: number): Promise<void> {
  const { path } = file;
  // The path has just been resolved, so the system answers this from its cache.
  checkTarget(path, fs.statSync(path, { throwIfNoEntry: false }));
  await withHandle(await fs.promises.open(path, 'a+', mode), async (handle) => {
    const appender = new Appender(file, handle);
    const encoded = lines.map((line) => appender.bytesFor(checkLine('appendLines', line)));
    const writes = asyncChain(batch(encoded, { size: LINES_PER_WRITE, maxWaitMs: MAX_WAIT_MS }));
    // Each write holds whole lines, so the lines of another process can only come between them.
    await writes.forEach((parts) =>
      writeFully(handle, Buffer.concat(parts), null).catch(rethrowFor(path)),
    );
  });
}

/**
 * Adds whole lines to a file, in its own encoding and line ending, and creates it if need be. An
 * unterminated last line is ended first. This is not atomic: after an error, the lines already
 * written stay, and a full disk can leave part of one.
 *
 * It learns the encoding from the byte-order mark, and the line end from the last lines. Before it
 * adds text that is not ASCII, it also checks the encoding of the first and the last 64 kB, but
 * nothing in between. The check allows a line to end in part of a character, as after a full disk.
 * If those bytes could also be a letter in a legacy encoding, it cannot tell, so pass `encoding`.
 *
 * Cost: reads 1 kB at each end of the file, or 64 kB for text that is not ASCII.
 *
 * @example
 * await writeAtomic('app.env', 'k=1');
 * await appendLines('app.env', ['j=2']);
 * await readText('app.env').join(''); // => 'k=1\nj=2\n'
 * @see {@link rewriteLines} to add lines atomically.
 */
export async function appendLines(
  path: FilePath,
  lines: Source<string, 'async'> & object,
  options?: AppendLinesOptions,
): Promise<void> {
  const method = 'appendLines';
  const givenPath = checkPath(method, path);
  const known = checkOptions(method, options, {
    encoding: FILE_DECODE_OPTIONS.encoding,
    signal: optional(checkSignal),
    ...SPLIT_OPTIONS,
    ...CREATE_OPTIONS,
  });
  const decoding = checkWriteDecoding(method, givenPath, known);
  const { signal, mode } = known;
  const plan = toLinesPlan(`${method}: lines`, lines);
  try {
    await guardingBranches(givenPath, plan, false, () =>
      inTurn(givenPath, signal, (realPath) =>
        append(editedFile(realPath, decoding, known), withSignalIfAny(plan, signal), mode),
      ),
    );
  } finally {
    await release(plan);
  }
}
