// The decoding options, and the settings that they turn into.
import { refuse } from '../../support/check.js';
import { type Check, type Checked, oneOf, optional } from '../../support/options.js';
import { codecFor } from './codecs.js';

/** How bytes become text. Strings are passed on as they are. */
export interface DecodeOptions {
  /**
   * A WHATWG label, such as `'windows-1252'`. By default a byte-order mark picks UTF-8 or UTF-16,
   * and without one it is UTF-8. In the file functions, a mark wins over this option.
   *
   * Without this option, input that looks like UTF-32 or unmarked UTF-16 fails with
   * `ERR_LAZY_ENCODING`. The signs are a UTF-32 mark, a NUL in the first two bytes, or a byte below
   * 9 at every other position of the first 64. A `separator` that has such a byte, like `'\0'`,
   * also turns that check off.
   */
  encoding?: string | undefined;
  /** Whether invalid bytes throw `ERR_LAZY_ENCODING` (the default), or become U+FFFD. */
  invalid?: 'throw' | 'replace' | undefined;
}

/** The encodings that a byte-order mark may pick. Without a mark, the first is used. */
type Encodings = readonly [string, ...string[]];

/** What the first bytes of a stream say about it. */
export interface Detected {
  readonly encoding: string;
  readonly markLength: number;
  /** An explanation for any invalid bytes, such as that the data is compressed. */
  readonly diagnosis?: string | undefined;
}

export interface Decoding {
  readonly method: string;
  readonly encodings: Encodings;
  readonly codecFor: typeof codecFor;
  readonly isFatal: boolean;
  /** Whether to refuse what looks like UTF-32, or like UTF-16 without a mark. */
  readonly checksForUtf16: boolean;
  /** Whether a character that the end of the input cuts off becomes U+FFFD, even if `isFatal`. */
  readonly allowsCutEnd?: boolean;
  readonly path?: string;
  /** Set for bytes that start at `offset` in a file. Their line numbers are unknown. */
  readonly midFile?: (Detected & { readonly offset: number }) | undefined;
  /** Replaces the suggestion of `invalid: 'replace'` at the end of an error message. */
  readonly advice?: string;
}

export const UNICODE: Encodings = ['utf-8', 'utf-16le', 'utf-16be'];

/** Labels that Node and Windows use, but WHATWG does not list. */
const ALIASES = new Map([
  ['utf16le', 'utf-16le'],
  ['ucs2', 'utf-16le'],
  ['cp932', 'shift_jis'],
  ['cp936', 'gbk'],
  ['cp949', 'euc-kr'],
  ['cp950', 'big5'],
]);

/** The WHATWG name for a label, if this runtime can decode it. */
export function platformNameOf(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** Makes the check for an `encoding` option. `nameOf` knows the supported labels. */
export const encodingOption = (nameOf: typeof platformNameOf): Check<Encodings | undefined> =>
  optional((subject, value): Encodings => {
    const rule = "a supported WHATWG label, such as 'windows-1252'";
    if (typeof value !== 'string') refuse(subject, rule, value);
    const label = value.trim().toLowerCase();
    // This label leaves the byte order to the mark.
    if (label === 'utf-16') return ['utf-16le', 'utf-16be'];
    return [nameOf(ALIASES.get(label) ?? label) ?? refuse(subject, rule, value, RangeError)];
  });

export const DECODE_OPTIONS = {
  encoding: encodingOption(platformNameOf),
  invalid: oneOf('throw', 'replace'),
};

export type DecodingOptions = Partial<Checked<typeof DECODE_OPTIONS> & { separator: string }>;

/** Bytes below this one are control characters that ordinary text does not have. */
export const TAB = 9;

export const decodingOf = (
  method: string,
  { encoding, invalid, separator = '' }: DecodingOptions,
): Decoding => ({
  method,
  encodings: encoding ?? UNICODE,
  codecFor,
  isFatal: invalid !== 'replace',
  checksForUtf16: !encoding && [...separator].every((character) => character.charCodeAt(0) >= TAB),
});
