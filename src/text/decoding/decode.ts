import type { Pass } from '../../engine/pass.js';
import type { Plan } from '../../engine/plan.js';
import { SKIP, type Skip } from '../../engine/protocol.js';
import { toChunks } from '../../sources/chunks.js';
import type { LazyError } from '../../support/errors.js';
import { checkOptions } from '../../support/options.js';
import { type Codec, joinBytes, NO_BYTES } from './codecs.js';
import { detect, invalidBytes, needsMoreBytes, wrongUnicode } from './detect.js';
import {
  DECODE_OPTIONS,
  type DecodeOptions,
  type Decoding,
  decodingOf,
  type Detected,
} from './encoding.js';
import { Scanner } from '../scanner.js';
import {
  checkChunk,
  splitOpenPair,
  type TextChain,
  textChain,
  type TextSource,
} from '../source.js';

/** Bytes are decoded this many at a time, since engines are slow to allocate large strings. */
const SLICE_BYTES = 32_768;

/** Gives strings that are not empty, and never end inside a surrogate pair. */
class Decoder extends Scanner<unknown, string> {
  private bytes: Uint8Array = NO_BYTES;
  private text: string | undefined = undefined;
  /** The first bytes, until they have decided the encoding. */
  private head: Uint8Array = NO_BYTES;
  private halfPair = '';
  private detected: Detected | undefined;
  private codec: Codec | undefined = undefined;
  private offset: number;
  private error: LazyError | undefined = undefined;

  constructor(
    pass: Pass,
    plan: Plan,
    private readonly decoding: Decoding,
  ) {
    super(pass, plan);
    this.offset = decoding.midFile?.offset ?? 0;
    this.detected = decoding.midFile;
  }

  protected write(chunk: unknown): void {
    const checked = checkChunk(this.decoding.method, chunk);
    if (typeof checked !== 'string') this.bytes = checked;
    else if (checked) this.text = checked;
  }

  protected next(): string | Skip {
    let text = this.halfPair;
    const heldLength = text.length;
    while (text.length === heldLength && this.bytes.length > 0 && !this.error) {
      text += this.decode(this.bytes.subarray(0, SLICE_BYTES), false);
      this.bytes = this.bytes.subarray(SLICE_BYTES);
    }
    // The bytes must end on a whole character before a string chunk, as at the end of the input.
    const areBytesOver = this.text !== undefined || this.ending === 'complete';
    if (areBytesOver && !this.error && (this.codec || this.head.length > 0)) {
      text += this.decode(NO_BYTES, true);
    }
    if (!this.error) text += this.text ?? '';
    this.text = undefined;
    [text, this.halfPair] = this.ending || this.error ? [text, ''] : splitOpenPair(text);
    if (!text && this.error) throw this.error;
    return text || SKIP;
  }

  private decode(bytes: Uint8Array, isLast: boolean): string {
    const { decoding, detected } = this;
    if (!detected) return this.decodeHead(joinBytes(this.head, bytes), isLast);
    this.codec ??= decoding.codecFor(detected.encoding, decoding.isFatal);
    const { text, invalidAt, mayBeValid } = this.codec(bytes, isLast);
    if (isLast) this.codec = undefined;
    if (invalidAt !== undefined) {
      if (isLast && decoding.allowsCutEnd && this.text === undefined) return `${text}\ufffd`;
      this.error = invalidBytes(decoding, detected, this.offset + invalidAt, mayBeValid);
    }
    this.offset += bytes.length;
    return text;
  }

  private decodeHead(head: Uint8Array, isLast: boolean): string {
    const { decoding } = this;
    this.head = head;
    // The check for UTF-16 needs several bytes. A first ASCII byte is given at once, so that a
    // single key press or a blank line is not held up.
    const isAsciiFirst =
      decoding.checksForUtf16 && this.offset === 0 && head[0]! > 0 && head[0]! < 0x80;
    const first = isAsciiFirst ? String.fromCharCode(head[this.offset++]!) : '';
    if (!isLast && needsMoreBytes(head, decoding)) return first;

    this.head = NO_BYTES;
    this.error = wrongUnicode(head, decoding);
    if (this.error) return first;
    this.detected = detect(head, decoding);
    this.offset += this.detected.markLength;
    const text = first + this.decode(head.subarray(this.offset), false);
    return isLast && !this.error ? text + this.decode(NO_BYTES, true) : text;
  }
}

export const decodeChunks = (chunks: Plan, decoding: Decoding): Plan<string> =>
  chunks.through((pass) => new Decoder(pass, chunks, decoding));

/** The text of any text source. */
export const toText = (source: unknown, decoding: Decoding): Plan<string> =>
  decodeChunks(toChunks(decoding.method, source), decoding);

/**
 * Decodes a source, and gives its text in pieces. At invalid bytes, it gives all the text before
 * them and then throws `ERR_LAZY_ENCODING`. No piece ends inside a surrogate pair.
 *
 * Cost: reads one chunk at a time, and holds at most a part of one character.
 *
 * @example
 * decode([Uint8Array.of(0xc3), Uint8Array.of(0xa9)]).join(''); // => 'é'
 * @see {@link lines} to cut the text at line ends.
 */
export function decode<S extends TextSource>(
  source: S,
  options?: DecodeOptions,
): TextChain<S, string> {
  return textChain<S, string>(
    toText(source, decodingOf('decode', checkOptions('decode', options, DECODE_OPTIONS))),
  );
}
