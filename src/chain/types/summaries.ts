// The types of `summarizeBy` and `summarize`: the group, its figures, and the rows.
import type { Matching } from './narrowing.js';
import type { CompareOption } from './orders.js';
import type { FieldsFor, PatternFor } from './patterns.js';
import type {
  Awaitable,
  InitialTotal,
  Mapper,
  Mode,
  Primitive,
  Settled,
  WhileGeneric,
} from './vocabulary.js';

declare const FIGURE: unique symbol;

/**
 * A description of one value in a summary's rows. It has no value itself, so do arithmetic, `??` and
 * conditions in a later `map`. `Value` is its type under `summarizeBy`, where a group is never
 * empty, and `ValueOrEmpty` is its type under `summarize`.
 */
export interface Figure<Value, ValueOrEmpty = Value> {
  readonly [FIGURE]: [Value, ValueOrEmpty];
}

type Nullish = null | undefined;

/** A figure that has no value in a group without items. */
type OfSomeItem<Value, Empty> = Figure<Value | Empty, Value | undefined>;

/** `undefined` if the values that a figure skips could be all of them. */
type IfSkipped<Value> = unknown extends Value
  ? undefined
  : Value extends Nullish
    ? undefined
    : never;

/** A method that is passed as a callback may get a key in this place, and ignores it. */
type CompareValues<Value> =
  { compare?: CompareOption<NonNullable<Value>>['compare'] } | Primitive | null;

type Quantiles<P, Value> = P extends number ? Value : { -readonly [Index in keyof P]: Value };

/**
 * What the `figures` callback of a summary gets. Its callbacks get only the item, and are never
 * awaited. `Empty` is `undefined` after `where`, which may leave a group without items.
 */
export interface Group<T, Empty extends undefined = never> {
  /** The number of items. To count some of them, use `where` first. */
  count(): Figure<number>;

  /**
   * The sum of the values, or 0 if there are none. It skips `null` and `undefined`, and compensates
   * for rounding, so a million times 0.01 is 10,000.
   */
  sum(value: (item: T) => number | Nullish): Figure<number>;

  /** The mean of the values, or `undefined` if there are none. It skips `null` and `undefined`. */
  average<V extends number | Nullish>(
    value: (item: T) => V,
  ): OfSomeItem<number, Empty | IfSkipped<V>>;

  /**
   * The least value, in the order of `sortBy`. It skips `null` and `undefined`, and is `NaN` if any
   * value is. Numbers in text compare as text, so convert them with `Number`, or pass `compare`.
   */
  minOf<V>(
    value: (item: T) => V,
    options?: CompareValues<V>,
  ): OfSomeItem<NonNullable<V>, Empty | IfSkipped<V>>;

  /**
   * The greatest value, in the order of `sortBy`. It skips `null` and `undefined`, and is `NaN` if
   * any value is. Numbers in text compare as text, so convert them with `Number`, or pass `compare`.
   */
  maxOf<V>(
    value: (item: T) => V,
    options?: CompareValues<V>,
  ): OfSomeItem<NonNullable<V>, Empty | IfSkipped<V>>;

  /** The value of the first item, even if that is `null`. */
  firstOf<V>(value: (item: T) => V): OfSomeItem<V, Empty>;

  /** The value of the last item, even if that is `null`. */
  lastOf<V>(value: (item: T) => V): OfSomeItem<V, Empty>;

  /**
   * The number of different values, which compare by content as keys do. It skips `null` and
   * `undefined`, and holds each different value.
   */
  countDistinct(value: (item: T) => unknown): Figure<number>;

  /**
   * The quantile `p` of the values, from 0 to 1, interpolated like SQL's `percentile_cont`. For an
   * array such as `[0.5, 0.99]`, it is a tuple with one result for each. It skips `null` and
   * `undefined`, and holds all the remaining values in memory.
   */
  quantile<const P extends number | readonly number[], V extends number | Nullish>(
    p: P,
    value: (item: T) => V,
  ): Figure<Quantiles<P, number | Empty | IfSkipped<V>>, Quantiles<P, number | undefined>>;

  /** The `count` items with the smallest keys, smallest first. It holds only those. */
  smallest<K = T>(
    count: number,
    key?: (item: T) => K | [],
    options?: CompareOption<K>,
  ): Figure<T[]>;

  /** The `count` items with the largest keys, largest first. It holds only those. */
  largest<K = T>(count: number, key?: (item: T) => K | [], options?: CompareOption<K>): Figure<T[]>;

  /** All the items, or all their values. */
  toArray(): Figure<T[]>;
  toArray<V>(value: (item: T) => V): Figure<V[]>;

  /** Folds the items. `initial` is a primitive, or a function that is called for each group. */
  reduce<A>(reducer: (total: A, item: T) => A, initial: InitialTotal<A> | (() => A)): Figure<A>;

  /** The group narrowed to the items that match, as in `group.where({ status: 'paid' }).count()`. */
  where<S extends T>(guard: (item: T) => item is S): Group<S, undefined>;
  where<I extends T, const P extends object>(
    fields: FieldsFor<T, 'sync', P, 'lists'>,
  ): Group<Matching<I, P>, undefined>;
  where<I extends T = T, L = 'lists'>(pattern: PatternFor<I, 'sync', L>): Group<T, undefined>;
}

/** What the `figures` callback returns. */
export type Figures<F> = { readonly [Name in keyof F]: Figure<unknown> } & NoPromise;

type NoPromise = object & { readonly [Symbol.toStringTag]?: never };

type NoArrayOrDate = { readonly [Symbol.iterator]?: never; readonly [Symbol.toPrimitive]?: never };

/** The key of `summarizeBy`: a field's name, several names, or a function that gives the fields. */
export type GroupKey<T, M extends Mode> = (
  | (keyof T & string)
  | readonly (keyof T & string)[]
  | Mapper<
      T,
      Awaitable<
        NoPromise &
          NoArrayOrDate & {
            readonly 'Return named fields, as in (row) => ({ id: row.id }), or pass the name of a field'?: never;
          },
        M
      >
    >
) &
  unknown;

type ValuesOf<F, Which extends 0 | 1> = {
  [Name in keyof F]: F[Name] extends Figure<infer Value, infer ValueOrEmpty> | undefined
    ? [Value, ValueOrEmpty][Which]
    : never;
};

/** One object type, which an editor shows by its fields. */
export type Flat<Parts> = { -readonly [Name in keyof Parts]: Parts[Name] } & unknown;

/** A field that an item leaves out is `undefined` in the row. */
type FieldsNamed<T, Names> = { [Name in Names & string]: T[Name & keyof T] };

type KeyNames<K, M extends Mode> = K extends (...args: never) => infer Key
  ? keyof Settled<Key, M>
  : K extends readonly (infer Name)[]
    ? Name
    : K;

/** Rules out a figure with the name of a key's field. Names that are not literals cannot be checked. */
export type UnlikeKey<K, M extends Mode> =
  | {
      [
        Name in KeyNames<K, M> & string as string extends Name ? never : Name
      ]?: 'The key has this name';
    }
  | WhileGeneric<K, { type: unknown }>;

/** A row of `summarizeBy`: the fields of the key `K`, and the values of the figures `F`. */
export type SummaryRow<T, K, F, M extends Mode> = K extends (...args: never) => infer Key
  ? Flat<Settled<Key, M> & ValuesOf<F, 0>>
  : Flat<FieldsNamed<T, K extends readonly (infer Name)[] ? Name : K> & ValuesOf<F, 0>>;

/** The result of `summarize`. */
export type Totals<F> = Flat<ValuesOf<F, 1>>;
