// What a match of an object pattern, or its failure, says about the type of an item.
import type { FieldOf, Fixed } from './patterns.js';
import type { Primitive } from './vocabulary.js';

/** The members of the union `I` that the object pattern `P` can match. */
export type Matching<I, P> = Fixed<I, OfType<Side<I, P, 'matching'>, P>>;

/**
 * A token is one object type whose `type` field is a union, so a match narrows that field. Other
 * fields with union types are not narrowed, because programs assign to them.
 */
type OfType<T, P> = T extends { type: infer Types extends string; text: string; offset: number }
  ? P extends { type: (infer Type extends Types) | readonly (infer Type extends Types)[] }
    ? [Types] extends [Type]
      ? T
      : T & { type: Type }
    : T
  : T;

/** The members of the union `I` that the object pattern `P` can fail to match. */
export type NotMatching<I, P> = Fixed<I, Side<I, P, 'rest'>>;

/** A type that is no union stays as it is, on both sides. */
type Side<T, P, Which, Union = T> = T extends unknown
  ? [Union] extends [T]
    ? T
    : Which extends 'matching'
      ? true extends CanMatch<T, P, Union>
        ? T
        : never
      : false extends MustMatch<T, P>
        ? T
        : never
  : never;

/** Includes `true` if some value of type `V`, a member of `Union`, may match. */
type CanMatch<V, P, Union, Depth extends 0[] = []> =
  true extends IsOpen<P, Depth>
    ? true
    : unknown extends V
      ? true
      : P extends readonly (infer Member)[]
        ? CanMatch<V, Member, Union, [...Depth, 0]>
        : P extends Primitive | RegExp | null
          ? Overlaps<V, P extends RegExp ? string : P extends null ? null | undefined : P>
          : V extends null | undefined
            ? false
            : Every<{
                [K in keyof P]: true extends CanMatch<
                  Read<V, K, Union>,
                  P[K],
                  FieldOf<Union, K>,
                  [...Depth, 0]
                >
                  ? true
                  : false;
              }>;

/** Includes `false` unless every value of type `V` matches, which only literals can show. */
type MustMatch<V, P, Depth extends 0[] = []> = true extends
  IsOpen<P, Depth> | IsUnion<P> | Is<P, RegExp>
  ? false
  : unknown extends V
    ? false
    : P extends null
      ? Is<V, null | undefined>
      : P extends Primitive
        ? IsLiteral<P> | Is<V, P>
        : P extends readonly unknown[]
          ? Is<V, SureMembers<P>>
          : [keyof P] extends [never]
            ? false
            : Every<{
                [K in keyof P]: K extends keyof V ? MustMatch<V[K], P[K], [...Depth, 0]> : false;
              }>;

/** The values that a list is sure to match. Only a tuple shows which members it has. */
type SureMembers<List, Found = never> = List extends readonly [infer First, ...infer Rest]
  ? SureMembers<Rest, Found | SureMember<First>>
  : Found;

type SureMember<P> =
  true extends IsUnion<P>
    ? never
    : P extends Primitive
      ? false extends IsLiteral<P>
        ? never
        : P
      : null | undefined;

/**
 * Includes `true` if the type of a pattern says nothing: it may be a predicate or be absent, or it
 * is four fields deep, where a recursive type has to end.
 */
type IsOpen<P, Depth extends 0[]> = Depth['length'] extends 4
  ? true
  : undefined extends P
    ? true
    : P extends (...args: never) => unknown
      ? true
      : false;

/** As with `in`, a member is taken to lack a field that only other members declare. */
type Read<V, K, Union> = K extends keyof V
  ? V[K]
  : [FieldOf<Union, K>] extends [never]
    ? unknown
    : undefined;

type IsUnion<T, Whole = T> = T extends unknown ? ([Whole] extends [T] ? false : true) : never;

type Is<A, B> = [A] extends [B] ? true : false;

type Overlaps<A, B> = [A & B] extends [never] ? false : true;

type Every<Flags> = false extends Flags[keyof Flags] ? false : true;

/** A record requires a key only if that is one value, unlike `string` or `id-${number}`. */
type IsLiteral<P extends Primitive> =
  Record<never, never> extends Record<P extends PropertyKey ? P : `${Exclude<P, symbol>}`, 0>
    ? false
    : true;
