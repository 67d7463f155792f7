// Operators that follow ranges, from a start match to an end match.
import type { Plan } from '../engine/plan.js';
import { SKIP } from '../engine/protocol.js';
import { LazyError } from '../support/errors.js';
import type { Unclosed } from '../support/options.js';
import { andThen, type Eventually, type ItemCallback, type Predicate } from '../support/values.js';

export interface RangeRule<T> {
  readonly start: Predicate<T>;
  readonly end: Predicate<T>;
  readonly markers: 'both' | 'start' | 'end' | 'none';
  readonly closeOnStart: boolean;
  readonly restart?: boolean;
}

interface SectionRule<T> extends RangeRule<T> {
  readonly unclosed: Unclosed;
}

// The edges of a range that an item is on, as bits.
const OPENS = 1;
const CLOSES = 2;
const MARKERS = { none: 0, start: OPENS, end: CLOSES, both: OPENS | CLOSES };

interface Ranges<T> {
  isOpen: boolean;
  /** Gives the edges that an item is on. */
  readonly ask: ItemCallback<T, number>;
  /** Moves past an item, and says whether it is given. */
  accept(edges: number): boolean;
}

/** Follows the ranges through one pass. */
function follow<T>({ start, end, markers, closeOnStart, restart }: RangeRule<T>): Ranges<T> {
  const askEnd = (item: T, index: number, edges: number): Eventually<number> =>
    andThen(end(item, index), (ends) => (ends ? edges | CLOSES : edges));
  const askRestart = (item: T, index: number): Eventually<number> =>
    andThen(start(item, index), (starts) => (starts ? OPENS : 0));
  const ranges: Ranges<T> = {
    isOpen: false,
    ask(item, index) {
      if (ranges.isOpen) {
        const edges = askEnd(item, index, 0);
        return restart ? andThen(edges, (closes) => closes || askRestart(item, index)) : edges;
      }
      return andThen(start(item, index), (starts) => {
        if (!starts) return 0;
        return closeOnStart ? askEnd(item, index, OPENS) : OPENS;
      });
    },
    accept(edges) {
      if (edges === 0) return ranges.isOpen;
      ranges.isOpen = edges === OPENS;
      return (edges & MARKERS[markers]) > 0;
    },
  };
  return ranges;
}

export const between = <T>(plan: Plan<T>, rule: RangeRule<T>): Plan<T> =>
  plan.step(() => {
    const { ask, accept } = follow(rule);
    return { isTest: true, ask, step: (item, edges: number) => (accept(edges) ? item : SKIP) };
  });

export const sections = <T>(plan: Plan<T>, rule: SectionRule<T>): Plan<T[]> =>
  plan.step(() => {
    const ranges = follow(rule);
    let section: T[] = [];
    let index = -1;
    let openedAt = 0;
    return {
      isTest: true,
      ask: ranges.ask,
      step(item, edges: number) {
        index++;
        if (edges === OPENS) {
          openedAt = index;
          section = [];
        }
        if (ranges.accept(edges)) section.push(item);
        if (!(edges & CLOSES)) return SKIP;
        const closed = section;
        section = [];
        return closed;
      },
      flush() {
        if (!ranges.isOpen || rule.unclosed === 'drop') return SKIP;
        if (rule.unclosed === 'keep') return section;
        const message = `sections: the section that opens at index ${openedAt} never closes`;
        throw new LazyError('ERR_LAZY_UNCLOSED', message);
      },
    };
  });
