import { type AsyncLazy, type Cursor, type Lazy, lazy } from 'lazy-enumerator';
import { typeOf } from './exact.js';

interface Shift {
  wardId: number;
  coverId: number | null;
  day: Date;
  note?: string;
}
type Ward = { id: number; code: string; day: Date };
declare const shifts: Lazy<Shift>;
declare const cursor: Cursor<Shift>;
declare const feed: AsyncLazy<Shift>;
declare const wards: Ward[];
declare const wardFeed: AsyncLazy<Ward>;
declare const names: ReadonlyMap<number, string>;
type With<Match> = {
  wardId: number;
  coverId: number | null;
  day: Date;
  note?: string;
  ward: Match;
};
const BY_ID = { key: 'wardId', otherKey: 'id', as: 'ward' } as const;

// The field is `undefined` only where it can be.
typeOf(shifts.lookup(wards, { key: 'wardId', otherKey: 'id', as: 'ward' })).is<Lazy<With<Ward>>>();
typeOf(cursor.lookup(wards, { ...BY_ID, missing: 'keep' })).is<Lazy<With<Ward | undefined>>>();
typeOf(shifts.lookup(wards, { ...BY_ID, key: 'coverId' })).is<Lazy<With<Ward | undefined>>>();
typeOf(shifts.lookup(wards, { ...BY_ID, key: 'coverId', missing: 'drop' })).is<Lazy<With<Ward>>>();
typeOf(shifts.lookup(wards, { key: ['wardId', 'day'], otherKey: ['id', 'day'], as: 'ward' })).is<
  Lazy<With<Ward>>
>();
typeOf(shifts.lookup(wards, { key: ['note', 'day'], otherKey: ['code', 'day'], as: 'ward' })).is<
  Lazy<With<Ward | undefined>>
>();
typeOf(shifts.lookup(wards, { key: 'day', as: 'ward' })).is<Lazy<With<Ward>>>();
typeOf(lazy([{ ward: 1, n: 1 }]).lookup(wards, { key: 'ward', otherKey: 'id', as: 'ward' })).is<
  Lazy<{ n: number; ward: Ward }>
>();

// Functions, maps and async sources
typeOf(
  shifts.lookup(wards, { key: (shift) => shift.wardId, otherKey: (ward) => ward.id, as: 'ward' }),
).is<Lazy<With<Ward>>>();
typeOf(shifts.lookup(wards, { key: (row) => row.day, as: 'ward' })).is<Lazy<With<Ward>>>();
typeOf(
  shifts.lookup(wards, {
    key: (shift) => [shift.wardId, shift.day],
    otherKey: ['id', 'day'],
    as: 'ward',
  }),
).is<Lazy<With<Ward>>>();
typeOf(
  shifts.lookup(wards, {
    key: (shift) => ({ id: shift.coverId }),
    otherKey: ({ id }) => ({ id }),
    as: 'ward',
  }),
).is<Lazy<With<Ward | undefined>>>();
typeOf(shifts.lookup(names, { key: 'wardId', as: 'ward' })).is<Lazy<With<string>>>();
typeOf(feed.lookup(new Map([[1, 'a']]), { key: async (shift) => shift.wardId, as: 'ward' })).is<
  AsyncLazy<With<string>>
>();
typeOf(feed.lookup(wardFeed, BY_ID)).is<AsyncLazy<With<Ward>>>();
typeOf(
  shifts.lookup(wards, BY_ID).summarizeBy(
    ({ ward }) => ({ code: ward.code }),
    (group) => ({ n: group.count() }),
  ),
).is<Lazy<{ code: string; n: number }>>();

// Keys that only overlap can be equal.
declare const mixed: Lazy<{ id: string | number; code: 'a' | 'b'; raw: unknown; tag: Buffer }>;
mixed.lookup(wards, { key: 'id', as: 'ward' }).lookup(wards, { key: 'code', as: 'ward' });
mixed.lookup(wards, { key: 'raw', otherKey: 'day', as: 'ward' });
mixed.lookup([{ tag: new Uint8Array() }], { key: 'tag', as: 'tagged' });
mixed.lookup(JSON.parse('[]') as Record<string, string>[], { key: 'code', as: 'row' });
mixed.lookup([], { key: 'id', as: 'nothing', missing: 'keep' });

// @ts-expect-error A number is never a string,
shifts.lookup(wards, { key: 'wardId', otherKey: 'code', as: 'ward' });
// @ts-expect-error by a function,
shifts.lookup(wards, { key: (shift) => `${shift.wardId}`, otherKey: 'id', as: 'ward' });
// @ts-expect-error in a map,
shifts.lookup(names, { key: 'note', as: 'ward' });
// @ts-expect-error or as a part.
shifts.lookup(wards, { key: ['wardId', 'day'], otherKey: ['code', 'day'], as: 'ward' });
// @ts-expect-error The parts are in another order.
shifts.lookup(wards, {
  key: (shift) => [shift.day, shift.wardId],
  otherKey: ['id', 'day'],
  as: 'ward',
});
// @ts-expect-error One key has more parts.
shifts.lookup(wards, { key: ['wardId'], otherKey: ['id', 'day'], as: 'ward' });
// @ts-expect-error A date is no number.
shifts.lookup(wards, { key: 'day', otherKey: 'id', as: 'ward' });
// @ts-expect-error Both may be null, but null matches nothing.
shifts.lookup(shifts, { key: 'coverId', otherKey: (shift) => shift.note ?? null, as: 'ward' });
// @ts-expect-error There is no such field.
shifts.lookup(wards, { key: 'wardID', otherKey: 'id', as: 'ward' });
// @ts-expect-error Nor on the other side.
shifts.lookup(wards, { key: 'wardId', as: 'ward' });
// @ts-expect-error A map has its keys.
shifts.lookup(names, { key: 'wardId', otherKey: 'length', as: 'ward' });
// @ts-expect-error A record is no source.
shifts.lookup({ 1: 'a' }, { key: 'wardId', as: 'ward' });
// @ts-expect-error A sync chain cannot read an async source,
shifts.lookup(wardFeed, BY_ID);
// @ts-expect-error or await a key.
shifts.lookup(names, { key: async (shift) => shift.wardId, as: 'ward' });
// @ts-expect-error There is no such option.
shifts.lookup(names, { key: 'wardId', as: 'ward', mising: 'keep' });

// A union stays one.
declare const events: Lazy<
  { kind: 'in'; wardId: number; bed: number } | { kind: 'out'; wardId: number }
>;
typeOf(events.lookup(wards, BY_ID)).is<
  Lazy<
    | { kind: 'in'; wardId: number; bed: number; ward: Ward }
    | { kind: 'out'; wardId: number; ward: Ward }
  >
>();

// Generic helpers
const withWard = <T extends { wardId: number }>(rows: Lazy<T>) =>
  rows.lookup(wards, { key: 'wardId', otherKey: 'id', as: 'ward' }).filter((row) => row.ward.code);
typeOf(withWard(shifts)).is<Lazy<With<Ward>>>();
const named = <T extends { wardId: number }>(rows: AsyncLazy<T>) =>
  rows.lookup(names, { key: (row) => row.wardId, as: 'ward' });
typeOf(named(feed)).is<AsyncLazy<With<string>>>();
const joined = <U extends { id: number }>(others: U[]) => shifts.lookup(others, BY_ID);
typeOf(joined(wards)).is<Lazy<With<Ward>>>();
export const byAnyKey = <T, K, V>(rows: Lazy<T>, index: Map<K, V>, key: (row: T) => K) =>
  rows.lookup(index, { key, as: 'match' });
export const mistaken = <T extends { wardId: string }>(rows: Lazy<T>) =>
  // @ts-expect-error The bound shows that these keys differ.
  rows.lookup(wards, BY_ID);
