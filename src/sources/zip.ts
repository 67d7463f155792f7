import type { Plan } from '../engine/plan.js';
import { END, isEnd, isWait } from '../engine/protocol.js';
import { openInput } from './input.js';
import { sideBySide } from './side-by-side.js';

/** What `zip` does when its inputs differ in length. */
export type ZipMode = 'shortest' | 'longest' | 'strict';

/** In `'longest'` mode, the items of `padding`, or `undefined`, stand in for inputs that have ended. */
export function zip(
  isAsync: boolean,
  plans: readonly Plan[],
  mode: ZipMode = 'shortest',
  padding?: Plan,
): Plan<unknown[]> {
  return sideBySide(isAsync, padding ? [...plans, padding] : plans, (pass) => {
    const inputs = plans.map((plan) => openInput(pass, plan));
    const paddingInput = padding && pass.open(padding);
    const fillers: unknown[] = [];
    // The row survives a `WAIT`, so that no input is read twice for it.
    let row: unknown[] = plans.slice();
    let column = 0;
    let endedCount = 0;

    return {
      read() {
        while (paddingInput && fillers.length < inputs.length) {
          const filler = paddingInput.read();
          if (isWait(filler)) return filler;
          fillers.push(isEnd(filler) ? undefined : filler);
        }
        while (column < inputs.length) {
          const item = inputs[column]!.read();
          if (isWait(item)) return item;
          if (isEnd(item)) {
            if (mode === 'shortest') return END;
            endedCount++;
          }
          row[column] = isEnd(item) ? fillers[column] : item;
          column++;
          if (mode === 'strict' && endedCount > 0 && endedCount < column) {
            throw new TypeError("zip: the inputs must have the same length in 'strict' mode");
          }
        }
        if (endedCount === inputs.length || !pass.isFlowing) return END;
        const full = row;
        // Unlike `new Array`, a copy is not marked as having holes, which are slow to clone.
        row = full.slice();
        column = endedCount = 0;
        return full;
      },
    };
  });
}
