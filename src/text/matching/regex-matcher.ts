import type { AST } from '@eslint-community/regexpp';
import { isHighSurrogate } from '../source.js';
import {
  type Captures,
  type Match,
  type Matcher,
  NO_MATCH,
  type Searcher,
  type View,
} from './matcher.js';
import { SENTINEL, toPartialRegex } from './partial-match.js';
import { Reach } from './reach.js';
import { hasUnboundedBackreference, parse } from './regex-syntax.js';

/** Up to this length of source, a partial pattern runs about as fast as the original. */
const SMALL_SOURCE = 200;

function find(regex: RegExp, subject: string, from: number): Match | undefined {
  regex.lastIndex = from;
  const match = regex.exec(subject);
  return match ? { start: match.index, end: regex.lastIndex } : undefined;
}

/**
 * Matches a regex: with the original where the input is complete, and otherwise with its partial
 * pattern. That is slow if it is large or has an unbounded backreference. It is then used only from
 * the horizon on, which is the first position from which a match could reach the end of the buffer.
 *
 * Parsing and rewriting wait until they are needed. A whole string needs neither.
 */
export class RegexMatcher implements Matcher, Searcher {
  private static readonly cache = new WeakMap<RegExp, RegexMatcher>();

  readonly isSticky: boolean;
  readonly isUnicode: boolean;
  readonly blankCaptures: Captures;
  private readonly isLarge: boolean;
  private readonly plain: RegExp;
  private readonly plainSearch: RegExp;
  private isPartialSlow: boolean | undefined = undefined;
  private partial: RegExp | undefined = undefined;
  private partialSearch: RegExp | undefined = undefined;
  private loose: RegExp | undefined = undefined;
  private reachBehind: Reach | undefined = undefined;
  private reachAhead: Reach | undefined = undefined;
  private parsed: AST.RegExpLiteral | undefined = undefined;

  static for(regex: RegExp): RegexMatcher {
    const { source, flags } = regex;
    let matcher = this.cache.get(regex);
    // `RegExp.prototype.compile` can change a regex in place.
    if (matcher?.source !== source || matcher.flags !== flags) {
      matcher = new RegexMatcher(source, flags);
      this.cache.set(regex, matcher);
    }
    return matcher;
  }

  private constructor(
    readonly source: string,
    private readonly flags: string,
  ) {
    const matchFlags = flags.replace(/[dgy]/g, '');
    this.isSticky = flags.includes('y');
    this.isUnicode = /[uv]/.test(flags);
    this.isLarge = source.length > SMALL_SOURCE;
    this.blankCaptures = new RegExp(`(?:${source}){0}`, matchFlags).exec('')!;
    this.plain = new RegExp(source, `${matchFlags}y`);
    this.plainSearch = new RegExp(source, `${matchFlags}g`);
  }

  get lookbehind(): Reach {
    this.reachBehind ??= Reach.behind(this.syntax);
    return this.reachBehind;
  }

  canStartWith(character: string): boolean {
    // Compiling another large pattern would cost more than this shortcut saves.
    if (this.isLarge) return true;
    this.loose ??= toPartialRegex(this.syntax, 'loose');
    this.loose.lastIndex = 0;
    return this.loose.test(character + SENTINEL);
  }

  endAt(view: View, at: number): number {
    const regex =
      view.isFinal || at < this.horizonIn(view)
        ? this.plain
        : (this.partial ??= toPartialRegex(this.syntax, 'partial'));
    regex.lastIndex = at;
    return regex.test(view.subject) ? regex.lastIndex : NO_MATCH;
  }

  search(view: View, from: number): Match | undefined {
    if (this.isSticky) {
      const end = this.endAt(view, from);
      return end === NO_MATCH ? undefined : { start: from, end };
    }
    const { subject } = view;
    if (view.isFinal) return find(this.plainSearch, subject, from);
    const horizon = this.horizonIn(view);
    const match = from < horizon && find(this.plainSearch, subject, from);
    if (match && match.start < horizon) return match;
    this.partialSearch ??= toPartialRegex(this.syntax, 'search');
    return find(this.partialSearch, subject, Math.max(from, horizon));
  }

  capturesOf({ subject }: View, { start, end }: Match): Captures {
    if (this.blankCaptures.length === 1) return [subject.slice(start, end)];
    this.plain.lastIndex = start;
    return this.plain.exec(subject)!;
  }

  get syntax(): AST.RegExpLiteral {
    this.parsed ??= parse(this.plain);
    return this.parsed;
  }

  private horizonIn(view: View): number {
    this.isPartialSlow ??= this.isLarge || hasUnboundedBackreference(this.syntax);
    return this.isPartialSlow ? (view.horizons.get(this) ?? this.findHorizon(view)) : 0;
  }

  private findHorizon({ subject, length, horizons }: View): number {
    this.reachAhead ??= Reach.ahead(this.syntax);
    let horizon = this.reachAhead.startFor(subject, length);
    if (isHighSurrogate(subject.charCodeAt(horizon - 1))) horizon--;
    horizons.set(this, horizon);
    return horizon;
  }
}
