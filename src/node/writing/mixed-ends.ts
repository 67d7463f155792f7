// Chooses the line ends that `rewriteLines` writes in a file that has several kinds.
//
// The user's chain sees bare strings, so an output line is recognised by its text. The lines that
// the chain has read are not stored, since it may be dropping them all. A second reader follows it
// through the file instead, as far as each output line requires.
import type { AsyncLazy } from '../../chain/classes.js';
import { PendingLines, type SourceLine } from './pending-lines.js';

/** How many lines are kept after they seem to have been dropped or edited. */
const KEPT_LINES = 10_000;

export class MixedEnds {
  // What the chain has read.
  private latest: SourceLine | undefined;
  private linesRead = 0;
  private isReading = false;
  private hasOutputSinceRead = true;

  // What the second reader has loaded.
  private reader: AsyncIterator<SourceLine> | undefined;
  private linesLoaded = 0;
  private pending = new PendingLines();
  private capacity = KEPT_LINES;
  /** The ends of the lines that left `pending` without being output, by text. */
  private readonly skipped = new Map<string, string>();

  // Once the chain has stopped reading, lines may come in any order, as after a sort.
  /** The first line that was skipped since then. */
  private reloadFrom: number | undefined;
  /** The lines that were output since then, by index. */
  private readonly isOutput: boolean[] = [];

  /** `newEnd` is the file's first line end that is not a lone CR. */
  constructor(
    private readonly lines: AsyncLazy<SourceLine>,
    private newEnd: string,
  ) {}

  noteRead(line: SourceLine): void {
    // Among other line ends, a lone CR redraws a progress bar. New lines should not copy it.
    if (line.end && line.end !== '\r') this.newEnd = line.end;
    this.latest = line;
    // A chain may make several passes over the file.
    this.linesRead = Math.max(this.linesRead, line.index + 1);
    this.isReading = true;
    this.hasOutputSinceRead = false;
  }

  noteEndOfPass(): void {
    this.isReading = false;
  }

  async endFor(text: string): Promise<string> {
    // These are noted now, since a chain that prefetches goes on reading during the search.
    const { latest, isReading, newEnd } = this;
    const followsRead = isReading && !this.hasOutputSinceRead;
    this.hasOutputSinceRead = true;

    const line = await this.search(text);
    if (line) return this.take(line, isReading) || newEnd;
    if (text === latest?.text) return latest.end || newEnd;
    // If only the latest line is pending, this is an edit of it.
    const { oldest } = this.pending;
    if (followsRead && oldest && oldest.index === latest?.index)
      return this.take(oldest, isReading) || newEnd;
    return (this.skipped.get(text) ?? (followsRead && latest?.end)) || newEnd;
  }

  async close(): Promise<void> {
    await this.reader?.return?.();
  }

  /** The first line with this text that the chain has read, but not output. */
  private async search(text: string): Promise<SourceLine | undefined> {
    const { reloadFrom } = this;
    const line = await this.loadUpTo(text);
    if (line || reloadFrom === undefined) return line;

    // The window grows each time, so a sort takes only a few more passes over the file.
    await this.close();
    this.reader = this.lines.drop(reloadFrom)[Symbol.asyncIterator]();
    this.linesLoaded = reloadFrom;
    this.reloadFrom = undefined;
    this.pending = new PendingLines();
    this.capacity *= 4;
    return this.loadUpTo(text);
  }

  private async loadUpTo(text: string): Promise<SourceLine | undefined> {
    const { pending, linesRead, isReading } = this;
    while (!pending.find(text) && this.linesLoaded < linesRead) {
      this.reader ??= this.lines[Symbol.asyncIterator]();
      const { done, value } = await this.reader.next();
      if (done) break;
      if (!this.isOutput[this.linesLoaded++]) pending.add(value);
      if (pending.span <= this.capacity) continue;
      const { index } = this.skipOldest();
      if (!isReading) this.reloadFrom ??= index;
    }
    return pending.find(text);
  }

  /** Marks a pending line as output, and gives its end. */
  private take(line: SourceLine, isReading: boolean): string {
    // While the chain reads, the lines ahead of this one have most likely been dropped.
    if (isReading) while (this.pending.oldest !== line) this.skipOldest();
    else this.isOutput[line.index] = true;
    return this.pending.remove(line.text).end;
  }

  private skipOldest(): SourceLine {
    const line = this.pending.remove(this.pending.oldest!.text);
    if (this.skipped.size >= KEPT_LINES) this.skipped.clear();
    this.skipped.set(line.text, line.end);
    return line;
  }
}
