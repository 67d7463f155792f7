// Byte offsets for lines. They are found in the bytes themselves, since decoded text does not tell
// how many bytes it came from.
import type { Plan } from '../../engine/plan.js';
import { tap } from '../../operators/transforming.js';
import { decodeChunks } from '../../text/decoding/decode.js';
import { detect, HEAD_LENGTH } from '../../text/decoding/detect.js';
import type { Decoding } from '../../text/decoding/encoding.js';
import { lineEndReader, lineEndsOf, splitLines, type Splitting } from '../../text/lines/lines.js';
import { encode } from '../encodings/encode.js';
import { alignmentOf } from './line-starts.js';

/** A line and its place in the file. */
export interface LineWithOffsets {
  /** The line. */
  text: string;
  /** The byte where it starts. The first line starts at 0, even after a byte-order mark. */
  start: number;
  /** The byte after its line end. Pass it as `start` to resume after this line. */
  end: number;
}

/** A line as the file readers give it: a string, unless `withOffsets` is on. */
export type FileLine<WithOffsets extends boolean> = WithOffsets extends true
  ? LineWithOffsets
  : string;

/** Sees each block before it is decoded, and then finds the end of each decoded line in it. */
class LineLocator {
  /** The buffered bytes, one character each, so that they can be searched as a string. */
  private bytes = '';
  /** The offset in the file of the first buffered byte. */
  private base: number;
  /** The index in `bytes` of the current line. */
  private position = 0;
  /** The bytes of each line end. They are known once the encoding is. */
  private ends: Map<string, string> | undefined;
  private alignment = 1;
  private markLength = 0;
  private readonly endOf: (line: string) => string;

  constructor(
    private readonly splitting: Splitting,
    private readonly decoding: Decoding,
  ) {
    this.base = decoding.midFile?.offset ?? 0;
    this.endOf = lineEndReader(splitting);
  }

  add(block: Buffer): void {
    if (this.position > 0) this.bytes = this.bytes.slice(this.position);
    this.bytes += block.toString('latin1');
    this.base += this.position;
    this.position = 0;
  }

  /** `line` is the next line, with its line end. */
  locate(line: string): LineWithOffsets {
    this.ends ??= this.learnEncoding();
    const lineEnd = this.endOf(line);
    const start = this.base + this.position;
    this.position = lineEnd ? this.indexAfter(this.ends.get(lineEnd)!) : this.bytes.length;
    return {
      text: this.splitting.keepEnds ? line : line.slice(0, line.length - lineEnd.length),
      start: start > this.markLength ? start : 0,
      end: this.base + this.position,
    };
  }

  private indexAfter(lineEnd: string): number {
    let at = this.bytes.indexOf(lineEnd, this.position);
    while (at >= 0 && (this.base + at) % this.alignment !== 0)
      at = this.bytes.indexOf(lineEnd, at + 1);
    return at + lineEnd.length;
  }

  private learnEncoding(): Map<string, string> {
    const { decoding } = this;
    const head = Buffer.from(this.bytes.slice(0, HEAD_LENGTH), 'latin1');
    const { encoding, markLength } = decoding.midFile ?? detect(head, decoding);
    this.alignment = alignmentOf(encoding);
    this.markLength = markLength;
    if (!decoding.midFile) this.position = markLength;
    const bytesOf = (end: string): string =>
      encode(end, encoding, decoding.path!).toString('latin1');
    return new Map(lineEndsOf(this.splitting).map((end) => [end, bytesOf(end)]));
  }
}

export const linesWithOffsets = (
  blocks: Plan<Buffer>,
  splitting: Splitting,
  decoding: Decoding,
): Plan<LineWithOffsets> =>
  blocks.through((pass) => {
    const locator = new LineLocator(splitting, decoding);
    const seen = tap(blocks, (block) => locator.add(block));
    const text = decodeChunks(seen, decoding);
    const lines = splitLines(text, { ...splitting, keepEnds: true }, decoding);
    const input = pass.open(lines.map((line) => locator.locate(line)));
    return { read: () => input.read() };
  });
