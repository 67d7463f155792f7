// Most of the cost of a line is in copying it out of its chunk. So when the first stage of a pass
// keeps lines by a regex, the lines that do not match are skipped where they lie. The stage still
// tests each line that it is given, so skipping too few lines is harmless.
import type { Pass } from '../../engine/pass.js';
import { type Plan, Verb } from '../../engine/plan.js';
import type { Skip } from '../../engine/protocol.js';
import { REGEX, type RegexTest } from '../../support/pattern.js';
import { decodeChunks } from '../../text/decoding/decode.js';
import type { Decoding } from '../../text/decoding/encoding.js';
import { CR, LF } from '../../text/lines/breaks.js';
import { LineScanner, type Splitting } from '../../text/lines/lines.js';
import type { ToLines } from './file-lines.js';
import { searchFor } from './required-text.js';

/** The line that ends a search is matched twice, so a search that skips fewer than this is a loss. */
const LINES_WORTH_SKIPPING = 4;
/** Each loss in a row doubles the pause before the next search, up to this many lines. */
const LONGEST_PAUSE = 256;

class SearchingScanner extends LineScanner {
  /** Finds the lines that may match, among many at once. */
  private readonly search: RegExp | undefined;
  /** The text up to a line end. It is all that `search` sees. */
  private wholeLines = '';
  private hasCr = false;
  private pause = 0;
  /** The first line goes to the stage, so that a regex that cannot run fails there. */
  private pausedUntil = 1;

  constructor(
    pass: Pass,
    plan: Plan<string>,
    splitting: Splitting,
    decoding: Decoding,
    private readonly regex: RegExp,
  ) {
    super(pass, plan, splitting, decoding);
    this.search = searchFor(regex);
  }

  protected override write(chunk: string): void {
    super.write(chunk);
    this.wholeLines = '';
    this.hasCr = this.text.includes('\r');
  }

  protected override next(): string | Skip {
    if (this.linesPassed >= this.pausedUntil && !this.head) this.skipLines();
    return super.next();
  }

  private skipLines(): void {
    const before = this.linesPassed;
    if (this.search) this.skipBySearching(this.search);
    else this.skipByTesting();
    const isLoss = this.linesPassed - before < LINES_WORTH_SKIPPING;
    this.pause = isLoss ? Math.min(2 * this.pause + 1, LONGEST_PAUSE) : 0;
    this.pausedUntil = this.linesPassed + this.pause;
  }

  private skipBySearching(search: RegExp): void {
    if (this.position >= this.wholeLines.length) this.wholeLines = this.findWholeLines();
    search.lastIndex = this.position;
    const stop = search.test(this.wholeLines) ? search.lastIndex : this.wholeLines.length;
    if (!this.hasCr) return this.skipLfLines(stop);
    for (let end = this.findEnd(); end >= 0 && end < stop; end = this.findEnd()) this.skipLine(end);
  }

  /** Skips the lines that end before `stop`, faster than `findEnd` can. */
  private skipLfLines(stop: number): void {
    const { text } = this;
    let { position, linesPassed } = this;
    for (let end = text.indexOf('\n', position); end >= 0 && end < stop; linesPassed++) {
      position = end + 1;
      end = text.indexOf('\n', position);
    }
    this.position = position;
    this.linesPassed = linesPassed;
  }

  private skipByTesting(): void {
    const { text, regex, splitting } = this;
    for (let end = this.findEnd(); end >= 0; end = this.findEnd()) {
      const line = text.slice(this.position, end);
      if (line.length > splitting.maxLineLength || regex.test(line)) return;
      this.skipLine(end);
    }
  }

  private skipLine(end: number): void {
    this.position = end + this.endLength;
    this.linesPassed++;
  }

  /**
   * Leaves out an unfinished line, which may yet match. It also stops within `maxLineLength`, so
   * that a longer line is not skipped.
   */
  private findWholeLines(): string {
    const { text, position } = this;
    let last = Math.min(text.length - 1, position + this.splitting.maxLineLength);
    while (last >= position && text.charCodeAt(last) !== LF && text.charCodeAt(last) !== CR) last--;
    return text.slice(0, last + 1);
  }
}

/** The regex by which the first stage of `plan` keeps items, if running it has no side effects. */
function leadingRegex(plan: Plan): RegExp | undefined {
  let first = plan;
  while (first.upstream?.upstream) first = first.upstream;
  if (first.verb !== Verb.Keep || !first.wanted) return undefined;
  const regex = (first.callback as RegexTest)[REGEX];
  if (!regex || Object.getPrototypeOf(regex) !== RegExp.prototype) return undefined;
  return Object.hasOwn(regex, 'test') || Object.hasOwn(regex, 'exec') ? undefined : regex;
}

/** As `plainLines`, but it may leave out lines that the first stage of the pass would drop. */
export const searchedLines: ToLines<string> = (bytes, splitting, decoding) => {
  const text = decodeChunks(bytes, decoding);
  const canSkip = splitting.separator === undefined && !splitting.keepEnds;
  return text.through((pass) => {
    const regex = canSkip && leadingRegex(pass.plan);
    return regex
      ? new SearchingScanner(pass, text, splitting, decoding, regex)
      : new LineScanner(pass, text, splitting, decoding);
  });
};
