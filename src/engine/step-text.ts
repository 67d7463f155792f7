// Pieces of text for generated steps.
import { LONGEST_HASHED } from '../keys/key-table.js';

/** Joins one piece of text for each index of `list`. */
export const textForEach = (
  list: readonly unknown[],
  piece: (index: number) => string,
  separator = '\n',
): string => list.map((_, index) => piece(index)).join(separator);

/** Text that declares `name0`, `name1` and so on for `lists.name`, which `scope` must also have. */
export const unpack = (lists: Record<string, readonly unknown[]>): string =>
  Object.entries(lists)
    .map(([name, list]) => `const [${textForEach(list, (n) => name + n, ', ')}] = scope.${name};`)
    .join('\n');

/** Text that runs `otherwise` unless `object` is a plain object. It reads no field. */
export const plainCheck = (object: string, otherwise: string): string =>
  // The `in` tells the JIT the object's shape, and so its prototype.
  `if (typeof ${object} !== 'object' || ${object} === null || !('toString' in ${object}) ||
    Object.getPrototypeOf(${object}) !== Object.prototype) ${otherwise}`;

/**
 * Text that runs `otherwise` unless `object` has exactly the `count` fields that the array `names`
 * lists, in that order. It reads none of them, since they may be getters.
 */
export const shapeCheck = (
  object: string,
  names: string,
  count: number,
  otherwise: string,
): string =>
  `let count = 0;
  for (const name in ${object}) if (name !== ${names}[count++]) ${otherwise}
  if (count !== ${count}) ${otherwise}`;

/** An expression for what `isSimple` says of a variable, except that it refuses `null`. */
export const simpleTest = (key: string): string =>
  `(typeof ${key} === 'string' ? ${key}.length <= ${LONGEST_HASHED}` +
  ` : typeof ${key} !== 'object' && typeof ${key} !== 'function')`;

/**
 * Text that follows the variables `part0`, `part1` and so on through `tree`, which is a tree of the
 * `KeyTable` called `table`. It leaves what it finds in `found`.
 */
export const treeWalk = (parts: readonly unknown[]): string =>
  `const found = tree${textForEach(
    parts,
    (n) => `?.get(${simpleTest(`part${n}`)} ? part${n} : table.tokenOf(part${n}, false))`,
    '',
  )};`;
