// Reads the parts of a multipart body, such as a form with files.
import type { AsyncLazy } from 'lazy-enumerator';
import { byteCursor } from 'lazy-enumerator/text';

export interface Part {
  name: string | undefined;
  /** As the client gave it, so not safe to use as a path. */
  fileName: string | undefined;
  /** Read it before you ask for the next part, or not at all. */
  body: AsyncLazy<Uint8Array>;
}

const DASH = 0x2d;
const decoder = new TextDecoder();

export async function* readParts(
  source: AsyncIterable<Uint8Array>,
  contentType = '',
): AsyncGenerator<Part> {
  // The limit is for the headers of a part. Its body is a stream, which has none.
  const input = byteCursor(source, { maxLength: 16_384 });
  try {
    const boundary = /; *boundary="?([^";]+)/i.exec(contentType)?.[1];
    if (!boundary) throw new Error('The content type has no boundary');
    await input.readUntil(`--${boundary}`);
    // Two dashes follow the last boundary.
    while ((await input.peek(1))[0] !== DASH) {
      const headers = decoder.decode(await input.readUntil('\r\n\r\n'));
      const disposition = /^content-disposition:.*/im.exec(headers)?.[0] ?? '';
      yield {
        name: /; *name="([^"]*)"/i.exec(disposition)?.[1],
        fileName: /; *filename="([^"]*)"/i.exec(disposition)?.[1],
        body: input.streamUntil(`\r\n--${boundary}`),
      };
    }
    await input.expect('--');
    await input.rest().drain();
  } finally {
    await input.close();
  }
}
