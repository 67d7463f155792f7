// What the first bytes of a stream say about its encoding, and the errors for a wrong one.
import { LazyError } from '../../support/errors.js';
import { type Decoding, type Detected, TAB } from './encoding.js';

/** Nothing here looks at more bytes than this. */
export const HEAD_LENGTH = 64;

const MARKS: Readonly<Record<string, readonly number[]>> = {
  'utf-8': [0xef, 0xbb, 0xbf],
  'utf-16le': [0xff, 0xfe],
  'utf-16be': [0xfe, 0xff],
};
const UTF_32_MARK = [0xff, 0xfe, 0, 0];

/** The signatures of the formats that text is often packed in. */
const COMPRESSED: Readonly<Record<string, readonly number[]>> = {
  gzip: [0x1f, 0x8b],
  zip: [0x50, 0x4b, 3, 4],
  bzip2: [0x42, 0x5a, 0x68],
  xz: [0xfd, 0x37, 0x7a, 0x58],
  zstd: [0x28, 0xb5, 0x2f, 0xfd],
};

const agrees = (head: Uint8Array, prefix: readonly number[]): boolean =>
  prefix.every((byte, index) => index >= head.length || head[index] === byte);

const startsWith = (head: Uint8Array, prefix: readonly number[] | undefined): boolean =>
  !!prefix && head.length >= prefix.length && agrees(head, prefix);

/** The position of a NUL in the first two bytes, or -1. */
const earlyNul = (head: Uint8Array): number => head.subarray(0, 2).indexOf(0);

/**
 * In UTF-16, Latin, Greek, Cyrillic, Hebrew and Arabic letters all have a high byte below a tab.
 * Gives the position of the first high byte, if `head` fits that pattern.
 */
const highByteOf = (head: Uint8Array): number | undefined =>
  [1, 0].find((first) =>
    head.subarray(0, HEAD_LENGTH).every((byte, index) => index % 2 !== first || byte < TAB),
  );

/** Whether more bytes could change the detected encoding, or show that it is the wrong one. */
export function needsMoreBytes(head: Uint8Array, { encodings, checksForUtf16 }: Decoding): boolean {
  const marks = [...encodings.map((encoding) => MARKS[encoding]), checksForUtf16 && UTF_32_MARK];
  if (marks.some((mark) => mark && head.length < mark.length && agrees(head, mark))) return true;
  return (
    checksForUtf16 &&
    head.length < HEAD_LENGTH &&
    earlyNul(head) < 0 &&
    highByteOf(head) !== undefined
  );
}

export function detect(head: Uint8Array, { encodings }: Decoding): Detected {
  const marked = encodings.find((encoding) => startsWith(head, MARKS[encoding]));
  if (marked) return { encoding: marked, markLength: MARKS[marked]!.length };
  const format = Object.keys(COMPRESSED).find((name) => startsWith(head, COMPRESSED[name]));
  const diagnosis = format && `The data looks like ${format}: decompress it first`;
  return { encoding: encodings[0], markLength: 0, diagnosis };
}

function encodingError({ path }: Decoding, offset: number, problem: string): LazyError {
  const message = `byte ${offset}${path ? ` of ${path}` : ''} ${problem}`;
  return new LazyError('ERR_LAZY_ENCODING', message, { offset, ...(path && { path }) });
}

/** The error for UTF-32, or for UTF-16 without a mark. Either could pass for valid UTF-8. */
export function wrongUnicode(head: Uint8Array, decoding: Decoding): LazyError | undefined {
  const { checksForUtf16, advice = '' } = decoding;
  if (!checksForUtf16) return undefined;
  if (startsWith(head, UTF_32_MARK)) {
    const problem =
      'starts a UTF-32 byte-order mark. No encoding option reads UTF-32: convert it to UTF-8';
    return encodingError(decoding, 0, problem);
  }
  const nulAt = earlyNul(head);
  // One character is too little to go by.
  const at = nulAt >= 0 ? nulAt : head.length >= 4 ? highByteOf(head) : undefined;
  if (at === undefined || detect(head, decoding).markLength > 0) return undefined;
  const problem =
    `is ${nulAt >= 0 ? 'NUL' : 'a control character'}, a sign of UTF-16 without a byte-order ` +
    "mark, of UTF-32 or of binary data. Pass the encoding option: 'utf-16le', 'utf-16be', or " +
    `'utf-8' if the byte is text${advice}`;
  return encodingError(decoding, at, problem);
}

const RUNTIME_LACKS_CODES =
  "It may be a valid code that this runtime's TextDecoder lacks. If so, read a file with " +
  'lazy-enumerator/node, or decode the bytes first with a full decoder such as @exodus/bytes. ' +
  'If not, pass the right encoding option';

export function invalidBytes(
  decoding: Decoding,
  { encoding, markLength, diagnosis }: Detected,
  offset: number,
  mayBeValid = false,
): LazyError {
  if (mayBeValid && !diagnosis) {
    return encodingError(decoding, offset, `cannot be read as ${encoding}. ${RUNTIME_LACKS_CODES}`);
  }
  const { advice = ", or pass invalid: 'replace'" } = decoding;
  const remedy =
    markLength > 0
      ? 'The byte-order mark names that encoding, so the text is damaged or mixed. Repair it'
      : "Pass the right encoding option, such as 'windows-1252'";
  const problem = `is not valid ${encoding}. ${diagnosis ?? remedy + advice}`;
  return encodingError(decoding, offset, problem);
}
