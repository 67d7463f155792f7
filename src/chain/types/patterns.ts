// The patterns that suit a type of item.
//
// A method names its item type through a type parameter, `I extends T = T`. With `T` itself in a
// conditional type, a `Lazy<Dog>` would no longer be a `Lazy<Animal>`.
import type { Answer, Mapper, Mode, Primitive, WhileGeneric } from './vocabulary.js';

/**
 * A test of one item: a predicate, a `RegExp` for strings, a primitive for an equal item, `null`
 * for `null` and `undefined`, or a plain object of patterns for the item's fields.
 */
export type Pattern<T, M extends Mode = 'sync'> = Mapper<T, Answer<M>> | ValuePattern<T, M> | null;

/** The patterns that are not functions. */
export type ValuePattern<T, M extends Mode = 'sync'> = unknown extends T
  ? Primitive | RegExp | Record<PropertyKey, Anything>
  : (T extends string ? T | RegExp : T extends Primitive ? T : never) | ObjectPattern<T, M>;

// Where `T` is generic, `unknown` or a bare `T` here would hide a field's type from its predicate.
type Anything = NonNullable<unknown> | null | undefined;
type ObjectPattern<T, M extends Mode> = [T] extends [infer Union] ? FieldsOfEach<Union, M> : never;

type FieldsOfEach<T, M extends Mode, Union = T> = T extends Primitive
  ? never
  : T extends object
    ? Fields<T, M, Union>
    : never;

/** Patterns for some fields of an object. Each suits that field in any member of `Union`. */
export type Fields<T, M extends Mode = 'sync', Union = T> = {
  readonly [K in keyof T as K]?: FieldPattern<T[K], FieldOf<Union, K>, M>;
} & {
  // Keeps functions out, which would otherwise pass for objects with a `name` or a `length`.
  readonly [Symbol.hasInstance]?: never;
};

/** The field `K` in the members of `T` that have it. */
export type FieldOf<T, K> = T extends unknown ? (K extends keyof T ? T[K] : never) : never;

/** Where members differ in a field, a predicate may take one member's type: methods are bivariant. */
type FieldPattern<Own, All, M extends Mode> =
  | Pattern<All, M>
  | PatternOfBound<All, M>
  | ([All] extends [Own] ? never : { test(value: All, index: number): Answer<M> }['test']);

/** `Type`, with nothing inferred for `I`. Under `NoInfer`, an editor would complete no fields. */
export type Fixed<I, Type> = [Type][[I] extends [unknown] ? 0 : 0];

/** A {@link Pattern} as a method's parameter. */
export type PatternFor<I, M extends Mode> = Fixed<I, Pattern<I, M>> | GenericPattern<I, M, never>;

/** A {@link Pattern} that is not a plain string, as the parameter of `grep`. */
export type GrepPatternFor<I, M extends Mode> = (
  | Fixed<I, NoString<Pattern<I, M>>>
  | WhileGeneric<I, { type: Pattern<I, M> }>
  | GenericPattern<I, M, string>
) &
  unknown;

/**
 * The patterns that generic code may use: any that suits the constraint of `I`, or a predicate that
 * returns the item or one of its fields.
 */
type GenericPattern<I, M extends Mode, Refused> = NoInfer<
  PatternOfBound<I, M, Refused> | WhileGeneric<I, { type: Mapper<I, I | I[keyof I]> }>
>;

type PatternOfBound<T, M extends Mode, Refused = never> = WhileGeneric<
  T,
  T extends unknown ? { type: Exclude<ValuePattern<T, M>, Refused> } : never
>;

type NoString<P> = P extends string
  ? 'Use a RegExp for contains, or filter((item) => item === text) for equal'
  : P;

/**
 * An object pattern as a method's parameter. Its own type is inferred as `P` in the first branch,
 * and it is checked by the last, since a bound on `P` would let a misspelt field through.
 */
// When the compiler compares two chain types, it evaluates only the first branch. So this can use
// the item type `T`, which is cheaper to check than the method's own parameter `I`.
export type FieldsFor<T, M extends Mode, P> = [P] extends [undefined]
  ? P
  : [T] extends [Primitive | null | undefined]
    ? 'These items have no fields'
    : FieldsOfEach<T, M>;
