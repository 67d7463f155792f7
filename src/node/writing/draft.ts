import { randomBytes } from 'node:crypto';
import fs, { type BigIntStats } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { asyncChain } from '../../chain/classes.js';
import { retrying, type RetryPolicy } from '../../support/retry.js';
import { ignore } from '../../support/values.js';
import { closerOf } from '../closing.js';
import { codeOf, type Remedies, rethrowFor } from '../errors.js';
import { fileBytes } from '../reading/input-file.js';
import { writeFully } from './output-file.js';
import { copyPermissions, unlessDisabled } from './permissions.js';

const BUFFER_SIZE = 524_288;

/** On Windows, a virus scanner or an indexer can hold a file for a moment. */
const RENAME_RETRIES: RetryPolicy = {
  attempts: 7,
  delayMs: 10,
  maxDelayMs: 1000,
  when: (error) => ['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error)),
};

const NEEDS_FOLDER =
  'An atomic write creates a temporary file beside it, so its folder must be writable too';

const REMEDIES: Remedies = {
  EACCES: NEEDS_FOLDER,
  EROFS: NEEDS_FOLDER,
  ENOSPC: 'The disk needs room for the new content beside the old. Free some space',
  EBUSY:
    'It cannot be replaced, since it is in use or is a mount point, as a file mounted into a ' +
    'container is. Close it or mount its folder instead, or write another file and copy that over it',
};

const RENAME_REMEDIES: Remedies = {
  ...REMEDIES,
  EPERM:
    'It cannot be replaced. On Windows, that happens while any program has it open, even a reader in ' +
    'this one: close it first. Elsewhere, it is immutable, or belongs to another user in a sticky folder',
};

/** A temporary file beside `target`, which replaces it when published. */
export class Draft {
  /** Whether the file has been created, and not yet renamed. */
  isOnDisk = false;
  private readonly rethrow: (error: unknown) => never;
  private readonly path: string;
  private handle: FileHandle | undefined;
  private close: (() => Promise<void>) | undefined;
  private buffer: Buffer | undefined;
  private spare: Buffer | undefined;
  private filled = 0;
  private writing: Promise<void> | undefined;

  /** The system takes the umask off `mode`. By default the file is private until it is sealed. */
  constructor(
    private readonly target: string,
    private readonly mode = 0o600,
  ) {
    this.rethrow = rethrowFor(target, REMEDIES);
    // Not built from the target's name, which may already be as long as a name can be.
    this.path = join(dirname(target), `.lazy-${randomBytes(8).toString('hex')}.tmp`);
  }

  /** Creates the file, with the first `length` bytes of `source`. */
  async begin(source: string, length: number): Promise<void> {
    this.handle = await fs.promises.open(this.path, 'wx', this.mode).catch(this.rethrow);
    this.close = closerOf(this.handle);
    this.isOnDisk = true;
    if (length === 0) return;
    const blocks = asyncChain(fileBytes(source, true, { start: 0, end: length }));
    await blocks.forEach((block) => this.write(block));
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      const part = bytes.subarray(done, done + BUFFER_SIZE - this.filled);
      this.buffer ??= Buffer.allocUnsafe(BUFFER_SIZE);
      this.buffer.set(part, this.filled);
      done += part.length;
      this.filled += part.length;
      if (this.filled === BUFFER_SIZE) await this.flush();
    }
  }

  /** Gives the file the owner and mode of `model`, if there is one, and syncs it to the disk. */
  async seal(model: BigIntStats | undefined): Promise<void> {
    const handle = this.handle!;
    await this.flush();
    await this.writing;
    if (model) await copyPermissions(handle, this.path, model).catch(this.rethrow);
    await handle.sync().catch(unlessDisabled).catch(this.rethrow);
    await this.close!().catch(this.rethrow);
  }

  /** Renames the file over its target. `check` runs just before each try. */
  async publish(check: () => Promise<void>, signal = new AbortController().signal): Promise<void> {
    await retrying(RENAME_RETRIES, signal, async () => {
      await check();
      signal.throwIfAborted();
      await fs.promises
        .rename(this.path, this.target)
        .catch(rethrowFor(this.target, RENAME_REMEDIES));
    });
    this.isOnDisk = false;
  }

  /** Leaves no descriptor and no temporary file. Does nothing after `publish`. */
  async discard(): Promise<void> {
    if (!this.isOnDisk) return;
    await this.close!().catch(ignore);
    await fs.promises.unlink(this.path).catch(ignore);
  }

  /** Waits only for the previous write, so that one buffer fills while the other is written. */
  private async flush(): Promise<void> {
    await this.writing;
    if (!this.buffer) return;
    this.writing = writeFully(this.handle!, this.buffer.subarray(0, this.filled), null).catch(
      this.rethrow,
    );
    this.writing.catch(ignore);
    [this.buffer, this.spare, this.filled] = [this.spare, this.buffer, 0];
  }
}
