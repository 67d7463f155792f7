import { END, type Reader, WAIT, type Waiter } from '../engine/protocol.js';
import { checkResult } from '../engine/readers.js';
import type { Failure } from '../support/values.js';

const enum State {
  Idle,
  Waiting,
  Arrived,
}

export class AsyncIteratorReader implements Reader {
  private iterator: AsyncIterator<unknown> | undefined = undefined;
  private state = State.Idle;
  private item: unknown = undefined;
  private failure: Failure | undefined = undefined;

  constructor(
    private readonly waiter: Waiter,
    private readonly start: () => AsyncIterator<unknown>,
    /** Whether the iterator is owed a `return()`. One that was handed over is, even if unread. */
    private isOpen: boolean,
  ) {}

  read(): unknown {
    if (this.state === State.Arrived) {
      if (this.failure) throw this.failure.error;
      this.state = State.Idle;
      return this.item;
    }
    if (this.state === State.Idle) {
      this.state = State.Waiting;
      this.isOpen = false;
      const result = (this.iterator ??= this.start()).next();
      this.isOpen = true;
      Promise.resolve(result).then(this.onResult, this.onError);
    }
    return WAIT;
  }

  async close(): Promise<void> {
    if (this.isOpen) await (this.iterator ?? this.start()).return?.();
  }

  private readonly onResult = (result: IteratorResult<unknown>): void => {
    try {
      this.isOpen = result?.done === false || !checkResult(result).done;
      this.item = this.isOpen ? result.value : END;
    } catch (error) {
      return this.onError(error);
    }
    this.state = State.Arrived;
    this.waiter.wake();
  };

  private readonly onError = (error: unknown): void => {
    this.isOpen = false;
    this.failure = { error };
    this.state = State.Arrived;
    this.waiter.wake();
  };
}
