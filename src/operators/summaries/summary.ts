// Sorts the items of a pass into groups, and feeds each group's figures.
import type { Machine, Plan } from '../../engine/plan.js';
import { SKIP, type Skip } from '../../engine/protocol.js';
import { type GeneratedStep, TieredMachine } from '../../engine/tiered-machine.js';
import { forbid, refuse, settledAnswer } from '../../support/check.js';
import { fieldOf, type KeyRule, type Row, setField } from '../../keys/fields.js';
import { KeyTable } from '../../keys/key-table.js';
import { type Callback, describe, isPlainObject } from '../../support/values.js';
import { flatten } from '../flattening.js';
import { type Accumulator, unawaited } from './accumulators.js';
import type { FigureRule, Filter } from './figures.js';
import { summaryStep } from './summary-step.js';

/** The figures of a row, by their names. */
type Figures = ReadonlyMap<string, FigureRule>;

export class Summary extends TieredMachine<unknown, Row[]> implements Machine<unknown, Row[]> {
  readonly ask: Callback | undefined;
  /** The fields of the key. With a key function, the first item decides them. */
  names: readonly string[] | undefined;
  /** From the values of a key's fields to the number of its group. */
  readonly table = new KeyTable<number>("summarizeBy: each of a key's fields");
  readonly rules: FigureRule[];
  readonly accumulators: Accumulator[];
  /** Each comes after its parent. */
  readonly filters: Filter[] = [];
  /** The values of each group's key, as first seen. */
  private readonly keys: unknown[][] = [];

  constructor(
    key: Callback | readonly string[],
    private readonly figures: Figures,
  ) {
    super();
    this.ask = typeof key === 'function' ? key : undefined;
    this.names = typeof key === 'function' ? undefined : key;
    this.rules = [...figures.values()];
    this.accumulators = this.rules.map((rule) => rule.createAccumulator());
    for (const { filter } of this.rules) this.addFilter(filter);
  }

  plainStep(item: unknown, answer: unknown): Skip {
    const { rules, accumulators, filters } = this;
    const key = this.ask ? this.valuesOf(answer) : this.names!.map((name) => fieldOf(item, name));
    const group = this.table.get(key) ?? this.open(key);
    const passed: (Filter | undefined)[] = [undefined];
    for (const filter of filters) {
      const { test, parent } = filter;
      if (passed.includes(parent) && unawaited('group.where', test(item))) passed.push(filter);
    }
    for (let index = 0; index < rules.length; index++) {
      const { method, filter, valueOfItem } = rules[index]!;
      if (filter && !passed.includes(filter)) continue;
      const value = valueOfItem ? unawaited(method, valueOfItem(item)) : item;
      accumulators[index]!.add(group, value, item);
    }
    return SKIP;
  }

  /** Adds a group, and gives its number. */
  open(key: unknown[]): number {
    const group = this.keys.push(key) - 1;
    this.table.add(key, group);
    for (const accumulator of this.accumulators) accumulator.open();
    return group;
  }

  flush(): Row[] {
    const { names = [], accumulators } = this;
    const figureNames = [...this.figures.keys()];
    return this.keys.map((key, group) => {
      const row: Row = {};
      names.forEach((name, index) => setField(row, name, key[index]));
      figureNames.forEach((name, index) =>
        setField(row, name, accumulators[index]!.resultOf(group)),
      );
      return row;
    });
  }

  protected generate(): GeneratedStep | undefined {
    return summaryStep(this, this.names!);
  }

  private addFilter(filter: Filter | undefined): void {
    if (!filter || this.filters.includes(filter)) return;
    this.addFilter(filter.parent);
    this.filters.push(filter);
  }

  /** The values of what the key function gave, in the order of `names`. */
  private valuesOf(answer: unknown): unknown[] {
    const key = settledAnswer(answer);
    const subject = 'summarizeBy: the result of key';
    if (!isPlainObject(key) || (!this.names && Object.getOwnPropertySymbols(key).length > 0)) {
      refuse(subject, 'a plain object of named fields, as in (order) => ({ day: order.day })', key);
    }
    const own = Object.keys(key);
    const names = (this.names ??= checkApart(own, this.figures));
    if (own.length !== names.length || !own.every((name) => names.includes(name))) {
      refuse(subject, `an object with the same fields for every item, ${describe(names)}`, key);
    }
    return names.map((name) => key[name]);
  }
}

/** Refuses a name that a row would have twice. */
function checkApart(names: readonly string[], figures: Figures): readonly string[] {
  const twice = names.find((name, index) => figures.has(name) || names.indexOf(name) < index);
  if (twice === undefined) return names;
  const advice = "Give each figure and each of the key's fields a name of its own";
  return forbid('summarizeBy: a row', 'have two fields with the same name', twice, advice);
}

export function summarizeBy(plan: Plan, key: KeyRule, figures: Figures): Plan<Row> {
  const rule = typeof key === 'function' ? key : checkApart([key].flat(), figures);
  return flatten(plan.step(() => new Summary(rule, figures)));
}

export const summarize = (plan: Plan, figures: Figures): Plan<Row> =>
  plan
    .step(() => {
      const summary = new Summary([], figures);
      // There is a row even if there are no items.
      summary.open([]);
      return summary;
    })
    .map(([row]) => row!);
