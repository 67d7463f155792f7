// Files are decoded like any other bytes, with two differences: the legacy encodings are the same
// on every runtime, and a byte-order mark wins over the `encoding` option.
import { forbid } from '../../support/check.js';
import { type Codec, codecFor, isUnicode } from '../../text/decoding/codecs.js';
import {
  DECODE_OPTIONS,
  type Decoding,
  decodingOf,
  type DecodingOptions,
  encodingOption,
  platformNameOf,
  UNICODE,
} from '../../text/decoding/encoding.js';
import { legacyCodec, legacyNameOf } from './legacy.js';

/** Not a WHATWG name: each byte is one character, U+0000 to U+00FF. */
export const BINARY = 'binary';

export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** The runtime is asked first, so that a Unicode label loads no tables. */
function nameOf(label: string): string | undefined {
  const name = platformNameOf(label);
  return name && isUnicode(name) ? name : legacyNameOf(label);
}

function fileCodecFor(encoding: string, isFatal: boolean): Codec {
  if (encoding === BINARY) return (bytes) => ({ text: asBuffer(bytes).toString('latin1') });
  return (isUnicode(encoding) ? codecFor : legacyCodec)(encoding, isFatal);
}

export const FILE_DECODE_OPTIONS = { ...DECODE_OPTIONS, encoding: encodingOption(nameOf) };

export function fileDecodingOf(
  method: string,
  path: string,
  options: DecodingOptions & { readonly binary?: boolean },
): Decoding {
  const decoding = { ...decodingOf(method, options), path, codecFor: fileCodecFor };
  const [encoding] = decoding.encodings;
  if (!options.binary) return { ...decoding, encodings: [encoding, ...UNICODE] };
  if (options.encoding)
    forbid(`${method}: encoding`, 'be used with binary: true', encoding, 'Pass one or the other');
  return { ...decoding, encodings: [BINARY], checksForUtf16: false };
}
