import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { request } from 'node:http';
import { connect, createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { AsyncLazy, lazy } from 'lazy-enumerator';
import { decode, lines } from 'lazy-enumerator/text';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { readParts } from '../../examples/bytes/multipart.ts';
import { redisClient } from '../../examples/bytes/redis.ts';
import { readTar } from '../../examples/bytes/tar.ts';
import { listen } from '../../examples/serve.ts';
import { run, scratchFolder } from '../support/child.js';
import { cut } from '../support/frames.js';
import { code, failureOf, tick, upTo } from '../support/probe.js';
import { example, output } from './run.js';

const arriving = (bytes, size) => AsyncLazy.from(cut(bytes, [size], true));

describe('the tar reader, on the output of tar', () => {
  const FILES = {
    empty: Buffer.alloc(0),
    block: randomBytes(512),
    'été 日本.txt': Buffer.from('text'),
    [`${'folder/'.repeat(20)}large`]: randomBytes(200_001),
  };

  /** Gives the path of an archive of these files, and of any others that are in `folder`. */
  async function archiveOf(files, format, folder = scratchFolder()) {
    const others = readdirSync(folder);
    for (const [name, bytes] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), bytes);
    }
    const args = [`--format=${format}`, '-cf', 'all.tar', ...Object.keys(files), ...others];
    await run('tar', args, { cwd: folder });
    return join(folder, 'all.tar');
  }

  test.each(['gnu', 'pax', 'ustar'])('gives every file of a %s archive', async (format) => {
    const sums = Object.entries(FILES).map(
      ([name, bytes]) => `${createHash('sha256').update(bytes).digest('hex')}  ${name}`,
    );
    expect(await output('bytes/list-tar', await archiveOf(FILES, format))).toBe(sums.join('\n'));
  });

  test.each(['gnu', 'pax'])('skips unread bodies, and reads long links, in %s', async (format) => {
    const [folder, target] = [scratchFolder(), 'far/'.repeat(40) + 'away'];
    symlinkSync(target, join(folder, 'link'));
    const archive = readFileSync(await archiveOf(FILES, format, folder));
    const entries = await lazy(readTar(arriving(archive, 333))).toArray();
    expect(entries.map(({ name, size, linkName }) => [name, size, linkName])).toEqual([
      ...Object.entries(FILES).map(([name, bytes]) => [name, bytes.length, '']),
      ['link', 0, target],
    ]);
  });

  test.each(['gnu', 'pax'])('reads a size of 9 GB in %s', async (format) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'huge'), '');
    truncateSync(join(folder, 'huge'), 9e9);
    const command = `tar --format=${format} -cf - huge | head -c 2048`;
    const { stdout } = await run('sh', ['-c', command], { cwd: folder, encoding: 'buffer' });
    expect((await lazy(readTar(arriving(stdout, 100))).first()).size).toBe(9e9);
  });

  test('takes neither a truncated nor a damaged archive for a whole one', async () => {
    const archive = readFileSync(await archiveOf({ a: 'one', b: 'two' }, 'ustar'));
    const read = (bytes) => lazy(readTar(arriving(bytes, 1000))).count();
    // Two blocks for each file, and two for the end.
    expect(await read(archive.subarray(0, 6 * 512))).toBe(2);
    for (const length of [...upTo(12).map((n) => 256 * n), 514, 6 * 512 - 1]) {
      expect(await failureOf(() => read(archive.subarray(0, length)))).toEqual(
        code('ERR_LAZY_UNCLOSED'),
      );
    }
    archive[1024]++;
    await expect(read(archive)).rejects.toThrow('There is no tar header at offset 1024');
  });
});

describe('multipart', () => {
  test('the reader gives the parts of a form, and refuses one that is cut anywhere', async () => {
    const form = new FormData();
    form.append('note', '');
    form.append('file', new Blob(['a\r\n--b\r\n']), 'é.txt');
    const response = new Response(form);
    const body = Buffer.from((await response.text()).trimEnd());
    const read = (bytes) =>
      lazy(readParts(arriving(bytes, 5), response.headers.get('content-type')))
        .map(async (part) => [
          part.name,
          part.fileName,
          await decode(part.body, { invalid: 'replace' }).join(''),
        ])
        .toArray();
    expect(await read(body)).toEqual([
      ['note', undefined, ''],
      ['file', 'é.txt', 'a\r\n--b\r\n'],
    ]);
    for (const length of upTo(body.length))
      expect(await failureOf(() => read(body.subarray(0, length)))).toEqual(
        code('ERR_LAZY_UNCLOSED'),
      );
  });

  test('the server keeps nothing of a client that leaves midway, and serves the next', async () => {
    const folder = scratchFolder();
    const server = example('bytes/upload', folder);
    server.catch(() => {});
    const log = lines(server.child.stdout).consuming();
    const [url] = /http:\S+/.exec(await log.read());

    const headers = { 'content-type': 'multipart/form-data; boundary=b' };
    const leaving = request(url, { method: 'POST', headers }).on('error', () => {});
    leaving.write('--b\r\nContent-Disposition: form-data; name="f"; filename="f"\r\n\r\n');
    leaving.write(randomBytes(3e6));
    await vi.waitUntil(() => readdirSync(folder).length > 0, { timeout: 60_000 });
    leaving.destroy();
    expect([await log.read(), readdirSync(folder)]).toEqual([
      'An upload failed. Error: aborted',
      [],
    ]);

    expect((await fetch(url, { method: 'POST', body: 'no form' })).status).toBe(400);

    const [form, content] = [new FormData(), randomBytes(3e6)];
    form.append('note', 'skipped');
    form.append('file', new Blob([content]), '../photo.jpg');
    const [{ fileName, id }] = await (await fetch(url, { method: 'POST', body: form })).json();
    expect([fileName, readdirSync(folder)]).toEqual(['../photo.jpg', [id]]);
    expect(readFileSync(join(folder, id)).equals(content)).toBe(true);
  });
});

describe('the Redis client', () => {
  /** The server sends nothing until `count` commands have come, and then `replies`, byte by byte. */
  async function clientOf(count, replies, timeoutMs) {
    const server = createServer({ noDelay: true }, async (peer) => {
      peer.on('error', () => {});
      const commands = lines(peer.iterator({ destroyOnReturn: false })).grep(/^\*/);
      await commands.take(count).drain();
      for (const byte of Buffer.from(replies)) await tick(void peer.write(Buffer.of(byte)));
      peer.resume();
    });
    const socket = connect(await listen(server), '127.0.0.1');
    await once(socket, 'connect');
    const client = redisClient(socket, timeoutMs);
    onTestFinished(() => client.close().then(() => server.close()));
    return client;
  }

  const outcomesOf = async (client, count) =>
    (await Promise.allSettled(upTo(count).map(() => client.send('PING')))).map(
      ({ value, reason }) => (reason ? `threw ${reason.code ?? reason.message}` : value),
    );

  test('gives each command its own reply, also after an error reply', async () => {
    const replies = '+OK\r\n-ERR no\r\n$4\r\né\r\n\r\n*3\r\n:-7\r\n$-1\r\n*1\r\n$0\r\n\r\n';
    expect(await outcomesOf(await clientOf(4, replies, 60_000), 4)).toEqual([
      'OK',
      'threw ERR no',
      'é\r\n',
      [-7n, null, ['']],
    ]);
  });

  test('fails all later commands once it has lost its place', async () => {
    const client = await clientOf(3, '+OK\r\n$1\r\nab\r\n+OK\r\n', 60_000);
    const lost = 'threw ERR_LAZY_SYNTAX';
    expect(await outcomesOf(client, 3)).toEqual(['OK', lost, lost]);
  });

  test('gives up on a silent server', async () => {
    const late = 'threw ERR_LAZY_TIMEOUT';
    expect(await outcomesOf(await clientOf(2, '', 20), 2)).toEqual([late, late]);
  });
});
