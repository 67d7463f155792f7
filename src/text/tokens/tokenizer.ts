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

class TokenScanner extends WindowScanner<Token> {
  private mode: RuleSet;
  private readonly pushes: Push[] = [];
  private readonly lines = new LineCounter();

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
    const { subject, length, lines } = this;
    for (let start = this.position; start < length; start = this.position) {
      const candidates = this.mode.candidates(subject.charCodeAt(start));
      let rule: Rule | undefined;
      let end = NO_MATCH;
      for (let index = 0; end === NO_MATCH; index++) {
        rule = candidates[index];
        if (!rule) throw this.error('ERR_LAZY_SYNTAX', `No rule matches ${this.character()}`);
        end = rule.matcher.endAt(this, start);
      }
      if (end > length) return SKIP;
      this.accept(rule!, end);
      if (rule!.skip) continue;
      const text = subject.slice(start, end);
      const type = rule!.keywordType?.(text) ?? rule!.type;
      lines.advanceTo(start);
      return {
        type,
        text,
        offset: this.offset + start,
        line: lines.line,
        column: lines.columnOf(start),
      };
    }
    if (this.isFinal) this.checkClosed();
    return SKIP;
  }

  protected moved(dropped: number): void {
    this.lines.slide(this.subject, dropped, this.position);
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
