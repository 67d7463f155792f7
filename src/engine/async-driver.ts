// Turns polling into promises. The driver always resumes from an `await` of its own, so stages run
// in the async context of whoever asked, and V8 can trace a stack back to that caller.
import { addAsyncCallers, LazyError } from '../support/errors.js';
import { Queue } from '../support/queue.js';
import { type Failure, type Resolvers, withResolvers } from '../support/values.js';
import type { PromiseSlot } from './promise-slot.js';
import { isWait, WAIT, type Wait } from './protocol.js';
import { watchRejections } from './rejections.js';

/** Whoever is told that reading again is worthwhile. */
export interface Waiter {
  readonly isAsync: boolean;
  /** May be called needlessly, but never from inside a `read()`. */
  readonly wake: () => void;
  /** The driver that the reading is for. */
  readonly driver: AsyncDriver | undefined;
}

/** Gives a function that anyone may call once to wake a waiter, in the present async context. */
export function wakerOf({ wake }: Pick<Waiter, 'wake'>): () => void {
  const { promise, resolve } = withResolvers<void>();
  void promise.then(wake);
  return resolve;
}

interface Request {
  /** The promise that the caller gets. It is made only if the request has to wait. */
  answer: Resolvers<unknown> | undefined;
  resume: (() => void) | undefined;
}

const sleep = (request: Request): Promise<void> =>
  new Promise((resolve) => {
    request.resume = resolve;
  });

/** Answers requests one at a time, in order. */
export class AsyncDriver implements Waiter {
  readonly isAsync = true;
  readonly driver = this;
  private readonly requests = new Queue<Request>();
  /** A request that was answered at once, and so can serve again. */
  private spare: Request | undefined = undefined;
  private slot: PromiseSlot | undefined = undefined;
  private promise: unknown = undefined;

  // V8 allocates an arrow function that is assigned to a field in old space, where it keeps the whole
  // pass alive through minor collections. A bound method is allocated as usual.
  readonly wake = this.resumeFirst.bind(this);

  /** Reads `input`, in its turn and after each wake, until it gives something other than `WAIT`. */
  request<T, R>(input: { read(): T | Wait }, toAnswer: (item: T) => R): Promise<R> {
    const request = this.spare ?? { answer: undefined, resume: undefined };
    this.spare = undefined;
    this.requests.push(request);
    let failure: Failure | undefined;
    // An item that is ready needs no async function, which would double its cost.
    if (this.requests.size === 1) {
      try {
        const item = input.read();
        watchRejections();
        if (!isWait(item)) {
          const answer = Promise.resolve(toAnswer(item));
          this.finish();
          if (!request.answer) this.spare = request;
          return answer;
        }
      } catch (error) {
        failure = { error };
      }
    }
    const served = this.serve(request, input, toAnswer, failure);
    if (!request.answer) return served;
    served.then(request.answer.resolve, request.answer.reject);
    return request.answer.promise as Promise<R>;
  }

  /** Answers the pending requests, whatever they are waiting for. */
  answerAll(makeAnswer: () => unknown): void {
    for (const { answer } of this.requests.toArray()) answer?.resolve(makeAnswer());
  }

  /** Takes over the one promise that the whole read waits for, which saves a wake. */
  awaitDirectly(slot: PromiseSlot, promise: PromiseLike<unknown>): Wait {
    this.slot = slot;
    this.promise = promise;
    return WAIT;
  }

  /**
   * Lets V8 trace a stack from background work to the caller of the current request. V8 follows a
   * promise to the one that it would resolve, so `work` must never settle.
   */
  linkStack(work: Promise<unknown>): void {
    const request = this.requests.at(0);
    if (!request) return;
    request.answer ??= withResolvers();
    void work.then(request.answer.resolve);
  }

  private resumeFirst(): void {
    this.requests.at(0)?.resume?.();
  }

  /** Ends the first request, and lets the next one start. */
  private finish(): void {
    this.requests.shift();
    if (this.requests.size > 0) this.resumeFirst();
  }

  /** Goes on with a request that is waiting for its turn, or whose first read gave no item. */
  private async serve<T, R>(
    request: Request,
    input: { read(): T | Wait },
    toAnswer: (item: T) => R,
    failure: Failure | undefined,
  ): Promise<R> {
    try {
      if (failure) throw failure.error;
      for (;;) {
        request.answer ??= withResolvers();
        const slot = this.requests.at(0) === request ? this.slot : undefined;
        const { promise } = this;
        if (slot) this.slot = this.promise = undefined;
        try {
          const value = await (slot ? promise : sleep(request));
          slot?.fulfil(value);
        } catch (error) {
          slot!.reject(error);
        }
        const item = input.read();
        watchRejections();
        if (!isWait(item)) return toAnswer(item);
      }
    } catch (error) {
      if (error instanceof LazyError) {
        // It may have been made in the background. After one tick, the caller is surely awaiting.
        await Promise.resolve();
        addAsyncCallers(error);
      }
      throw error;
    } finally {
      this.finish();
    }
  }
}
