import { chunks, cutAfter, windows } from '../../operators/chunking.js';
import { checkSize } from '../../support/check.js';
import {
  checkOptions,
  checkUnclosed,
  oneOf,
  type Unclosed,
  ifOptions,
} from '../../support/options.js';
import { checkPattern } from '../../support/pattern.js';
import { ChainBase } from '../base.js';
import type { PatternFor } from '../types/patterns.js';
import type { ChainOf, Mode, Primitive, TupleOf } from '../types/vocabulary.js';

/** Options of `sliceAfter` and `splitOn`. */
export interface UnclosedOptions {
  /**
   * What to do with a last group that no match ends. `'throw'` throws `ERR_LAZY_UNCLOSED`. With
   * that or `'drop'`, input that ends in a match is complete. Default `'keep'`.
   */
  unclosed?: 'keep' | 'drop' | 'throw' | undefined;
}

const unclosedOf = (method: string, options: unknown): Unclosed =>
  checkOptions(method, ifOptions(options), { unclosed: checkUnclosed }).unclosed;

/** The methods that cut the items into arrays without reading ahead. */
export abstract class Chunking<T, M extends Mode> extends ChainBase<T, M> {
  /**
   * Cuts the items into arrays of `size`. The last may be shorter.
   *
   * Cost: reads nothing past a chunk, and holds one.
   *
   * @example
   * lazy([1, 2, 3]).chunks(2).toArray(); // => [[1, 2], [3]]
   * @see {@link windows} for arrays that overlap.
   */
  chunks(size: number): ChainOf<T[], M> {
    return this.derive(chunks(this.plan, checkSize('chunks: size', size)));
  }

  /**
   * Gives a sliding window of `size` items. A shorter input gives none, or with `'allow-partial'`,
   * one short window. Without that option, a literal size of up to 8 is typed as a tuple.
   *
   * Cost: reads nothing past a window, and holds one. Each is a new array.
   *
   * @example
   * lazy([1, 2, 3]).windows(2).toArray(); // => [[1, 2], [2, 3]]
   * @see {@link chunks} for arrays that do not overlap.
   */
  windows<N extends 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8>(
    size: N,
    undersized?: 'only-full',
  ): ChainOf<TupleOf<T, N>, M>;
  windows(size: number, undersized?: 'only-full' | 'allow-partial'): ChainOf<T[], M>;
  windows(size: number, undersized?: unknown): ChainOf<T[], M> {
    checkSize('windows: size', size);
    const choice = oneOf('only-full', 'allow-partial')('windows: undersized', undersized);
    return this.derive(windows(this.plan, size, choice === 'allow-partial'));
  }

  /**
   * Cuts the items into arrays, after each match.
   *
   * Cost: reads nothing ahead, and holds one array.
   *
   * @example
   * lazy('a.b').sliceAfter('.').toArray(); // => [['a', '.'], ['b']]
   * @see {@link splitOn} to drop the match.
   */
  sliceAfter<I extends T = T, L = 'lists'>(
    pattern: PatternFor<I, M, L>,
    options?: UnclosedOptions | Primitive | null,
  ): ChainOf<T[], M> {
    const test = checkPattern('sliceAfter', pattern);
    return this.derive(cutAfter(this.plan, 'sliceAfter', test, unclosedOf('sliceAfter', options)));
  }

  /**
   * Gives the arrays between matches, like `String.prototype.split`. Empty input gives none.
   *
   * Cost: reads nothing past the match, and holds one array.
   *
   * @example
   * lazy('a,,b').splitOn(',').toArray(); // => [['a'], [], ['b']]
   * @see {@link sliceAfter} to keep the match.
   */
  splitOn<I extends T = T, L = 'lists'>(
    pattern: PatternFor<I, M, L>,
    options?: UnclosedOptions | Primitive | null,
  ): ChainOf<T[], M> {
    const test = checkPattern('splitOn', pattern);
    return this.derive(cutAfter(this.plan, 'splitOn', test, unclosedOf('splitOn', options)));
  }
}
