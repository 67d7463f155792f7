import type { Plan } from '../../engine/plan.js';
import { checkFigures } from '../../operators/summaries/figures.js';
import { summarize, summarizeBy } from '../../operators/summaries/summary.js';
import { checkKeyRule } from '../../keys/fields.js';
import { ChainBase, runTerminal } from '../base.js';
import type {
  Figures,
  Group,
  GroupKey,
  SummaryRow,
  Totals,
  UnlikeKey,
} from '../types/summaries.js';
import type { ChainOf, Mode, Result } from '../types/vocabulary.js';

/** The method that turns groups of items into rows. */
export abstract class Summarizing<T, M extends Mode> extends ChainBase<T, M> {
  /**
   * Groups the items by a key, like SQL's `GROUP BY`. It gives one row for each key, in the order
   * first seen, with the key's fields and then the figures.
   *
   * `key` is a field's name, an array of names, or a function that returns a plain object. Keys
   * compare by content, so their fields may be dates, bytes, arrays or plain objects.
   *
   * `figures` is called once, now. A figure only describes a value, so do arithmetic, `??` and
   * conditions in a later `map`.
   *
   * Cost: reads everything before the first row. Holds each key and what its figures need, which
   * for a count, a sum or an extreme is a few numbers.
   *
   * @example
   * const sales = lazy([{ shop: 'A', cents: 2 }, { shop: 'A', cents: 3 }]);
   * const rows = sales.summarizeBy('shop', (group) => ({ cents: group.sum((sale) => sale.cents) }));
   * rows.toArray(); // => [{ shop: 'A', cents: 5 }]
   * @see `summarize` for one row about all the items.
   */
  summarizeBy<const K extends GroupKey<I, M>, F extends Figures<F>, I extends T = T>(
    key: K,
    figures: (group: Group<T>) => F & NoInfer<UnlikeKey<K, M>>,
  ): ChainOf<SummaryRow<NoInfer<I>, K, F, M>, M> {
    const rule = checkKeyRule('summarizeBy: key', key);
    const rows = summarizeBy(this.plan, rule, checkFigures('summarizeBy', figures));
    return this.derive(rows as Plan<SummaryRow<I, K, F, M>>);
  }
}

/** The terminal that turns all the items into one row. */
export abstract class Totalling<T, M extends Mode> extends ChainBase<T, M> {
  /**
   * Works out several figures about all the items in one pass. It gives one object, even if there
   * are no items. A figure only describes a value, so do arithmetic, `??` and conditions on the
   * result.
   *
   * Cost: reads everything, and holds what the figures need.
   *
   * @example
   * lazy([1, 2, 6]).summarize((group) => ({ n: group.count(), mean: group.average(Number) })); // => { n: 3, mean: 3 }
   * @see `summarizeBy` for a row for each key.
   */
  summarize<F extends Figures<F>>(figures: (group: Group<T>) => F): Result<Totals<F>, M> {
    return runTerminal(summarize(this.plan, checkFigures('summarize', figures)) as Plan<Totals<F>>);
  }
}
