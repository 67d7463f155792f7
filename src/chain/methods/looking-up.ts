import type { Plan } from '../../engine/plan.js';
import {
  type Index,
  indexOfItems,
  indexOfMap,
  indexOfMapLike,
  type MapLike,
} from '../../operators/lookups/index-of.js';
import { lookup } from '../../operators/lookups/lookup.js';
import { isAsyncOnly, toPlan } from '../../sources/from.js';
import { forbid, refuse } from '../../support/check.js';
import { checkKeyRule, type KeyRule } from '../../keys/fields.js';
import { type Check, checkOptions, oneOf, optional } from '../../support/options.js';
import { describe, hasMethod, isPlainObject, tagOf } from '../../support/values.js';
import { ChainBase } from '../base.js';
import type { KeysAgree, LookedUp, LookupKey, LookupOptions, MatchOf } from '../types/lookups.js';
import type { Fixed } from '../types/patterns.js';
import type { ChainOf, Mode, Source } from '../types/vocabulary.js';

const checkKey: Check<KeyRule> = (subject, key) =>
  Array.isArray(key) && key.length === 0
    ? refuse(subject, 'an array of at least one name', key)
    : checkKeyRule(subject, key);

const checkName: Check<string> = (subject, name) =>
  typeof name === 'string' ? name : refuse(subject, "a field's name", name);

const LOOKUP_OPTIONS = {
  key: checkKey,
  otherKey: optional(checkKey),
  as: checkName,
  missing: oneOf('throw', 'keep', 'drop'),
};

const isRecord = (value: unknown): boolean =>
  isPlainObject(value) &&
  !hasMethod(value, Symbol.iterator) &&
  !hasMethod(value, 'next') &&
  !isAsyncOnly(value);

const isMapLike = (value: unknown): value is MapLike =>
  hasMethod(value, 'get') && hasMethod(value, 'has');

const nameCountOf = (key: KeyRule): number | undefined =>
  typeof key === 'object' ? key.length : undefined;

function checkOther(
  other: unknown,
  isAsync: boolean,
  key: KeyRule,
  otherKey: KeyRule | undefined,
): Plan<Index> {
  if (other instanceof Map || tagOf(other) === 'Map') {
    if (otherKey === undefined) return indexOfMap(other as Map<unknown, unknown>);
    const advice = 'A Map has keys already. To match by another key, pass map.values()';
    forbid('lookup: otherKey', 'be used with a Map', otherKey, advice);
  }
  if (isRecord(other)) {
    refuse(
      'lookup: other',
      'an iterable or a Map (for a record, write new Map(Object.entries(record)))',
      other,
    );
  }
  if (otherKey === undefined) {
    const items = toPlan('lookup: other', other, isAsync);
    return isMapLike(other) ? indexOfMapLike(other, items, key) : indexOfItems(items, key);
  }
  const areNames = typeof key !== 'function' && typeof otherKey !== 'function';
  if (areNames && nameCountOf(key) !== nameCountOf(otherKey)) {
    refuse('lookup: otherKey', `of the same shape as the key ${describe(key)}`, otherKey);
  }
  return indexOfItems(toPlan('lookup: other', other, isAsync), otherKey);
}

/** The many-to-one join. */
export abstract class LookingUp<T, M extends Mode> extends ChainBase<T, M> {
  /**
   * Follows a foreign key. It gives a shallow copy of each item, with its one match from `other` in
   * the field `as`. The items must be plain objects. If `other` is a `Map` or another
   * `ReadonlyMap`, its values are the matches.
   *
   * Keys compare by content, so they may be dates, bytes, arrays or plain objects. A key that is or
   * holds `null` or `undefined` refers to nothing. Any other key without a match is
   * `ERR_LAZY_NO_MATCH`, unless you pass `missing`. Two items of `other` with one key are
   * `ERR_LAZY_DUPLICATE_KEY`.
   *
   * Cost: streams this chain. At its first item, it reads and holds all of `other`.
   *
   * @example
   * const users = [{ id: 1, name: 'Ann' }];
   * const posts = lazy([{ userId: 1 }]).lookup(users, { key: 'userId', otherKey: 'id', as: 'user' });
   * posts.map((post) => post.user.name).toArray(); // => ['Ann']
   * @see `innerJoin` where a key may have several matches.
   */
  lookup<
    S extends Source<unknown, M>,
    const K extends
      | LookupKey<
          'otherKey' extends Names
            ? I
            : S extends ReadonlyMap<unknown, unknown>
              ? I
              : I | MatchOf<S, M>
        >
      | ('otherKey' extends Names
          ? never
          : { 'If the other side names its key differently, pass otherKey': never }),
    As extends string,
    const O extends LookupKey<MatchOf<S, M>> | undefined,
    Missing extends 'throw' | 'keep' | 'drop' = 'throw',
    // The options that are given. Without `otherKey`, a key function gets the items of both sides.
    Names extends keyof LookupOptions<K, O, As, Missing> = never,
    I extends T = T,
  >(
    other: S,
    options: LookupOptions<K, O, As, Missing> & { [Name in Names]?: unknown } & NoInfer<
        KeysAgree<I, S, K, O, M>
      >,
  ): ChainOf<Fixed<I, LookedUp<I, S, K, As, Missing, M>>, M> {
    const { otherKey, ...rule } = checkOptions('lookup', options, LOOKUP_OPTIONS);
    const rows = lookup(this.plan, checkOther(other, this.plan.isAsync, rule.key, otherKey), rule);
    return this.derive(rows as Plan<never>);
  }
}
