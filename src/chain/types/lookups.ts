// The types of `lookup`: its options, the check that two keys can be equal, and its rows.
import type { Flat } from './summaries.js';
import type {
  ItemOf,
  Mapper,
  Mode,
  Primitive,
  Settled,
  TupleHint,
  WhileGeneric,
} from './vocabulary.js';

/** A key of `lookup`: a field's name, several names, or a function. */
export type LookupKey<T> = (
  | (keyof T & string)
  | readonly [keyof T & string, ...(keyof T & string)[]]
  | readonly (keyof T & string)[]
  | Mapper<T, TupleHint>
) &
  unknown;

/** Options of `lookup`. */
export interface LookupOptions<Key, OtherKey, As extends string, Missing> {
  /** Each item's key: a field's name, an array of names, or a function. */
  key: Key;
  /** The key of the other side's items, if it differs from `key`. A `Map` takes none. */
  otherKey?: OtherKey | undefined;
  /** The field that gets the match. It may replace a field of the item. */
  as: As;
  /**
   * What to do with an item whose key has no match: fail with `ERR_LAZY_NO_MATCH` (the default),
   * keep the item with `undefined` in the field, or drop it. A null key never fails.
   */
  missing?: Missing | undefined;
}

/** What the source `S` has as matches. */
export type MatchOf<S, M extends Mode> =
  S extends ReadonlyMap<unknown, infer Value> ? Value : Settled<ItemOf<S>, M>;

/** The key that the rule `K` gives for an item `T`. */
type KeyOf<T, K, M extends Mode> = K extends string
  ? T[K & keyof T]
  : K extends (...args: never) => infer Key
    ? Settled<Key, M>
    : { -readonly [Index in keyof K]: T[K[Index] & keyof T] };

type Nullish = null | undefined;
type Whole = Primitive | Date | Uint8Array;

/** Includes `true` if keys of these types can be equal. Past four levels, it takes that on trust. */
type CanEqual<A, B, Depth extends 0[] = []> = Depth['length'] extends 4
  ? true
  : unknown extends A | B
    ? true
    : A extends Nullish
      ? false
      : B extends Nullish
        ? false
        : A extends Primitive
          ? B extends Primitive
            ? [A & B] extends [never]
              ? false
              : true
            : Is<A, B>
          : A extends Date
            ? Is<B, Date> | Is<A, B>
            : A extends Uint8Array
              ? Is<B, Uint8Array> | Is<A, B>
              : B extends Whole
                ? Is<B, A>
                : PartsCanEqual<A, B, [...Depth, 0]>;

type Is<A, B> = A extends B ? true : false;

type PartsCanEqual<A, B, Depth extends 0[]> = [A, B] extends [
  readonly unknown[],
  readonly unknown[],
]
  ? number extends A['length' & keyof A] | B['length' & keyof B]
    ? CanEqual<A[number & keyof A], B[number & keyof B], Depth>
    : FieldsCanEqual<A, B, (keyof A | keyof B) & `${number}`, Depth>
  : FieldsCanEqual<A, B, keyof A | keyof B, Depth>;

type FieldsCanEqual<A, B, Names, Depth extends 0[]> = false extends (
  Names extends keyof A & keyof B
    ? true extends CanEqual<A[Names], B[Names], Depth>
      ? true
      : false
    : false
)
  ? false
  : true;

// A type that is a sentence is advice, for the compiler's messages.
type Compared<Key, OtherKey> = [Key & OtherKey, Key, OtherKey] extends
  [never, never, unknown] | [never, unknown, never]
  ? unknown
  : true extends CanEqual<Key, OtherKey>
    ? unknown
    : { 'These keys can never be equal': [key: Key, otherKey: OtherKey] };

/** Where `otherKey` is left out, nothing is inferred for `O`, and so it includes `undefined`. */
type Checked<T, S, K, O, M extends Mode> =
  S extends ReadonlyMap<infer MapKey, unknown>
    ? undefined extends O
      ? Compared<KeyOf<T, K, M>, MapKey>
      : { otherKey?: 'A Map has keys already: leave otherKey out' }
    : undefined extends O
      ? K extends LookupKey<MatchOf<S, M>>
        ? Compared<KeyOf<T, K, M>, KeyOf<MatchOf<S, M>, K, M>>
        : { otherKey: LookupKey<MatchOf<S, M>> }
      : Compared<KeyOf<T, K, M>, KeyOf<MatchOf<S, M>, O, M>>;

/**
 * `unknown` if the two keys can be equal, and otherwise a type that the options do not have. If the
 * item's type is generic, its constraint is checked. If the type of the other side is generic, the
 * keys are not checked.
 */
export type KeysAgree<T, S, K, O, M extends Mode> =
  | Checked<T, S, K, O, M>
  | WhileGeneric<T, T extends unknown ? { type: Checked<T, S, K, O, M> } : never>
  | WhileGeneric<
      S | K | MatchOf<S, M> | (S extends ReadonlyMap<infer MapKey, unknown> ? MapKey : never),
      { type: unknown }
    >;

/** `undefined` if a key of this type can be or hold `null` or `undefined`. */
type IfNull<Key, Depth extends 0[] = []> = unknown extends Key
  ? undefined
  : Key extends Nullish
    ? undefined
    : Key extends Whole
      ? never
      : Depth['length'] extends 4
        ? undefined
        : IfNull<Key extends readonly (infer Part)[] ? Part : Key[keyof Key], [...Depth, 0]>;

type IfUnmatched<Key, Missing> = Missing extends 'keep'
  ? undefined
  : Missing extends 'drop'
    ? never
    : IfNull<Key>;

/** A row of `lookup`: the item `T`, with its match in the field `As`. */
export type LookedUp<T, S, K, As extends string, Missing, M extends Mode> = T extends unknown
  ? As extends unknown
    ? Flat<
        { [Name in keyof T as Exclude<Name, As>]: T[Name] } & {
          [Name in As]: MatchOf<S, M> | IfUnmatched<KeyOf<T, K, M>, Missing>;
        }
      >
    : never
  : never;
