// The `group` that a user's `figures` callback gets, and the descriptions that its methods give.
import {
  checkFunction,
  checkInitial,
  checkLimit,
  checkNumber,
  forbid,
  refuse,
} from '../../support/check.js';
import { ifOptions, optionalFunction } from '../../support/options.js';
import { Direction, extremeOrder } from '../../keys/order.js';
import { checkPattern } from '../../support/pattern.js';
import { type Callback, ignore, isPlainObject, isThenable } from '../../support/values.js';
import {
  type Accumulator,
  Count,
  DistinctCount,
  Extreme,
  First,
  Fold,
  Last,
  List,
  Quantiles,
  Sum,
  Top,
} from './accumulators.js';

/** The test of a `where`, which is asked only about the items that pass its parent. */
export interface Filter {
  readonly test: Callback;
  readonly parent: Filter | undefined;
}

const USE_MAP = 'Work with the values of figures in a later map';

export class FigureRule {
  constructor(
    /** How errors name it, as in "group.sum". */
    readonly method: string,
    readonly filter: Filter | undefined,
    readonly valueOfItem: Callback | undefined,
    readonly createAccumulator: () => Accumulator,
  ) {}

  [Symbol.toPrimitive](): never {
    throw new TypeError(
      `${this.method}: a figure is a description, and has no value yet. ${USE_MAP}`,
    );
  }
}

const checkFraction = (p: unknown): number =>
  checkNumber('group.quantile: p', p, 'a number from 0 to 1', (n) => n >= 0 && n <= 1);

/** Its methods do not use `this`, so that a user may take them apart. */
function groupOf(filter: Filter | undefined): Record<string, Callback> {
  const ofValue = (method: string, value: unknown, create: () => Accumulator): FigureRule =>
    new FigureRule(method, filter, checkFunction(`${method}: value`, value), create);

  const sum = (method: 'group.sum' | 'group.average') => (value: unknown) =>
    ofValue(method, value, () => new Sum(method));

  const extreme = (method: string, direction: Direction) => (value: unknown, options: unknown) => {
    const order = extremeOrder(method, direction, ifOptions(options));
    return ofValue(method, value, () => new Extreme(order));
  };

  const top =
    (method: string, direction: Direction) => (count: unknown, key: unknown, options: unknown) => {
      const limit = checkLimit(`${method}: count`, count);
      const order = extremeOrder(method, direction, options);
      const keyOf = optionalFunction(`${method}: key`, key);
      return new FigureRule(method, filter, keyOf, () => new Top(order, limit));
    };

  return {
    count(...args) {
      const advice = 'To count some of the items, write group.where(pattern).count()';
      if (args.length > 0) forbid('group.count', 'take an argument', args[0], advice);
      return new FigureRule('group.count', filter, undefined, () => new Count());
    },
    sum: sum('group.sum'),
    average: sum('group.average'),
    minOf: extreme('group.minOf', Direction.Ascending),
    maxOf: extreme('group.maxOf', Direction.Descending),
    firstOf: (value) => ofValue('group.firstOf', value, () => new First()),
    lastOf: (value) => ofValue('group.lastOf', value, () => new Last()),
    countDistinct: (value) => ofValue('group.countDistinct', value, () => new DistinctCount()),
    quantile(p, value) {
      const fractions = Array.isArray(p) ? Array.from(p, checkFraction) : checkFraction(p);
      return ofValue('group.quantile', value, () => new Quantiles(fractions));
    },
    smallest: top('group.smallest', Direction.Ascending),
    largest: top('group.largest', Direction.Descending),
    toArray(value) {
      const valueOfItem = optionalFunction('group.toArray: value', value);
      return new FigureRule('group.toArray', filter, valueOfItem, () => new List());
    },
    reduce(...args) {
      const reducer = checkFunction('group.reduce: reducer', args[0]);
      const makeInitial = checkInitial('group.reduce: initial', args[1], args.length > 1);
      return new FigureRule(
        'group.reduce',
        filter,
        undefined,
        () => new Fold(reducer, makeInitial),
      );
    },
    where: (pattern) => groupOf({ test: checkPattern('group.where', pattern), parent: filter }),
  };
}

/** Calls a user's `figures`, and gives the figures that it returns by their names. */
export function checkFigures(method: string, figures: unknown): Map<string, FigureRule> {
  const result = checkFunction(`${method}: figures`, figures)(groupOf(undefined));
  if (!isPlainObject(result) || Object.getOwnPropertySymbols(result).length > 0) {
    if (isThenable(result)) result.then(undefined, ignore);
    const rule = 'a plain object of figures, as in (group) => ({ count: group.count() })';
    refuse(`${method}: the result of figures`, rule, result);
  }
  const rules = new Map<string, FigureRule>();
  for (const [name, figure] of Object.entries(result)) {
    const rule = 'a figure, such as group.count() (add any other field in a later map)';
    if (!(figure instanceof FigureRule)) refuse(`${method}: the field '${name}'`, rule, figure);
    rules.set(name, figure);
  }
  return rules;
}
