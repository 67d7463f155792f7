// The runtime's decoders for the legacy encodings, held to the WHATWG standard without its tables.
//
// Browsers follow the standard. Node misreads a few codes, which are corrected here. It also lacks
// thousands of Korean and Hong Kong characters, and gives control or private-use characters for
// many of them. Those count as invalid, so that they cannot pass for text.
//
// The tables of `/node` cannot replace this. A bundle made for browsers must not carry them, and
// such a bundle also runs on Node, as in tests and server-side rendering.
import { identity } from '../../support/values.js';

export interface StreamDecoder {
  decode(bytes?: Uint8Array, options?: { stream: boolean }): string;
}

type Sample = readonly [character: string, ...bytes: number[]];

const ROTATED_CONTROLS: readonly Sample[] = [
  ['\x1a', 0x1a],
  ['\x1c', 0x1c],
  ['\x7f', 0x7f],
];

/** Every code for which Node gives another real character. */
const MISREAD: Readonly<Record<string, readonly Sample[]>> = {
  big5: [['\uffed', 0xf9, 0xfe]],
  ibm866: ROTATED_CONTROLS,
  'koi8-u': [
    ['ў', 0xae],
    ['Ў', 0xbe],
  ],
  shift_jis: ROTATED_CONTROLS,
};

/** One code of each encoding that Node has only in part. */
const MISSING: Readonly<Record<string, Sample>> = {
  big5: ['䏰', 0x87, 0x40],
  'euc-kr': ['똠', 0x8c, 0x63],
  shift_jis: ['\x80', 0x80],
  'windows-1255': ['\u05ba', 0xca],
};

const CONTROL_OR_PRIVATE = /[\x80-\x9f\ue000-\uf8ff]/g;

/** Characters that Node gives for an encoding, and the standard never does. */
const IMPOSSIBLE: Readonly<Record<string, RegExp>> = {
  big5: CONTROL_OR_PRIVATE,
  'euc-jp': CONTROL_OR_PRIVATE,
  'euc-kr': CONTROL_OR_PRIVATE,
  'windows-874': /[\ue000-\uf8ff]/g,
  'windows-1253': /\xaa/g,
};

const readSample = (encoding: string, [, ...bytes]: Sample): string =>
  new TextDecoder(encoding).decode(Uint8Array.from(bytes));

/** Whether this runtime refuses some valid codes of the encoding. */
export function lacksCodes(encoding: string): boolean {
  const sample = MISSING[encoding];
  return sample !== undefined && readSample(encoding, sample) !== sample[0];
}

/** Makes a function that corrects the characters that this runtime misreads. */
function correctorFor(encoding: string): (text: string) => string {
  const corrections = new Map<string, string>();
  for (const sample of MISREAD[encoding] ?? []) {
    const given = readSample(encoding, sample);
    if (given !== sample[0]) corrections.set(given, sample[0]);
  }
  if (corrections.size === 0) return identity;
  const misread = new RegExp(`[${[...corrections.keys()].join('')}]`, 'g');
  return (text) => text.replace(misread, (given) => corrections.get(given)!);
}

export function runtimeDecoder(encoding: string, isFatal: boolean): StreamDecoder {
  // The standard reads GBK with the decoder of GB18030, but Node 20 has an older one for it.
  const decoder = new TextDecoder(encoding === 'gbk' ? 'gb18030' : encoding, { fatal: isFatal });
  const correct = correctorFor(encoding);
  const impossible = IMPOSSIBLE[encoding];
  return {
    decode(bytes, options) {
      const text = correct(decoder.decode(bytes, options));
      if (!impossible || text.search(impossible) < 0) return text;
      if (isFatal) throw new TypeError(`The data is not valid ${encoding}`);
      return text.replace(impossible, '\ufffd');
    },
  };
}
