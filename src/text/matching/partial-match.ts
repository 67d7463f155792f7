// Partial matching, which JavaScript's regexes lack: could more input change this match?
//
// One extra character, the sentinel, is appended to the text. It stands for all future input. The
// pattern is rewritten into a partial pattern, which tries the same paths in order, except:
//
// - a part that would inspect the sentinel consumes it instead;
// - once the sentinel is consumed, every remaining part matches.
//
// So a match that includes the sentinel means "undecided". Any other result, a failure included, is
// what the original pattern gives, whatever input follows.
import { type AST, visitRegExpAST } from '@eslint-community/regexpp';
import { AlternativeGrouper, type Sequence } from './alternatives.js';
import {
  type Atom,
  atomSource,
  hasLoop,
  groupsOf,
  hasModifiers,
  isAtom,
  isLookaround,
  isOverflow,
  isUnbounded,
  longestString,
  extentOf,
  oneCharacterOf,
} from './regex-syntax.js';

export const SENTINEL = '\0';

// A partial pattern never has the `m` flag, so `$` is the end of the subject.
// `\x00?$` would do, but V8 takes five times as long to compile thousands of those.
const AT_SENTINEL = '\\x00$|$';
const NEEDS_MORE = `(?:${AT_SENTINEL})`;
const ANYTHING = '[\\s\\S]*';
const LINE_END = '[\\n\\r\\u2028\\u2029]';

/**
 * How a node is rewritten:
 * - `plain` keeps its meaning;
 * - `partial` is described above;
 * - `loose` is `partial` without assertions and captures, so it matches a superset in any context.
 */
type Style = 'partial' | 'plain' | 'loose';

/** A sequence of more elements than this is rewritten in blocks of at most as many atoms. */
const BLOCK_LENGTH = 64;

/** How many of a group's first characters a backreference compares before it looks further. */
const HEAD_LENGTH = 32;
/** A position is deep inside a run if the run extends this far on each side of it. */
const DEEP_RUN = { behind: 64, ahead: 2048 };

const isSingleCharacter = (node: AST.Element): boolean => isAtom(node) && !longestString(node);

const upTo = (max: number): string => (max === Infinity ? '*' : `{0,${max}}`);

/** Consumes the rest of the subject, if at most `count` characters remain. */
const endWithin = (count: number): string => `[\\s\\S]${upTo(count)}$`;

class Rewriter {
  /** How often each group has been copied. Copies shift group numbers, so groups get names. */
  private readonly copies = new Map<AST.CapturingGroup, number>();
  private readonly isUnicode: boolean;
  private readonly isMultiline: boolean;
  private readonly grouper: AlternativeGrouper;
  private lookaheadCount = 0;

  constructor({ flags }: AST.RegExpLiteral) {
    this.isUnicode = flags.unicode || flags.unicodeSets;
    this.isMultiline = flags.multiline;
    this.grouper = new AlternativeGrouper(flags);
  }

  body({ alternatives }: { alternatives: AST.Alternative[] }, style: Style): string {
    const sequences = alternatives.map(({ elements }) => elements);
    return style === 'plain'
      ? sequences.map((sequence) => this.elements(sequence, style)).join('|')
      : this.choice(sequences, style);
  }

  /** A search ignores matches that start at the sentinel, which lets the engine skip ahead. */
  search({ alternatives }: AST.Pattern): string {
    const sequences = alternatives.map(({ elements }) => elements);
    return this.choice(sequences, 'partial', false);
  }

  /**
   * Writes alternatives as a trie. The engine does that for a plain word list, but could not for a
   * rewritten one. Leading atoms stay plain, and share one test for the sentinel.
   */
  private choice(alternatives: readonly Sequence[], style: Style, testsSentinel = true): string {
    let hasPlainStart = false;
    const branches = this.grouper.group(alternatives).map(({ prefix, rests }) => {
      const isFork = rests.length > 1;
      const sequence = isFork ? prefix : [...prefix, ...rests[0]!];
      const plainCount = sequence[0] && isSingleCharacter(sequence[0]) ? 1 : 0;
      const isFirstPlainStart = plainCount > 0 && !hasPlainStart;
      hasPlainStart ||= isFirstPlainStart;
      return (
        (isFirstPlainStart && testsSentinel ? `${AT_SENTINEL}|` : '') +
        this.elements(sequence.slice(0, plainCount), 'plain') +
        this.sequence(sequence.slice(plainCount), style) +
        (isFork ? `(?:${this.choice(rests, style)})` : '')
      );
    });
    return branches.join('|');
  }

  /**
   * Each rewritten atom is a choice, and thousands of choices in a row overflow the engine's
   * compiler. So a long sequence gets one choice a block: it matches whole, or runs out of text.
   */
  private sequence(nodes: Sequence, style: Style): string {
    if (nodes.length <= BLOCK_LENGTH) return this.elements(nodes, style);
    let source = '';
    for (let start = 0, end = 1; start < nodes.length; start = end++) {
      if (isSingleCharacter(nodes[start]!)) {
        const last = Math.min(nodes.length, start + BLOCK_LENGTH);
        while (end < last && isSingleCharacter(nodes[end]!)) end++;
      }
      const block = nodes.slice(start, end);
      const partial = this.elements(block, style);
      source += block.length > 1 ? `(?:$|${this.elements(block, 'plain')}|${partial}$)` : partial;
    }
    return source;
  }

  private elements(nodes: Sequence, style: Style): string {
    return nodes.map((node) => this.element(node, style)).join('');
  }

  private element(node: AST.Element, style: Style): string {
    if (isAtom(node)) return this.atom(node, style);
    switch (node.type) {
      case 'Quantifier':
        return this.quantifier(node, style);
      case 'Group':
        return `(?:${this.body(node, style)})`;
      case 'CapturingGroup':
        return this.capturingGroup(node, style);
      case 'Backreference':
        return this.backreference(node, style);
      default:
        if (style === 'loose') return '';
        return isLookaround(node) ? this.lookaround(node, style) : this.boundary(node, style);
    }
  }

  private atom(atom: Atom, style: Style): string {
    const source = atomSource(atom, this.isUnicode);
    if (style === 'plain') return source;
    const longest = longestString(atom);
    return longest ? `(?:${endWithin(longest)}|${source})` : `(?:${source}|${AT_SENTINEL})`;
  }

  private quantifier({ element, min, max, greedy }: AST.Quantifier, style: Style): string {
    const counts = `{${min},${max === Infinity ? '' : max}}${greedy ? '' : '?'}`;
    // Without their assertions, nested loops could take exponential time to fail.
    if (style === 'loose' && max > 1 && hasLoop(element)) {
      return `${this.characterIn(element)}*${NEEDS_MORE}?`;
    }
    if (style === 'plain' || max === 0 || !isSingleCharacter(element)) {
      return `(?:${this.element(element, style)})${counts}`;
    }
    // A loop over a bare atom needs no backtracking stack, so long tokens do not overflow it.
    const atom = this.element(element, 'plain');
    const fewerThan = (count: number): string => `${atom}${upTo(count - 1)}${NEEDS_MORE}`;
    if (!greedy) return `(?:${atom}${counts}|${fewerThan(max)})`;
    if (max !== Infinity) return `(?:${fewerThan(max)}|${atom}${counts})`;
    return `(?:${atom}${counts}(?:\\x00$)?${min > 0 ? `|${fewerThan(min)}` : ''})`;
  }

  /** A group captures only for its backreferences. An unbounded one also captures how it starts. */
  private capturingGroup(group: AST.CapturingGroup, style: Style): string {
    if (style === 'loose' || group.references.length === 0) return `(?:${this.body(group, style)})`;
    const name = this.nameOf(group);
    const head = isUnbounded(group)
      ? `(?=(?<${name}_first>[\\s\\S]?))(?=(?<${name}_head>${this.characterIn(group)}${upTo(HEAD_LENGTH)}))`
      : '';
    return `(?<${name}>${head}(?:${this.body(group, style)}))`;
  }

  /** A backreference is undecided if the remaining text is a prefix of what its group can match. */
  private backreference(node: AST.Backreference, style: Style): string {
    if (style === 'loose') return ANYTHING;
    const groups = groupsOf(node);
    const exact = groups.map((group) => `\\k<${this.nameOf(group)}>`).join('');
    if (style === 'plain') return exact;
    return `(?:${exact}|${groups.map((group) => this.cutShort(group)).join('|')})`;
  }

  /**
   * Consumes the rest of the subject, if that could be the start of the group's capture.
   *
   * For a group such as `(\S+)`, that test reads a whole run of text, and making it at every
   * position of the run would take quadratic time. So it is made only near the end, or where the
   * head of the capture recurs. Deep inside a run, such a near miss counts as undecided untested.
   */
  private cutShort(group: AST.CapturingGroup): string {
    const reachesEnd = `(?:${this.body(group, 'loose')})$`;
    if (!isUnbounded(group)) return reachesEnd;
    const name = this.nameOf(group);
    const nearEnd = `${this.characterIn(group)}${upTo(HEAD_LENGTH)}${NEEDS_MORE}`;
    const nearMiss = `(?=\\k<${name}_head>)(?!\\k<${name}>)`;
    const run = oneCharacterOf(extentOf(group).loops, this.isUnicode);
    const deepInRun = `(?<=${run}{${DEEP_RUN.behind}})${run}{${DEEP_RUN.ahead}}`;
    const test = `${nearMiss}(?:${deepInRun}${ANYTHING}|${reachesEnd})|(?=${nearEnd})${reachesEnd}`;
    // Most positions fail at the first character.
    return `${AT_SENTINEL}|(?=\\k<${name}_first>)(?:${test})`;
  }

  /** A pattern for any one character that can occur in a match of `node`. */
  private characterIn(node: AST.Node): string {
    return oneCharacterOf(extentOf(node, true).loops, this.isUnicode);
  }

  private boundary(node: AST.BoundaryAssertion, style: Style): string {
    let source = node.raw;
    if (this.isMultiline && node.kind === 'start') source = `(?<=^|${LINE_END})`;
    if (this.isMultiline && node.kind === 'end') source = `(?=$|${LINE_END})`;
    if (style === 'plain') return source;
    return node.kind === 'start' ? `(?:${source}|$)` : `(?:${AT_SENTINEL}|${source})`;
  }

  private lookaround(node: AST.LookaroundAssertion, style: Style): string {
    const plain = (): string =>
      `(?${node.kind === 'lookbehind' ? '<' : ''}${node.negate ? '!' : '='}${this.body(node, 'plain')})`;
    if (style === 'plain') return plain();
    if (node.kind === 'lookbehind') return `(?:${endWithin(maxInspectedAhead(node))}|${plain()})`;

    // If the lookahead reaches the sentinel, consume what it matched, so the result is undecided.
    const name = `ahead${this.lookaheadCount++}`;
    const look = `(?=(?<${name}>${this.body(node, 'partial')}))`;
    if (!node.negate) return `${look}(?:\\k<${name}>$|)`;
    visitRegExpAST(node, {
      onCapturingGroupEnter: (group) => this.copies.set(group, (this.copies.get(group) ?? 0) + 1),
    });
    return `(?:${look}\\k<${name}>$|${plain()})`;
  }

  private nameOf(group: AST.CapturingGroup): string {
    return `group${group.start}_${this.copies.get(group) ?? 0}`;
  }
}

/** The most characters that a node can inspect, including one for an assertion at its end. */
function maxInspected(node: AST.Node): number {
  const { count, loops } = extentOf(node);
  return loops.length > 0 ? Infinity : count + 1;
}

/** How far ahead a lookbehind can inspect, through assertions inside it such as `\b` or `(?=…)`. */
function maxInspectedAhead(lookbehind: AST.LookaroundAssertion): number {
  let most = 0;
  visitRegExpAST(lookbehind, {
    onAssertionEnter(node) {
      if (node.kind === 'start' || node.kind === 'lookbehind') return;
      most = Math.max(most, maxInspected(node));
    },
  });
  return most;
}

const LONG_SUBJECT = SENTINEL.repeat(1000);

type Use = 'partial' | 'search' | 'loose';

/** Gives `undefined` if the rewritten pattern is too large for the engine. */
function tryRewrite(literal: AST.RegExpLiteral, use: Use, flags: string): RegExp | undefined {
  try {
    const { pattern } = literal;
    const rewriter = new Rewriter(literal);
    const source = use === 'search' ? rewriter.search(pattern) : rewriter.body(pattern, use);
    const regex = new RegExp(source, flags.replace('m', ''));
    // Engines compile a pattern at its first use. Given a long subject, V8 skips its bytecode tier,
    // which takes ten times as long as machine code to compile a large pattern.
    regex.lastIndex = LONG_SUBJECT.length;
    regex.test(LONG_SUBJECT);
    return regex;
  } catch (error) {
    if (isOverflow(error) || (error as Error).name === 'SyntaxError') return undefined;
    throw error;
  }
}

/** Builds a partial pattern: to match at a position, to search, or to test a first character. */
export function toPartialRegex(literal: AST.RegExpLiteral, use: Use): RegExp {
  const { pattern } = literal;
  const flags = literal.flags.raw.replace(/[dgy]/g, '') + (use === 'search' ? 'g' : 'y');
  // V8 loses track of inline modifiers in a rewritten pattern.
  const rewritten = hasModifiers(pattern) ? undefined : tryRewrite(literal, use, flags);
  if (rewritten) return rewritten;

  // Waiting longer is always safe: count a match as undecided whenever the end is within its reach.
  // With the `m` flag, `$` alone would match at a line end. In V8, the lookahead alone would match
  // inside a surrogate pair.
  const nearEnd = `${endWithin(maxInspected(pattern))}(?![\\s\\S])`;
  return new RegExp(use === 'loose' ? '' : `${nearEnd}|${pattern.raw}`, flags);
}
