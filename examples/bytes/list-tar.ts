// Prints the SHA-256 of each file in a tar archive of any size, as sha256sum would.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { command } from '../files/command.ts';
import { readTar } from './tar.ts';

await command('Usage: tsx list-tar.ts ARCHIVE', async (path) => {
  for await (const { name, type, body } of readTar(createReadStream(path))) {
    if (type !== '0') continue;
    const hash = await body.reduce((sum, chunk) => sum.update(chunk), createHash('sha256'));
    console.log(`${hash.digest('hex')}  ${name}`);
  }
});
