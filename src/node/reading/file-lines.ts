import type { Plan } from '../../engine/plan.js';
import { flatten } from '../../operators/flattening.js';
import { catchError } from '../../operators/lifecycle.js';
import { reverse } from '../../operators/ordering.js';
import { concat } from '../../sources/concat.js';
import { fromArray } from '../../sources/from.js';
import { decodeChunks } from '../../text/decoding/decode.js';
import { detect, HEAD_LENGTH, wrongUnicode } from '../../text/decoding/detect.js';
import type { Decoding, Detected } from '../../text/decoding/encoding.js';
import { lineTooLong, splitLines, type Splitting } from '../../text/lines/lines.js';
import { type ByteRange, type OnProgress, WHOLE_FILE } from '../options.js';
import { FIRST_READ, fileBytes, type InputFile, nextReadSize, withFile } from './input-file.js';
import { fromIoStream, type IoStream, type IoTask, perform } from './io-task.js';
import { LineStarts } from './line-starts.js';
import { type FileLine, linesWithOffsets } from './offsets.js';

/** Decodes bytes and cuts them into lines. */
export type ToLines<Line> = (
  bytes: Plan<Buffer>,
  splitting: Splitting,
  decoding: Decoding,
) => Plan<Line>;

export const plainLines: ToLines<string> = (bytes, splitting, decoding) =>
  splitLines(decodeChunks(bytes, decoding), splitting, decoding);

export const toLinesFor = (withOffsets: boolean): ToLines<FileLine<boolean>> =>
  withOffsets ? linesWithOffsets : plainLines;

/** How bytes become lines. */
export interface LineFormat<Line> {
  readonly decoding: Decoding;
  readonly splitting: Splitting;
  readonly toLines: ToLines<Line>;
}

/** A file, and how to read it as lines. */
export interface LineFile<Line> extends LineFormat<Line> {
  readonly path: string | number;
  readonly isAsync: boolean;
  readonly onProgress?: OnProgress;
}

/** No encoding spends more bytes than this on one UTF-16 unit. */
const MAX_BYTES_PER_UNIT = 4;

/** The lines of a file's bytes, which start at its beginning unless `midFile` says otherwise. */
export const linesOf = <Line>(
  bytes: Plan<Buffer>,
  { toLines, splitting, decoding }: LineFormat<Line>,
  midFile?: Decoding['midFile'],
): Plan<Line> => toLines(bytes, splitting, { ...decoding, midFile });

export const allLines = <Line>(file: LineFile<Line>): Plan<Line> =>
  linesOf(fileBytes(file.path, file.isAsync, WHOLE_FILE, file.onProgress), file);

export function* detectEncoding(file: InputFile, decoding: Decoding): IoTask<Detected> {
  const head = yield* file.slice(0, HEAD_LENGTH);
  const error = wrongUnicode(head, decoding);
  if (error) throw error;
  return detect(head, decoding);
}

/** The bytes of some whole lines of an open file. */
interface Span<Line> extends ByteRange {
  readonly file: InputFile;
  readonly starts: LineStarts;
  /** The lines of bytes that begin at `offset`. */
  linesAt(offset: number, bytes: Plan<Buffer>): Plan<Line>;
}

/** The lines that begin in a range of bytes, in either order. */
export const linesInRange = <Line>(
  source: LineFile<Line>,
  range: ByteRange,
  isReversed: boolean,
): Plan<Line> =>
  flatten(
    withFile(source.path, source.isAsync, function* (file): IoStream<Plan<Line>> {
      const size = yield* file.openSeekable();
      const detected = yield* detectEncoding(file, source.decoding);
      const starts = new LineStarts(file, size, detected.encoding, source.splitting);
      const span: Span<Line> = {
        file,
        starts,
        start: Math.max(detected.markLength, yield* starts.firstFrom(range.start)),
        end: yield* starts.firstFrom(range.end),
        linesAt: (offset, bytes) => linesOf(bytes, source, { ...detected, offset }),
      };
      if (isReversed) return yield* backwards(source, span);
      const bytes = fromIoStream(file.isAsync, () => file.stream(span, source.onProgress));
      yield span.linesAt(span.start, bytes);
    }),
  );

/** Yields a plan for each block of whole lines, from the last block to the first. */
function* backwards<Line>(
  { decoding, splitting, onProgress }: LineFile<Line>,
  span: Span<Line>,
): IoStream<Plan<Line>> {
  const { maxLineLength, separator = '\r\n' } = splitting;
  let { end } = span;
  for (let low = end, readSize = FIRST_READ; end > span.start; readSize = nextReadSize(readSize)) {
    if (end - low > (maxLineLength + separator.length) * MAX_BYTES_PER_UNIT)
      throw lineTooLong(splitting, decoding);
    const high = low;
    low = Math.max(span.start, high - readSize);
    const starts = yield* span.starts.within(low, high);
    if (low === span.start && starts[0] !== low) starts.unshift(low);
    const [first] = starts;
    if (first === undefined) continue;

    const bytes = yield* span.file.slice(first, end);
    const linesIn = (from: number, to = Infinity): Plan<Line> =>
      span.linesAt(from, fromArray(false, [bytes.subarray(from - first, to - first)]));
    end = first;
    if (onProgress)
      yield* perform(() =>
        onProgress({ bytes: span.end - end, totalBytes: span.end - span.start }),
      );
    // Going backwards, the lines below an invalid one come before its error. So a block that fails
    // is decoded again, one line at a time.
    yield catchError(reverse(linesIn(first)), () =>
      concat(false, starts.map((start, index) => linesIn(start, starts[index + 1])).reverse()),
    );
  }
}
