import fs, { type BigIntStats } from 'node:fs';
import { Plan, Replay } from '../../engine/plan.js';
import type { LazyError } from '../../support/errors.js';
import { andThen, type Eventually, ignore, isThenable } from '../../support/values.js';
import { checkRegular, conflict } from '../errors.js';
import type { ByteRange, OnProgress } from '../options.js';
import { type Handle, nameOf, openHandle } from './handles.js';
import { type IoStream, IoStreamReader, type IoTask, perform } from './io-task.js';

// Reads start small, so that a look at a header stays cheap, and grow for throughput.
export const FIRST_READ = 16_384;
export const LARGEST_READ = 262_144;

export const nextReadSize = (size: number): number => Math.min(2 * size, LARGEST_READ);

/** Makes a read, and gives the number of bytes. */
type Read = () => Eventually<number>;

function startedNow(read: Read): Read {
  const result = Promise.resolve(read());
  // A pass that ends early never asks for the result.
  result.catch(ignore);
  return () => result;
}

/** A file as one pass reads it. */
export class InputFile {
  /** The file's name in errors. */
  readonly path: string;
  /** The file's state when it was opened. */
  stats!: BigIntStats;
  /** Unknown for a descriptor, a pipe, and a file that reports 0, as those in /proc do. */
  private size: number | undefined;
  private opening: Handle | Promise<Handle> | undefined;
  private handle!: Handle;
  /** The whole file, if it had to be read to learn its size. */
  private content: Buffer | undefined;

  constructor(
    private readonly file: string | number,
    readonly isAsync: boolean,
  ) {
    this.path = nameOf(file);
  }

  *open(): IoTask {
    const { file, isAsync } = this;
    this.handle = yield* perform<Handle>(() => {
      this.opening = openHandle(file, isAsync);
      return this.opening;
    });
    const stats = yield* perform(() => this.stat());
    this.stats = stats;
    if (typeof file === 'string' && stats.isFile()) this.size = Number(stats.size) || undefined;
  }

  /** The open file's state now. */
  stat(): Eventually<BigIntStats> {
    return this.handle.stat();
  }

  /** Opens a regular file, and refuses any other kind. */
  *openRegular(): IoTask {
    const { path, isAsync } = this;
    // This comes before opening, since opening a named pipe waits for its writer.
    const stats = yield* perform(() => (isAsync ? fs.promises.stat(path) : fs.statSync(path)));
    checkRegular(
      path,
      stats,
      'followed, or read from the middle or the end',
      'Read it from the start',
    );
    yield* this.open();
  }

  /** Opens a regular file, and gives its true size. */
  *openSeekable(): IoTask<number> {
    yield* this.openRegular();
    // Files in /sys report a size of one page, however short they are.
    if (this.size && (yield* perform(this.reading(Buffer.alloc(1), this.size - 1))))
      return this.size;

    const blocks: Uint8Array[] = [];
    do {
      const block = Buffer.allocUnsafe(FIRST_READ);
      blocks.push(block.subarray(0, yield* perform(this.reading(block, null))));
    } while (blocks.at(-1)!.length > 0);
    this.content = Buffer.concat(blocks);
    this.size = this.content.length;
    return this.size;
  }

  /** The bytes from `start` up to `end`, or up to the end of the file. */
  *slice(start: number, end: number): IoTask<Buffer> {
    const buffer = Buffer.allocUnsafe(Math.min(end, this.size ?? 0) - start);
    for (let length = 0; length < buffer.length;) {
      const count = yield* perform(this.reading(buffer.subarray(length), start + length));
      if (count === 0) throw this.truncated();
      length += count;
    }
    return buffer;
  }

  /** Yields a range in blocks. A block is valid only until the next one is requested. */
  *stream(
    { start, end }: ByteRange,
    onProgress: OnProgress,
    readSize = FIRST_READ,
  ): IoStream<Buffer> {
    const { size } = this;
    const stop = Math.min(end, size ?? Infinity);
    const totalBytes = size === undefined ? size : stop - start;
    // Without a size there is no seeking, so the bytes before `start` are read and dropped.
    let position = size === undefined ? 0 : start;
    let [buffer, spare] = [Buffer.alloc(0), Buffer.alloc(0)];

    const nextRead = (): Read | undefined => {
      const length = Math.min(readSize, LARGEST_READ, stop - position);
      if (length <= 0) return undefined;
      readSize = nextReadSize(readSize);
      [buffer, spare] = [spare.length < length ? Buffer.allocUnsafe(length) : spare, buffer];
      const read = this.reading(buffer.subarray(0, length), size === undefined ? null : position);
      return this.guarded(read, stop);
    };

    for (let read = nextRead(); read;) {
      const bytesRead = yield* perform(read);
      if (bytesRead === 0) return;
      const block = buffer.subarray(Math.max(0, start - position), bytesRead);
      position += bytesRead;
      read = nextRead();
      // Well into a file, the next block is read while this one is used.
      if (read && size !== undefined && this.isAsync && position - start > LARGEST_READ)
        read = startedNow(read);
      if (position <= start) continue;
      if (onProgress) yield* perform(() => onProgress({ bytes: position - start, totalBytes }));
      yield block;
    }
  }

  /** A read into `buffer`. A position of `null` is the current one. */
  reading(buffer: Buffer, position: number | null): Read {
    const { content, handle } = this;
    if (content) return () => content.subarray(position!).copy(buffer);
    return () => handle.read(buffer, position);
  }

  close(): unknown {
    const { opening } = this;
    return isThenable(opening)
      ? opening.then((handle) => handle.close(), ignore)
      : opening?.close();
  }

  /**
   * Makes a read fail if the file no longer reaches `stop`. Waiting for an early end of the file is
   * not enough: a truncated log may have grown past the read position again.
   */
  private guarded(read: Read, stop: number): Read {
    if (!this.stats.isFile()) return read;
    const needed = Math.min(stop, Number(this.stats.size));
    return () =>
      andThen(read(), (bytesRead) =>
        andThen(this.stat(), (stats) => {
          if (stats.size < needed) throw this.truncated();
          return bytesRead;
        }),
      );
  }

  private truncated(): LazyError {
    return conflict(this.path, 'became shorter while it was being read. Read it again');
  }
}

/** A plan that runs `task` on the file for each pass, and closes the file on every exit. */
export const withFile = <Item>(
  file: string | number,
  isAsync: boolean,
  task: (input: InputFile) => IoStream<Item>,
): Plan<Item> =>
  Plan.from(isAsync, typeof file === 'string' ? Replay.Replayable : Replay.OneShot, (pass) => {
    const input = new InputFile(file, isAsync);
    return new IoStreamReader(pass, task(input), () => input.close());
  });

export const fileBytes = (
  file: string | number,
  isAsync: boolean,
  range: ByteRange,
  onProgress?: OnProgress,
  firstRead?: number,
): Plan<Buffer> =>
  withFile(file, isAsync, function* (input): IoStream<Buffer> {
    let { start } = range;
    if (start < 0) start = Math.max(0, (yield* input.openSeekable()) + start);
    else yield* input.open();
    yield* input.stream({ start, end: range.end }, onProgress, firstRead);
  });
