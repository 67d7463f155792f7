// Byte decoders that can say where their input went wrong, which `TextDecoder` cannot.
import { lacksCodes, runtimeDecoder, type StreamDecoder } from './runtime-decoder.js';

export interface Decoded {
  /** All the text ahead of any invalid byte. */
  readonly text: string;
  /** The index in these bytes where the invalid sequence starts. Negative if in an earlier chunk. */
  readonly invalidAt?: number | undefined;
  /** Whether that sequence may be a valid one that the runtime cannot decode. */
  readonly mayBeValid?: boolean;
}

/** Decodes the next bytes of one stream. It keeps no reference to them. */
export type Codec = (bytes: Uint8Array, isLast: boolean) => Decoded;

export const isUnicode = (encoding: string): boolean => encoding.startsWith('utf-');

export const NO_BYTES = new Uint8Array();

/** A copy, so the caller may keep it while the source reuses its buffer. */
export function joinBytes(head: Uint8Array, tail: Uint8Array): Uint8Array {
  const joined = new Uint8Array(head.length + tail.length);
  joined.set(head);
  joined.set(tail, head.length);
  return joined;
}

/** Wraps `decode` so that it gets only whole characters. An incomplete one waits for more bytes. */
function holdingBack(wholeLength: (bytes: Uint8Array) => number, decode: Codec): Codec {
  let held: Uint8Array = NO_BYTES;
  return (fresh, isLast) => {
    const heldLength = held.length;
    const bytes = heldLength > 0 ? joinBytes(held, fresh) : fresh;
    const length = isLast ? bytes.length : wholeLength(bytes);
    held = joinBytes(NO_BYTES, bytes.subarray(length));
    const { text, invalidAt } = decode(bytes.subarray(0, length), isLast);
    return { text, invalidAt: invalidAt === undefined ? invalidAt : invalidAt - heldLength };
  };
}

function wholeUtf8Length(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back]!;
    if (byte < 0x80) break;
    if (byte < 0xc0) continue;
    const needed = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2;
    return back < needed ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

function utf8(isFatal: boolean): Codec {
  // Without `stream`, runtimes take a much faster path.
  const lenient = new TextDecoder('utf-8', { ignoreBOM: true });
  return holdingBack(wholeUtf8Length, (bytes) => {
    const text = lenient.decode(bytes);
    if (!isFatal) return { text };
    // A replacement character marks invalid bytes, unless the bytes spell one out.
    let from = 0;
    let offset = 0;
    for (let at = text.indexOf('\ufffd'); at >= 0; at = text.indexOf('\ufffd', from)) {
      offset += new TextEncoder().encode(text.slice(from, at)).length;
      if (bytes[offset] !== 0xef || bytes[offset + 1] !== 0xbf || bytes[offset + 2] !== 0xbd) {
        return { text: text.slice(0, at), invalidAt: offset };
      }
      from = at + 1;
      offset += 3;
    }
    return { text };
  });
}

/** Half a surrogate pair, which some runtimes let through. With `u`, a whole pair does not match. */
const LONE_SURROGATES = /[\ud800-\udfff]/gu;

function utf16(encoding: string, isFatal: boolean): Codec {
  const [high, low] = encoding === 'utf-16be' ? [0, 1] : [1, 0];
  const lenient = new TextDecoder(encoding, { ignoreBOM: true });
  function wholeLength(bytes: Uint8Array): number {
    const even = bytes.length & ~1;
    return even > 0 && (bytes[even - 2 + high]! & 0xfc) === 0xd8 ? even - 2 : even;
  }
  return holdingBack(wholeLength, (bytes) => {
    const text = lenient.decode(bytes).replace(LONE_SURROGATES, '\ufffd');
    if (!isFatal) return { text };
    for (let at = text.indexOf('\ufffd'); at >= 0; at = text.indexOf('\ufffd', at + 1)) {
      const isSpelledOut = bytes[2 * at + high] === 0xff && bytes[2 * at + low] === 0xfd;
      if (!isSpelledOut) return { text: text.slice(0, at), invalidAt: 2 * at };
    }
    return { text };
  });
}

/** Bytes 0x80 to 0x9F of windows-1252, which some runtimes read as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function windows1252(): Codec {
  const decoder = new TextDecoder('windows-1252');
  const correct = (control: string): string => WINDOWS_1252[control.charCodeAt(0) - 0x80]!;
  return (bytes) => ({
    text: decoder.decode(bytes, { stream: true }).replace(/[\x80-\x9f]/g, correct),
  });
}

/** No character, with the escape sequence before it, is longer than this in any encoding. */
const LONGEST_SEQUENCE = 8;

/**
 * A decoder that throws loses its text and its place. So one decoder tests each chunk, and a second
 * one decodes it: byte by byte, if the test failed.
 */
export function strictCodec(createDecoder: () => StreamDecoder): Codec {
  const tester = createDecoder();
  const decoder = createDecoder();
  /** Where the last whole character ended, counting from the current bytes. */
  let wholeUpTo = 0;

  return (bytes, isLast) => {
    let index = Math.max(0, bytes.length - LONGEST_SEQUENCE);
    try {
      tester.decode(bytes, { stream: !isLast });
    } catch {
      index = 0;
    }
    let text = decoder.decode(bytes.subarray(0, index), { stream: true });
    try {
      while (index < bytes.length) {
        const character = decoder.decode(bytes.subarray(index, ++index), { stream: true });
        if (character) wholeUpTo = index;
        text += character;
      }
      if (isLast) text += decoder.decode();
    } catch {
      return { text, invalidAt: wholeUpTo };
    }
    wholeUpTo -= bytes.length;
    return { text };
  };
}

/** The legacy encodings in which a byte from 0x30 up may be the tail of another character. */
export const MULTI_BYTE = [
  'big5',
  'euc-jp',
  'euc-kr',
  'gb18030',
  'gbk',
  'iso-2022-jp',
  'shift_jis',
];

/**
 * Node's decoder sizes its output by the new bytes alone, and throws if a very short chunk also
 * flushes an unfinished character. Such a chunk is held back.
 */
function lenientRuntimeCodec(encoding: string): Codec {
  const decoder = runtimeDecoder(encoding, false);
  let mayBeOpen = false;
  return holdingBack(
    (bytes) => (mayBeOpen && bytes.length < 4 ? 0 : bytes.length),
    (bytes, isLast) => {
      if (bytes.length > 0 && MULTI_BYTE.includes(encoding)) {
        mayBeOpen = bytes.subarray(-4).some((byte) => byte >= 0x80 || byte === 0x1b);
      }
      return { text: decoder.decode(bytes, { stream: !isLast }) };
    },
  );
}

function strictRuntimeCodec(encoding: string): Codec {
  const decode = strictCodec(() => runtimeDecoder(encoding, true));
  const mayBeValid = lacksCodes(encoding);
  return (bytes, isLast) => ({ ...decode(bytes, isLast), mayBeValid });
}

/** Takes legacy encodings from the runtime. `encoding` is a WHATWG name, not just a label. */
export function codecFor(encoding: string, isFatal: boolean): Codec {
  if (encoding === 'utf-8') return utf8(isFatal);
  if (encoding.startsWith('utf-16')) return utf16(encoding, isFatal);
  if (encoding === 'windows-1252') return windows1252();
  return isFatal ? strictRuntimeCodec(encoding) : lenientRuntimeCodec(encoding);
}
