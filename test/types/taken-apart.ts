// Code that compiled on 0.4.0, and that lists in patterns or a hint in a type could break.
import type { Fields, FieldsFor, GrepPatternFor, GroupKey, Lazy } from 'lazy-enumerator';

type Row = { name: string };
declare const jobs: Lazy<{ done: false | { at: number; length: number } }>;

jobs.grep({ done: { at: (time) => time > 1, length: (length) => length > 1 } });

export const toFields = (fields: FieldsFor<Row, 'sync', object>): Fields<Row> => fields;

export const split = <T extends string>(words: Lazy<T>, pattern: GrepPatternFor<T, 'sync'>) => [
  words.grep(pattern),
  words.reject(pattern),
];

export const fieldsOf = <T>(key: GroupKey<T, 'sync'>, item: T): object =>
  typeof key === 'function' ? { ...key(item, 0) } : {};
