// The other side of a `lookup`, as a table from each key to its one match.
import { isCollection } from '../../engine/collection.js';
import type { Plan } from '../../engine/plan.js';
import { SKIP } from '../../engine/protocol.js';
import { fromArray } from '../../sources/from.js';
import { LazyError } from '../../support/errors.js';
import { readKey, type KeyRule } from '../../keys/fields.js';
import { Gap, gapIn, isSimple, KeyTable } from '../../keys/key-table.js';
import { describe } from '../../support/values.js';
import { flatMap } from '../flattening.js';

type Entry = [key: unknown, match: unknown];

export type MapLike = Pick<ReadonlyMap<unknown, unknown>, 'get' | 'has'>;

export class Index {
  readonly table: KeyTable<unknown>;
  /** One of its keys, for an error to show. */
  sampleKey: unknown = undefined;
  hasItems = false;
  /** Whether `undefined` from the table may be a match. */
  hasUndefined = false;

  constructor(primitives?: Map<unknown, unknown>) {
    this.table = new KeyTable('lookup: each key', primitives);
    this.sampleKey = primitives?.keys().next().value;
  }

  add(key: unknown, match: unknown): void {
    // This also refuses a bad key, which `gapIn` relies on.
    if (this.table.has(key)) throw duplicate(key);
    this.hasItems = true;
    if (gapIn(key) !== Gap.None) return;
    this.table.add(key, match);
    this.sampleKey ??= key;
    this.hasUndefined ||= match === undefined;
  }
}

function duplicate(key: unknown): LazyError {
  const message =
    `lookup: the other side has the key ${describe(key)} more than once. ` +
    'Remove the duplicate, or use innerJoin to get a row for every match';
  return new LazyError('ERR_LAZY_DUPLICATE_KEY', message, { key });
}

/** Gives one index, of all the items. */
export const indexOfItems = (items: Plan, key: KeyRule): Plan<Index> =>
  items.step(() => {
    const index = new Index();
    return {
      ask: typeof key === 'function' ? key : undefined,
      step(item, answer) {
        index.add(readKey(key, item, answer), item);
        return SKIP;
      },
      flush: () => index,
    };
  });

/** Whether the map's own `get` finds just what the table would. */
function servesAsItIs(map: Map<unknown, unknown>): boolean {
  if (!isCollection(map)) return false;
  for (const key of map.keys()) if (!isSimple(key) || gapIn(key) !== Gap.None) return false;
  for (const value of map.values()) if (value === undefined) return false;
  return true;
}

function indexOfEntries(entries: Iterable<Entry>): Index {
  const index = new Index();
  for (const [key, match] of entries) index.add(key, match);
  return index;
}

/** Gives one index, of the entries that the map has by then. */
export const indexOfMap = (map: Map<unknown, unknown>): Plan<Index> =>
  fromArray(false, [map]).map(() => (servesAsItIs(map) ? new Index(map) : indexOfEntries(map)));

/** A list of pairs may have their first elements as its indexes, but its `get` gives an item. */
const areEntriesOf = (map: MapLike, items: unknown[]): items is Entry[] =>
  items.every((item): item is Entry => Array.isArray(item) && item.length === 2) &&
  items.every(([key]) => map.has(key)) &&
  items.length > 0 &&
  !items.includes(map.get(items[0]![0]) as Entry);

/** Gives one index of a collection with `get` and `has`. Only its items show whether it is a map. */
export const indexOfMapLike = (map: MapLike, items: Plan, key: KeyRule): Plan<Index> =>
  flatMap(items.collect(), (all) =>
    areEntriesOf(map, all)
      ? [indexOfEntries(all)]
      : indexOfItems(fromArray(items.isAsync, all), key),
  );
