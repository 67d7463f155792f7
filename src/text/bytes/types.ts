import type { ChainOf, Mode, Result } from '../../chain/types/vocabulary.js';

/** A `Uint8Array` that a `Blob` accepts, written so that TypeScript before 5.7 can read it too. */
type Bytes = ReturnType<Uint8Array['slice']>;

/** Options of {@link byteCursor}. */
export interface ByteCursorOptions {
  /** A result of more bytes is `ERR_LAZY_TOO_LONG`. Streams have no limit. Default 64 MiB. */
  maxLength?: number | undefined;
  /** A WHATWG label for `readText` and `readLine`, other than UTF-16. Default `'utf-8'`. */
  encoding?: string | undefined;
}

/** The members of both kinds of byte cursor. */
export interface ByteCursorMethods<M extends Mode> {
  /**
   * How many bytes have been taken or skipped.
   *
   * @example
   * const input = byteCursor(Buffer.from('a\r\nb'));
   * input.readLine();
   * input.position; // => 3
   */
  readonly position: number;

  /**
   * Takes exactly `length` bytes.
   *
   * Cost: holds those bytes. It copies them only if they lie in several chunks.
   *
   * @example
   * byteCursor(Uint8Array.of(1, 2, 3)).read(2); // => Uint8Array.of(1, 2)
   * @see {@link stream} for more than you want to hold.
   */
  read(length: number): Result<Bytes, M>;

  /**
   * Takes exactly `length` bytes, as a `DataView`.
   *
   * Cost: as for `read`.
   *
   * @example
   * byteCursor(Uint8Array.of(1, 2)).readView(2).getUint16(0); // => 258
   * @see {@link read} for the plain bytes.
   */
  readView(length: number): Result<DataView, M>;

  /**
   * Takes exactly `length` bytes, as text. It keeps a byte-order mark. Invalid text is
   * `ERR_LAZY_ENCODING`.
   *
   * Cost: holds those bytes.
   *
   * @example
   * byteCursor(Buffer.from('été')).readText(3); // => 'ét'
   * @see {@link readLine} for text that has no length.
   */
  readText(length: number): Result<string, M>;

  /**
   * Takes the bytes before the delimiter, and skips the delimiter. A string stands for its UTF-8.
   * `maxLength` replaces the cursor's limit, and does not count the delimiter.
   *
   * Cost: holds those bytes. The time is linear in them.
   *
   * @example
   * byteCursor(Uint8Array.of(7, 8, 0, 9)).readUntil('\0'); // => Uint8Array.of(7, 8)
   * @see {@link streamUntil} for more than you want to hold.
   */
  readUntil(
    delimiter: string | Uint8Array,
    options?: Pick<ByteCursorOptions, 'maxLength'>,
  ): Result<Bytes, M>;

  /**
   * Takes a line as text, without its LF or CRLF. A last line with no end is `ERR_LAZY_UNCLOSED`.
   * `maxLength` replaces the cursor's limit, and does not count the line end.
   *
   * Cost: holds that line.
   *
   * @example
   * byteCursor(Buffer.from('+OK\r\n')).readLine(); // => '+OK'
   * @see {@link rest}, since `lines(input.rest())` suits plain text.
   */
  readLine(options?: Pick<ByteCursorOptions, 'maxLength'>): Result<string, M>;

  /**
   * Takes exactly these bytes. As soon as one differs, it throws `ERR_LAZY_SYNTAX` without moving.
   * A string stands for its UTF-8.
   *
   * Cost: holds those bytes.
   *
   * @example
   * byteCursor(Buffer.from('GIF89a')).expect('%PDF'); // throws ERR_LAZY_SYNTAX
   * @see {@link peek} where several things may come.
   */
  expect(bytes: string | Uint8Array): Result<void, M>;

  /**
   * Shows the next `length` bytes without moving. It gives fewer only at the end of the input.
   *
   * Cost: holds those bytes until they are taken.
   *
   * @example
   * byteCursor(Uint8Array.of(1, 2)).peek(3); // => Uint8Array.of(1, 2)
   * @see {@link read} to take them.
   */
  peek(length: number): Result<Bytes, M>;

  /**
   * Skips exactly `length` bytes.
   *
   * Cost: reads those bytes, and holds none.
   *
   * @example
   * byteCursor(Uint8Array.of(1, 2)).advance(3); // throws ERR_LAZY_UNCLOSED
   * @see {@link streamUntil}, which skips to a delimiter if you leave it unread.
   */
  advance(length: number): Result<void, M>;

  /**
   * Whether no byte is left.
   *
   * Cost: reads until a byte or the end has arrived.
   *
   * @example
   * byteCursor([new Uint8Array()]).isEmpty(); // => true
   * @see {@link peek} for the next bytes.
   */
  isEmpty(): Result<boolean, M>;

  /**
   * Gives the next `length` bytes as a one-shot chain of chunks. Read all, some or none of it: the
   * next call on the cursor skips what is left, and reading it after that is `ERR_LAZY_CONSUMED`.
   * Stopping it leaves the source open.
   *
   * Cost: reads only when the chain is read, and holds about one chunk.
   *
   * @example
   * const input = byteCursor(Buffer.from('a\nb\nc\n'));
   * lines(input.stream(4)).first(); // => 'a'
   * input.readLine(); // => 'c'
   * @see {@link read} for the bytes in one piece.
   */
  stream(length: number): ChainOf<Bytes, M>;

  /**
   * Gives the bytes before the delimiter as a chain like that of `stream`, and skips the delimiter.
   *
   * Cost: holds about one chunk, and the bytes that may begin the delimiter.
   *
   * @example
   * const input = byteCursor(Buffer.from('one--two'));
   * decode(input.streamUntil('--')).join(''); // => 'one'
   * input.readText(3); // => 'two'
   * @see {@link readUntil} for the bytes in one piece.
   */
  streamUntil(delimiter: string | Uint8Array): ChainOf<Bytes, M>;

  /**
   * Hands all that is left over to a one-shot chain, which from then on owns the source. So read
   * or close that chain. Later calls on the cursor are `ERR_LAZY_CONSUMED`, but `close` does nothing.
   *
   * Cost: reads only when the chain is read, and holds about one chunk.
   *
   * @example
   * const input = byteCursor(Buffer.from('v1\na\nb'));
   * input.expect('v1\n');
   * lines(input.rest()).toArray(); // => ['a', 'b']
   * @see {@link stream} to go on with the cursor afterwards.
   */
  rest(): ChainOf<Bytes, M>;

  /**
   * Closes the source. Pending and later reads are `ERR_LAZY_CONSUMED`, those of a stream too.
   *
   * Cost: reads nothing.
   *
   * @example
   * const input = byteCursor(Uint8Array.of(1));
   * input.close();
   * input.read(1); // throws ERR_LAZY_CONSUMED
   * @see `using`, which calls it at the end of a block.
   */
  close(): Result<void, M>;
}

/** A position in bytes that can be read without waiting. Make one with {@link byteCursor}. */
export interface ByteCursor extends ByteCursorMethods<'sync'>, Disposable {}

/** A {@link ByteCursor} over an async source. Its reads return promises, and must not overlap. */
export interface AsyncByteCursor extends ByteCursorMethods<'async'>, AsyncDisposable {}
