// How much text a regex can inspect, behind a position or ahead of it.
import { type AST, visitRegExpAST } from '@eslint-community/regexpp';
import {
  type Atom,
  type Extent,
  extentOf,
  hasModifiers,
  oneCharacterOf,
  sumOf,
} from './regex-syntax.js';

const ANY_CHARACTER = ['[^]', '[\\s\\S]', '[\\S\\s]'];

/** Knows the usual ways to write "any character". */
const isAnyCharacter = (atom: Atom | undefined, { dotAll }: AST.Flags): boolean =>
  !atom || ANY_CHARACTER.includes(atom.raw) || (dotAll && atom.raw === '.');

/** A limit on a span of text: `count` characters, plus any that an unbounded loop matches. */
export class Reach {
  /** In UTF-16 units. */
  readonly count: number;
  /** Whether a loop can match any text, so that the span has no limit. */
  private readonly isEndless: boolean;
  private readonly repeatable: RegExp | undefined;
  private readonly isRepeatableByCode: boolean[] = [];

  /** How far before its start a match can look. */
  static behind(literal: AST.RegExpLiteral): Reach {
    const extents: Extent[] = [];
    visitRegExpAST(literal, {
      onAssertionEnter: (node) => node.kind === 'lookbehind' && extents.push(extentOf(node)),
    });
    return new Reach(literal, sumOf(extents));
  }

  /** How far past its start a match can look. */
  static ahead(literal: AST.RegExpLiteral): Reach {
    return new Reach(literal, extentOf(literal.pattern));
  }

  private constructor({ pattern, flags }: AST.RegExpLiteral, { count, loops }: Extent) {
    const isUnicode = flags.unicode || flags.unicodeSets;
    // One more, for an assertion such as `\b` at the far end.
    this.count = (count + 1) * (isUnicode ? 2 : 1);
    // Modifiers change what an atom matches.
    this.isEndless =
      loops.length > 0 &&
      (hasModifiers(pattern) || loops.some((atom) => isAnyCharacter(atom, flags)));
    if (loops.length === 0 || this.isEndless) return;

    // `startFor` tests single UTF-16 units, so every surrogate has to count as repeatable.
    const source = oneCharacterOf(loops, isUnicode) + (isUnicode ? '|[\\ud800-\\udfff]' : '');
    this.repeatable = new RegExp(source, flags.raw.replace(/[gy]/g, ''));
  }

  /** Where the longest such span that ends at `end` starts. */
  startFor(text: string, end: number): number {
    if (this.isEndless) return 0;
    const { repeatable, isRepeatableByCode } = this;
    if (!repeatable) return Math.max(0, end - this.count);
    let start = end;
    for (let left = this.count; left > 0 && start > 0;) {
      const code = text.charCodeAt(--start);
      isRepeatableByCode[code] ??= repeatable.test(text[start]!);
      if (!isRepeatableByCode[code]) left--;
    }
    return start;
  }
}
