// The source for events and callbacks, which push items whether or not anyone is reading.
import { wakerOf } from '../engine/async-driver.js';
import { Plan, Replay } from '../engine/plan.js';
import { END, WAIT } from '../engine/protocol.js';
import { watch } from '../engine/rejections.js';
import { abortOwn } from '../support/abort.js';
import { LazyError } from '../support/errors.js';
import { Queue } from '../support/queue.js';
import { type Failure, ignore, isThenable } from '../support/values.js';

/** What the function of `AsyncLazy.create` gets. Its functions can be passed as listeners. */
export interface Emitter<T> {
  /** Adds an item. It never throws. */
  readonly push: (item: T) => void;
  /** Ends the chain, after the items pushed so far. Later calls do nothing. */
  readonly end: () => void;
  /** Fails the chain, after the items pushed so far. Later calls do nothing. */
  readonly fail: (error: unknown) => void;
  /** Aborts if the pass ends early. */
  readonly signal: AbortSignal;
}

/** Options of `AsyncLazy.create`. */
export interface CreateOptions {
  /** How many items may wait for the reader. Default 10,000,000. */
  maxBuffer?: number | undefined;
  /**
   * What a push into a full buffer does. With `'throw'`, the default, the reader gets the waiting
   * items and then `ERR_LAZY_BUFFER_FULL`.
   */
  whenFull?: 'throw' | 'dropOldest' | 'dropNewest' | undefined;
}

interface BufferRule {
  readonly maxBuffer: number;
  readonly whenFull: NonNullable<CreateOptions['whenFull']>;
}

export const create = <T>(
  subscribe: (emitter: Emitter<T>) => unknown,
  { maxBuffer, whenFull }: BufferRule,
): Plan<T> =>
  Plan.from(true, Replay.Replayable, (pass) => {
    const items = new Queue<T>();
    const controller = new AbortController();
    let hasStarted = false;
    let isOver = false;
    let failure: Failure | undefined;
    let wake = ignore;
    /** What `subscribe` gave, once it has settled. It is `null` once the pass has closed. */
    let cleanUp: unknown;
    let cleaning: Promise<unknown> | undefined;

    function finish(outcome?: Failure): void {
      if (isOver) return;
      isOver = true;
      failure = outcome;
      wake();
    }

    const fail = (error: unknown): void => finish({ error });

    function push(item: T): void {
      watch(item);
      if (isOver) return;
      if (items.size < maxBuffer || whenFull === 'dropOldest') {
        if (items.size === maxBuffer) items.shift();
        items.push(item);
        wake();
      } else if (whenFull === 'throw') {
        const message = `create: more than ${maxBuffer} items are waiting: raise maxBuffer, or set whenFull`;
        fail(new LazyError('ERR_LAZY_BUFFER_FULL', message));
        abortOwn(controller);
        if (cleanUp) close().catch(ignore);
      }
    }

    /** If an async `subscribe` is still running, this does not wait: `keep` runs its clean-up. */
    async function runCleanUp(): Promise<unknown> {
      // The result of an async `subscribe` that has just returned is one tick away.
      if (cleanUp === undefined) await undefined;
      const action = cleanUp;
      cleanUp = null;
      return typeof action === 'function' && action();
    }

    function close(): Promise<unknown> {
      cleaning ??= runCleanUp();
      return cleaning;
    }

    function keep(result: unknown): void {
      const isLate = cleanUp === null;
      cleanUp = result;
      if (isLate) runCleanUp().catch(ignore);
      else if (controller.signal.aborted) close().catch(ignore);
    }

    function start(): void {
      hasStarted = true;
      try {
        const result = subscribe({ push, end: () => finish(), fail, signal: controller.signal });
        if (isThenable(result)) result.then(keep, fail);
        else keep(result);
      } catch (error) {
        fail(error);
      }
    }

    return {
      read() {
        if (!hasStarted) start();
        if (items.size > 0) return items.shift();
        if (failure) throw failure.error;
        if (isOver) return END;
        wake = wakerOf(pass);
        return WAIT;
      },
      listen() {
        pass.node.markSubscribed();
        start();
        return [];
      },
      halt(isEarly) {
        isOver = true;
        items.clear();
        if (isEarly) abortOwn(controller);
      },
      close,
    };
  });
