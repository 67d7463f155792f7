// Joins that look each item up in a table of the other side.
import type { Pass } from '../engine/pass.js';
import { Plan } from '../engine/plan.js';
import { isMark, isSkip, type Polled, type Reader, SKIP, type Skip } from '../engine/protocol.js';
import { forbid, settledAnswer } from '../support/check.js';
import { Gap, gapIn, isSimple, KeyTable, snapshotOf } from '../keys/key-table.js';
import { COMPOSITE } from '../keys/identity.js';
import { isBytes, isDate, isObject, type ItemCallback } from '../support/values.js';

export interface Join<T, U> {
  readonly method: string;
  readonly other: Plan<U>;
  readonly key: ItemCallback<T, unknown>;
  readonly otherKey: ItemCallback<U, unknown>;
}

/** The other side's items, by key. Arrays, dates and bytes compare by content, as in `lookup`. */
class JoinTable<U> {
  private readonly table: KeyTable<U[]>;
  /** Whether the array keys are composite keys. A composite key never equals a plain array. */
  private areComposite: boolean | undefined = undefined;

  constructor(private readonly method: string) {
    this.table = new KeyTable(`${method}: each key`);
  }

  get(key: unknown): U[] | undefined {
    return isSimple(key) || this.hasIdentity(key)
      ? this.table.primitives.get(key)
      : this.table.get(key);
  }

  add(key: unknown, item: U): void {
    const matches = this.get(key);
    if (matches) matches.push(item);
    else if (this.hasIdentity(key)) this.table.primitives.set(key, [item]);
    else if (gapIn(key) === Gap.None) this.table.add(key, [item]);
  }

  /** Checks the first item's key, and gives it in a form that can wait for the other side. */
  hold(key: unknown): unknown {
    return this.hasIdentity(key) ? key : snapshotOf(`${this.method}: each key`, key);
  }

  /** Whether the key is an object that equals only itself. */
  private hasIdentity(key: unknown): boolean {
    if (!isObject(key)) return false;
    if (!Array.isArray(key)) return !isBytes(settledAnswer(key)) && !isDate(key);
    const isComposite = COMPOSITE in key;
    if ((this.areComposite ??= isComposite) === isComposite) return isComposite;
    const advice = 'A compositeKey never matches a plain array, so use only plain arrays';
    return forbid(`${this.method}: the keys`, 'mix two kinds of array', key, advice);
  }
}

/** Gives one table, of the whole other side. */
const tableOf = <U>({ method, other, otherKey }: Join<never, U>): Plan<JoinTable<U>> =>
  other.step(() => {
    const table = new JoinTable<U>(method);
    return {
      ask: otherKey,
      step(item, key) {
        table.add(key, item);
        return SKIP;
      },
      flush: () => table,
    };
  });

class JoinReader<T, U, None> implements Reader<[T, U | None]> {
  private readonly input: Pass<T>;
  private readonly other: Pass<JoinTable<U>>;
  private table: JoinTable<U> | undefined = undefined;
  private item: T | Skip = SKIP;
  private key: unknown = undefined;
  /** The item's matches, once it has been looked up. */
  private matches: readonly (U | None)[] | undefined = undefined;
  private position = 0;

  constructor(
    pass: Pass,
    plan: Plan<T>,
    join: Join<T, U>,
    /** What an item with no match is paired with: nothing, or one `undefined`. */
    private readonly noMatches: readonly None[],
  ) {
    const note = (item: T, key: unknown): T => {
      this.key = this.table ? key : new JoinTable(join.method).hold(key);
      return item;
    };
    this.input = pass.open(plan.step(() => ({ ask: join.key, step: note })));
    this.other = pass.open(tableOf(join));
  }

  /** The other side starts only once there is an item to look up. */
  listen(): Pass[] {
    return [this.input];
  }

  read(): Polled<[T, U | None]> {
    for (;;) {
      const { item, matches } = this;
      if (isSkip(item) || this.position === matches?.length) {
        const next = this.input.read();
        if (isMark(next)) return next;
        this.item = next;
        this.matches = undefined;
      } else if (matches) {
        return [item, matches[this.position++] as U | None];
      } else {
        const table = this.table ?? this.other.read();
        if (isMark(table)) return table;
        this.table = table;
        this.matches = table.get(this.key) ?? this.noMatches;
        this.position = 0;
      }
    }
  }
}

export const join = <T, U, None>(
  plan: Plan<T>,
  rule: Join<T, U>,
  noMatches: readonly None[],
): Plan<[T, U | None]> =>
  Plan.over(
    plan.isAsync,
    [plan, rule.other],
    (pass) => new JoinReader(pass, plan, rule, noMatches),
  );
