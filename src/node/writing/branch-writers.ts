// The writes to one file take turns, and each lasts until its source ends. So two branches of one
// `partitionBy` cannot both stream to a file: the second would wait for the first, the first for the
// source, and the source for the second.
import type { Plan } from '../../engine/plan.js';
import { branchUnder, type KeyBranch, type Turns } from '../../sharing/key-branch.js';
import { describe } from '../../support/values.js';
import { conflict } from '../errors.js';
import { realPathOf } from './targets.js';

const turnsByFile = new Map<string, Turns>();

const collision = (path: string, one: KeyBranch<unknown>, other: KeyBranch<unknown>): Error =>
  conflict(
    path,
    `is written by two branches of partitionBy, for the keys ${describe(other.key)} and ` +
      `${describe(one.key)}. Make the key the file's name, so that each file has one branch`,
  );

/**
 * Runs `write`, which sends `source` to a file. If that is a branch, and another branch writes to the
 * same file, it fails rather than hang, or than replace the other's rows.
 */
export async function guardingBranches<T>(
  path: string,
  source: Plan,
  replaces: boolean,
  write: () => Promise<T>,
): Promise<T> {
  const branch = branchUnder(source);
  if (!branch) return write();
  const realPath = realPathOf(path);
  const turns = turnsByFile.get(realPath) ?? {
    branches: new Set(),
    deadlock: (waiting, ahead) => collision(realPath, waiting, ahead),
  };
  const isSibling = (other: KeyBranch<unknown>): boolean =>
    other !== branch && other.dealer === branch.dealer;
  const replaced = replaces && [...turns.branches].find(isSibling);
  if (replaced) throw collision(realPath, branch, replaced);

  turnsByFile.set(realPath, turns);
  turns.branches.add(branch);
  branch.turns = turns;
  branch.dealer.checkForDeadlock();
  try {
    return await write();
  } finally {
    branch.turns = undefined;
    turns.branches.delete(branch);
    if (turns.branches.size === 0) turnsByFile.delete(realPath);
  }
}
