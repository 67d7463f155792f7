// Joins that look each item up in a table of the other side.
import type { Pass } from '../engine/pass.js';
import { Plan } from '../engine/plan.js';
import { END, SKIP, type Skip } from '../engine/protocol.js';
import { simpleTest } from '../engine/step-text.js';
import { forbid, settledAnswer } from '../support/check.js';
import { Gap, gapIn, isSimple, KeyTable, snapshotOf } from '../keys/key-table.js';
import { COMPOSITE } from '../keys/identity.js';
import { isBytes, isDate, isObject, type ItemCallback } from '../support/values.js';
import { MatchingReader } from './matching.js';

export interface Join<T, U> {
  readonly method: string;
  readonly other: Plan<U>;
  readonly key: ItemCallback<T, unknown>;
  readonly otherKey: ItemCallback<U, unknown>;
}

/** The other side's items, by key. Arrays, dates and bytes compare by content, as in `lookup`. */
class JoinTable<U> {
  readonly table: KeyTable<U[]>;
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

class JoinReader<T, U, None> extends MatchingReader<T, [T, U | None], JoinTable<U>> {
  constructor(
    pass: Pass,
    plan: Plan<T>,
    private readonly join: Join<T, U>,
    /** What an item with no match is paired with: nothing, or one `undefined`. */
    private readonly noMatches: readonly None[],
  ) {
    super(pass, plan, join.key, tableOf(join));
  }

  protected hold(_: T, key: unknown): unknown {
    return new JoinTable(this.join.method).hold(key);
  }

  protected match(item: T, key: unknown, table: JoinTable<U>): [T, U | None] | Skip {
    const matches: readonly (U | None)[] = table.get(key) ?? this.noMatches;
    if (matches.length === 1) return [item, matches[0] as U | None];
    return matches.length === 0 ? SKIP : this.pairUp(item, matches);
  }

  stepText(): string {
    return `${simpleTest('answer')} && (found = reader.table?.table.primitives.get(answer))?.length === 1
      ? [item, found[0]] : reader.step(item, answer)`;
  }

  private pairUp(item: T, matches: readonly (U | None)[]): [T, U | None] {
    let position = 1;
    this.detour = {
      read: () => (position < matches.length ? [item, matches[position++] as U | None] : END),
    };
    return [item, matches[0] as U | None];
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
