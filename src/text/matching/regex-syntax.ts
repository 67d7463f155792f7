// Facts about regular expressions and their parsed parts.
import { type AST, parseRegExpLiteral, visitRegExpAST } from '@eslint-community/regexpp';
import { isObject } from '../../support/values.js';

type Visit = keyof Parameters<typeof visitRegExpAST>[1];

export type Atom =
  AST.Character | AST.CharacterSet | AST.CharacterClass | AST.ExpressionCharacterClass;

/** No emoji sequence has more code points than this. */
const LONGEST_EMOJI = 16;

export const parse = (regex: RegExp): AST.RegExpLiteral =>
  parseRegExpLiteral(`/${regex.source}/${regex.flags}`);

/** Whether the regex engine ran out of stack. Firefox reports that as an `InternalError`. */
export const isOverflow = (error: unknown): boolean =>
  isObject(error) && (error.name === 'RangeError' || error.name === 'InternalError');

export const isAtom = (node: AST.Node): node is Atom => node.type.includes('Character');

export const isLookaround = (node: AST.Node): node is AST.LookaroundAssertion =>
  node.type === 'Assertion' && 'alternatives' in node;

export const groupsOf = ({ resolved }: AST.Backreference): AST.CapturingGroup[] =>
  [resolved].flat();

function has(root: AST.Node, ...visits: Visit[]): boolean {
  let isFound = false;
  const onFound = (): void => {
    isFound = true;
  };
  visitRegExpAST(root, Object.fromEntries(visits.map((visit) => [visit, onFound])));
  return isFound;
}

export const hasModifiers = (root: AST.Node): boolean => has(root, 'onModifiersEnter');

export const hasLoop = (root: AST.Node): boolean =>
  has(root, 'onQuantifierEnter', 'onBackreferenceEnter');

/** The most characters that a class with strings in it can match, or 0 for any other atom. */
export function longestString(atom: Atom): number {
  if (atom.type === 'Character') return 0;
  let longest = 0;
  visitRegExpAST(atom, {
    onStringAlternativeEnter({ elements }) {
      longest = Math.max(longest, elements.length, 1);
    },
    onCharacterSetEnter(set) {
      if (set.kind === 'property' && set.strings) longest = Math.max(longest, LONGEST_EMOJI);
    },
  });
  return longest;
}

/** An atom's source, without escapes such as `\1` and `\k` whose meaning depends on the groups. */
export function atomSource(atom: Atom, isUnicode: boolean): string {
  if (atom.type !== 'Character')
    return atom.raw.replace(/\\[^]/g, (escape) => (escape === '\\k' ? 'k' : escape));
  const character = String.fromCodePoint(atom.value);
  // Engines optimize only short patterns, so escape no more than needed.
  if (character.length === 1 && /[\p{L}\d ]/u.test(character)) return character;
  const hex = atom.value.toString(16);
  return isUnicode ? `\\u{${hex}}` : `\\u${hex.padStart(4, '0')}`;
}

/** A bound on the text that a node can look at: runs of `loops`, and `count` other characters. */
export interface Extent {
  readonly count: number;
  /** The atoms that can repeat without limit, where `undefined` stands for any character. */
  readonly loops: readonly (Atom | undefined)[];
}

/** A pattern for one character that any of `atoms` matches. A loop over it has only one path. */
export function oneCharacterOf(atoms: Extent['loops'], isUnicode: boolean): string {
  const sources = new Set(atoms.map((atom) => (atom ? atomSource(atom, isUnicode) : '[\\s\\S]')));
  const choice = [...sources].join('|');
  return sources.size === 1 ? choice : `(?:(?=${choice})[\\s\\S])`;
}

export const sumOf = (extents: Extent[]): Extent => ({
  count: extents.reduce((sum, { count }) => sum + count, 0),
  loops: extents.flatMap(({ loops }) => loops),
});

const longestOf = (extents: Extent[]): Extent => ({
  ...sumOf(extents),
  count: extents.reduce((most, { count }) => Math.max(most, count), 0),
});

export function extentOf(node: AST.Node, isLooping = false, expanding: AST.Node[] = []): Extent {
  const inner = (child: AST.Node): Extent => extentOf(child, isLooping, expanding);
  if (isAtom(node)) {
    const longest = longestString(node);
    return isLooping
      ? { count: 0, loops: [longest ? undefined : node] }
      : { count: longest || 1, loops: [] };
  }
  if (node.type === 'Quantifier') {
    if (node.max === Infinity) return extentOf(node.element, true, expanding);
    const { count, loops } = inner(node.element);
    return { count: count * node.max, loops };
  }
  if (node.type === 'Backreference') {
    if (expanding.includes(node)) return { count: 0, loops: [undefined] };
    return sumOf(groupsOf(node).map((group) => extentOf(group, isLooping, [...expanding, node])));
  }
  if (node.type === 'Alternative') return sumOf(node.elements.map(inner));
  return longestOf('alternatives' in node ? node.alternatives.map(inner) : []);
}

export const isUnbounded = (node: AST.Node): boolean => extentOf(node).loops.length > 0;

export function hasUnboundedBackreference(root: AST.Node): boolean {
  const references: AST.Node[] = [];
  visitRegExpAST(root, { onBackreferenceEnter: (node) => references.push(node) });
  return references.some(isUnbounded);
}
