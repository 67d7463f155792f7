import fs, { type BigIntStats } from 'node:fs';
import { clearTimeout, setTimeout } from 'node:timers';
import type { Failure } from '../../support/values.js';
import { codeOf } from '../errors.js';
import type { InputFile } from '../reading/input-file.js';
import { isSameFile, LogFiles } from './log-files.js';
import { watchPath } from './path-events.js';

/** During a rotation the path names no file, and then perhaps one that may not be read yet. */
const NOT_READY = ['ENOENT', 'EACCES', 'EPERM', 'EBUSY'];

/**
 * Tells a reader when there may be more to read, and in which file. It polls the path, early if the
 * file system reports a change. That goes on while the consumer is busy, so a slow one misses no file.
 */
export class WatchedPath {
  /** Counts the times that the current file may have got more to read. */
  changes = 0;
  private readonly files: LogFiles;
  /** What the last poll found, unless the path was not ready. */
  private lastSeen: BigIntStats | undefined;
  private timer: NodeJS.Timeout | undefined;
  private polling: Promise<void> | undefined;
  private isPollWanted = false;
  private stopWatching: (() => void) | undefined;
  private isClosed = false;
  private failure: Failure | undefined;
  private wakeReader: (() => void) | undefined;

  constructor(
    private readonly path: string,
    private readonly pollMs: number,
  ) {
    this.files = new LogFiles(path);
  }

  /** The file to read. The caller opens the first one, and then calls `start`. */
  get current(): InputFile {
    return this.files.current;
  }

  /**
   * Whether no more lines are expected in the current file. That takes the time of one poll, since
   * several writers do not all switch to its successor at the same moment.
   */
  get isCurrentFinal(): boolean {
    return this.files.isCurrentSupersededFor(this.failure ? 0 : this.pollMs);
  }

  start(): void {
    this.watch();
    this.pollNow();
  }

  /** Moves on from a final file to its successor. */
  advance(): unknown {
    return this.files.advance();
  }

  /** Waits until `changes` has moved on from `seen`. Throws if polling has failed. */
  waitForChange(seen: number): Promise<void> | undefined {
    if (this.changes !== seen) return undefined;
    if (this.failure) throw this.failure.error;
    this.timer?.ref();
    return new Promise((resolve) => {
      this.wakeReader = resolve;
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await this.polling;
    this.stopWatching?.();
    await this.files.close();
  }

  /** Called again for each new file, which may be in another folder. */
  private watch(): void {
    const stopPrevious = this.stopWatching;
    this.stopWatching = watchPath(this.path, (isRename) => {
      this.noteChange();
      if (isRename || !this.lastSeen) this.pollNow();
    });
    stopPrevious?.();
  }

  private noteChange(): void {
    this.changes++;
    this.wakeReader?.();
    this.wakeReader = undefined;
  }

  private pollNow(): void {
    if (this.isClosed || this.failure) return;
    clearTimeout(this.timer);
    // A poll that is under way may have looked too early.
    this.isPollWanted = !!this.polling;
    this.polling ??= this.poll();
  }

  private async poll(): Promise<void> {
    try {
      if (await this.look()) this.noteChange();
    } catch (error) {
      this.failure = { error };
      this.noteChange();
    }
    this.polling = undefined;
    if (this.isPollWanted) this.pollNow();
    else this.schedulePoll();
  }

  private schedulePoll(): void {
    if (this.isClosed || this.failure) return;
    this.timer = setTimeout(() => this.pollNow(), this.pollMs);
    // A pass that nobody is waiting on must not keep the process alive.
    if (!this.wakeReader) this.timer.unref();
  }

  /** Says whether the current file may have more to read. */
  private async look(): Promise<boolean> {
    const { lastSeen, files } = this;
    const stats = await this.findNewest();
    this.lastSeen = stats;
    if (stats && isSameFile(stats, files.current.stats) && !files.hasSuccessor)
      return stats.size !== lastSeen?.size || stats.ctimeNs !== lastSeen.ctimeNs;
    await files.checkSuccessors();
    return true;
  }

  /** Gives the state of the file at the path, if that is ready, and opens it if it is new. */
  private async findNewest(): Promise<BigIntStats | undefined> {
    try {
      const stats = await fs.promises.stat(this.path, { bigint: true });
      if (!this.files.has(stats)) {
        await this.files.openNewest();
        this.watch();
      }
      return stats;
    } catch (error) {
      if (!NOT_READY.includes(codeOf(error))) throw error;
      return undefined;
    }
  }
}
