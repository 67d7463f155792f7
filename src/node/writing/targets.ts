// Finds out what a path leads to, before anything is written there.
import fs, { type BigIntStats, type Stats } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { checkRegular, rethrowFor, unlessMissing, wrongFileType } from '../errors.js';

/** Where `/dev/stdout` and similar paths lead, on Linux and on macOS. */
const DESCRIPTOR_PATH = /^\/(dev|proc\/\d+(\/task\/\d+)?)\/fd\/\d+$/;

/** Follows symlinks until it reaches a descriptor, a file, or a name that does not exist. */
function followLinks(path: string): string {
  const folder = fs.realpathSync.native(dirname(path));
  const place = join(folder, basename(path));
  const isLink = fs.lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || DESCRIPTOR_PATH.test(place)) return place;
  const target = fs.readlinkSync(place);
  return followLinks(isAbsolute(target) ? target : folder + sep + target);
}

/** The path that a write to `path` would reach, even through a symlink to a missing file. */
export function realPathOf(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch (error) {
    if (path.endsWith('/') || path.endsWith(sep)) throw error;
    unlessMissing(error);
  }
  try {
    return followLinks(path);
  } catch (error) {
    return rethrowFor(path, { ENOENT: 'Its folder does not exist. Create that first' })(error);
  }
}

/** Replacing the file behind a descriptor would discard all that `>> log` has collected. */
export function refuseDescriptor(path: string): void {
  if (!DESCRIPTOR_PATH.test(followLinks(path))) return;
  const problem =
    'stands for a file descriptor, so it cannot be replaced. Write to a stream, such as ' +
    'process.stdout, or pass the path of the file itself';
  throw wrongFileType(path, problem);
}

export const statIfAny = (path: string): Promise<BigIntStats | undefined> =>
  fs.promises.stat(path, { bigint: true }).catch(unlessMissing);

/** A file that is about to be written must be missing or regular. */
export function checkTarget(path: string, stats: Stats | BigIntStats | undefined): void {
  if (stats) checkRegular(path, stats, 'edited', 'Write to it with a stream');
}

/** The state of a file that is about to be written. */
export async function statTarget(path: string): Promise<BigIntStats | undefined> {
  const stats = await statIfAny(path);
  checkTarget(path, stats);
  return stats;
}
