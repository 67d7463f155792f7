import type { Pass } from '../engine/pass.js';
import type { Plan } from '../engine/plan.js';
import {
  END,
  isEnd,
  isSkip,
  isWait,
  type Polled,
  type Reader,
  type Skip,
} from '../engine/protocol.js';
import type { Failure } from '../support/values.js';

/**
 * A reader that turns chunks into results. It reads a chunk only when it has no result left. If
 * the input fails, the remaining results are delivered before the error.
 */
export abstract class Scanner<In, Out> implements Reader<Out> {
  /** How the input ended, once it has. */
  protected ending: 'complete' | 'failed' | undefined = undefined;
  private readonly input: Pass<In>;
  private failure: Failure | undefined = undefined;

  constructor(
    private readonly pass: Pass,
    plan: Plan<In>,
  ) {
    this.input = pass.open(plan);
  }

  /** Gives the next result, or `SKIP` if there is none without more input. */
  protected abstract next(): Out | Skip;

  protected abstract write(chunk: In): void;

  /** Lets a subclass add its position to an error from the input. */
  protected locate(error: unknown): unknown {
    return error;
  }

  /** For `next`: gives the first of several results. The pass takes the others from the array. */
  protected giveAll(results: readonly Out[]): Out {
    return this.pass.readInPlace(results, false);
  }

  read(): Polled<Out> {
    this.pass.leaveArray();
    const result = this.next();
    return isSkip(result) ? this.readOn() : result;
  }

  private readOn(): Polled<Out> {
    while (!this.ending) {
      const chunk = this.readChunk();
      if (isWait(chunk)) return chunk;
      if (isEnd(chunk)) this.ending = this.failure ? 'failed' : 'complete';
      else this.write(chunk);
      const result = this.next();
      if (!isSkip(result)) return result;
    }
    if (this.failure) throw this.locate(this.failure.error);
    return END;
  }

  private readChunk(): Polled<In> {
    try {
      return this.input.read();
    } catch (error) {
      this.failure = { error };
      return END;
    }
  }
}
