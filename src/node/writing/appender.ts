// Encodes lines to suit the end of an existing file, which other processes may be appending to.
import type { FileHandle } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { lineEndReader } from '../../text/lines/lines.js';
import { encode } from '../encodings/encode.js';
import { rethrowFor } from '../errors.js';
import { REPLACEMENT } from '../reading/cut-characters.js';
import { alignmentOf } from '../reading/line-starts.js';
import {
  canSeek,
  type EditedFile,
  endsAmong,
  lastLines,
  leniently,
  linesBackwards,
  withLineNumber,
} from './existing-text.js';
import { FileEnds } from './file-ends.js';
import { defaultEnd, endBetween } from './output-lines.js';

/** This many bytes nearly always show how a file ends. */
const GLANCE_BYTES = 1024;

/** Before text that is not ASCII is added, this many bytes at each end of the file are checked. */
const CHECKED_BYTES = 65_536;

/** How long another process is given to finish a write. */
const SETTLE_MS = 20;

/** Completes half a UTF-16 unit. In either byte order, the result is no line end. */
const FILLER = 0xfd;

const NOT_ASCII = /[^\0-\x7f]/;

export class Appender {
  private encoding = '';
  /** The end for new lines. Empty until the file has been examined. */
  private end = '';
  private isEncodingChecked = false;

  /** `handle` is open for reading and appending. */
  constructor(
    private readonly file: EditedFile,
    private readonly handle: FileHandle,
  ) {}

  /** The bytes to append for the next line. Gives a promise if it has to read the file first. */
  bytesFor(line: string): Buffer | Promise<Buffer> {
    if (!this.end) return this.encodeFirstLine(line);
    if (this.isEncodingChecked || !NOT_ASCII.test(line)) return this.encodeLine('', line);
    return this.checkEncoding(line).then(() => this.encodeLine('', line));
  }

  private encodeLine(prefix: string, line: string): Buffer {
    const { splitting, path } = this.file;
    return encode(prefix + line + endBetween(line, this.end, '', splitting), this.encoding, path);
  }

  /** The file is examined only now, since a slow source may take long to give its first line. */
  private async encodeFirstLine(line: string): Promise<Buffer> {
    const { file, handle } = this;
    const isAscii = !NOT_ASCII.test(line);
    const ends = await FileEnds.read(file, handle, isAscii ? GLANCE_BYTES : CHECKED_BYTES);
    this.encoding = ends.encoding;

    const text = ends.lastText(GLANCE_BYTES);
    const end = ends.size === 0 ? defaultEnd(file.splitting) : lineEndReader(file.splitting)(text);
    if (!end || end === '\r' || text.includes(REPLACEMENT) || !canSeek(file))
      return this.encodeAfterOddEnding(line, ends.size);
    this.end = end;
    if (!isAscii) await this.checkEncoding(line, ends);
    return this.encodeLine('', line);
  }

  /** For a file whose last bytes are not plainly a whole line, so that its lines must be read. */
  private async encodeAfterOddEnding(line: string, size: number): Promise<Buffer> {
    const { splitting } = this.file;
    const tail = await lastLines(leniently(this.file));
    const tailEnds = tail.map(lineEndReader(splitting));
    this.end = await this.endForNewLines(tailEnds.find(Boolean));
    const needsEnd = tailEnds[0] === '' && (await this.staysAt(size));
    if (NOT_ASCII.test(line) || tail.some((text) => text.includes(REPLACEMENT)))
      await this.checkEncoding(line);

    // An LF straight after a final CR would join it, and the blank line would be lost.
    if (tailEnds[0] === '\r' && !splitting.separator && (line || this.end).startsWith('\n'))
      return this.encodeLine('\r', line);
    if (!needsEnd) return this.encodeLine('', line);
    return Buffer.concat([
      Buffer.alloc(size % alignmentOf(this.encoding), FILLER),
      this.encodeLine(endBetween(tail[0]!, this.end, line, splitting), line),
    ]);
  }

  /** A lone CR ends new lines only in a file that has no other kind of line end. */
  private async endForNewLines(lastEnd: string | undefined): Promise<string> {
    const file = leniently(this.file);
    if (lastEnd !== '\r' || file.splitting.separator) return lastEnd ?? defaultEnd(file.splitting);
    return (await endsAmong(linesBackwards(file), file).find((end) => end !== '\r')) ?? lastEnd;
  }

  /** The last lines may be plain ASCII in a file that has another encoding further up. */
  private async checkEncoding(line: string, ends?: FileEnds): Promise<void> {
    const { file, handle } = this;
    this.isEncodingChecked = NOT_ASCII.test(line);
    try {
      (ends ?? (await FileEnds.read(file, handle, CHECKED_BYTES))).checkEncoding(line);
    } catch (error) {
      await withLineNumber(file.path, file.decoding)(error);
    }
  }

  /**
   * Whether the file still has this size once another process's write in progress has finished. On
   * Linux, an empty write blocks until then. The pause is for other systems.
   */
  private async staysAt(size: number): Promise<boolean> {
    const rethrow = rethrowFor(this.file.path);
    await this.handle.write(Buffer.alloc(1), 0, 0).catch(rethrow);
    await sleep(SETTLE_MS);
    return (await this.handle.stat().catch(rethrow)).size === size;
  }
}
