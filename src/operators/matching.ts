// What `lookup` and the joins share: the other side is read only once there is an item to look up.
import type { Pass } from '../engine/pass.js';
import type { Plan } from '../engine/plan.js';
import { END, isMark, isSkip, SKIP, type Skip } from '../engine/protocol.js';
import { Relay } from '../engine/relay.js';
import type { ItemCallback } from '../support/values.js';

export abstract class MatchingReader<In, Out, Table> extends Relay<In, Out> {
  private readonly other: Pass<Table>;
  table: Table | undefined = undefined;

  /** `other` gives one table, of the whole other side. */
  constructor(
    pass: Pass,
    plan: Plan<In>,
    keyOf: ItemCallback<In, unknown> | undefined,
    other: Plan<Table>,
  ) {
    super(pass, plan, keyOf);
    this.other = pass.open(other);
  }

  /** Checks the first item, and gives its key in a form that can wait for the other side. */
  protected abstract hold(item: In, key: unknown): unknown;

  protected abstract match(item: In, key: unknown, table: Table): Out | Skip;

  listen(): Pass[] {
    return [this.input];
  }

  step(item: In, key: unknown): Out | Skip {
    const { table } = this;
    return table === undefined ? this.waitForTable(item, key) : this.match(item, key, table);
  }

  private waitForTable(item: In, key: unknown): Skip {
    const heldKey = this.hold(item, key);
    this.detour = {
      read: () => {
        const table = this.other.read();
        if (isMark(table)) return table;
        this.table = table;
        this.detour = undefined;
        const result = this.match(item, heldKey, table);
        return isSkip(result) ? END : result;
      },
    };
    return SKIP;
  }
}
