// Reads a tar archive: ustar, with the long names and large sizes of GNU tar and pax.
import type { AsyncLazy } from 'lazy-enumerator';
import { byteCursor } from 'lazy-enumerator/text';

export interface Entry {
  name: string;
  /** Such as '0' for a file, '2' for a symbolic link and '5' for a folder. */
  type: string;
  linkName: string;
  mode: number;
  modified: Date;
  size: number;
  /** Read it before you ask for the next entry, or not at all. */
  body: AsyncLazy<Uint8Array>;
}

/** What the headers before an entry say about it, by the names that pax uses. */
type Fields = Partial<Record<string, string>>;

const BLOCK = 512;
const decoder = new TextDecoder();

function textAt(bytes: Uint8Array, start: number, length: number): string {
  let end = start;
  while (end < start + length && bytes[end] !== 0) end++;
  return end > start ? decoder.decode(bytes.subarray(start, end)) : '';
}

/** A number is in octal digits, or in base 256 if its first bit is set. */
function numberAt(header: Uint8Array, start: number, length: number): number {
  const isBinary = header[start] === 0x80;
  let value = 0;
  for (let at = start; at < start + length; at++) {
    const byte = header[at] ?? 0;
    if (isBinary) value = at > start ? value * 256 + byte : 0;
    else if (byte >= 0x30) value = value * 8 + byte - 0x30;
  }
  return value;
}

/** The sum of a header's bytes, where those of the checksum itself count as spaces. */
function checksumOf(header: Uint8Array): number {
  let sum = 0;
  for (let at = 0; at < header.length; at++) sum += header[at] ?? 0;
  for (let at = 148; at < 156; at++) sum += 0x20 - (header[at] ?? 0);
  return sum;
}

function nameOf(header: Uint8Array): string {
  // GNU tar has a space here, and keeps other fields in the prefix's place.
  const prefix = header[262] === 0 ? textAt(header, 345, 155) : '';
  return (prefix && `${prefix}/`) + textAt(header, 0, 100);
}

/** Each pax record is "LENGTH key=value\n", where the length counts the whole record. */
function readRecords(bytes: Uint8Array, fields: Fields): void {
  const input = byteCursor(bytes);
  while (!input.isEmpty()) {
    const end = input.position + Number(decoder.decode(input.readUntil(' ')));
    const key = decoder.decode(input.readUntil('='));
    fields[key] = decoder.decode(input.read(end - input.position - 1));
    input.expect('\n');
  }
}

export async function* readTar(source: AsyncIterable<Uint8Array>): AsyncGenerator<Entry> {
  const input = byteCursor(source, { maxLength: 2 ** 20 });
  let fields: Fields = {};
  let padding = 0;
  try {
    for (;;) {
      // This call first skips whatever the caller left of the last body.
      const header = (await input.read(padding + BLOCK)).subarray(padding);
      if (header.every((byte) => byte === 0)) break;
      if (checksumOf(header) !== numberAt(header, 148, 8)) {
        throw new Error(`There is no tar header at offset ${input.position - BLOCK}`);
      }
      const type = String.fromCharCode(header[156] || 0x30);
      let size = numberAt(header, 124, 12);

      if (type === 'x') readRecords(await input.read(size), fields);
      else if (type === 'L') fields.path = textAt(await input.read(size), 0, size);
      else if (type === 'K') fields.linkpath = textAt(await input.read(size), 0, size);
      else if (type === 'g') await input.advance(size);
      else {
        size = Number(fields.size ?? size);
        yield {
          name: fields.path ?? nameOf(header),
          type,
          linkName: fields.linkpath ?? textAt(header, 157, 100),
          mode: numberAt(header, 100, 8),
          modified: new Date(1000 * numberAt(header, 136, 12)),
          size,
          body: input.stream(size),
        };
        fields = {};
      }
      padding = (BLOCK - (size % BLOCK)) % BLOCK;
    }
    // Two empty blocks end an archive. Reading on lets a source such as gunzip check its own end.
    await input.expect(new Uint8Array(BLOCK));
    await input.rest().drain();
  } finally {
    await input.close();
  }
}
