// The many-to-one join, which copies each item with its match.
import type { Pass } from '../../engine/pass.js';
import { type Machine, Plan } from '../../engine/plan.js';
import {
  isMark,
  isSkip,
  type Polled,
  type Reader,
  SKIP,
  type Skip,
} from '../../engine/protocol.js';
import { type GeneratedStep, TieredMachine } from '../../engine/tiered-machine.js';
import { refuse } from '../../support/check.js';
import { LazyError } from '../../support/errors.js';
import { copyOf, type KeyRule, readKey, type Row, setField } from '../../keys/fields.js';
import { Gap, gapIn, snapshotOf } from '../../keys/key-table.js';
import { type Callback, describe, isObject, isPlainObject, tagOf } from '../../support/values.js';
import type { Index } from './index-of.js';
import { lookupStep } from './lookup-step.js';

export interface LookupRule {
  readonly key: KeyRule;
  readonly as: string;
  readonly missing: 'throw' | 'keep' | 'drop';
}

/** Gives each item's copy. Until it has an index, it hands on the first item as it is. */
export class Matcher extends TieredMachine<unknown, Row> implements Machine<unknown, Row> {
  readonly ask: Callback | undefined;
  index: Index | undefined = undefined;
  /** The item that is waiting for the index, and what `ask` gave for it. */
  first: [item: Row, answer: unknown] | undefined = undefined;

  constructor(
    readonly rule: LookupRule,
    /** Whether nobody else has seen the items, which then need no copy. */
    readonly ownsItems: boolean,
  ) {
    super();
    this.ask = typeof rule.key === 'function' ? rule.key : undefined;
  }

  plainStep(item: unknown, answer: unknown): Row | Skip {
    if (!isPlainObject(item)) {
      const advice = 'wrap anything else, as in map((shift) => ({ shift })), or use innerJoin';
      refuse('lookup: each item', `a plain object, since it is copied (${advice})`, item);
    }
    if (!this.index) {
      this.first = [item, snapshotOf('lookup: each key', answer)];
      return item;
    }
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
    const { hasUndefined, table } = this.index!;
    if (missing === 'keep' || (hasUndefined && table.has(key))) return true;
    if (missing === 'drop') return false;
    if (gapIn(key) === Gap.Null) return true;
    const message = `lookup: the key ${withType(key)} has no match for '${this.rule.as}'. ${adviceFor(key, this.index!)}`;
    throw new LazyError('ERR_LAZY_NO_MATCH', message, { key });
  }

  protected generate(item: unknown): GeneratedStep | undefined {
    const { index } = this;
    return index && isObject(item) ? lookupStep(this, index.table, Object.keys(item)) : undefined;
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

/** The matcher is a stage of the input, so this has work to do only at the first item. */
class LookupReader implements Reader<Row> {
  private readonly input: Pass<Row>;
  private readonly other: Pass<Index>;
  /** `matcher.first` cannot tell this: a trampoline may give `WAIT` after the matcher has run. */
  private hasFirst = false;

  constructor(
    pass: Pass,
    plan: Plan,
    other: Plan<Index>,
    private readonly matcher: Matcher,
  ) {
    this.input = pass.open(plan.step(() => matcher));
    this.other = pass.open(other);
  }

  /** The other side starts only once there is an item to look up. */
  listen(): Pass[] {
    return [this.input];
  }

  read(): Polled<Row> {
    return this.matcher.index ? this.input.read() : this.readFirst();
  }

  private readFirst(): Polled<Row> {
    const { matcher, input } = this;
    if (!this.hasFirst) {
      const item = input.read();
      if (isMark(item)) return item;
      this.hasFirst = true;
    }
    const index = this.other.read();
    if (isMark(index)) return index;
    matcher.index = index;
    const row = matcher.plainStep(...matcher.first!);
    return isSkip(row) ? input.read() : row;
  }
}

/** The plans that `lookup` has made. Each of their items is a new object. */
const lookups = new WeakSet<Plan>();

export function lookup(plan: Plan, other: Plan<Index>, rule: LookupRule): Plan<Row> {
  // Several lookups in a row share one copy, unless a callback could see it in between.
  const ownsItems = lookups.has(plan) && typeof rule.key !== 'function';
  const rows = Plan.over(
    plan.isAsync,
    [plan, other],
    (pass) => new LookupReader(pass, plan, other, new Matcher(rule, ownsItems)),
  );
  lookups.add(rows);
  return rows;
}
