// Text to bytes, for a delimiter, and bytes to text, for a result.
import { refuse } from '../../support/check.js';
import { LazyError } from '../../support/errors.js';
import { isBytes } from '../../support/values.js';
import type { Codec } from '../decoding/codecs.js';
import type { Decoding } from '../decoding/encoding.js';
import type { Convert } from './reads.js';

/** A call of `TextEncoder` costs many times what a short read does, and most delimiters are ASCII. */
function utf8Of(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code >= 0x80) return new TextEncoder().encode(text);
    bytes[index] = code;
  }
  return bytes;
}

/** Gives a copy, since the argument may be a view of a chunk that the source will reuse. */
export function checkBytes(subject: string, value: unknown): Uint8Array {
  if (typeof value === 'string') return utf8Of(value);
  return isBytes(value)
    ? new Uint8Array(value)
    : refuse(subject, 'a string or a Uint8Array', value);
}

export function checkDelimiter(subject: string, value: unknown): Uint8Array {
  const bytes = checkBytes(subject, value);
  return bytes.length > 0 ? bytes : refuse(subject, 'at least one byte', value, RangeError);
}

/** Each text is whole. One codec serves them all, unless an error has left it inside a character. */
export function textConverter({ codecFor, encodings: [encoding] }: Decoding): Convert<string> {
  let codec: Codec | undefined;
  return (bytes, method, start) => {
    codec ??= codecFor(encoding, true);
    const { text, invalidAt } = codec(bytes, true);
    if (invalidAt === undefined) return text;
    codec = undefined;
    const offset = start + Math.max(0, invalidAt);
    const message = `${method}: byte ${offset} cannot be read as ${encoding}. Pass the right encoding option, or read it as bytes`;
    throw new LazyError('ERR_LAZY_ENCODING', message, { offset });
  };
}
