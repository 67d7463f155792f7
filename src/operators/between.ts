import type { Plan } from '../engine/plan.js';
import { SKIP } from '../engine/protocol.js';
import { LazyError } from '../support/errors.js';
import { andThen, type Callback } from '../support/values.js';

export interface RangeRule {
  readonly start: Callback;
  readonly end: Callback;
  readonly markers: 'both' | 'start' | 'end' | 'none';
  readonly closeOnStart: boolean;
}

interface SectionRule extends RangeRule {
  readonly unclosed: 'keep' | 'drop' | 'throw';
}

/** The part that an item plays in a range. */
type Role = 'outside' | 'start' | 'inside' | 'end' | 'both';

/** Follows the ranges through one pass. */
class Ranges {
  isOpen = false;

  constructor(private readonly rule: RangeRule) {}

  readonly roleOf: Callback = (item, index) => {
    const { start, end, closeOnStart } = this.rule;
    if (this.isOpen) return andThen(end(item, index), (ends) => (ends ? 'end' : 'inside'));
    return andThen(start(item, index), (starts) => {
      if (!starts) return 'outside';
      return closeOnStart
        ? andThen(end(item, index), (ends) => (ends ? 'both' : 'start'))
        : 'start';
    });
  };

  /** Moves past an item, and says whether it is given. */
  accept(role: Role): boolean {
    const { markers } = this.rule;
    this.isOpen = role === 'start' || role === 'inside';
    if (role === 'inside' || role === 'outside') return this.isOpen;
    return markers !== 'none' && (markers === 'both' || role === 'both' || markers === role);
  }
}

export const between = (plan: Plan, rule: RangeRule): Plan =>
  plan.step(() => {
    const ranges = new Ranges(rule);
    return {
      isTest: true,
      ask: ranges.roleOf,
      step: (item, role) => (ranges.accept(role as Role) ? item : SKIP),
    };
  });

export const sections = (plan: Plan, rule: SectionRule): Plan =>
  plan.step(() => {
    const ranges = new Ranges(rule);
    let section: unknown[] = [];
    let index = -1;
    let openedAt = 0;
    return {
      isTest: true,
      ask: ranges.roleOf,
      step(item, role) {
        index++;
        if (role === 'start') openedAt = index;
        if (ranges.accept(role as Role)) section.push(item);
        if (role !== 'end' && role !== 'both') return SKIP;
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
