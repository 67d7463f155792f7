// A rule as a graph of the paths that a backtracking engine may take through it.
import type { AST } from '@eslint-community/regexpp';
import { type Atom, atomSource, isAtom, longestString } from '../matching/regex-syntax.js';

/** A node that takes one character. */
export interface Step {
  readonly accepts: (character: string) => boolean;
  readonly next: PathNode;
}

/** A node with several ways on, in the order in which they are tried. */
interface Fork {
  readonly choices: PathNode[];
}

/** The end of a path. Without a `result`, only the real regex can tell what happens there. */
export interface Ending<Result = unknown> {
  readonly result: Result | undefined;
}

export type PathNode = Step | Fork | Ending;

export const UNDECIDED: Ending<never> = { result: undefined };

/** A rule has no paths beyond this many nodes, since a counted repeat could make millions. */
export const MAX_NODES = 2000;

/** The paths of some strings, of which the longest is tried first. */
export function pathsOfStrings(strings: readonly string[], ending: Ending): PathNode {
  if (strings.reduce((count, { length }) => count + length, 0) > MAX_NODES) return UNDECIDED;
  const pathOf = (string: string): PathNode =>
    string
      .split('')
      .reduceRight<PathNode>((next, own) => ({ accepts: (other) => other === own, next }), ending);
  return { choices: [...strings].sort((a, b) => b.length - a.length).map(pathOf) };
}

function mayBeEmpty(node: AST.Element): boolean {
  if (isAtom(node)) return longestString(node) > 0;
  if (node.type === 'Quantifier') return node.min === 0 || mayBeEmpty(node.element);
  if (node.type === 'Assertion' || node.type === 'Backreference') return true;
  return node.alternatives.some(({ elements }) => elements.every(mayBeEmpty));
}

/** The paths of a regex. They are built backwards: each part is told what comes after it. */
export function pathsOfRegex({ pattern, flags }: AST.RegExpLiteral, ending: Ending): PathNode {
  const isUnicode = flags.unicode || flags.unicodeSets;
  let nodesLeft = MAX_NODES;

  /** The engine is asked about each character, so flags and classes mean just what they do there. */
  function step(atom: Atom, next: PathNode): Step {
    let regex: RegExp | undefined;
    const compile = (): RegExp =>
      new RegExp(atomSource(atom, isUnicode), flags.raw.replace(/[gy]/g, ''));
    return { accepts: (character) => (regex ??= compile()).test(character), next };
  }

  const either = (alternatives: AST.Alternative[], next: PathNode): Fork => ({
    choices: alternatives.map(({ elements }) =>
      elements.reduceRight((rest, element) => part(element, rest), next),
    ),
  });

  function repeat({ element, min, max, greedy }: AST.Quantifier, next: PathNode): PathNode {
    // The language has a rule of its own for a round that matches nothing.
    if (mayBeEmpty(element) || (max === Infinity ? min : max) > nodesLeft) return UNDECIDED;
    const choicesWith = (round: PathNode): PathNode[] => (greedy ? [round, next] : [next, round]);
    let first = next;
    if (max === Infinity) {
      const loop: Fork = { choices: [] };
      loop.choices.push(...choicesWith(part(element, loop)));
      first = loop;
    } else {
      for (let round = min; round < max; round++)
        first = { choices: choicesWith(part(element, first)) };
    }
    for (let round = 0; round < min; round++) first = part(element, first);
    return first;
  }

  function part(node: AST.Element, next: PathNode): PathNode {
    if (--nodesLeft < 0) return UNDECIDED;
    if (isAtom(node)) return longestString(node) > 0 ? UNDECIDED : step(node, next);
    if (node.type === 'Quantifier') return repeat(node, next);
    const isPlainGroup =
      node.type === 'CapturingGroup' || (node.type === 'Group' && !node.modifiers);
    return isPlainGroup ? either(node.alternatives, next) : UNDECIDED;
  }

  return either(pattern.alternatives, ending);
}
