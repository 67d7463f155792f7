// A server that saves uploaded files of any size. If a client leaves midway, no part of a file stays.
import { randomUUID } from 'node:crypto';
import { createServer, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { writeAtomic } from 'lazy-enumerator/node';
import { command } from '../files/command.ts';
import { listen } from '../serve.ts';
import { readParts } from './multipart.ts';

async function saveFiles(request: IncomingMessage, folder: string) {
  const saved = [];
  for await (const { fileName, body } of readParts(request, request.headers['content-type'])) {
    if (!fileName) continue;
    const id = randomUUID();
    // The file appears only once its part has ended at a boundary.
    await writeAtomic(join(folder, id), body);
    saved.push({ fileName, id });
  }
  return saved;
}

await command('Usage: tsx upload.ts FOLDER', async (folder) => {
  const server = createServer(async (request, response) => {
    try {
      response.end(JSON.stringify(await saveFiles(request, folder)));
    } catch (error) {
      console.log(`An upload failed. ${error}`);
      response.writeHead(400, { connection: 'close' }).end();
    }
  });
  console.log(`Try: curl -F file=@README.md http://127.0.0.1:${await listen(server)}`);
});
