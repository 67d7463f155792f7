// The files that a log's path has named. Each is opened as soon as it is seen, even if it is empty,
// and stays open until it has been read. So it cannot be lost by being rotated away in its turn.
import type { BigIntStats } from 'node:fs';
import { performance } from 'node:perf_hooks';
import { InputFile } from '../reading/input-file.js';
import { runTask } from '../reading/io-task.js';

export const isSameFile = (a: BigIntStats, b: BigIntStats): boolean =>
  a.dev === b.dev && a.ino === b.ino;

interface LogFile {
  readonly file: InputFile;
  /** When a later file was first seen to have bytes. */
  supersededAt?: number;
}

export class LogFiles {
  /** Oldest first. */
  private readonly files: LogFile[];

  constructor(private readonly path: string) {
    this.files = [{ file: new InputFile(path, true) }];
  }

  /** The oldest file that is not finished. The caller opens the first one. */
  get current(): InputFile {
    return this.files[0]!.file;
  }

  get hasSuccessor(): boolean {
    return this.files.length > 1;
  }

  /** Whether a later file has had bytes for at least `ms`. */
  isCurrentSupersededFor(ms: number): boolean {
    const { supersededAt = Infinity } = this.files[0]!;
    return performance.now() - supersededAt >= ms;
  }

  has(stats: BigIntStats): boolean {
    return this.files.some(({ file }) => isSameFile(file.stats, stats));
  }

  /** Opens the file that the path names now. */
  async openNewest(): Promise<void> {
    const file = new InputFile(this.path, true);
    let isKept = false;
    try {
      await runTask(file.openRegular());
      // The path may have changed again since it was checked.
      isKept = !this.has(file.stats);
      if (isKept) this.files.push({ file });
    } finally {
      if (!isKept) await file.close();
    }
  }

  /** Finds out how far the writer has moved on. It may use an old file while the later are empty. */
  async checkSuccessors(): Promise<void> {
    const { files } = this;
    const inUse = files.findIndex(({ supersededAt }) => supersededAt === undefined);
    for (const successor of files.slice(inUse + 1)) {
      const { size, nlink } = await successor.file.stat();
      const index = files.indexOf(successor);
      if (size > 0) {
        for (const older of files.slice(0, index)) older.supersededAt ??= performance.now();
      } else if (Number(nlink) === 0) {
        // An idle log that is rotated for months must not use up the descriptors.
        files.splice(index, 1);
        await successor.file.close();
      }
    }
  }

  /** Closes the current file, so that its successor becomes current. */
  advance(): unknown {
    return this.files.shift()!.file.close();
  }

  async close(): Promise<void> {
    await Promise.all(this.files.map(({ file }) => file.close()));
  }
}
