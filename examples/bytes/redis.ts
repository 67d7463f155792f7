// A Redis client that sends each command at once, and queues the reading of their replies.
import type { Socket } from 'node:net';
import { lazy } from 'lazy-enumerator';
import { type AsyncByteCursor, byteCursor } from 'lazy-enumerator/text';

export type Reply = string | bigint | null | Error | Reply[];

async function readReply(input: AsyncByteCursor): Promise<Reply> {
  const line = await input.readLine();
  const [kind, rest] = [line[0], line.slice(1)];
  if (kind === '+') return rest;
  if (kind === '-') return new Error(rest);
  if (kind === ':') return BigInt(rest);
  if (kind !== '$' && kind !== '*') throw new Error(`Not a Redis reply: ${line.slice(0, 60)}`);
  if (rest === '-1') return null;
  if (kind === '$') {
    const text = await input.readText(Number(rest));
    await input.expect('\r\n');
    return text;
  }
  const items: Reply[] = [];
  while (items.length < Number(rest)) items.push(await readReply(input));
  return items;
}

export function redisClient(socket: Socket, timeoutMs = 5000) {
  // The clock runs only while a reply is awaited, so an idle connection stays open.
  const input = byteCursor(lazy<Uint8Array>(socket).timeout(timeoutMs));
  let previous: Promise<unknown> = Promise.resolve();

  async function send(...words: string[]): Promise<Reply> {
    const fields = words.map((word) => `$${Buffer.byteLength(word)}\r\n${word}\r\n`);
    socket.write(`*${words.length}\r\n${fields.join('')}`);
    // If a reply cannot be read, nobody knows where the next one starts. So all later ones fail too.
    const reading = previous.then(() => readReply(input));
    previous = reading;
    const reply = await reading;
    if (reply instanceof Error) throw reply;
    return reply;
  }

  return { send, close: () => input.close() };
}
