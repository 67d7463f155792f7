import { readdirSync, readFileSync, readlinkSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from './child.js';

/** The path of a file in a folder of its own. Without content, the file is missing. */
export function fileOf(content, name = 'file.txt') {
  const path = join(scratchFolder(), name);
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

export const contentOf = (path) => readFileSync(path, 'utf8');

export const siblingsOf = (path) => readdirSync(dirname(path)).sort();

export function stampOf(path) {
  const { ino, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
  return { ino, mtimeNs, ctimeNs, bytes: readFileSync(path) };
}

/** The descriptors that this process holds in a file's folder. Only Linux can say. */
export function descriptorsNear(path) {
  if (process.platform !== 'linux') return [];
  const targetOf = (fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`);
    } catch {
      return '';
    }
  };
  return readdirSync('/proc/self/fd')
    .map(targetOf)
    .filter((target) => target.startsWith(dirname(path)));
}
