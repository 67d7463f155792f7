// Groups a regex's alternatives by their first character, which turns a word list into a trie.
import type { AST } from '@eslint-community/regexpp';
import { atomSource } from './regex-syntax.js';

export type Sequence = readonly AST.Element[];

/** Alternatives that start with the same characters. */
export interface Branch {
  readonly prefix: Sequence;
  /** What follows the prefix in each alternative, in their original order. */
  readonly rests: readonly Sequence[];
}

export class AlternativeGrouper {
  private readonly isUnicode: boolean;
  private readonly ignoresCase: boolean;
  private readonly keys = new Map<number, string>();
  /** Every letter that has been given a key. */
  private letters = '';

  constructor(flags: AST.Flags) {
    this.isUnicode = flags.unicode || flags.unicodeSets;
    this.ignoresCase = flags.ignoreCase;
  }

  /**
   * Alternatives with different first characters exclude each other, so their order is free. None
   * moves past an alternative that starts with anything else, whose branch has an empty prefix.
   */
  group(alternatives: readonly Sequence[]): Branch[] {
    const groups: Sequence[][] = [];
    const byKey = new Map<string, Sequence[]>();
    for (const sequence of alternatives) {
      const key = this.keyOf(sequence[0]);
      const group = (key === undefined ? undefined : byKey.get(key)) ?? [];
      if (group.length === 0) groups.push(group);
      group.push(sequence);
      if (key === undefined) byKey.clear();
      else byKey.set(key, group);
    }
    return groups.map((group) => this.toBranch(group));
  }

  private toBranch(group: readonly Sequence[]): Branch {
    const first = group[0]!;
    const isShared = (at: number): boolean => {
      const key = this.keyOf(first[at]);
      return key !== undefined && group.every((sequence) => this.keyOf(sequence[at]) === key);
    };
    let length = 0;
    while (isShared(length)) length++;
    return { prefix: first.slice(0, length), rests: group.map((each) => each.slice(length)) };
  }

  /** Two characters get the same key if they match the same text. Other nodes get none. */
  private keyOf(node: AST.Element | undefined): string | undefined {
    if (node?.type !== 'Character') return undefined;
    if (!this.keys.has(node.value)) this.keys.set(node.value, this.firstEquivalentOf(node));
    return this.keys.get(node.value);
  }

  /** Asks the engine, since its case folding is neither `toLowerCase` nor `toUpperCase`. */
  private firstEquivalentOf(node: AST.Character): string {
    const character = String.fromCodePoint(node.value);
    if (!this.ignoresCase || character.toLowerCase() === character.toUpperCase()) return character;
    this.letters += character;
    const regex = new RegExp(atomSource(node, this.isUnicode), this.isUnicode ? 'iu' : 'i');
    return regex.exec(this.letters)![0];
  }
}
