import type { Plan } from '../../engine/plan.js';
import { flatten } from '../../operators/flattening.js';
import {
  dropLast,
  dropUntil,
  insistOnStop,
  slice,
  stepBy,
  tail,
} from '../../operators/stopping.js';
import { checkInteger, checkLimit, toCount } from '../../support/check.js';
import { checkOptions, offByDefault, oneOf, unlessIndex } from '../../support/options.js';
import { checkPattern } from '../../support/pattern.js';
import { ChainBase } from '../base.js';
import type { Matching } from '../types/narrowing.js';
import type { FieldsFor, PatternFor } from '../types/patterns.js';
import type { ChainOf, Guard, Mode, OrIndex } from '../types/vocabulary.js';

/** Options of `takeUntil` and `dropUntil`. */
export interface UntilOptions {
  /** Whether the matching item is taken, or dropped, as well. Default `false`. */
  inclusive?: boolean | undefined;
}

/** Options of `dropAfter`, `takeUntil` and `takeWhileAfter`. */
export interface StopOptions {
  /**
   * What to do if the source ends before the stop. With `'throw'`, its items are followed by
   * `ERR_LAZY_UNCLOSED`. Default `'keep'`.
   */
  unclosed?: 'keep' | 'throw' | undefined;
}

const UNTIL_OPTIONS = { inclusive: offByDefault };
const STOP_OPTIONS = { unclosed: oneOf('keep', 'throw') };
const TAKE_UNTIL_OPTIONS = { ...UNTIL_OPTIONS, ...STOP_OPTIONS };

const aheadOfStop = <T>(plan: Plan<T>, method: string, { unclosed }: StopOptions): Plan<T> =>
  unclosed === 'throw' ? insistOnStop(plan, method) : plan;

function stopAfter<T>(
  plan: Plan<T>,
  method: string,
  pattern: unknown,
  wanted: boolean,
  second: unknown,
): Plan<T> {
  const test = checkPattern(method, pattern);
  const options = unlessIndex(second);
  if (options === undefined) return plan.stopAfter(test, wanted);
  return aheadOfStop(plan, method, checkOptions(method, options, STOP_OPTIONS)).stopAfter(
    test,
    wanted,
  );
}

/** The methods that choose where a chain starts and stops. */
export abstract class Stopping<T, M extends Mode> extends ChainBase<T, M> {
  /**
   * Gives the first `count` items.
   *
   * Cost: reads exactly those, and holds none. Ends on endless input.
   *
   * @example
   * Lazy.range(1, Infinity).take(2).toArray(); // => [1, 2]
   * @see {@link drop} for the rest.
   */
  take(count: number): ChainOf<T, M> {
    return this.derive(this.plan.take(toCount('take: count', count)));
  }

  /**
   * Skips the first `count` items.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * lazy([1, 2, 3]).drop(2).toArray(); // => [3]
   * @see {@link take} for the items that it skips.
   */
  drop(count: number): ChainOf<T, M> {
    return this.derive(this.plan.drop(toCount('drop: count', count)));
  }

  /**
   * Gives the items from index `start` up to, but not including, `end`. Neither may be negative.
   *
   * Cost: reads up to `end`, and holds nothing.
   *
   * @example
   * lazy('abcde').slice(1, 3).join(''); // => 'bc'
   * @see {@link takeLast} and {@link dropLast} to count from the end.
   */
  slice(start: number, end: number = Infinity): ChainOf<T, M> {
    return this.derive(
      slice(this.plan, checkLimit('slice: start', start), checkLimit('slice: end', end)),
    );
  }

  /**
   * Gives items while they match. The first that does not is consumed and left out.
   *
   * Cost: reads up to that item, and holds nothing.
   *
   * @example
   * lazy([1, 2, 5, 1]).takeWhile((n) => n < 3).toArray(); // => [1, 2]
   * @see {@link takeWhileAfter} to keep that item.
   */
  takeWhile<S extends T>(guard: Guard<T, S>): ChainOf<S, M>;
  takeWhile<I extends T, const P extends object>(
    fields: FieldsFor<T, M, P, 'lists'>,
  ): ChainOf<Matching<I, P>, M>;
  takeWhile<I extends T = T, L = 'lists'>(pattern: PatternFor<I, M, L>): ChainOf<T, M>;
  takeWhile(pattern: unknown): ChainOf<T, M> {
    return this.derive(this.plan.while(checkPattern('takeWhile', pattern)));
  }

  /**
   * Gives items while they match, and then the first that does not, such as a short last page.
   *
   * Cost: reads nothing past that item, and holds nothing.
   *
   * @example
   * lazy([3, 3, 1, 3]).takeWhileAfter(3).toArray(); // => [3, 3, 1]
   * @see {@link takeWhile} to leave that item out.
   */
  takeWhileAfter<I extends T = T, L = 'lists'>(
    pattern: PatternFor<I, M, L>,
    options?: OrIndex<StopOptions>,
  ): ChainOf<T, M> {
    return this.derive(stopAfter(this.plan, 'takeWhileAfter', pattern, false, options));
  }

  /**
   * Gives the items before the first match. The match is left out, unless `inclusive` is set.
   *
   * Cost: reads nothing past the match, and holds nothing.
   *
   * @example
   * lazy(['a', 'b', 'END', 'c']).takeUntil('END').toArray(); // => ['a', 'b']
   * @see {@link dropAfter} to keep the match.
   */
  takeUntil<I extends T = T, L = 'lists'>(
    pattern: PatternFor<I, M, L>,
    options?: UntilOptions & StopOptions,
  ): ChainOf<T, M> {
    const test = checkPattern('takeUntil', pattern);
    const rule = checkOptions('takeUntil', options, TAKE_UNTIL_OPTIONS);
    const plan = aheadOfStop(this.plan, 'takeUntil', rule);
    return this.derive(rule.inclusive ? plan.stopAfter(test) : plan.while(test, false));
  }

  /**
   * Gives the items up to and including the first match.
   *
   * Cost: reads nothing past the match, and holds nothing.
   *
   * @example
   * lazy(['it', 'works', '.', 'so']).dropAfter('.').join(' '); // => 'it works .'
   * @see {@link takeUntil} to leave the match out.
   */
  dropAfter<I extends T = T, L = 'lists'>(
    pattern: PatternFor<I, M, L>,
    options?: OrIndex<StopOptions>,
  ): ChainOf<T, M> {
    return this.derive(stopAfter(this.plan, 'dropAfter', pattern, true, options));
  }

  /**
   * Skips items while they match, and gives all the rest untested.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * lazy(['#a', 'b', '#c']).dropWhile(/^#/).toArray(); // => ['b', '#c']
   * @see {@link takeWhile} for the items that it skips.
   */
  dropWhile<I extends T = T, L = 'lists'>(pattern: PatternFor<I, M, L>): ChainOf<T, M> {
    return this.derive(dropUntil(this.plan, checkPattern('dropWhile', pattern), false, false));
  }

  /**
   * Gives the first match and all that follows. With `inclusive`, the match is skipped too.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * lazy(['a', 'go', 'b']).dropUntil('go').toArray(); // => ['go', 'b']
   * @see {@link takeUntil} for the items that it skips.
   */
  dropUntil<I extends T = T, L = 'lists'>(
    pattern: PatternFor<I, M, L>,
    options?: UntilOptions,
  ): ChainOf<T, M> {
    const test = checkPattern('dropUntil', pattern);
    const { inclusive } = checkOptions('dropUntil', options, UNTIL_OPTIONS);
    return this.derive(dropUntil(this.plan, test, true, inclusive));
  }

  /**
   * Gives the last `count` items.
   *
   * Cost: reads everything first, and holds `count` items. Never ends on endless input.
   *
   * @example
   * lazy([1, 2, 3]).takeLast(2).toArray(); // => [2, 3]
   * @see {@link dropLast} for the items before them.
   */
  takeLast(count: number): ChainOf<T, M> {
    return this.derive(flatten(tail(this.plan, checkLimit('takeLast: count', count))));
  }

  /**
   * Gives all but the last `count` items.
   *
   * Cost: reads `count` items ahead, and holds them.
   *
   * @example
   * lazy([1, 2, 3]).dropLast(2).toArray(); // => [1]
   * @see {@link takeLast} for the items that it leaves out.
   */
  dropLast(count: number): ChainOf<T, M> {
    return this.derive(dropLast(this.plan, checkLimit('dropLast: count', count)));
  }

  /**
   * Gives the first item, and every `step`th after it.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * Lazy.range(0, 7).stepBy(3).toArray(); // => [0, 3, 6]
   * @see {@link slice} for consecutive items.
   */
  stepBy(step: number): ChainOf<T, M> {
    return this.derive(stepBy(this.plan, checkInteger('stepBy: step', step, 1)));
  }
}
