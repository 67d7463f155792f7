// Decoders and encoders for the legacy encodings, as WHATWG defines them.
import { type Codec, MULTI_BYTE, strictCodec } from '../../text/decoding/codecs.js';
import loadTables from './tables-loader.cjs';

export function legacyNameOf(label: string): string | undefined {
  const name = loadTables().normalizeEncoding(label);
  // This name stands for the encodings that WHATWG refuses to decode.
  return name && name !== 'replacement' ? name : undefined;
}

export function legacyCodec(encoding: string, isFatal: boolean): Codec {
  const { TextDecoder } = loadTables();
  if (isFatal) return strictCodec(() => new TextDecoder(encoding, { fatal: true }));
  const decoder = new TextDecoder(encoding);
  return (bytes, isLast) => ({ text: decoder.decode(bytes, { stream: !isLast }) });
}

/** Gives `undefined` for text that the encoding cannot hold. */
type Encoder = (text: string) => Uint8Array | undefined;

function standardEncoder(encoding: string): Encoder {
  const { createMultibyteEncoder, createSinglebyteEncoder, TextDecoder } = loadTables();
  const create = MULTI_BYTE.includes(encoding) ? createMultibyteEncoder : createSinglebyteEncoder;
  const [encode, decoder] = [create(encoding), new TextDecoder(encoding)];
  return (text) => {
    try {
      const bytes = encode(text);
      // For a few characters, such as ¥ in Shift_JIS, the standard writes a look-alike.
      return decoder.decode(bytes) === text ? bytes : undefined;
    } catch {
      return undefined;
    }
  };
}

/** The first two-byte code of each character, or in EUC-JP, its three-byte code. */
function codesOf(encoding: string): Map<string, Uint8Array> {
  const decoder = new (loadTables().TextDecoder)(encoding);
  const codes = new Map<string, Uint8Array>();
  for (let pair = 0x8140; pair < 0xff00; pair++) {
    const code = Uint8Array.of(...(encoding === 'euc-jp' ? [0x8f] : []), pair >> 8, pair & 0xff);
    const text = decoder.decode(code);
    if ([...text].length === 1 && text !== '\ufffd' && !codes.has(text)) codes.set(text, code);
  }
  return codes;
}

/**
 * The standard reads some characters that it never writes, such as JIS X 0212 in EUC-JP and the
 * Hong Kong part of Big5. A file that has them could not be edited, so they are written here.
 */
function completeEncoder(encoding: string): Encoder {
  const standard = standardEncoder(encoding);
  let codes: Map<string, Uint8Array> | undefined;
  function extraCode(character: string): Uint8Array | undefined {
    codes ??= codesOf(encoding);
    return codes.get(character);
  }
  function byCharacter(text: string): Uint8Array | undefined {
    const parts = Array.from(text, (character) => standard(character) ?? extraCode(character));
    return parts.every((part) => part !== undefined) ? Buffer.concat(parts) : undefined;
  }
  return (text) => standard(text) ?? byCharacter(text);
}

const encoders = new Map<string, Encoder>();

export function legacyEncoder(encoding: string): Encoder {
  if (!encoders.has(encoding)) encoders.set(encoding, completeEncoder(encoding));
  return encoders.get(encoding)!;
}
