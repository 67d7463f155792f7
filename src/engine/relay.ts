import { identity, type ItemCallback } from '../support/values.js';
import type { Pass } from './pass.js';
import type { Plan } from './plan.js';
import { isEnd, isMark, isSkip, type Polled, type Reader, type Skip } from './protocol.js';

/**
 * A reader that asks a callback about each item of one input, and may give many items for it.
 * `compiler.ts` has `read` again as text, so that the callback gets a call site of its own.
 */
export abstract class Relay<In, Out, Answer = unknown> implements Reader<Out> {
  readonly input: Pass<In>;
  readonly ask: (item: In, index: number) => unknown;
  index = 0;
  /** While this is set, the items come from it. */
  detour: Pick<Reader<Out>, 'read'> | undefined = undefined;

  /** Without a callback, each item is its own answer. */
  constructor(
    protected readonly pass: Pass,
    plan: Plan<In>,
    callback?: ItemCallback<In, Answer>,
  ) {
    if (callback && plan.isAsync) {
      // Only a stage can await an answer.
      let answer: Answer;
      const note = (item: In, given: Answer): In => {
        answer = given;
        return item;
      };
      plan = plan.step(() => ({ ask: callback, step: note }));
      this.ask = () => answer;
    } else this.ask = callback ?? identity;
    this.input = pass.open(plan);
  }

  /** Gives an item, or `SKIP`. For more, it sets `detour`, or calls `pass.readInPlace`. */
  abstract step(item: In, answer: Answer): Out | Skip;

  /**
   * An expression in `reader`, `pass`, `item` and `answer` that does what `step` does, and may
   * assign to `found`. It spells out the usual case, so that the JIT sees only one pipeline's
   * values there.
   */
  abstract stepText(): string;

  read(): Polled<Out> {
    const { input, ask } = this;
    this.pass.leaveArray();
    for (;;) {
      if (this.detour) {
        const result = this.detour.read();
        if (!isEnd(result)) return result;
        this.detour = undefined;
      }
      const item = input.read();
      if (isMark(item)) return item;
      const result = this.step(item, ask(item, this.index++) as Answer);
      if (!isSkip(result)) return result;
    }
  }
}
