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
export type ValuePattern<T, M extends Mode = 'sync'> = Values<T, M, never>;

/** Patterns for some fields of an object. Each suits that field in any member of `Union`. */
export type Fields<T, M extends Mode = 'sync', Union = T> = FieldsOf<T, M, Union, never>;

// Programs take the three types above apart, so those have no lists. The types below have lists if
// `Lists` is `'lists'`. A method has that as the default of a type parameter. So a call takes lists,
// but `Parameters<…>`, which ignores defaults, still gives a plain `Pattern`.

export type Patterns<T, M extends Mode, Lists> = Mapper<T, Answer<M>> | Values<T, M, Lists> | null;

type Values<T, M extends Mode, Lists> = unknown extends T
  ? Primitive | RegExp | Record<PropertyKey, Anything> | ListOf<Primitive, Lists>
  : | (T extends string ? T | RegExp : T extends Primitive ? T : never)
    | ObjectPattern<T, M, Lists>
    | ListOf<Extract<T, Primitive>, Lists>;

type ListOf<Member, Lists> = [Member] extends [never]
  ? never
  : Lists extends 'lists'
    ? List<Member | null>
    : never;

/** An array without its methods, which would hide a predicate's type for a field such as `at`. */
type List<Member> = {
  readonly [index: number]: Member;
  readonly [Symbol.unscopables]: object;
};

// Where `T` is generic, `unknown` or a bare `T` here would hide a field's type from its predicate.
type Anything = NonNullable<unknown> | null | undefined;
type ObjectPattern<T, M extends Mode, Lists> = [T] extends [infer Union]
  ? FieldsOfEach<Union, M, Lists>
  : never;

// Without lists it gives the exported `Fields`, which a user's declarations can name.
type FieldsOfEach<T, M extends Mode, Lists, Union = T> = T extends Primitive
  ? never
  : T extends object
    ? [Lists] extends [never]
      ? Fields<T, M, Union>
      : FieldsOf<T, M, Union, Lists>
    : never;

type FieldsOf<T, M extends Mode, Union, Lists> = {
  readonly [K in keyof T as K]?: FieldPattern<T[K], FieldOf<Union, K>, M, Lists>;
} & {
  // Keeps functions out, which would otherwise pass for objects with a `name` or a `length`.
  readonly [Symbol.hasInstance]?: never;
};

/** The field `K` in the members of `T` that have it. */
export type FieldOf<T, K> = T extends unknown ? (K extends keyof T ? T[K] : never) : never;

/** Where members differ in a field, a predicate may take one member's type: methods are bivariant. */
type FieldPattern<Own, All, M extends Mode, Lists> =
  | Patterns<All, M, Lists>
  | PatternOfBound<All, M, Lists>
  | ([All] extends [Own] ? never : { test(value: All, index: number): Answer<M> }['test']);

/** `Type`, with nothing inferred for `I`. Under `NoInfer`, an editor would complete no fields. */
export type Fixed<I, Type> = [Type][[I] extends [unknown] ? 0 : 0];

/** A {@link Pattern} as a method's parameter. */
export type PatternFor<I, M extends Mode, Lists = never> =
  Fixed<I, Patterns<I, M, Lists>> | GenericPattern<I, M, Lists, never>;

/** A {@link Pattern} that is not a plain string, as the parameter of `grep`. */
export type GrepPatternFor<I, M extends Mode, Lists = never> = (
  | Fixed<I, NoString<Pattern<I, M>>>
  | (Lists extends 'lists' ? Fixed<I, NoStringInList<Patterns<I, M, Lists>>> : never)
  | WhileGeneric<I, { type: Patterns<I, M, Lists> }>
  | GenericPattern<I, M, Lists, string>
) &
  unknown;

/**
 * The patterns that generic code may use: any that suits the constraint of `I`, or a predicate that
 * returns the item or one of its fields.
 */
type GenericPattern<I, M extends Mode, Lists, Refused> = NoInfer<
  PatternOfBound<I, M, Lists, Refused> | WhileGeneric<I, { type: Mapper<I, I | I[keyof I]> }>
>;

type PatternOfBound<T, M extends Mode, Lists, Refused = never> = WhileGeneric<
  T,
  T extends unknown ? { type: Exclude<Values<T, M, Lists>, Refused> } : never
>;

type NoString<P> = P extends string
  ? 'Use a RegExp for contains, or filter((item) => item === text) for equal'
  : P;

type NoStringInList<P> = P extends List<infer Member> ? List<NoString<Member>> : NoString<P>;

/**
 * An object pattern as a method's parameter. Its own type is inferred as `P` in the first branch,
 * and it is checked by the last, since a bound on `P` would let a misspelt field through.
 */
// When the compiler compares two chain types, it evaluates only the first branch. So this can use
// the item type `T`, which is cheaper to check than the method's own parameter `I`.
export type FieldsFor<T, M extends Mode, P, Lists = never> = [P] extends [undefined]
  ? P
  : [T] extends [Primitive | null | undefined]
    ? 'These items have no fields'
    : FieldsOfEach<T, M, Lists>;
