import type { Pass } from '../../engine/pass.js';
import type { Plan } from '../../engine/plan.js';
import { isSkip, SKIP, type Skip } from '../../engine/protocol.js';
import type { LazyError } from '../../support/errors.js';
import type { Matcher, Searcher, View } from './matcher.js';
import { SENTINEL } from './partial-match.js';
import { PAUSE, withPauses } from './pauses.js';
import { isOverflow } from './regex-syntax.js';
import { Scanner } from '../scanner.js';
import { isHighSurrogate } from '../source.js';

/** A longer buffer must grow by 25% before it is scanned again, which keeps long matches linear. */
const EAGER_LENGTH = 4096;
/**
 * A live source may never send that 25%, so a timer also triggers a scan. Its delay grows with the
 * buffer, so these scans take a bounded share of the time however long the match is.
 */
const rescanDelayMs = (bufferLength: number): number => 10 + bufferLength / 16_384;
/** How far past the limit a pattern may look, to see the end of a match of the maximum length. */
const SLACK = 16;

export interface WindowOptions {
  readonly limit: number;
  readonly matchers: readonly (Matcher | Searcher)[];
  /** The length of the input, if known. Text that is known to be complete needs no partial match. */
  readonly wholeLength: number | undefined;
}

/** How the window is to move next. */
interface Growth {
  /** The index of the first character to keep. */
  readonly start: number;
  /** How much new input to wait for. */
  least: number;
  /** How much new input the limit allows. */
  readonly most: number;
}

/**
 * A scanner that matches patterns in a sliding window. The window holds the text that lookbehinds
 * need, the undecided text, and new input. It never extends further past `position` than the limit
 * allows, so chunk boundaries cannot affect whether the limit is hit.
 */
export abstract class WindowScanner<Out> extends Scanner<string, Out> implements View {
  subject = SENTINEL;
  length = 0;
  isFinal = false;
  readonly horizons = new Map<Matcher, number>();
  /** Where the undecided text starts. */
  position = 0;
  /** The offset of the window in the whole text. */
  protected offset = 0;
  /** Input that has arrived, but is not in the window yet. */
  private unseen = '';
  /** Set while matching waits for input. */
  private growth: Growth | undefined;

  constructor(
    pass: Pass,
    plan: Plan<string>,
    protected readonly options: WindowOptions,
  ) {
    super(pass, plan.isAsync ? withPauses(plan, () => this.pauseDelayMs()) : plan);
    this.growth = { start: 0, least: 1, most: options.limit + SLACK };
  }

  /** Gives the next result and moves `position`, or gives `SKIP` at undecided text or the end. */
  protected abstract match(): Out | Skip;

  /** The error for the text at `position`. */
  protected abstract tooLong(problem: string): LazyError;

  /** Called when the window has lost `dropped` characters at its start, and grown at its end. */
  protected abstract moved(dropped: number): void;

  protected write(chunk: string): void {
    if (chunk === PAUSE) this.growth!.least = 1;
    else this.unseen += chunk;
  }

  protected next(): Out | Skip {
    while (!this.growth || this.grow()) {
      const result = this.tryMatch();
      if (!isSkip(result) || this.isFinal) return result;
      this.growth = this.planGrowth();
    }
    return SKIP;
  }

  protected checkLength(length: number): void {
    if (length > this.options.limit)
      throw this.tooLong(`is longer than ${this.options.limit} characters`);
  }

  private pauseDelayMs(): number {
    return this.unseen ? rescanDelayMs(this.length - this.growth!.start) : Infinity;
  }

  private tryMatch(): Out | Skip {
    try {
      return this.match();
    } catch (error) {
      if (!isOverflow(error)) throw error;
      // A partial pattern needs more stack than the original, which may still succeed at the end.
      if (!this.isFinal && this.length - this.position < this.options.limit) return SKIP;
      throw this.tooLong('overflows the regex engine, as a long run of (?:a|b)* can');
    }
  }

  private planGrowth(): Growth {
    const { subject, length, position } = this;
    const { limit, matchers } = this.options;
    let most = limit + SLACK - (length - position);
    if (most <= 0) throw this.tooLong(`is still undecided after ${limit} characters`);
    let start = Math.max(0, position - 1);
    for (const { lookbehind } of matchers) {
      if (!lookbehind) continue;
      start = Math.min(start, lookbehind.startFor(subject, position));
      most = Math.min(
        most,
        limit + SLACK + lookbehind.count - (length - lookbehind.startFor(subject, length)),
      );
    }
    if (most <= 0) throw this.tooLong(`needs to look behind by more than ${limit} characters`);
    const held = length - start;
    return { start, most, least: held > EAGER_LENGTH + SLACK ? Math.min(most, held >> 2) : 1 };
  }

  private grow(): boolean {
    const { start, least, most } = this.growth!;
    const { unseen } = this;
    const isComplete =
      this.ending === 'complete' ||
      this.offset + this.length + unseen.length === this.options.wholeLength;
    if (!isComplete && unseen.length < (this.ending ? 1 : least)) return false;

    this.isFinal = isComplete && unseen.length < most;
    const count =
      most < unseen.length && isHighSurrogate(unseen.charCodeAt(most - 1)) ? most + 1 : most;
    // A join makes a flat string, which is quicker to index than a concatenation.
    const pieces = [
      this.subject.slice(start, this.length),
      unseen.slice(0, count),
      this.isFinal ? '' : SENTINEL,
    ];
    this.subject = pieces.join('');
    this.length = this.subject.length - (this.isFinal ? 0 : 1);
    this.unseen = unseen.slice(count);
    this.position -= start;
    this.offset += start;
    this.growth = undefined;
    if (this.horizons.size > 0) this.horizons.clear();
    this.moved(start);
    return true;
  }
}

export const wholeLengthOf = (source: unknown): number | undefined =>
  typeof source === 'string' ? source.length : undefined;
