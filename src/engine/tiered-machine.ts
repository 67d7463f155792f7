import type { Callback } from '../support/values.js';
import type { StepText } from './compiler.js';
import { stepFor } from './loop-cache.js';
import type { Skip } from './protocol.js';
import { FIRST_LOOK } from './tuning.js';

/** A step that is written out for one use of a machine. */
export interface GeneratedStep extends StepText {
  /** The field names and callbacks that it uses. They reach it as data, and never as text. */
  readonly parts: readonly (string | Callback)[];
  readonly scope: object;
}

/** A machine that moves from its plain step to a generated one, as a pass does with its loop. */
export abstract class TieredMachine<In, Out> {
  step: (item: In, answer: unknown) => Out | Skip = this.countingStep;
  private count = 0;
  private nextLook = FIRST_LOOK;

  /** The reference. The generated step calls it for whatever is unusual. */
  abstract plainStep(item: In, answer: unknown): Out | Skip;

  /** A step that suits items like this one, or `undefined` if there is none. */
  protected abstract generate(item: In): GeneratedStep | undefined;

  private countingStep(item: In, answer: unknown): Out | Skip {
    const result = this.plainStep(item, answer);
    if (++this.count < this.nextLook) return result;
    this.nextLook *= 2;
    const generated = this.generate(item);
    const makeStep = generated && stepFor(generated, generated.parts, this.count);
    if (makeStep) this.step = makeStep(generated.scope) as typeof this.step;
    return result;
  }
}
