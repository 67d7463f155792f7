// The tar and multipart readers in examples/bytes, which are built on `byteCursor`.
import { createCipheriv } from 'node:crypto';
import { once } from 'node:events';
import { OURS } from '../libraries.js';

const CHUNK = 65_536;
const BOUNDARY = '----WebKitFormBoundary7MA4YWxkTrZu0gW';
const CONTENT_TYPE = `multipart/form-data; boundary=${BOUNDARY}`;

/** The same bytes in every process, and as even as those of a compressed file. */
const noise = (length) =>
  createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(length));

const rows = (length) =>
  Buffer.from(
    Array.from({ length: length / 16 }, (_, n) => `${n},2026-03-${n % 28},Work order ${n * 7}\r\n`)
      .join('')
      .slice(0, length),
  );

function filesOf(count, size, fill) {
  const content = fill(size + count);
  // Their sizes differ, so that they do not keep step with the chunks.
  return Array.from({ length: count }, (_, n) => ({
    name: `src/file-${n}.dat`,
    bytes: content.subarray(n, n + size - (n % 500)),
  }));
}

function inChunks(pieces) {
  const bytes = Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
  const chunks = [];
  for (let at = 0; at < bytes.length; at += CHUNK) chunks.push(bytes.subarray(at, at + CHUNK));
  return chunks;
}

function tarHeader({ name, bytes }) {
  const header = Buffer.alloc(512);
  const size = bytes.length.toString(8).padStart(11, '0');
  header.write(name);
  header.write(`0000644\x000001750\x000001750\x00${size}\x0015000000000\x00        0`, 100);
  header.write('ustar\x0000', 257);
  const checksum = header.reduce((sum, byte) => sum + byte);
  header.write(`${checksum.toString(8).padStart(6, '0')}\0`, 148);
  return header;
}

const archiveOf = (files) =>
  inChunks([
    ...files.flatMap((file) => [
      tarHeader(file),
      file.bytes,
      Buffer.alloc(-file.bytes.length & 511),
    ]),
    Buffer.alloc(1024),
  ]);

const formOf = (files) =>
  inChunks([
    ...files.flatMap(({ name, bytes }) => [
      `--${BOUNDARY}\r\nContent-Disposition: form-data; name="file"; filename="${name}"\r\n`,
      'Content-Type: application/octet-stream\r\n\r\n',
      bytes,
      '\r\n',
    ]),
    `--${BOUNDARY}--\r\n`,
  ]);

const examples = {};

async function example(name) {
  if (!examples[name]) {
    (await import('tsx/esm/api')).register();
    examples[name] = await import(`../../examples/bytes/${name}.ts`);
  }
  return examples[name];
}

/** Every contender adds up the lengths of the names and of the bodies' chunks. */
async function totalOf(entries, nameField) {
  let total = 0;
  for await (const entry of entries) {
    total += entry[nameField].length;
    await entry.body.forEach((chunk) => void (total += chunk.length));
  }
  return total;
}

async function* arriving(chunks) {
  yield* chunks;
}

/** The peers are fastest with events, and with no stream piped into them. */
async function writeAll(chunks, parser) {
  const closed = once(parser, 'close');
  for await (const chunk of arriving(chunks)) if (!parser.write(chunk)) await once(parser, 'drain');
  parser.end();
  await closed;
}

const tarCase = (count, size) => ({
  items: count,
  data: () => archiveOf(filesOf(count, size, noise)),
  busy: 'async',
  bars: [{ against: 'tar-stream', times: 1.5 }],
  contenders: {
    [OURS]: async (chunks) => totalOf((await example('tar')).readTar(arriving(chunks)), 'name'),
    async 'tar-stream'(chunks, { tar }) {
      let total = 0;
      const parser = tar.extract().on('entry', ({ name }, body, next) => {
        total += name.length;
        body.on('data', (chunk) => (total += chunk.length)).on('end', next);
      });
      await writeAll(chunks, parser);
      return total;
    },
  },
});

const formCase = (count, size, fill) => ({
  items: count,
  data: () => formOf(filesOf(count, size, fill)),
  busy: 'async',
  bars: [{ against: 'busboy', times: 0.9 }],
  contenders: {
    [OURS]: async (chunks) =>
      totalOf((await example('multipart')).readParts(arriving(chunks), CONTENT_TYPE), 'fileName'),
    async busboy(chunks, { busboy }) {
      let total = 0;
      const parser = busboy({ headers: { 'content-type': CONTENT_TYPE }, preservePath: true });
      parser.on('file', (_, body, { filename }) => {
        total += filename.length;
        body.on('data', (chunk) => (total += chunk.length));
      });
      await writeAll(chunks, parser);
      return total;
    },
  },
});

export default {
  'tar, files of 4 kB': tarCase(4000, 4000),
  'tar, files of 1 MB': tarCase(40, 1e6),
  'multipart, files of 4 kB': formCase(2000, 4000, noise),
  'multipart, binary files of 4 MB': formCase(4, 4e6, noise),
  'multipart, text files of 4 MB': formCase(4, 4e6, rows),
};
