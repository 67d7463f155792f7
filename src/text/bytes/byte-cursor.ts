import { chainFrom } from '../../chain/classes.js';
import { type ByteSource, MAX_LENGTH_OPTION, type SyncByteSource } from '../../chain/frames.js';
import { toByteChunks } from '../../sources/chunks.js';
import { checkInteger, checkPositiveLimit, refuse } from '../../support/check.js';
import { ASYNC_DISPOSE, DISPOSE, toCloseMethod } from '../../support/dispose.js';
import { checkOptions, optional } from '../../support/options.js';
import { identity } from '../../support/values.js';
import { DECODE_OPTIONS, decodingOf } from '../decoding/encoding.js';
import { ByteInput } from './byte-input.js';
import { countedPart, delimitedPart } from './parts.js';
import { type Convert, Reads } from './reads.js';
import { checkBytes, checkDelimiter, textConverter } from './text.js';
import type { AsyncByteCursor, ByteCursor, ByteCursorOptions } from './types.js';

/** A sync cursor for a sync source, and an async cursor for any other. */
type ByteCursorFor<S> = S extends SyncByteSource ? ByteCursor : AsyncByteCursor;

/** The members of a cursor. What each gives depends on whether it is async. */
type Members = Record<Extract<keyof ByteCursor, string>, unknown>;

const OPTIONS = {
  maxLength: MAX_LENGTH_OPTION,
  encoding(subject: string, label: unknown) {
    const encodings = DECODE_OPTIONS.encoding(subject, label);
    if (!encodings?.[0].startsWith('utf-16')) return encodings;
    refuse(subject, 'an encoding in which a line feed is one byte', label, RangeError);
  },
};

const checkLength = (method: string, length: unknown): number =>
  checkInteger(`${method}: length`, length, 0);

const toView: Convert<DataView> = (bytes) =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

function cursorOver(input: ByteInput, maxLength: number, toText: Convert<string>): Members {
  const reads = new Reads(input);
  const close = toCloseMethod(input.isAsync, () => input.close());
  const callOptions = { maxLength: optional(checkPositiveLimit, maxLength) };

  const limitOf = (method: string, options: unknown): number =>
    options === undefined ? maxLength : checkOptions(method, options, callOptions).maxLength;
  const counted = (method: string, convert: Convert<unknown>) => (length: unknown) =>
    input.call(method, () =>
      reads.counted(method, checkLength(method, length), maxLength, convert),
    );

  return {
    get position() {
      return input.buffer.offset;
    },
    read: counted('read', identity),
    readView: counted('readView', toView),
    readText: counted('readText', toText),
    readUntil: (delimiter: unknown, options: unknown) =>
      input.call('readUntil', () => {
        const bytes = checkDelimiter('readUntil: delimiter', delimiter);
        return reads.delimited('readUntil', bytes, limitOf('readUntil', options), identity);
      }),
    readLine: (options: unknown) =>
      input.call('readLine', () =>
        reads.delimited('readLine', undefined, limitOf('readLine', options), toText),
      ),
    expect: (bytes: unknown) =>
      input.call('expect', () => reads.expect(checkBytes('expect: bytes', bytes))),
    peek: (length: unknown) =>
      input.call('peek', () => reads.peek(checkLength('peek', length), maxLength)),
    advance: (length: unknown) =>
      input.call('advance', () => reads.advance(checkLength('advance', length))),
    isEmpty: () => input.call('isEmpty', () => reads.isEmpty()),
    stream: (length: unknown) =>
      chainFrom(input.stream('stream', countedPart(checkLength('stream', length)))),
    streamUntil(delimiter: unknown) {
      const bytes = checkDelimiter('streamUntil: delimiter', delimiter);
      return chainFrom(input.stream('streamUntil', delimitedPart(bytes)));
    },
    rest: () => chainFrom(input.rest()),
    close,
    [input.isAsync ? ASYNC_DISPOSE : DISPOSE]: close,
  };
}

/**
 * Gives a position in a stream of bytes, for formats that mix lines, lengths and delimiters. Results
 * and errors are the same however the chunks were cut. The cursor is sync for a sync source, and
 * async for any other. Close it when you are done.
 *
 * If the input ends before a call or a stream has what it asked for, the error is
 * `ERR_LAZY_UNCLOSED`. Calls must not overlap.
 *
 * Bytes may be a view of the source's chunk. So copy them with `slice()` if you keep them for long,
 * or if the source reuses its buffer.
 *
 * Cost: reads a chunk only when a call needs it. Holds the bytes that have arrived, and never
 * reserves memory for a length that a header only claims.
 *
 * @example
 * const input = byteCursor([Buffer.from('5\r\nhe'), Buffer.from('llo\r\n')]);
 * input.readText(Number(input.readLine())); // => 'hello'
 * input.expect('\r\n');
 * input.isEmpty(); // => true
 * @see `frames`, which is faster for many small messages.
 */
export function byteCursor<S extends ByteSource>(
  source: S,
  options?: ByteCursorOptions,
): ByteCursorFor<S> {
  const known = checkOptions('byteCursor', options, OPTIONS);
  const input = new ByteInput(toByteChunks('byteCursor', source));
  const toText = textConverter(decodingOf('byteCursor', known));
  return cursorOver(input, known.maxLength, toText) as ByteCursorFor<S>;
}
