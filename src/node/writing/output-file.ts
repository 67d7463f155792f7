import type { FileHandle } from 'node:fs/promises';
import { ignore } from '../../support/values.js';
import { closerOf } from '../closing.js';

/** One system call takes less than 2 GiB. */
const LARGEST_WRITE = 2 ** 30;

/** Writes all of `bytes`, even after a short write. `null` is the current position. */
export async function writeFully(
  handle: FileHandle,
  bytes: Uint8Array,
  position: number | null,
): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    const at = position === null ? null : position + done;
    const length = Math.min(bytes.length - done, LARGEST_WRITE);
    done += (await handle.write(bytes, done, length, at)).bytesWritten;
  }
}

/** Closes the file after `use`, whose error wins over one from closing. */
export async function withHandle<T>(
  handle: FileHandle,
  use: (handle: FileHandle) => Promise<T>,
): Promise<T> {
  const close = closerOf(handle);
  const result = await use(handle).catch(async (error: unknown) => {
    await close().catch(ignore);
    throw error;
  });
  await close();
  return result;
}
