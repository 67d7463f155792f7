import fs, { type BigIntStats } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { codeOf } from '../errors.js';

/** Node's permission model gives this for some calls on a descriptor, whatever it allows by path. */
const DISABLED = 'ERR_ACCESS_DENIED';

/** A lack of permission, or a file system without owners or modes, such as FAT or SMB. */
const REFUSALS = [DISABLED, 'EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'EOPNOTSUPP', 'ENOSYS'];

/** For `catch`: ignores a call that Node's permission model has disabled. */
export function unlessDisabled(error: unknown): void {
  if (codeOf(error) !== DISABLED) throw error;
}

/** The descriptor is tried first, since someone could make the path lead to another file. */
async function setIfAllowed(byHandle: Promise<void>, byPath: () => Promise<void>): Promise<void> {
  try {
    await byHandle.catch((error: unknown) => {
      unlessDisabled(error);
      return byPath();
    });
  } catch (error) {
    if (!REFUSALS.includes(codeOf(error))) throw error;
  }
}

/** Gives the open file at `path` the owner and mode of `model`, as far as that is allowed. */
export async function copyPermissions(
  handle: FileHandle,
  path: string,
  model: BigIntStats,
): Promise<void> {
  const chown = (uid: number, gid: number): Promise<void> =>
    setIfAllowed(handle.chown(uid, gid), () => fs.promises.lchown(path, uid, gid));
  const chmod = (mode: number): Promise<void> =>
    setIfAllowed(handle.chmod(mode), () => fs.promises.chmod(path, mode));

  const mode = Number(model.mode) & 0o7777;
  // The group is set separately, since that may be allowed where setting the owner is not. The mode
  // is set before the owner, while the file is still ours.
  await chown(-1, Number(model.gid));
  await chmod(mode & 0o777);
  await chown(Number(model.uid), -1);
  // A change of owner clears the set-id bits, so they come last.
  if (mode > 0o777) await chmod(mode);
}
