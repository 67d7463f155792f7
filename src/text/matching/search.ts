import type { Pass } from '../../engine/pass.js';
import type { Plan } from '../../engine/plan.js';
import { checkPositiveLimit } from '../../support/check.js';
import { LazyError } from '../../support/errors.js';
import { optional } from '../../support/options.js';
import type { DecodeOptions } from '../decoding/encoding.js';
import type { Match, Searcher } from './matcher.js';
import { WindowScanner } from './window.js';

/** Options of {@link matchAll}. */
export interface MatchOptions extends DecodeOptions {
  /** A longer match, or a longer look behind, is `ERR_LAZY_TOO_LONG`. Default 2^24 characters. */
  maxMatchLength?: number | undefined;
}

export const MATCH_OPTIONS = { maxMatchLength: optional(checkPositiveLimit, 2 ** 24) };

export interface Search {
  /** The public function, for error messages. */
  readonly method: string;
  readonly searcher: Searcher;
  readonly limit: number;
}

/** A scanner that steps through the matches of one pattern, as a global regex does. */
export abstract class SearchScanner<Out> extends WindowScanner<Out> {
  /** Where to search from. It is ahead of `position` only after an empty match. */
  private searchFrom = 0;
  /** A sticky pattern stops at its first failure. */
  private hasStopped = false;

  constructor(
    pass: Pass,
    plan: Plan<string>,
    protected readonly search: Search,
    wholeLength: number | undefined,
  ) {
    super(pass, plan, { limit: search.limit, matchers: [search.searcher], wholeLength });
  }

  /** Moves `position` to the next match or the end of the window. Gives the match if it is decided. */
  protected seekMatch(): Match | undefined {
    const { length } = this;
    const { searcher } = this.search;
    let match: Match | undefined;
    if (!this.hasStopped && this.searchFrom <= length) {
      match = searcher.search(this, this.searchFrom);
      this.hasStopped = searcher.isSticky && !match;
    }
    const start = Math.min(match?.start ?? length, length);
    this.position = start;
    this.searchFrom = Math.max(this.searchFrom, start);
    // An empty match at the end also waits: the search resumes after the next character.
    return match && (this.isFinal || (match.end <= length && start < length)) ? match : undefined;
  }

  protected consume({ start, end }: Match): void {
    const isAtPair = this.search.searcher.isUnicode && this.subject.codePointAt(end)! > 0xffff;
    this.position = end;
    this.searchFrom = end > start ? end : end + (isAtPair ? 2 : 1);
  }

  protected moved(dropped: number): void {
    this.searchFrom -= dropped;
  }

  protected tooLong(problem: string): LazyError {
    const offset = this.offset + this.position;
    const message = `${this.search.method}: a match at offset ${offset} ${problem} (see maxMatchLength)`;
    return new LazyError('ERR_LAZY_TOO_LONG', message, { offset });
  }
}
