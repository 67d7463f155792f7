// The types of the methods that order items by a key.
import type { Mapper, Mode, OrIndex, Settled } from './vocabulary.js';

/** Options of `sortBy`, `mergeSorted` and `joinSorted`. They also take an array for `compare`. */
export interface SortOptions<Key = never> {
  /**
   * Whether the greatest key comes first. Default `false`. An array gives a direction to each
   * element of an array key, and any further elements ascend.
   */
  descending?: boolean | readonly boolean[] | undefined;
  /** Orders the keys, like the comparator of an array's `sort`. */
  compare?: Comparator<Key> | undefined;
}

/**
 * The `compare` that the methods take, which may be an array of comparators. `SortOptions.compare`
 * stays a function, because existing programs call it.
 */
export interface CompareOption<Key> {
  /**
   * Orders the keys, like the comparator of an array's `sort`. It cannot be async. It is not called
   * for `undefined`, which goes last, but it is called for `null`.
   *
   * For an array key, you can give an array with a comparator for each element. An element without
   * one has the usual order.
   */
  compare?: Comparator<Key> | ElementComparators<Key> | undefined;
}

export interface SortRule<Key> extends Omit<SortOptions, 'compare'>, CompareOption<Key> {}

/**
 * The last argument of `min`, `max`, `smallest` and `largest`. The key is inferred from it too, since
 * the compiler checks a ready-made comparator before it looks into the key function.
 */
export type ExtremeOptions<Key, M extends Mode> = OrIndex<CompareOption<Settled<Key, M>>>;

/** It is declared as a method, so that options written for any key suit every key. */
type Comparator<Key> = {
  compare(a: Exclude<Key, undefined>, b: Exclude<Key, undefined>): number;
}['compare'];

/** A mapped type would leave the comparators untyped where `key` is an option beside them. */
type ElementComparators<Key> = readonly [
  (Comparator<ElementOf<Key, 0>> | undefined)?,
  (Comparator<ElementOf<Key, 1>> | undefined)?,
  (Comparator<ElementOf<Key, 2>> | undefined)?,
  ...(Comparator<ElementOf<Key, number>> | undefined)[],
];

/** The compiler also checks the options before it knows the key, so anything must pass then. */
type ElementOf<Key, Index extends number> = Key extends readonly unknown[] ? Key[Index] : unknown;

/**
 * A callback that gives the key `K`. The `[]` makes an array key a tuple. Given a union of
 * callbacks, the compiler infers `K` from only one of them. The last member of the return type lets
 * the others compile too.
 */
export type OrderedBy<T, K, Given = K> = Mapper<
  T,
  Given | [] | (K extends unknown ? unknown : never)
>;
