import { between, type RangeRule, sections } from '../../operators/ranges.js';
import { checkOptions, checkUnclosed, offByDefault, oneOf } from '../../support/options.js';
import { toTest } from '../../support/pattern.js';
import { ChainBase } from '../base.js';
import type { PatternFor } from '../types/patterns.js';
import type { ChainOf, Mode } from '../types/vocabulary.js';

/** Options of `between`. */
export interface BetweenOptions {
  /** Which of the opening and closing items are given. Default `'both'`. */
  markers?: 'both' | 'start' | 'end' | 'none' | undefined;
  /** Whether the opening item may also close its range, as in awk. Default `false`, as in sed. */
  closeOnStart?: boolean | undefined;
}

/** Options of `sections`. */
export interface SectionsOptions extends BetweenOptions {
  /**
   * What to do with a last section that never closes. `'throw'` throws `ERR_LAZY_UNCLOSED`.
   * Default `'keep'`.
   */
  unclosed?: 'keep' | 'drop' | 'throw' | undefined;
  /**
   * Whether a `start` match inside a section discards it and begins a new one. An item that ends
   * the section still ends it. Default `false`.
   */
  restart?: boolean | undefined;
}

const RANGE_OPTIONS = {
  markers: oneOf('both', 'start', 'end', 'none'),
  closeOnStart: offByDefault,
};

const checkEdges = (
  method: string,
  start: unknown,
  end: unknown,
): Pick<RangeRule<unknown>, 'start' | 'end'> => ({
  start: toTest(`${method}: start`, start),
  end: toTest(`${method}: end`, end),
});

/** The methods that find ranges between markers. */
export abstract class Ranges<T, M extends Mode> extends ChainBase<T, M> {
  /**
   * Gives the items of every range from a `start` match to the next `end` match. A range that never
   * closes runs to the end.
   *
   * Cost: reads nothing ahead, and holds nothing.
   *
   * @example
   * lazy('a(b)c(d').between('(', ')').join(''); // => '(b)(d'
   * @see {@link sections} for an array for each range.
   */
  between<I extends T = T, L = 'lists'>(
    start: PatternFor<I, M, L>,
    end: PatternFor<I, M, L>,
    options?: BetweenOptions,
  ): ChainOf<T, M> {
    return this.derive(
      between(this.plan, {
        ...checkEdges('between', start, end),
        ...checkOptions('between', options, RANGE_OPTIONS),
      }),
    );
  }

  /**
   * Gives one array for every range from a `start` match to the next `end` match.
   *
   * Cost: reads nothing past the closing item, and holds one section.
   *
   * @example
   * lazy('a(b)c()').sections('(', ')', { markers: 'none' }).toArray(); // => [['b'], []]
   * @see {@link between} for the items one by one.
   */
  sections<I extends T = T, L = 'lists'>(
    start: PatternFor<I, M, L>,
    end: PatternFor<I, M, L>,
    options?: SectionsOptions,
  ): ChainOf<T[], M> {
    return this.derive(
      sections(this.plan, {
        ...checkEdges('sections', start, end),
        ...checkOptions('sections', options, {
          ...RANGE_OPTIONS,
          unclosed: checkUnclosed,
          restart: offByDefault,
        }),
      }),
    );
  }
}
