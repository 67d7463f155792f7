import fs from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { checkInteger, refuse } from '../../support/check.js';
import { checkOptions } from '../../support/options.js';
import { isBytes } from '../../support/values.js';
import { encode } from '../encodings/encode.js';
import { rethrowFor } from '../errors.js';
import { checkPath, CREATE_OPTIONS, type CreateOptions, type FilePath } from '../options.js';
import { inTurn } from './edit-queue.js';
import { withHandle, writeFully } from './output-file.js';
import { statTarget } from './targets.js';

/** Creates the file if it is missing, but unlike `'w'` never empties it. */
const editInPlace = (
  path: string,
  mode: number,
  edit: (handle: FileHandle) => Promise<void>,
): Promise<void> =>
  inTurn(path, undefined, async (realPath) => {
    await statTarget(realPath);
    const handle = await fs.promises.open(
      realPath,
      fs.constants.O_WRONLY | fs.constants.O_CREAT,
      mode,
    );
    await withHandle(handle, () => edit(handle).catch(rethrowFor(path)));
  });

/**
 * Creates a file of `size` zero bytes, or grows one to that size. It leaves a larger file alone, but
 * must not race with another process that writes beyond `size`.
 *
 * Cost: the new part is sparse where the file system allows.
 *
 * @example
 * await allocate('disk.img', 2);
 * await readBlocks('disk.img').first(); // => Uint8Array.of(0, 0)
 * @see {@link writeAt} to fill it.
 */
export async function allocate(
  path: FilePath,
  size: number,
  options?: CreateOptions,
): Promise<void> {
  checkInteger('allocate: size', size, 0);
  const { mode } = checkOptions('allocate', options, CREATE_OPTIONS);
  await editInPlace(checkPath('allocate', path), mode, async (handle) => {
    // No system call only grows a file. Sync calls keep the race with other writers short.
    if (fs.fstatSync(handle.fd).size < size) fs.ftruncateSync(handle.fd, size);
  });
}

/**
 * Overwrites bytes in place, from `offset` on. It creates a missing file, pads with zeros and never
 * truncates, so several processes can fill one file. This is not atomic. A string is written as
 * UTF-8.
 *
 * Cost: one open, and as many writes as it takes.
 *
 * @example
 * await writeAt('parts.bin', 2, Uint8Array.of(7));
 * await readBlocks('parts.bin').first(); // => Uint8Array.of(0, 0, 7)
 * @see {@link writeAtomic} to replace the whole content.
 */
export async function writeAt(
  path: FilePath,
  offset: number,
  data: string | Uint8Array,
  options?: CreateOptions,
): Promise<void> {
  checkInteger('writeAt: offset', offset, 0);
  const givenPath = checkPath('writeAt', path);
  const { mode } = checkOptions('writeAt', options, CREATE_OPTIONS);
  const bytes = typeof data === 'string' ? encode(data, 'utf-8', givenPath) : data;
  if (!isBytes(bytes)) refuse('writeAt: data', 'a string or a Uint8Array', data);
  await editInPlace(givenPath, mode, (handle) => writeFully(handle, bytes, offset));
}
