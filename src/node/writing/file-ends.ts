// The first and last bytes of a file, from which an append learns what it needs in a few reads.
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import type { Decoded } from '../../text/decoding/codecs.js';
import { detect, HEAD_LENGTH, invalidBytes, wrongUnicode } from '../../text/decoding/detect.js';
import type { Detected } from '../../text/decoding/encoding.js';
import { lineEndsOf } from '../../text/lines/lines.js';
import { encode } from '../encodings/encode.js';
import { rethrowFor } from '../errors.js';
import { cutStartLength } from '../reading/cut-characters.js';
import type { EditedFile } from './existing-text.js';

/** Some bytes of the file. */
interface Sample {
  readonly offset: number;
  readonly bytes: Buffer;
}

/** Bytes that are not valid. They are `cut` if they are the start of a line's last character. */
interface Fault {
  readonly offset: number;
  readonly cut?: Buffer | undefined;
}

/** The lengths that part of a character can have. */
const CUT_LENGTHS = [1, 2, 3];

const WHOLE_NON_ASCII = /[^\0-\x7f\ufffd]/;

export class FileEnds {
  private readonly detected: Detected;

  /** `samples` are the two ends, or else the whole file. */
  private constructor(
    private readonly file: EditedFile,
    readonly size: number,
    private readonly samples: readonly Sample[],
  ) {
    const head = samples[0]!.bytes.subarray(0, HEAD_LENGTH);
    const error = wrongUnicode(head, file.decoding);
    if (error) throw error;
    this.detected = detect(head, file.decoding);
  }

  get encoding(): string {
    return this.detected.encoding;
  }

  /** Reads about `length` bytes at each end. */
  static async read(file: EditedFile, handle: FileHandle, length: number): Promise<FileEnds> {
    const rethrow = rethrowFor(file.path);
    async function sample(offset: number, end: number): Promise<Sample> {
      const buffer = Buffer.allocUnsafe(end - offset);
      const { bytesRead } = await handle.read(buffer, 0, buffer.length, offset).catch(rethrow);
      return { offset, bytes: buffer.subarray(0, bytesRead) };
    }
    // For an open file this is quick, and a trip to the thread pool would slow every append.
    const { size } = fs.fstatSync(handle.fd);
    // An even offset suits UTF-16.
    const samples =
      size <= 2 * length
        ? [sample(0, size)]
        : [sample(0, length), sample(size - length - (size % 2), size)];
    return new FileEnds(file, size, await Promise.all(samples));
  }

  /** The text of about the last `length` bytes, with U+FFFD for those that are not valid. */
  lastText(length: number): string {
    const { offset, bytes } = this.samples.at(-1)!;
    const skipped = Math.max(0, bytes.length - length - (bytes.length % 2));
    const tail = { offset: offset + skipped, bytes: bytes.subarray(skipped) };
    return this.leniently(tail.bytes.subarray(this.textStartOf(tail)));
  }

  /**
   * Throws unless `line` can be added without mixing two encodings. A line of the file may end in
   * part of a character, as a full disk leaves it.
   */
  checkEncoding(line: string): void {
    for (const sample of this.samples) {
      for (const { offset, cut } of this.faultsIn(sample)) {
        if (!cut || this.mayBeLegacyLetter(cut, line))
          throw invalidBytes(this.file.decoding, this.detected, offset);
      }
    }
  }

  /**
   * The first byte of a UTF-8 character is also a letter in a legacy encoding, like the last one of
   * "José". That does not matter for a line of ASCII. Any other needs a sign that the file is UTF-8.
   */
  private mayBeLegacyLetter(cut: Buffer, line: string): boolean {
    const isEncodingGuessed = this.file.decoding.checksForUtf16 && this.detected.markLength === 0;
    if (!isEncodingGuessed || cut.length > 1 || !WHOLE_NON_ASCII.test(line)) return false;
    return (
      !Buffer.from(line).includes(cut) &&
      !this.samples.some(({ bytes }) => WHOLE_NON_ASCII.test(this.leniently(bytes)))
    );
  }

  private *faultsIn(sample: Sample): Generator<Fault> {
    const { offset, bytes } = sample;
    let position = this.textStartOf(sample);
    // This settles nearly all of a sound file, many times faster than decoding it.
    const lastLf = bytes.lastIndexOf('\n');
    if (this.encoding === 'utf-8' && lastLf > position && isUtf8(bytes.subarray(position, lastLf)))
      position = lastLf;
    for (;;) {
      const { invalidAt } = this.strictly(bytes.subarray(position), sample === this.samples.at(-1));
      if (invalidAt === undefined) return;
      position += invalidAt;
      const cut = this.cutAtStartOf(bytes.subarray(position));
      yield { offset: offset + position, cut };
      if (!cut) return;
      position += cut.length;
    }
  }

  /** The part of a character that `bytes` start with, if its line ends there. */
  private cutAtStartOf(bytes: Buffer): Buffer | undefined {
    const { splitting, path } = this.file;
    const ends = lineEndsOf(splitting).map((end) => encode(end, this.encoding, path));
    // The bytes may stop inside the line end.
    const isEndAt = (index: number): boolean =>
      ends.some((end) => {
        const next = bytes.subarray(index, index + end.length);
        return next.equals(end.subarray(0, next.length));
      });
    const length = CUT_LENGTHS.find(isEndAt);
    if (length === undefined) return undefined;
    const cut = bytes.subarray(0, length);
    return this.strictly(cut, false).invalidAt === undefined ? cut : undefined;
  }

  /** The index of the first byte that is known to start a character. */
  private textStartOf({ offset, bytes }: Sample): number {
    return offset === 0 ? this.detected.markLength : cutStartLength(bytes, this.encoding);
  }

  /** Unless `isLast`, the last character may be incomplete. */
  private strictly(bytes: Buffer, isLast: boolean): Decoded {
    return this.file.decoding.codecFor(this.encoding, true)(bytes, isLast);
  }

  private leniently(bytes: Buffer): string {
    return this.file.decoding.codecFor(this.encoding, false)(bytes, true).text;
  }
}
