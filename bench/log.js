import { closeSync, existsSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';

/** Every line of a log has this many bytes. */
export const LINE_BYTES = 100;

function lineOf(n, isAscii) {
  const level = n % 50 === 0 ? 'ERROR' : 'INFO ';
  const user = isAscii ? `user-${n % 977}` : `${['Zoë', '山田', 'Иван'][n % 3]}-${n % 977}`;
  const line = `${new Date(n * 1000).toISOString()} ${level} ${user} GET /items/${n} took=${n % 900}ms `;
  return `${line}${'.'.repeat(LINE_BYTES - 1 - Buffer.byteLength(line))}\n`;
}

/** The path of a made-up server log in `folder`, which is written if it is not there yet. */
export function logIn(folder, megabytes, isAscii = true) {
  const path = join(folder, `${megabytes}-${isAscii ? 'ascii' : 'unicode'}.log`);
  if (existsSync(path)) return path;
  const megabyte = Array.from({ length: 1e6 / LINE_BYTES }, (_, n) => lineOf(n, isAscii)).join('');
  const fd = openSync(path, 'w');
  for (let written = 0; written < megabytes; written++) writeSync(fd, megabyte);
  closeSync(fd);
  return path;
}
