// The system calls that a reader makes, sync or async, on a path or on a descriptor.
import fs, { type BigIntStats } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { ignore } from '../../support/values.js';
import { closerOf } from '../closing.js';
import { codeOf, FOLDER_REMEDY, rethrowFor } from '../errors.js';

export interface Handle {
  stat(): BigIntStats | Promise<BigIntStats>;
  /** Gives the number of bytes read. A position of `null` is the current one. */
  read(buffer: Uint8Array, position: number | null): number | Promise<number>;
  close(): void | Promise<void>;
}

/** How a path or a descriptor appears in errors. */
export const nameOf = (file: string | number): string =>
  typeof file === 'string' ? file : `file descriptor ${file}`;

const READ_REMEDIES = {
  EISDIR: `This is a folder. ${FOLDER_REMEDY}`,
  EBADF: 'Pass a descriptor that is open for reading',
};

/** An empty pipe or terminal in non-blocking mode gives `EAGAIN`. It is read again after this. */
const RETRY_MS = 5;

function openSync(file: string | number): Handle {
  const fd = typeof file === 'string' ? fs.openSync(file, 'r') : file;
  const rethrow = rethrowFor(nameOf(file), READ_REMEDIES);
  function call<T>(systemCall: () => T): T {
    for (;;) {
      try {
        return systemCall();
      } catch (error) {
        if (codeOf(error) !== 'EAGAIN') rethrow(error);
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
      }
    }
  }
  return {
    stat: () => call(() => fs.fstatSync(fd, { bigint: true })),
    read: (buffer, position) => call(() => fs.readSync(fd, buffer, 0, buffer.length, position)),
    close: fd === file ? ignore : () => fs.closeSync(fd),
  };
}

async function openPath(path: string): Promise<Handle> {
  const handle = await fs.promises.open(path, 'r');
  const rethrow = rethrowFor(path, READ_REMEDIES);
  return {
    stat: () => handle.stat({ bigint: true }).catch(rethrow),
    read: (buffer, position) =>
      handle.read(buffer, 0, buffer.length, position).then(({ bytesRead }) => bytesRead, rethrow),
    close: closerOf(handle),
  };
}

function borrowDescriptor(fd: number): Handle {
  const rethrow = rethrowFor(nameOf(fd), READ_REMEDIES);
  let isClosed = false;
  return {
    stat: () => promisify(fs.fstat)(fd, { bigint: true }).catch(rethrow),
    async read(buffer, position) {
      while (!isClosed) {
        try {
          return (await promisify(fs.read)(fd, buffer, 0, buffer.length, position)).bytesRead;
        } catch (error) {
          if (codeOf(error) !== 'EAGAIN') rethrow(error);
          await sleep(RETRY_MS);
        }
      }
      return 0;
    },
    close() {
      isClosed = true;
    },
  };
}

/** Closing the handle of a descriptor leaves that descriptor open. */
export function openHandle(file: string | number, isAsync: boolean): Handle | Promise<Handle> {
  if (!isAsync) return openSync(file);
  return typeof file === 'string' ? openPath(file) : borrowDescriptor(file);
}
