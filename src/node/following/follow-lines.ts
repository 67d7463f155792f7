import { asyncChain, type AsyncLazy } from '../../chain/classes.js';
import { Plan, Replay } from '../../engine/plan.js';
import { flatten } from '../../operators/flattening.js';
import { catchError } from '../../operators/lifecycle.js';
import { checkDuration } from '../../support/check.js';
import { checkOptions, optional } from '../../support/options.js';
import type { LinesOptions } from '../../text/lines/lines.js';
import { fileDecodingOf } from '../encodings/file-decoding.js';
import { checkPath, type FilePath } from '../options.js';
import { forgivingCuts } from '../reading/cut-characters.js';
import { type LineFormat, linesOf, toLinesFor } from '../reading/file-lines.js';
import {
  fromIoStream,
  type IoStream,
  IoStreamReader,
  type IoTask,
  perform,
} from '../reading/io-task.js';
import { obstacleToOffsets, obstacleToSeeking, refuseObstacle } from '../reading/line-starts.js';
import type { FileLine } from '../reading/offsets.js';
import { FILE_LINES_OPTIONS } from '../reading/readers.js';
import { type Entry, entryAfterTruncation, firstEntry, isHole, SHORTEST_HOLE } from './entries.js';
import { WatchedPath } from './watched-path.js';

/** Options of {@link followLines}. */
export interface FollowLinesOptions<WithOffsets extends boolean = false> extends Omit<
  LinesOptions,
  'unclosed'
> {
  /**
   * Gives the lines that begin at or after this byte. By default they are those after the last
   * complete line. A file that is shorter than `start` has been truncated, and is read from 0.
   */
  start?: number | undefined;
  /**
   * The longest time between two checks of the file. A check comes sooner if the file system reports
   * a change. Default 250.
   */
  pollMs?: number | undefined;
  /** Whether to give `{ text, start, end }`: each line with its byte offsets. */
  withOffsets?: WithOffsets | undefined;
}

const READ_SIZE = 65_536;

/** Each read repeats this many bytes of the one before. If they differ, the file was truncated. */
const OVERLAP = 1024;

/** Thrown to end the lines of a truncated file without giving the unfinished last one. */
const TRUNCATED = Symbol('truncated');

/** Yields the current file's bytes as they arrive, until that file is finished or truncated. */
function* growingBytes(
  watched: WatchedPath,
  format: LineFormat<unknown>,
  start: number,
): IoStream<Buffer> {
  let offset = start;
  const file = watched.current;
  const buffer = Buffer.allocUnsafe(OVERLAP + READ_SIZE);
  const readFrom = (position: number, length = buffer.length): IoTask<number> =>
    perform(file.reading(buffer.subarray(0, length), position));

  const known = Math.min(offset, OVERLAP);
  if (known > 0 && (yield* readFrom(offset - known, known)) < known) throw TRUNCATED;
  let overlap = Buffer.from(buffer.subarray(0, known));
  for (;;) {
    // Both are noted before the read, so that a write during it is not missed.
    const { changes, isCurrentFinal } = watched;
    const bytes = buffer.subarray(0, yield* readFrom(offset - overlap.length));
    if (!bytes.subarray(0, overlap.length).equals(overlap)) throw TRUNCATED;
    // A hole where the text should start is left by a truncation, however long ago.
    if (offset === start && isHole(bytes.subarray(0, overlap.length + SHORTEST_HOLE), format))
      throw TRUNCATED;
    const fresh = bytes.subarray(overlap.length);
    offset += fresh.length;
    overlap = Buffer.from(bytes.subarray(-OVERLAP));
    if (fresh.length > 0) yield fresh;
    else if (isCurrentFinal) return;
    else yield* perform(() => watched.waitForChange(changes));
  }
}

/** Yields a plan of lines for each file in turn, and another after each truncation. */
function* follow<Line>(
  watched: WatchedPath,
  format: LineFormat<Line>,
  start: number | undefined,
): IoStream<Plan<Line>> {
  let entry: Entry | undefined = yield* firstEntry(watched.current, format, start);
  watched.start();
  for (;;) {
    if (!entry) yield* perform(() => watched.advance());
    const { midFile, skipsLine }: Entry = entry ?? {};
    const bytes = fromIoStream(true, () => growingBytes(watched, format, midFile?.offset ?? 0));
    const lines = linesOf(bytes, format, midFile);
    let isTruncated = false;
    yield catchError(skipsLine ? lines.keep((_, index) => index !== 0) : lines, (error) => {
      if (error !== TRUNCATED) throw error;
      isTruncated = true;
      return [];
    });
    entry = isTruncated ? yield* entryAfterTruncation(watched, format) : undefined;
  }
}

/**
 * Gives the lines of a growing file without end, as `tail -F` does. Each line comes once it has
 * ended. After a rotation by rename, it finishes the old file and reads the new one from its start.
 * After a truncation, it starts again. The file must exist at the first read.
 *
 * Cost: constant memory, a watcher on the file's folder, and one `stat` for each poll while the file
 * is idle.
 *
 * @example
 * await writeLines('app.log', ['starting']);
 * const ready = followLines('app.log', { start: 0 }).grep(/^listening/).first();
 * await appendLines('app.log', ['listening on 8080']);
 * await ready; // => 'listening on 8080'
 * @see {@link readLines} to stop at the end of the file.
 */
export function followLines<WithOffsets extends boolean = false>(
  path: FilePath,
  options?: FollowLinesOptions<WithOffsets>,
): AsyncLazy<FileLine<WithOffsets>>;
export function followLines(
  path: FilePath,
  options?: FollowLinesOptions<boolean>,
): AsyncLazy<FileLine<boolean>> {
  const method = 'followLines';
  const givenPath = checkPath(method, path);
  const known = checkOptions(method, options, {
    ...FILE_LINES_OPTIONS,
    pollMs: optional(checkDuration, 250),
  });
  const { start, pollMs, withOffsets } = known;
  const decoding = forgivingCuts(fileDecodingOf(method, givenPath, known));
  const [encoding] = decoding.encodings;
  if (withOffsets) refuseObstacle(`${method}: withOffsets`, obstacleToOffsets(known, encoding));
  if (start !== 0)
    refuseObstacle(
      `${method}: a start other than 0 (the default is the end of the file)`,
      obstacleToSeeking(known, encoding),
    );

  const format = { decoding, splitting: known, toLines: toLinesFor(withOffsets) };
  const plans = Plan.from(true, Replay.Replayable, (pass) => {
    const watched = new WatchedPath(givenPath, pollMs);
    return new IoStreamReader(pass, follow(watched, format, start), () => watched.close());
  });
  return asyncChain(flatten(plans));
}
