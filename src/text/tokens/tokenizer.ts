import type { Pass } from '../../engine/pass.js';
import type { Plan } from '../../engine/plan.js';
import { SKIP, type Skip } from '../../engine/protocol.js';
import { checkPositiveLimit } from '../../support/check.js';
import { LazyError, type LazyErrorCode } from '../../support/errors.js';
import { checkOptions, oneOf, optional, unchecked } from '../../support/options.js';
import { describe } from '../../support/values.js';
import { toText } from '../decoding/decode.js';
import { DECODE_OPTIONS, type DecodeOptions, decodingOf } from '../decoding/encoding.js';
import { LineCounter } from '../matching/line-counter.js';
import { NO_MATCH } from '../matching/matcher.js';
import {
  emptyMatch,
  type Grammar,
  type Rule,
  type Rules,
  type RuleSet,
  toGrammar,
} from './rules.js';
import type { Cutting, StateTable } from './state-table.js';
import { type TextChain, textChain, type TextSource } from '../source.js';
import { wholeLengthOf, type WindowOptions, WindowScanner } from '../matching/window.js';

/** A piece of text, with the name of its rule and where it starts. */
export interface Token<Type extends string = string> {
  type: Type;
  text: string;
  /** From 0, in UTF-16 units. */
  offset: number;
  /** From 1. LF, CRLF and CR end a line. */
  line: number;
  /** From 1, in UTF-16 units. */
  column: number;
}

/** Options of {@link tokenizer}. */
export interface TokenizerOptions<Modes> {
  /** More sets of rules, which a rule enters by `push`. */
  modes?: Modes | undefined;
  /**
   * What to do if the input ends inside a pushed mode. `'throw'` throws `ERR_LAZY_UNCLOSED` after
   * the last token, with the position of the token that entered the mode. Default `'keep'`.
   */
  unclosed?: 'keep' | 'throw' | undefined;
  /** A longer token is `ERR_LAZY_TOO_LONG`. Default 2^24 characters. */
  maxTokenLength?: number | undefined;
}

/** The token types that some rules give: their names and keyword types, unless they are skipped. */
export type TokenType<R> = R extends unknown
  ? {
      [K in keyof R & string]: R[K] extends { skip: true }
        ? never
        : K | (R[K] extends { keywords: infer W } ? keyof W & string : never);
    }[keyof R & string]
  : never;

/** Gives the tokens of a text source. */
export type Tokenize<Type extends string> = <S extends TextSource>(
  source: S,
  options?: DecodeOptions,
) => TextChain<S, Token<Type>>;

type Location = Pick<Token, 'offset' | 'line' | 'column'>;

/** A `push` that has not been popped yet. */
interface Push {
  readonly from: RuleSet;
  readonly to: string;
  /** Where its token starts. It is noted only if an unclosed mode is an error. */
  readonly at: Location | undefined;
}

const errorAt = (where: Location, code: LazyErrorCode, problem: string): LazyError =>
  new LazyError(code, `${problem} at line ${where.line}, column ${where.column}`, where);

/** A long input is cut many tokens at a time, which saves a call through the reader for each. */
const TOKENS_AT_ONCE = 64;
/** A regex is faster over a longer token. */
const LONGEST_BY_TABLE = 64;
/** Where such tokens keep coming, the table is left out for up to this many at a time. */
const LONGEST_PAUSE = 255;

class TokenScanner extends WindowScanner<Token> implements Cutting<Rule, Token> {
  private mode: RuleSet;
  private readonly pushes: Push[] = [];
  private readonly lines = new LineCounter();
  /** How many more tokens go straight to the regexes, and how many did so last time. */
  private pause = 0;
  private lastPause = 0;

  constructor(
    pass: Pass,
    plan: Plan<string>,
    options: WindowOptions,
    private readonly grammar: Grammar,
    private readonly refusesUnclosed: boolean,
  ) {
    super(pass, plan, options);
    this.mode = grammar.modes.get('main')!;
  }

  protected match(): Token | Skip {
    const token = this.mode.table ? this.nextBatch() : this.nextByRegexes();
    if (!token && this.isFinal) this.checkClosed();
    return token ?? SKIP;
  }

  /** Cuts many tokens, and gives the first. */
  private nextBatch(): Token | undefined {
    const tokens: Token[] = [];
    try {
      while (tokens.length < TOKENS_AT_ONCE) {
        const { table } = this.mode;
        if (table && --this.pause < 0) this.addByTable(table, tokens);
        const token = tokens.length < TOKENS_AT_ONCE && this.nextByRegexes();
        if (!token) break;
        tokens.push(token);
      }
    } catch (error) {
      // Nothing has moved, so the error comes again when these tokens have been taken.
      if (tokens.length === 0) throw error;
    }
    return tokens.length > 1 ? this.giveAll(tokens) : tokens[0];
  }

  private addByTable(table: StateTable<Rule>, tokens: Token[]): void {
    const longest = Math.min(LONGEST_BY_TABLE, this.options.limit) | 0;
    const isTooLong = table.cut(this, tokens, TOKENS_AT_ONCE, longest);
    this.pause = this.lastPause = isTooLong ? Math.min(2 * this.lastPause + 1, LONGEST_PAUSE) : 0;
  }

  /** Gives no token at the end, or where more input has to decide. */
  private nextByRegexes(): Token | undefined {
    for (let start = this.position; start < this.length; start = this.position) {
      const candidates = this.mode.candidates(this.subject.charCodeAt(start));
      let rule: Rule | undefined;
      let end = NO_MATCH;
      for (let index = 0; end === NO_MATCH; index++) {
        rule = candidates[index];
        if (!rule) throw this.error('ERR_LAZY_SYNTAX', `No rule matches ${this.character()}`);
        end = rule.matcher.endAt(this, start);
      }
      if (end > this.length) break;
      this.accept(rule!, end);
      if (!rule!.skip) return this.tokenOf(rule!, this.subject, start, end);
    }
    return undefined;
  }

  tokenOf(rule: Rule, subject: string, start: number, end: number): Token {
    const { lines } = this;
    // Most marks are one character, and indexing is far cheaper than a slice.
    const text = end === start + 1 ? subject[start]! : subject.slice(start, end);
    const type = rule.keywordType?.(text) ?? rule.type;
    lines.advanceTo(start);
    return {
      type,
      text,
      offset: this.offset + start,
      line: lines.line,
      column: lines.columnOf(start),
    };
  }

  protected moved(dropped: number): void {
    this.lines.slide(this.subject, dropped, this.position);
    for (const mode of this.grammar.modes.values()) mode.warm(this.length - this.position);
  }

  protected tooLong(problem: string): LazyError {
    return this.error('ERR_LAZY_TOO_LONG', `A token ${problem} (see maxTokenLength)`);
  }

  private accept({ type, pop, push }: Rule, end: number): void {
    if (end <= this.position) {
      const { line, column } = this.location();
      throw emptyMatch(type, ` at line ${line}, column ${column}`);
    }
    this.checkLength(end - this.position);
    if (pop) {
      const last = this.pushes.pop();
      if (!last) throw this.error('ERR_LAZY_SYNTAX', `Rule ${describe(type)} has no mode to pop`);
      this.mode = last.from;
    }
    if (push !== undefined) {
      const at = this.refusesUnclosed ? this.location() : undefined;
      this.pushes.push({ from: this.mode, to: push, at });
      this.mode = this.grammar.modes.get(push)!;
    }
    this.position = end;
  }

  private checkClosed(): void {
    const last = this.pushes.at(-1);
    if (!last?.at) return;
    const problem = `The input ends inside the mode ${describe(last.to)}, which starts`;
    throw errorAt(last.at, 'ERR_LAZY_UNCLOSED', problem);
  }

  private location(): Location {
    const { lines, position } = this;
    lines.advanceTo(position);
    return { offset: this.offset + position, line: lines.line, column: lines.columnOf(position) };
  }

  private character(): string {
    return describe(String.fromCodePoint(this.subject.codePointAt(this.position)!));
  }

  private error(code: LazyErrorCode, problem: string): LazyError {
    return errorAt(this.location(), code, problem);
  }
}

/**
 * Makes a function that gives the tokens of a text source. A stream gives the same tokens as the
 * whole text would, each as soon as it is decided.
 *
 * Cost: reads only while a rule could match further, and holds one chunk and the undecided text.
 * That includes, in every mode, the text that any rule's lookbehind needs. A token's `text` may keep
 * its whole chunk in memory.
 *
 * @example
 * const tokenize = tokenizer({ space: { match: /\s+/, skip: true }, number: /\d+(?:\.\d+)?/ });
 * tokenize(['1.', '5 2']).map((token) => token.text).toArray(); // => ['1.5', '2']
 * @see {@link lines} where the only token is a line.
 */
export function tokenizer<
  R extends Rules,
  Modes extends Record<string, Rules> = Record<never, Rules>,
>(rules: R, options?: TokenizerOptions<Modes>): Tokenize<TokenType<R | Modes[keyof Modes]>>;
export function tokenizer(rules: Rules, options?: TokenizerOptions<unknown>): Tokenize<string> {
  const { modes, unclosed, maxTokenLength } = checkOptions('tokenizer', options, {
    modes: optional(unchecked, {}),
    unclosed: oneOf('keep', 'throw'),
    maxTokenLength: optional(checkPositiveLimit, 2 ** 24),
  });
  const grammar = toGrammar(rules, modes);
  return <S extends TextSource>(source: S, decodeOptions?: DecodeOptions) => {
    const text = toText(
      source,
      decodingOf('tokenize', checkOptions('tokenize', decodeOptions, DECODE_OPTIONS)),
    );
    const window = {
      limit: maxTokenLength,
      matchers: grammar.matchers,
      wholeLength: wholeLengthOf(source),
    };
    return textChain<S, Token>(
      text.through((pass) => new TokenScanner(pass, text, window, grammar, unclosed === 'throw')),
    );
  };
}
