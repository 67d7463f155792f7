// Where a follower starts to decode a file.
//
// A writer that did not open its log for appending keeps its position through a truncation. That
// leaves a hole of zeros ahead of its next line, and the text starts after the hole.
import type { Decoding, Detected } from '../../text/decoding/encoding.js';
import { encode } from '../encodings/encode.js';
import { detectEncoding, type LineFormat } from '../reading/file-lines.js';
import { type InputFile, LARGEST_READ } from '../reading/input-file.js';
import { type IoTask, perform } from '../reading/io-task.js';
import { alignmentOf, LineStarts } from '../reading/line-starts.js';
import type { WatchedPath } from './watched-path.js';

export interface Entry {
  /** Absent at the start of a file, where the encoding is yet to be detected. */
  readonly midFile?: Decoding['midFile'];
  /** Whether the first line begins before the wanted byte. */
  readonly skipsLine?: boolean;
}

/** Fewer zeros than this may be part of a character in UTF-16 or UTF-32. */
export const SHORTEST_HOLE = 4;

/** Where NUL separates lines, a run of zeros is a run of empty lines. */
export const isHole = (bytes: Buffer, { splitting }: LineFormat<unknown>): boolean =>
  bytes.length >= SHORTEST_HOLE &&
  bytes.every((byte) => byte === 0) &&
  !splitting.separator?.includes('\0');

/** A hole has taken the place of any byte-order mark. */
const encodingAfterHole = ({ decoding }: LineFormat<unknown>): Detected => ({
  encoding: decoding.encodings[0],
  markLength: 0,
});

/** Opens the file, and finds the first line that begins at or after `start`. */
export function* firstEntry(
  file: InputFile,
  format: LineFormat<unknown>,
  start: number | undefined,
): IoTask<Entry> {
  yield* file.openRegular();
  const size = Number(file.stats.size);
  if (size === 0 || start === 0 || (start ?? 0) > size) return {};

  const hasHole = isHole(yield* file.slice(0, SHORTEST_HOLE), format);
  if (hasHole && start !== undefined) {
    const from = Math.max(0, start - SHORTEST_HOLE);
    if (isHole(yield* file.slice(from, from + SHORTEST_HOLE), format)) return {};
  }

  const detected = hasHole
    ? encodingAfterHole(format)
    : yield* detectEncoding(file, format.decoding);
  const starts = new LineStarts(file, size, detected.encoding, format.splitting);
  const entryAt = (offset: number, skipsLine = false): Entry => ({
    midFile: offset > 0 ? { ...detected, offset } : undefined,
    skipsLine,
  });
  const lastStart = yield* starts.lastBefore(size + 1);
  const first = start === undefined ? lastStart : yield* starts.firstFrom(start);
  if (first < size) return entryAt(first);

  // The last line may be unfinished, and so may its line end: an LF can still follow a CR.
  const cr = encode('\r', detected.encoding, file.path);
  const lastBytes = yield* file.slice(Math.max(0, size - cr.length), size);
  const mayGrow = lastStart < size || (lastBytes.equals(cr) && !format.splitting.separator);
  return mayGrow ? entryAt(yield* starts.lastBefore(size), true) : entryAt(size);
}

/** The offset of the first byte that is not zero, if there is one. */
function* endOfZeros(file: InputFile): IoTask<number | undefined> {
  const buffer = Buffer.allocUnsafe(LARGEST_READ);
  const zeros = Buffer.alloc(LARGEST_READ);
  for (let position = 0; ;) {
    const bytes = buffer.subarray(0, yield* perform(file.reading(buffer, position)));
    if (bytes.length === 0) return undefined;
    // A hole can be gigabytes long, and a comparison is much faster than a search.
    if (!bytes.equals(zeros.subarray(0, bytes.length)))
      return position + bytes.findIndex((byte) => byte !== 0);
    position += bytes.length;
  }
}

/** Waits for the first text in a truncated file. Gives no entry if the file ends without any. */
export function* entryAfterTruncation(
  watched: WatchedPath,
  format: LineFormat<unknown>,
): IoTask<Entry | undefined> {
  for (;;) {
    const { changes, isCurrentFinal } = watched;
    const end = yield* endOfZeros(watched.current);
    if (end !== undefined) {
      const detected = encodingAfterHole(format);
      const offset = end - (end % alignmentOf(detected.encoding));
      return offset > 0 ? { midFile: { ...detected, offset } } : {};
    }
    if (isCurrentFinal) return undefined;
    yield* perform(() => watched.waitForChange(changes));
  }
}
