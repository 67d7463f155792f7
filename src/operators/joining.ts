// Joins that look each item up in a table of the other side.
import type { Pass } from '../engine/pass.js';
import { Plan } from '../engine/plan.js';
import { isMark, type Polled, type Reader, SKIP } from '../engine/protocol.js';
import { checkKey } from '../support/keys.js';
import { isNullish, type ItemCallback } from '../support/values.js';

export interface Join<T, U> {
  readonly method: string;
  readonly other: Plan<U>;
  readonly key: ItemCallback<T, unknown>;
  readonly otherKey: ItemCallback<U, unknown>;
}

/** Gives one map, from each key that can match to its items. */
const tableOf = <U>({ method, other, otherKey }: Join<never, U>): Plan<Map<unknown, U[]>> =>
  other.step(() => {
    const table = new Map<unknown, U[]>();
    return {
      ask: otherKey,
      step(item, key) {
        const matches = table.get(key);
        if (matches) matches.push(item);
        else if (!isNullish(key)) {
          checkKey(method, key);
          table.set(key, [item]);
        }
        return SKIP;
      },
      flush: () => table,
    };
  });

class JoinReader<T, U, None> implements Reader<[T, U | None]> {
  private readonly input: Pass<T>;
  private readonly other: Pass<Map<unknown, U[]>>;
  private table: Map<unknown, U[]> | undefined = undefined;
  private item: T | undefined = undefined;
  private key: unknown = undefined;
  /** Whether the item has yet to be looked up. */
  private isNew = false;
  private matches: readonly (U | None)[] = [];
  private position = 0;

  constructor(
    pass: Pass,
    plan: Plan<T>,
    private readonly join: Join<T, U>,
    /** What an item with no match is paired with: nothing, or one `undefined`. */
    private readonly noMatches: readonly None[],
  ) {
    const note = (item: T, key: unknown): T => {
      this.key = key;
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
    while (this.position === this.matches.length) {
      if (!this.isNew) {
        const item = this.input.read();
        if (isMark(item)) return item;
        checkKey(this.join.method, this.key);
        this.item = item;
        this.isNew = true;
      }
      if (!this.table) {
        const table = this.other.read();
        if (isMark(table)) return table;
        this.table = table;
      }
      this.matches = this.table.get(this.key) ?? this.noMatches;
      this.position = 0;
      this.isNew = false;
    }
    return [this.item as T, this.matches[this.position++] as U | None];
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
