// The one function that replaces a file's content, all at once or not at all.
import fs, { type BigIntStats } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { dirname } from 'node:path';
import { asyncChain } from '../../chain/classes.js';
import type { Plan } from '../../engine/plan.js';
import { withSignalIfAny } from '../../operators/timing.js';
import { checkSignal, refuse } from '../../support/check.js';
import { type Check, type Checked, offByDefault, oneOf, optional } from '../../support/options.js';
import { type Eventually, ignore } from '../../support/values.js';
import { FILE_DECODE_OPTIONS } from '../encodings/file-decoding.js';
import { conflict, rethrowFor, unlessMissing } from '../errors.js';
import { PROGRESS_OPTIONS, type ProgressOptions } from '../options.js';
import { LARGEST_READ } from '../reading/input-file.js';
import { Draft } from './draft.js';
import { inTurn } from './edit-queue.js';
import { withHandle } from './output-file.js';
import { refuseDescriptor, statIfAny, statTarget } from './targets.js';

/** Options of the atomic writers. */
export interface AtomicOptions extends ProgressOptions {
  /**
   * A suffix, such as `'.bak'`, under which the old content is kept. It replaces an older backup.
   */
  backup?: string | undefined;
  /** Whether to give the result without writing anything. */
  dryRun?: boolean | undefined;
  /** A WHATWG label. Default UTF-8. In an edit, the file's byte-order mark wins over it. */
  encoding?: string | undefined;
  /**
   * What to do if another process changes the file meanwhile: fail with `ERR_LAZY_CONFLICT` (the
   * default), or discard that change.
   */
  onConflict?: 'throw' | 'overwrite' | undefined;
  /** Aborts the edit, and leaves the file as it was. */
  signal?: AbortSignal | undefined;
}

/** What an atomic writer did, or in a dry run, would do. */
export interface WriteResult {
  /** Whether the content differs. If not, the file was not touched. */
  changed: boolean;
}

const checkSuffix: Check<string> = (subject, value) =>
  typeof value === 'string' && /^[^/\\]+$/.test(value)
    ? value
    : refuse(subject, "a suffix for the file's name, such as '.bak'", value);

export const ATOMIC_OPTIONS = {
  backup: optional(checkSuffix),
  dryRun: offByDefault,
  ...FILE_DECODE_OPTIONS,
  onConflict: oneOf('throw', 'overwrite'),
  signal: optional(checkSignal),
  ...PROGRESS_OPTIONS,
};

interface Settings extends Checked<typeof ATOMIC_OPTIONS> {
  /** For a new file. */
  readonly mode?: number;
}

async function hasBytesAt(old: FileHandle, position: number, block: Uint8Array): Promise<boolean> {
  const buffer = Buffer.allocUnsafe(Math.min(block.length, LARGEST_READ));
  for (let done = 0; done < block.length;) {
    const length = Math.min(buffer.length, block.length - done);
    const { bytesRead } = await old.read(buffer, 0, length, position + done);
    const expected = block.subarray(done, done + bytesRead);
    if (bytesRead === 0 || !buffer.subarray(0, bytesRead).equals(expected)) return false;
    done += bytesRead;
  }
  return true;
}

/**
 * Compares the new content with the old while writing it to `draft`, and says whether they differ.
 * A draft that is not on disk yet is created at the first difference, from a copy of the equal part.
 */
async function fill(
  path: string,
  before: BigIntStats | undefined,
  blocks: Plan<Uint8Array>,
  draft: Draft | undefined,
): Promise<boolean> {
  let equalLength = 0;
  let isChanged = false;
  async function change(): Promise<void> {
    isChanged = true;
    if (draft && !draft.isOnDisk) await draft.begin(path, equalLength);
  }
  const copy = (old?: FileHandle): Promise<void> =>
    asyncChain(blocks).forEach(async (block) => {
      if (!isChanged) {
        if (await (old && hasBytesAt(old, equalLength, block).catch(rethrowFor(path))))
          equalLength += block.length;
        else await change();
      }
      if (draft?.isOnDisk) await draft.write(block);
    });

  const old = before && (await fs.promises.open(path, 'r').catch(unlessMissing));
  await (old ? withHandle(old, copy) : copy());
  if (!isChanged && before?.size !== BigInt(equalLength)) await change();
  return isChanged;
}

function isUntouched(before: BigIntStats | undefined, now: BigIntStats | undefined): boolean {
  const fields = ['dev', 'ino', 'size', 'mtimeNs', 'ctimeNs'] as const;
  return fields.every((field) => now?.[field] === before?.[field]);
}

async function checkUntouched(path: string, before: BigIntStats | undefined): Promise<void> {
  if (isUntouched(before, await statIfAny(path))) return;
  const problem =
    'was changed by someone else during the edit, and that change stays. Run the edit again, or ' +
    "pass onConflict: 'overwrite'";
  throw conflict(path, problem);
}

/** Gives `path`, which is a real path, the content of `blocks`. Says whether that changed it. */
async function replace(
  path: string,
  before: BigIntStats | undefined,
  blocks: Plan<Uint8Array>,
  { backup, onConflict, mode, signal }: Settings,
): Promise<boolean> {
  const overwrites = onConflict === 'overwrite';
  const check = async (): Promise<void> => (overwrites ? undefined : checkUntouched(path, before));
  const draft = new Draft(path, before ? undefined : mode);
  const copy = backup ? new Draft(path + backup) : undefined;
  try {
    // If the file may change meanwhile, none of the new content can be copied from it later.
    if (overwrites) await draft.begin(path, 0);
    const isChanged = await fill(path, before, blocks, draft);
    const replaced = overwrites ? await statTarget(path) : before;
    if (!isChanged && isUntouched(before, replaced)) return false;
    await draft.seal(replaced ?? before);
    if (copy && replaced) {
      await copy.begin(path, Infinity);
      await copy.seal(replaced);
      await copy.publish(check, signal);
    }
    await draft.publish(check, signal);
  } finally {
    await draft.discard();
    await copy?.discard();
  }
  // The edit has succeeded by now, and some systems cannot sync a folder.
  await fs.promises
    .open(dirname(path), 'r')
    .then((folder) => withHandle(folder, () => folder.sync()))
    .catch(ignore);
  return true;
}

/** Waits for this edit's turn, and replaces the file's content with the blocks from `build`. */
export function replaceContent(
  path: string,
  settings: Settings,
  build: (realPath: string) => Eventually<Plan<Uint8Array>>,
): Promise<WriteResult> {
  const { dryRun, signal } = settings;
  return inTurn(path, signal, async (realPath) => {
    refuseDescriptor(path);
    const before = await statTarget(realPath);
    // A rename needs only the folder's permission, so the file's own is checked here.
    if (before) await fs.promises.access(realPath, fs.constants.W_OK).catch(unlessMissing);
    const blocks = withSignalIfAny(await build(realPath), signal);
    const changed = await (dryRun
      ? fill(realPath, before, blocks, undefined)
      : replace(realPath, before, blocks, settings));
    return { changed };
  });
}
