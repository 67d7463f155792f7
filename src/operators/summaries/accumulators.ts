// An accumulator works out one figure for every group of a pass. Groups are numbered from 0, and
// their state lies side by side in arrays, which costs far less than an object for each.
import { checkTerm } from '../../support/check.js';
import { KeyTable } from '../../keys/key-table.js';
import { Leaders } from '../../keys/leaders.js';
import type { KeyOrder, OrderKey } from '../../keys/order.js';
import { isDate, isNullish, isThenable, ignore, type Callback } from '../../support/values.js';

export interface Accumulator {
  /** Makes room for the next group. */
  open(): void;
  /** `value` is what the figure's callback gave for `item`, or without a callback, the item. */
  add(group: number, value: unknown, item: unknown): void;
  resultOf(group: number): unknown;
}

/** Refuses a promise from a figure's callback. */
export function unawaited(method: string, value: unknown): unknown {
  if (!isThenable(value)) return value;
  value.then(undefined, ignore);
  throw new TypeError(
    `${method}: a callback returned a promise, but the callbacks of figures are never awaited. ` +
      'Await the value in an earlier map, on an async chain',
  );
}

export class Count implements Accumulator {
  private readonly counts: number[] = [];

  open(): void {
    this.counts.push(0);
  }

  add(group: number): void {
    this.counts[group]!++;
  }

  resultOf(group: number): number {
    return this.counts[group]!;
  }
}

/** Adds with compensation: it also adds up what each addition loses by rounding. */
export class Sum implements Accumulator {
  /** Three for each group: the sum, its rounding error, and the number of terms. */
  private readonly numbers: number[] = [];

  constructor(private readonly method: 'group.sum' | 'group.average') {}

  open(): void {
    // A first -0 has the array hold unboxed floats from the start.
    this.numbers.push(0, -0, 0);
  }

  add(group: number, value: unknown): void {
    if (isNullish(value)) return;
    const term = checkTerm(this.method, value);
    const { numbers } = this;
    const at = 3 * group;
    const before = numbers[at]!;
    const after = before + term;
    const added = after - before;
    numbers[at] = after;
    numbers[at + 1]! += before - (after - added) + (term - added);
    numbers[at + 2]!++;
  }

  resultOf(group: number): number | undefined {
    const { numbers } = this;
    const at = 3 * group;
    // Once the sum is infinite, its error is `NaN`.
    const sum = numbers[at]! + (numbers[at + 1] || 0);
    const count = numbers[at + 2]!;
    return this.method === 'group.sum' ? sum : count > 0 ? sum / count : undefined;
  }
}

const isInvalid = (value: unknown): boolean =>
  Number.isNaN(isDate(value) ? value.getTime() : value);

/** The value that a sort in this order would give first, unless there is a `NaN`. */
export class Extreme implements Accumulator {
  private readonly values: unknown[] = [];
  /** `null` for no value yet, and `undefined` once there has been a `NaN` or an invalid date. */
  private readonly keys: OrderKey[] = [];

  constructor(private readonly order: KeyOrder) {}

  open(): void {
    this.values.push(undefined);
    this.keys.push(null);
  }

  add(group: number, value: unknown): void {
    const best = this.keys[group];
    const isNumber = typeof value === 'number' && value === value && typeof best === 'number';
    if (!isNumber) this.addAny(group, value, best);
    else if (this.order.compare(value, best) < 0) this.values[group] = this.keys[group] = value;
  }

  resultOf(group: number): unknown {
    return this.values[group];
  }

  private addAny(group: number, value: unknown, best: OrderKey): void {
    if (isNullish(value) || best === undefined) return;
    const key = this.order.hasComparator && isInvalid(value) ? undefined : this.order.toKey(value);
    if (best === null) this.order.check(key, false);
    else if (key !== undefined && this.order.compare(key, best) >= 0) return;
    this.values[group] = value;
    this.keys[group] = key;
  }
}

/** A figure that keeps one value for each group. */
abstract class Keeper<State> implements Accumulator {
  protected readonly states: State[] = [];

  abstract open(): void;
  abstract add(group: number, value: unknown, item: unknown): void;

  resultOf(group: number): unknown {
    return this.states[group];
  }
}

export class Last extends Keeper<unknown> {
  open(): void {
    this.states.push(undefined);
  }

  add(group: number, value: unknown): void {
    this.states[group] = value;
  }
}

export class First extends Keeper<[unknown] | undefined> {
  open(): void {
    this.states.push(undefined);
  }

  add(group: number, value: unknown): void {
    this.states[group] ??= [value];
  }

  override resultOf(group: number): unknown {
    return this.states[group]?.[0];
  }
}

export class List extends Keeper<unknown[]> {
  open(): void {
    this.states.push([]);
  }

  add(group: number, value: unknown): void {
    this.states[group]!.push(value);
  }
}

export class Fold extends Keeper<unknown> {
  constructor(
    private readonly reducer: Callback,
    private readonly makeInitial: () => unknown,
  ) {
    super();
  }

  open(): void {
    const { makeInitial } = this;
    this.states.push(unawaited('group.reduce', makeInitial()));
  }

  add(group: number, item: unknown): void {
    const { states, reducer } = this;
    states[group] = unawaited('group.reduce', reducer(states[group], item));
  }
}

export class DistinctCount extends Keeper<Set<unknown>> {
  private readonly table = new KeyTable('group.countDistinct: each value');

  open(): void {
    this.states.push(new Set());
  }

  add(group: number, value: unknown): void {
    if (!isNullish(value)) this.states[group]!.add(this.table.tokenOf(value, true));
  }

  override resultOf(group: number): number {
    return this.states[group]!.size;
  }
}

export class Top extends Keeper<Leaders<unknown>> {
  constructor(
    private readonly order: KeyOrder,
    private readonly count: number,
  ) {
    super();
  }

  open(): void {
    this.states.push(new Leaders(this.order, this.count));
  }

  add(group: number, key: unknown, item: unknown): void {
    this.states[group]!.add(item, key);
  }

  override resultOf(group: number): unknown[] {
    return this.states[group]!.toArray();
  }
}

export class Quantiles extends Keeper<number[]> {
  constructor(private readonly fractions: number | readonly number[]) {
    super();
  }

  open(): void {
    this.states.push([]);
  }

  add(group: number, value: unknown): void {
    if (!isNullish(value)) this.states[group]!.push(checkTerm('group.quantile', value));
  }

  override resultOf(group: number): unknown {
    const { fractions } = this;
    const sorted = new Float64Array(this.states[group]!).sort();
    return typeof fractions === 'number'
      ? quantileOf(sorted, fractions)
      : fractions.map((fraction) => quantileOf(sorted, fraction));
  }
}

function quantileOf(sorted: Float64Array, fraction: number): number | undefined {
  // `NaN` sorts last.
  const last = sorted[sorted.length - 1];
  if (last === undefined || last !== last) return last;
  const place = fraction * (sorted.length - 1);
  const [low, high] = [sorted[Math.floor(place)]!, sorted[Math.ceil(place)]!];
  if (low === high) return low;
  const share = place % 1;
  // The first form is exact more often, but an infinite gap would make it `NaN`.
  return high - low < Infinity ? low + share * (high - low) : (1 - share) * low + share * high;
}
