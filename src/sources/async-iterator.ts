import { END, type Reader, WAIT, type Waiter } from '../engine/protocol.js';
import { checkResult } from '../engine/readers.js';
import type { Failure } from '../support/values.js';

export class AsyncIteratorReader implements Reader {
  private iterator: AsyncIterator<unknown> | undefined = undefined;
  private state: 'idle' | 'waiting' | 'arrived' = 'idle';
  private item: unknown = undefined;
  private failure: Failure | undefined = undefined;

  constructor(
    private readonly waiter: Waiter,
    private readonly start: () => AsyncIterator<unknown>,
    /** Whether the iterator is owed a `return()`. One that was handed over is, even if unread. */
    private isOpen: boolean,
  ) {}

  read(): unknown {
    if (this.state === 'arrived') {
      if (this.failure) throw this.failure.error;
      this.state = 'idle';
      return this.item;
    }
    if (this.state === 'idle') {
      this.state = 'waiting';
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
    this.state = 'arrived';
    this.waiter.wake();
  };

  private readonly onError = (error: unknown): void => {
    this.isOpen = false;
    this.failure = { error };
    this.state = 'arrived';
    this.waiter.wake();
  };
}
