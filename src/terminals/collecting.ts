// Terminals that fill a collection. Each runs once, so it may make the collection up front.
import type { Machine, Plan } from '../engine/plan.js';
import { SKIP, type Skip } from '../engine/protocol.js';
import { refuse } from '../support/check.js';
import { checkKey } from '../keys/identity.js';
import {
  describe,
  identity,
  isObject,
  isThenable,
  type ItemCallback,
  type Reducer,
} from '../support/values.js';

export const toSet = <T>(plan: Plan<T>): Plan<Set<T>> =>
  plan.fold((set, item) => set.add(item), new Set<T>());

/** `argument` is what the user passed, though these methods take nothing. */
const mapOfPairs = <P extends readonly unknown[], K>(
  plan: Plan<P>,
  method: string,
  argument: unknown,
  toKey: (key: P[0]) => K,
): Plan<Map<K, P[1]>> =>
  plan.fold((map, pair) => {
    if (typeof argument === 'function' && !Array.isArray(pair)) {
      throw new TypeError(
        `${method} takes no callback, and its items must be [key, value] pairs, got ${describe(pair)}. ` +
          `Use keyBy((row) => row.id), or map((row) => [row.id, row.name]).${method}()`,
      );
    }
    if (!isObject(pair)) refuse(`${method}: each item`, 'a [key, value] pair', pair);
    return map.set(toKey(pair[0]), pair[1]);
  }, new Map<K, P[1]>());

export const toMap = <P extends readonly unknown[]>(
  plan: Plan<P>,
  argument?: unknown,
): Plan<Map<P[0], P[1]>> => mapOfPairs(plan, 'toMap', argument, identity);

const toPropertyKey = (key: unknown): PropertyKey => (typeof key === 'symbol' ? key : String(key));

export const toObject = <P extends readonly unknown[]>(
  plan: Plan<P>,
  argument?: unknown,
): Plan<Record<string, P[1]>> =>
  mapOfPairs(plan, 'toObject', argument, toPropertyKey).map((map) => Object.fromEntries(map));

// The machines that short reports use most are classes, which are cheaper to make than closures.

class Grouping<T, K> implements Machine<T, Map<K, T[]>, K> {
  private readonly map = new Map<K, T[]>();

  constructor(readonly ask: ItemCallback<T, K>) {}

  step(item: T, key: K): Skip {
    const group = this.map.get(key);
    if (group) group.push(item);
    else this.map.set(key, [item]);
    return SKIP;
  }

  flush(): Map<K, T[]> {
    return this.map;
  }
}

/** From this count on, a key has its count in a box, so that an item takes one look-up, not two. */
const FREQUENT = 8;

class Tallying<T, K> implements Machine<T, Map<K, number>, K> {
  private readonly map = new Map<K, number | { count: number }>();
  private readonly boxes: { key: K; count: number }[] = [];

  constructor(readonly ask: ItemCallback<T, K>) {}

  step(_: T, key: K): Skip {
    const { map } = this;
    const known = map.get(key) ?? 0;
    if (typeof known !== 'number') known.count++;
    else if (known < FREQUENT) map.set(key, known + 1);
    else {
      const box = { key, count: known + 1 };
      this.boxes.push(box);
      map.set(key, box);
    }
    return SKIP;
  }

  flush(): Map<K, number> {
    for (const { key, count } of this.boxes) this.map.set(key, count);
    return this.map as Map<K, number>;
  }
}

export const groupBy = <T, K>(plan: Plan<T>, keyOf: ItemCallback<T, K>): Plan<Map<K, T[]>> =>
  plan.step(() => new Grouping(keyOf));

export const keyBy = <T, K>(plan: Plan<T>, keyOf: ItemCallback<T, K>): Plan<Map<K, T>> =>
  plan.step(() => {
    const map = new Map<K, T>();
    return {
      ask: keyOf,
      step(item, key: K) {
        map.set(key, item);
        return SKIP;
      },
      flush: () => map,
    };
  });

export const tally = <T, K>(plan: Plan<T>, keyOf: ItemCallback<T, K>): Plan<Map<K, number>> =>
  plan.step(() => new Tallying(keyOf));

/** Each total is in a box, so that an item takes one look-up in the map rather than two. */
class Totals<K, A> {
  private readonly boxes = new Map<K, { total: A }>();

  constructor(private readonly initialOf: (key: K) => A) {}

  boxOf(key: K): { total: A } {
    return this.boxes.get(key) ?? this.addBox(key);
  }

  unbox(): Map<K, A> {
    const totals = new Map<K, A>();
    for (const [key, { total }] of this.boxes) totals.set(key, total);
    return totals;
  }

  private addBox(key: K): { total: A } {
    const { initialOf } = this;
    checkKey('reduceBy', key);
    const box = { total: initialOf(key) };
    this.boxes.set(key, box);
    return box;
  }
}

export function reduceBy<T, K, A>(
  plan: Plan<T>,
  keyOf: ItemCallback<T, K>,
  reducer: Reducer<T, A>,
  initialOf: (key: K) => A,
): Plan<Map<K, A>> {
  const totals = new Totals(initialOf);
  const flush = (): Map<K, A> => totals.unbox();
  let index = 0;

  function fold(item: T, key: K): Skip {
    const box = totals.boxOf(key);
    box.total = reducer(box.total, item, index++) as A;
    return SKIP;
  }
  if (!plan.isAsync) return plan.step(() => ({ ask: keyOf, step: fold, flush }));

  // A stage awaits only one answer, so the key and the new total each have a stage.
  let box: { total: A };
  const findBox = (item: T, key: K): T => {
    box = totals.boxOf(key);
    return item;
  };
  const reduce: ItemCallback<T, A> = (item, index) =>
    isThenable(box.total) ? reduceLater(item, index) : reducer(box.total, item, index);
  const reduceLater = async (item: T, index: number): Promise<A> =>
    reducer(await box.total, item, index);
  const store = (_: T, total: A): Skip => {
    box.total = total;
    return SKIP;
  };
  return plan
    .step(() => ({ ask: keyOf, step: findBox }))
    .step(() => ({ ask: reduce, step: store, flush }));
}
