// The many-to-one join, which copies each item with its match.
import type { Pass } from '../../engine/pass.js';
import { Plan } from '../../engine/plan.js';
import { SKIP, type Skip } from '../../engine/protocol.js';
import { type GeneratedStep, TieredMachine } from '../../engine/tiered-machine.js';
import { refuse } from '../../support/check.js';
import { LazyError } from '../../support/errors.js';
import { copyOf, type KeyRule, readKey, type Row, setField } from '../../keys/fields.js';
import { Gap, gapIn, snapshotOf } from '../../keys/key-table.js';
import { describe, isObject, isPlainObject, tagOf } from '../../support/values.js';
import { MatchingReader } from '../matching.js';
import type { Index } from './index-of.js';
import { lookupStep } from './lookup-step.js';

export interface LookupRule {
  readonly key: KeyRule;
  readonly as: string;
  readonly missing: 'throw' | 'keep' | 'drop';
}

function checkItem(item: unknown): Row {
  if (isPlainObject(item)) return item;
  const advice = 'wrap anything else, as in map((shift) => ({ shift })), or use innerJoin';
  return refuse('lookup: each item', `a plain object, since it is copied (${advice})`, item);
}

/** Gives each item's copy. */
export class Matcher extends TieredMachine<unknown, Row> {
  constructor(
    readonly rule: LookupRule,
    private readonly index: Index,
    /** Whether nobody else has seen the items, which then need no copy. */
    readonly ownsItems: boolean,
  ) {
    super();
  }

  plainStep(given: unknown, answer: unknown): Row | Skip {
    const item = checkItem(given);
    const key = readKey(this.rule.key, item, answer);
    const match = this.index.table.get(key);
    return match === undefined && !this.keepsWithout(key) ? SKIP : this.rowOf(item, match);
  }

  rowOf(item: Row, match: unknown): Row {
    const row = this.ownsItems ? item : copyOf(item);
    setField(row, this.rule.as, match);
    return row;
  }

  /** For a key that gave `undefined`: whether its item goes on. It throws if the rule says so. */
  keepsWithout(key: unknown): boolean {
    const { missing } = this.rule;
    const { hasUndefined, table } = this.index;
    if (missing === 'keep' || (hasUndefined && table.has(key))) return true;
    if (missing === 'drop') return false;
    if (gapIn(key) === Gap.Null) return true;
    const message = `lookup: the key ${withType(key)} has no match for '${this.rule.as}'. ${adviceFor(key, this.index)}`;
    throw new LazyError('ERR_LAZY_NO_MATCH', message, { key });
  }

  protected generate(item: unknown): GeneratedStep | undefined {
    return isObject(item) ? lookupStep(this, this.index.table, Object.keys(item)) : undefined;
  }
}

function typeOf(key: unknown): string {
  if (Array.isArray(key)) return `[${key.slice(0, 5).map(typeOf).join(', ')}]`;
  return isObject(key) ? tagOf(key) : typeof key;
}

const withType = (key: unknown): string => `${describe(key)} (${typeOf(key)})`;

function adviceFor(key: unknown, { hasItems, sampleKey }: Index): string {
  const allow = "To allow such items, pass missing: 'keep' or missing: 'drop'";
  if (!hasItems && sampleKey === undefined) return `The other side is empty. ${allow}`;
  if (sampleKey === undefined) {
    return 'The other side has items, but all their keys are null, undefined or NaN. Check otherKey';
  }
  const convert = 'The types differ, so convert one of the keys with a function as key or otherKey';
  const remedy = typeOf(key) === typeOf(sampleKey) ? allow : convert;
  return `The other side has keys such as ${withType(sampleKey)}. ${remedy}`;
}

class LookupReader extends MatchingReader<unknown, Row, Matcher> {
  constructor(
    pass: Pass,
    plan: Plan,
    private readonly key: KeyRule,
    matcher: Plan<Matcher>,
  ) {
    super(pass, plan, typeof key === 'function' ? key : undefined, matcher);
  }

  protected hold(item: unknown, answer: unknown): unknown {
    checkItem(item);
    // A key that is named is read later, by the matcher.
    return typeof this.key === 'function' && snapshotOf('lookup: each key', answer);
  }

  protected match(item: unknown, answer: unknown, matcher: Matcher): Row | Skip {
    return matcher.step(item, answer);
  }

  stepText(): string {
    return '(reader.table ?? reader).step(item, answer)';
  }
}

/** The plans that `lookup` has made. Each of their items is a new object. */
const lookups = new WeakSet<Plan>();

export function lookup(plan: Plan, other: Plan<Index>, rule: LookupRule): Plan<Row> {
  // Several lookups in a row share one copy, unless a callback could see it in between.
  const ownsItems = lookups.has(plan) && typeof rule.key !== 'function';
  const matcher = other.map((index) => new Matcher(rule, index, ownsItems));
  const rows = Plan.over(
    plan.isAsync,
    [plan, other],
    (pass) => new LookupReader(pass, plan, rule.key, matcher),
  );
  lookups.add(rows);
  return rows;
}
