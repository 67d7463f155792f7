// A map whose keys compare by content. A key that is not a primitive leads through a tree of maps,
// one level for each of its parts, so nothing is copied or kept for a key that is only looked up.
import { type Branch, branchWithRoom } from './branch.js';
import { textOfBytes } from '../support/bytes.js';
import { forbid, refuse } from '../support/check.js';
import {
  ignore,
  isBytes,
  isDate,
  isNullish,
  isObject,
  isPlainObject,
  isThenable,
} from '../support/values.js';

/** A key that is nested deeper than this is taken for a cycle. */
const MAX_DEPTH = 500;

/** Stands for a part that no key in the table has. */
const UNKNOWN = {};

/** V8 hashes a longer string by its length alone, so many of them would make a `Map` quadratic. */
export const LONGEST_HASHED = 16_383;

/** Whether a key can be the key of a `Map` as it is. */
export const isSimple = (key: unknown): boolean =>
  typeof key === 'string' ? key.length <= LONGEST_HASHED : !isObject(key);

export class KeyTable<V> {
  /** The other keys, first by their kind: an array's length, or a word. */
  private readonly composites = new Map<unknown, unknown>();
  /** Has a token for each part that is not a primitive. */
  private parts: KeyTable<object> | undefined = undefined;
  /** Where the key that was located last belongs in its branch. */
  private slot: unknown = undefined;

  constructor(
    /** How errors name a key, as in "lookup: each key". */
    private readonly subject: string,
    readonly primitives = new Map<unknown, V>(),
    private readonly depth = 0,
  ) {}

  get(key: unknown): V | undefined {
    return this.locate(key, false)?.get(this.slot) as V | undefined;
  }

  has(key: unknown): boolean {
    return this.locate(key, false)?.has(this.slot) === true;
  }

  /** Stores the value unless the key is there already, and says whether it did. */
  add(key: unknown, value: V): boolean {
    const branch = this.locate(key, true)!;
    if (branch.has(this.slot)) return false;
    branch.set(this.slot, value);
    return true;
  }

  /** The tree of the array keys of this length, which is not 0. Each level is keyed by `tokenOf`. */
  arraysOf(length: number): Branch {
    return this.treeOf(length);
  }

  /** A value that is identical for equal parts. With `adds`, a new part gets a token of its own. */
  tokenOf(part: unknown, adds: boolean): unknown {
    if (isSimple(part)) return part ?? undefined;
    if (this.depth >= MAX_DEPTH && isObject(part)) {
      const rule = `contain a cycle, or be more than ${MAX_DEPTH} levels deep`;
      forbid(this.subject, rule, part, 'Use an id instead');
    }
    this.parts ??= new KeyTable(this.subject, undefined, this.depth + 1);
    const { parts } = this;
    const branch = parts.locate(part, adds);
    if (adds && !branch!.has(parts.slot)) branch!.set(parts.slot, {});
    return branch?.get(parts.slot) ?? UNKNOWN;
  }

  private locate(key: unknown, adds: boolean): Branch | undefined {
    if (isSimple(key)) {
      this.slot = key ?? undefined;
      return this.primitives;
    }
    if (typeof key === 'string') return this.walkText('text', key, adds);
    if (Array.isArray(key)) return this.walk(key.length, key, adds);
    if (key instanceof Date || isDate(key)) return this.walk('date', [key.getTime()], adds);
    if (isBytes(key)) return this.walkText('bytes', textOfBytes(key), adds);
    if (!isPlainObject(key) || Object.getOwnPropertySymbols(key).length > 0) this.refuseKey(key);
    const names = Object.keys(key).sort();
    return this.walk(`${names.length} fields`, [...names, ...names.map((name) => key[name])], adds);
  }

  private walkText(kind: string, text: string, adds: boolean): Branch | undefined {
    if (text.length <= LONGEST_HASHED) return this.walk(kind, [text], adds);
    const pieces: string[] = [];
    for (let at = 0; at < text.length;) pieces.push(text.slice(at, (at += LONGEST_HASHED)));
    return this.walk(`${pieces.length} pieces of ${kind}`, pieces, adds);
  }

  /** It goes on after a miss, so that a bad part is refused whatever the table holds. */
  private walk(kind: unknown, parts: readonly unknown[], adds: boolean): Branch | undefined {
    if (parts.length === 0) {
      this.slot = kind;
      return this.composites;
    }
    let branch = (adds ? this.treeOf(kind) : this.composites.get(kind)) as Branch | undefined;
    let slot = this.tokenOf(parts[0], adds);
    for (let index = 1; index < parts.length; index++) {
      const next = this.tokenOf(parts[index], adds);
      branch = adds ? branchWithRoom(branch!, slot, next) : (branch?.get(slot) as typeof branch);
      slot = next;
    }
    this.slot = slot;
    return branch;
  }

  private treeOf(kind: unknown): Branch {
    const { composites } = this;
    return (composites.get(kind) ?? composites.set(kind, new Map()).get(kind)) as Branch;
  }

  private refuseKey(key: unknown): never {
    if (isThenable(key)) key.then(undefined, ignore);
    const advice = isThenable(key)
      ? 'await a promise first, after .toAsync() if the chain is sync'
      : 'convert anything else, as with String(id)';
    const kinds = 'a primitive, a Date, a Uint8Array, or an array or plain object of those';
    return refuse(this.subject, `${kinds} (${advice})`, key);
  }
}

/** Whether a key can take part in a join. Of several reasons why not, the greatest counts. */
export const enum Gap {
  None,
  /** It is or holds `NaN` or an invalid date. */
  Invalid,
  /** It is or holds `null` or `undefined`. */
  Null,
}

/** Call it only for a key that a table has accepted, and that therefore has no cycle. */
export function gapIn(key: unknown): Gap {
  if (!isObject(key)) return isNullish(key) ? Gap.Null : key === key ? Gap.None : Gap.Invalid;
  const isArray = Array.isArray(key);
  if (!isArray && isBytes(key)) return Gap.None;
  if (!isArray && isDate(key)) return gapIn(key.getTime());
  let gap = Gap.None;
  for (const part of isArray ? key : Object.values(key)) gap = Math.max(gap, gapIn(part));
  return gap;
}

/** A copy of a key that has to wait, since its key function may reuse one array or buffer. */
export function snapshotOf(subject: string, key: unknown): unknown {
  // This refuses a bad key at once. A promise, for one, could reject during the wait.
  new KeyTable(subject).has(key);
  return copyOfKey(key);
}

function copyOfKey(key: unknown): unknown {
  if (!isObject(key)) return key;
  if (Array.isArray(key)) return key.map(copyOfKey);
  if (isDate(key)) return new Date(key.getTime());
  if (isBytes(key)) return new Uint8Array(key);
  return Object.fromEntries(Object.entries(key).map(([name, part]) => [name, copyOfKey(part)]));
}
