// Checks a tokenizer's rules, and arranges them for speed.
import { HOT_TEXT } from '../../engine/tuning.js';
import { forbid, refuse } from '../../support/check.js';
import { checkOptions, offByDefault, oneOf, optional, unchecked } from '../../support/options.js';
import { describe, isPlainObject, isRegExp } from '../../support/values.js';
import { type Matcher, NO_MATCH } from '../matching/matcher.js';
import { RegexMatcher } from '../matching/regex-matcher.js';
import { StringSetMatcher } from '../matching/string-set-matcher.js';
import { MAX_NODES, type PathNode, pathsOfRegex, pathsOfStrings, UNDECIDED } from './paths.js';
import { StateTable } from './state-table.js';

/** What a rule matches. In an array, the strings are tried longest first, and then the regexes. */
export type RuleMatch = string | RegExp | readonly (string | RegExp)[];

/** A rule with options. */
export interface RuleOptions {
  /** What the rule matches. */
  readonly match: RuleMatch;
  /** Whether its tokens are dropped. */
  readonly skip?: boolean | undefined;
  /** Keywords by token type. A token whose text is listed gets that type instead. */
  readonly keywords?: Readonly<Record<string, string | readonly string[]>> | undefined;
  /** Whether `keywords` match in any letter case. A token's `text` stays as it was typed. */
  readonly ignoreKeywordCase?: boolean | undefined;
  /** The mode to enter after this token. `'main'` is the top rules. */
  readonly push?: string | undefined;
  /** Whether to return to the previous mode. Together with `push`, it replaces the current mode. */
  readonly pop?: boolean | undefined;
}

/**
 * Rules by token type. The first that matches wins. An object lists integer keys first, so a rule
 * named `404` is tried before all the others.
 */
export type Rules = Readonly<Record<string, RuleMatch | RuleOptions>>;

type RuleMatcher = RegexMatcher | StringSetMatcher;

export interface Rule {
  readonly type: string;
  readonly matcher: RuleMatcher;
  readonly skip: boolean;
  /** Gives the type of a text that is a keyword. */
  readonly keywordType: ((text: string) => string | undefined) | undefined;
  readonly push: string | undefined;
  readonly pop: boolean;
  readonly changesMode: boolean;
}

const ASCII = 128;

function pathsOf(rule: Rule): PathNode {
  const { matcher } = rule;
  const ending = { result: rule };
  if (matcher instanceof StringSetMatcher) return pathsOfStrings(matcher.strings, ending);
  return matcher.source.length > MAX_NODES ? UNDECIDED : pathsOfRegex(matcher.syntax, ending);
}

export class RuleSet {
  /** It takes time to fill, so it is made only for a tokenizer that gets much text. */
  table: StateTable<Rule> | undefined = undefined;
  private heat = 0;
  private readonly byFirstCode: (readonly Rule[] | undefined)[] = new Array(ASCII).fill(undefined);

  constructor(readonly rules: readonly Rule[]) {}

  /** The rules that could match at a character, in order. */
  candidates(code: number): readonly Rule[] {
    return code < ASCII
      ? (this.byFirstCode[code] ??= this.select(String.fromCharCode(code)))
      : this.rules;
  }

  /** Notes that the tokenizer has been given this much more text. */
  warm(length: number): void {
    if (this.table || (this.heat += length) < HOT_TEXT) return;
    const paths = new Map<Rule, PathNode>();
    const knownPathsOf = (rule: Rule): PathNode =>
      paths.get(rule) ?? paths.set(rule, pathsOf(rule)).get(rule)!;
    this.table = new StateTable((code) => this.candidates(code).map(knownPathsOf));
  }

  private select(character: string): Rule[] {
    return this.rules.filter(({ matcher }) => matcher.canStartWith(character));
  }
}

export interface Grammar {
  readonly modes: ReadonlyMap<string, RuleSet>;
  readonly matchers: readonly Matcher[];
}

export const emptyMatch = (type: string, where = ''): TypeError =>
  new TypeError(
    `tokenizer: rule ${describe(type)} matches the empty string${where}, so it would never move on`,
  );

function entriesOf(subject: string, table: unknown): [string, unknown][] {
  return isPlainObject(table) ? Object.entries(table) : refuse(subject, 'a plain object', table);
}

function toMatchers(type: string, match: unknown): RuleMatcher[] {
  const patterns = [match].flat();
  const strings = patterns.filter((pattern) => typeof pattern === 'string');
  const regexes = patterns.filter(isRegExp);
  if (patterns.length === 0 || strings.length + regexes.length < patterns.length) {
    refuse(
      `tokenizer: rule ${describe(type)}`,
      'a string, a RegExp, an array of them, or { match }',
      match,
    );
  }
  const matchers: RuleMatcher[] = regexes.map((regex) => RegexMatcher.for(regex));
  if (strings.length > 0) matchers.unshift(new StringSetMatcher(strings));
  const nothing = { subject: '', length: 0, isFinal: true, horizons: new Map() };
  if (matchers.some((matcher) => matcher.endAt(nothing, 0) !== NO_MATCH)) throw emptyMatch(type);
  return matchers;
}

type Keyword = [text: string, type: string];

function checkKeywords(subject: string, table: unknown): Keyword[] {
  return entriesOf(subject, table).flatMap(([type, texts]) =>
    [texts]
      .flat()
      .map((text): Keyword =>
        typeof text === 'string' ? [text, type] : refuse(`${subject}.${type}`, 'strings', texts),
      ),
  );
}

function toKeywordLookup(keywords: Keyword[], ignoresCase: boolean): Rule['keywordType'] {
  const keyOf = (text: string): string => (ignoresCase ? text.toLowerCase() : text);
  const types = new Map<string, string>();
  for (const [text, type] of keywords) if (!types.has(keyOf(text))) types.set(keyOf(text), type);
  return (text) => types.get(keyOf(text));
}

function toRules(type: string, definition: unknown, modeNames: [string, ...string[]]): Rule[] {
  const options = isPlainObject(definition) ? definition : { match: definition };
  const { match, keywords, ignoreKeywordCase, skip, push, pop } = checkOptions(
    `tokenizer: ${type}`,
    options,
    {
      match: unchecked,
      skip: offByDefault,
      keywords: optional(checkKeywords),
      ignoreKeywordCase: offByDefault,
      push: optional(oneOf(...modeNames)),
      pop: offByDefault,
    },
  );
  const keywordType = keywords && toKeywordLookup(keywords, ignoreKeywordCase);
  const changesMode = pop || push !== undefined;
  return toMatchers(type, match).map((matcher) => ({
    type,
    matcher,
    keywordType,
    skip,
    push,
    pop,
    changesMode,
  }));
}

export function toGrammar(main: unknown, others: unknown): Grammar {
  const tables = entriesOf('tokenizer: modes', others);
  const names = tables.map(([name]) => name);
  if (names.includes('main'))
    forbid('tokenizer: modes', "have a mode named 'main'", others, 'The top rules have that name');

  const modes = new Map<string, RuleSet>();
  for (const [name, table] of [['main', main] as const, ...tables]) {
    const subject = `tokenizer: the rules of mode '${name}'`;
    const rules = entriesOf(subject, table).flatMap(([type, rule]) =>
      toRules(type, rule, ['main', ...names]),
    );
    if (rules.length === 0) forbid(subject, 'be empty', table, 'Add a rule');
    modes.set(name, new RuleSet(rules));
  }
  const rules = [...modes.values()].flatMap((mode) => mode.rules);
  return { modes, matchers: rules.map(({ matcher }) => matcher) };
}
