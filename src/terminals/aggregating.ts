// Terminals that boil all the items down to one value.
import type { Machine, Plan } from '../engine/plan.js';
import { SKIP, type Skip } from '../engine/protocol.js';
import { checkTerm } from '../support/check.js';
import type { KeyOrder, OrderKey } from '../keys/order.js';
import { ignore, isNullish, type ItemCallback, type Reducer } from '../support/values.js';

export const drain = <T>(plan: Plan<T>): Plan<void> => plan.fold<void>(ignore, undefined);

export const count = <T>(plan: Plan<T>): Plan<number> => plan.fold((total) => total + 1, 0);

export const sum = <T>(plan: Plan<T>): Plan<number> =>
  plan.fold((total, term) => total + checkTerm('sum', term), 0);

export const average = <T>(plan: Plan<T>): Plan<number | undefined> =>
  plan.step<number | undefined, unknown>(() => {
    const terms = { sum: 0, count: 0 };
    return {
      step(term) {
        terms.sum += checkTerm('average', term);
        terms.count++;
        return SKIP;
      },
      flush: () => (terms.count > 0 ? terms.sum / terms.count : undefined),
    };
  });

export const join = <T>(plan: Plan<T>, separator: string): Plan<string> =>
  plan.fold(
    (text, item, index) => `${index === 0 ? '' : text + separator}${isNullish(item) ? '' : item}`,
    '',
  );

export const reduceSeedless = <T>(plan: Plan<T>, reducer: Reducer<T, T>): Plan<T> =>
  plan.fold<T>(reducer, SKIP).step(() => {
    let isEmpty = true;
    return {
      step(total) {
        isEmpty = false;
        return total;
      },
      flush() {
        if (isEmpty) throw new TypeError('reduce: an empty chain needs an initial value');
        return SKIP;
      },
    };
  });

class Least<T> implements Machine<T, T | undefined> {
  private isEmpty = true;
  private item: T | undefined = undefined;
  private key: OrderKey = undefined;

  constructor(
    private readonly order: KeyOrder,
    readonly ask: ItemCallback<T, unknown> | undefined,
  ) {}

  step(item: T, answer: unknown): Skip {
    const key = this.order.toKey(this.ask ? answer : item);
    if (this.isEmpty || this.order.compare(key, this.key) < 0) {
      this.isEmpty = false;
      this.item = item;
      this.key = key;
    }
    return SKIP;
  }

  flush(): T | undefined {
    return this.item;
  }
}

/** The item that a sort in this order would give first. */
export const least = <T>(
  plan: Plan<T>,
  order: KeyOrder,
  keyOf?: ItemCallback<T, unknown>,
): Plan<T | undefined> => plan.step(() => new Least(order, keyOf));
