// The bodies of the statics. Each checks its arguments. The compiler compares a body with overloads
// only loosely, so the body of an overloaded static states its own return type.
import type { Plan } from '../../engine/plan.js';
import { concat } from '../../sources/concat.js';
import { create, type CreateOptions, type Emitter } from '../../sources/create.js';
import { defer } from '../../sources/defer.js';
import { fromArray, toPlan } from '../../sources/from.js';
import { type Joined, joinSorted } from '../../sources/join-sorted.js';
import { mergeSorted } from '../../sources/merge-sorted.js';
import { merge } from '../../sources/merge.js';
import { followLinks, produce, produceSeedless, type Stops } from '../../sources/produce.js';
import { range, repeat } from '../../sources/range.js';
import { refusingNaN } from '../../sources/sorted-side.js';
import { traverse, type Walk } from '../../sources/traverse.js';
import { zip } from '../../sources/zip.js';
import {
  checkCallback,
  checkFunction,
  checkLimit,
  checkNumber,
  checkPositiveLimit,
  refuse,
} from '../../support/check.js';
import {
  checkOptions,
  oneOf,
  optional,
  optionalFunction,
  unchecked,
} from '../../support/options.js';
import { ORDER_OPTIONS, orderOf } from '../../keys/order.js';
import { toTest } from '../../support/pattern.js';
import { DEFAULT_MAX_BUFFER } from '../../support/queue.js';
import { hasMethod, identity, isObject } from '../../support/values.js';
import { checkExpander, checkSources, settled, type SettledItem } from '../base.js';
import type { AsyncLazy } from '../classes.js';
import type { Awaitable, ChainOf, Mode, Settled, Source } from '../types/vocabulary.js';
import type { AsyncSources } from './async-sources.js';
import type { SignalArgument, Sources } from './sources.js';

/** Makes the chain of a plan. */
type Wrap<M extends Mode> = <T>(plan: Plan<T>) => ChainOf<T, M>;

const checkStops = <T>(options: unknown): Stops<T> =>
  checkOptions('produce', options, { before: optional(toTest), until: optional(toTest) });

const checkSource = <T, M extends Mode>(
  subject: string,
  source: Source<T, M>,
  isAsync: boolean,
): Plan<Settled<T, M>> => toPlan(subject, source, isAsync) as Plan<Settled<T, M>>;

function checkSourceList<S, M extends Mode>(
  method: string,
  sources: Iterable<S>,
  isAsync: boolean,
): Plan<SettledItem<S, M>>[] {
  if (!isObject(sources) || !hasMethod(sources, Symbol.iterator)) {
    refuse(`${method}: sources`, 'a list, such as [a, b]', sources);
  }
  return checkSources<S[], M>(method, [...sources], isAsync);
}

function producing<T>(isAsync: boolean, first: unknown, second: unknown, third: unknown): Plan<T> {
  const isSeedless =
    typeof first === 'function' && typeof second !== 'function' && third === undefined;
  const step = checkFunction('produce: step', isSeedless ? first : second) as () => T;
  return isSeedless
    ? produceSeedless(isAsync, step, checkStops(second))
    : produce(isAsync, first as T, step, checkStops(third));
}

const isStep = (step: number): boolean => Number.isFinite(step) && step !== 0;

export function sourcesOf<M extends Mode>(mode: M, wrap: NoInfer<Wrap<M>>): Sources<M> {
  const isAsync = mode === 'async';
  return {
    from: <T>(source: Source<T, M>) => wrap(checkSource<T, M>('from: source', source, isAsync)),
    of: <T>(...values: T[]): ChainOf<Settled<T, M>, M> =>
      wrap(fromArray(isAsync, values as Settled<T, M>[])),
    empty: <T>() => wrap(fromArray<T>(isAsync, [])),
    defer<S>(create: (...signal: SignalArgument<M>) => unknown) {
      const callback = checkExpander<[], S, M>('defer', create as () => S);
      return wrap(defer(isAsync, callback));
    },
    produce: <T>(first: unknown, second?: unknown, third?: unknown): ChainOf<T, M> =>
      wrap(producing<T>(isAsync, first, second, third)),
    chainOf: <T>(start: T, step: unknown): ChainOf<T, M> =>
      wrap(followLinks(isAsync, start, checkFunction('chainOf: step', step) as () => T)),
    range: (start, end, step = 1) =>
      wrap(
        range(
          isAsync,
          checkNumber('range: start', start, 'a finite number', Number.isFinite),
          checkNumber('range: end', end, 'a number, or Infinity', (n) => !Number.isNaN(n)),
          checkNumber('range: step', step, 'a finite number other than 0', isStep),
        ),
      ),
    repeat: <T>(value: T, times = Infinity) =>
      wrap(repeat(isAsync, settled<T, M>(value), checkLimit('repeat: times', times))),
    concat: <S extends unknown[]>(...sources: S) =>
      wrap(concat(isAsync, checkSources<S, M>('concat', sources, isAsync))),
    zip<Row extends unknown[]>(sources: Iterable<unknown>, options?: unknown): ChainOf<Row, M> {
      const { mode, padding } = checkOptions('zip', options, {
        mode: oneOf('shortest', 'longest', 'strict'),
        padding: unchecked,
      });
      const isPadded = mode === 'longest' && padding !== undefined;
      const fillers = isPadded ? toPlan('zip: padding', padding, isAsync) : undefined;
      return wrap(
        zip(isAsync, checkSourceList('zip', sources, isAsync), mode, fillers) as Plan<Row>,
      );
    },
    mergeSorted<S>(sources: Iterable<S>, options?: unknown): ChainOf<SettledItem<S, M>, M> {
      const rule = checkOptions('mergeSorted', options, {
        key: optionalFunction,
        ...ORDER_OPTIONS,
      });
      const order = orderOf('mergeSorted', rule);
      const plans = checkSourceList<S, M>('mergeSorted', sources, isAsync);
      return wrap(mergeSorted(isAsync, plans, order, rule.key));
    },
    joinSorted<L, R>(
      left: Source<L, M>,
      right: Source<R, M>,
      options?: unknown,
    ): ChainOf<Joined<Settled<L, M>, Settled<R, M>>, M> {
      const rule = checkOptions('joinSorted', options, {
        key: optionalFunction,
        rightKey: optionalFunction,
        ...ORDER_OPTIONS,
      });
      const { key = identity, rightKey = key } = rule;
      const order = orderOf('joinSorted', rule, refusingNaN);
      const lefts = checkSource<L, M>('joinSorted: left', left, isAsync);
      const rights = checkSource<R, M>('joinSorted: right', right, isAsync);
      return wrap(joinSorted(lefts, rights, order, key, rightKey));
    },
    traverse<T>(root: Awaitable<T, M>, children: unknown, options?: unknown) {
      const walk: Walk<T> = {
        root: root as T,
        children: checkFunction('traverse: children', children) as Walk<T>['children'],
        ...checkOptions('traverse', options, {
          order: oneOf('depth', 'breadth'),
          key: optionalFunction,
        }),
      };
      return wrap(traverse(isAsync, walk));
    },
  };
}

export const asyncSourcesOf = (wrap: <T>(plan: Plan<T>) => AsyncLazy<T>): AsyncSources => ({
  ...sourcesOf('async', wrap),
  merge: <S extends unknown[]>(...sources: S) =>
    wrap(merge(checkSources<S, 'async'>('merge', sources, true))),
  create<T>(subscribe: (emitter: Emitter<T>) => unknown, options?: CreateOptions) {
    const plan = create(
      checkCallback('create', subscribe),
      checkOptions('create', options, {
        maxBuffer: optional(checkPositiveLimit, DEFAULT_MAX_BUFFER),
        whenFull: oneOf('throw', 'dropOldest', 'dropNewest'),
      }),
    );
    return wrap(plan as Plan<Awaited<T>>);
  },
});
