import type { Plan } from '../engine/plan.js';
import { END, type Polled, type Reader, WAIT } from '../engine/protocol.js';
import type { KeyOrder } from '../keys/order.js';
import type { ItemCallback } from '../support/values.js';
import { sideBySide } from './side-by-side.js';
import { Side } from './sorted-side.js';

/** A row of `joinSorted`: a match, or an item that only one side has. */
export type Joined<L, R> = [L, R] | [L, undefined] | [undefined, R];

class JoinSortedReader<L, R> implements Reader<Joined<L, R>> {
  /** The right side's items of the key that is being paired, as far as they have been read. */
  private group: R[] | undefined = undefined;
  /** How many of them the left head has been paired with. */
  private pairedCount = 0;

  constructor(
    private readonly left: Side<L>,
    private readonly right: Side<R>,
    private readonly order: KeyOrder,
  ) {}

  read(): Polled<Joined<L, R>> {
    const { left, right } = this;
    for (;;) {
      if (!left.fill()) return WAIT;
      const { group } = this;
      if (!group) return right.fill() ? this.startKey() : WAIT;
      if (this.pairedCount === 0 && (left.hasEnded || !left.isRepeat)) this.group = undefined;
      else if (this.pairedCount < group.length) {
        return [left.head as L, group[this.pairedCount++] as R];
      } else if (!right.fill()) return WAIT;
      else if (right.isRepeat && !right.hasEnded) group.push(right.take());
      else {
        left.take();
        this.pairedCount = 0;
      }
    }
  }

  /** Gives the first row of the lesser key of the two heads. */
  private startKey(): Polled<Joined<L, R>> {
    const { left, right } = this;
    if (left.hasEnded && right.hasEnded) return END;
    const order = left.hasEnded ? 1 : right.hasEnded ? -1 : this.order.compare(left.key, right.key);
    if (order < 0 || (order === 0 && !left.canMatch)) {
      right.goPast(left);
      return [left.take(), undefined];
    }
    left.goPast(right);
    if (order > 0 || !right.canMatch) return [undefined, right.take()];
    right.goPast(left);
    const match = right.take();
    this.group = [match];
    this.pairedCount = 1;
    return [left.head as L, match];
  }
}

export const joinSorted = <L, R>(
  left: Plan<L>,
  right: Plan<R>,
  order: KeyOrder,
  leftKey: ItemCallback<L, unknown>,
  rightKey: ItemCallback<R, unknown>,
): Plan<Joined<L, R>> =>
  sideBySide(
    left.isAsync,
    [left, right],
    (pass) =>
      new JoinSortedReader(
        new Side(pass, 'left', left, leftKey, order),
        new Side(pass, 'right', right, rightKey, order),
        order,
      ),
  );
