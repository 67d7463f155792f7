import { BackgroundInput } from '../engine/background-input.js';
import { closeQuietly } from '../engine/closing.js';
import { type Plan, Replay } from '../engine/plan.js';
import { type Closing, isWait, WAIT } from '../engine/protocol.js';
import { abortable } from '../sources/defer.js';
import { checkInnerSource, type Readable, toPlan } from '../sources/from.js';
import { takingTurns } from '../sources/merge.js';
import { Queue } from '../support/queue.js';
import { andThen } from '../support/values.js';
import type { ConcurrencyRule, Work } from './concurrency.js';

const SUBJECT = "flatMapConcurrent: the callback's result";

/** An inner source, which is read in the background. */
interface Inner<U> {
  readonly index: number;
  readonly items: Queue<U>;
  readonly reader: BackgroundInput<U>;
  hasEnded: boolean;
}

export const flatMapConcurrent = <T, U>(
  plan: Plan<T>,
  expand: Work<T, Readable<U>>,
  { concurrency, ordered, buffer = 1024, waitOnExit }: ConcurrencyRule,
): Plan<U> =>
  plan.through((pass) => {
    /** The inner sources that count against `concurrency`. */
    const open = new Set<Inner<U>>();
    /** In delivery order: each source once, or if unordered, once for each item and for its end. */
    const line = new Queue<Inner<U>>();
    const closings: Closing[] = [];
    let nextIndex = 0;
    let isStopped = false;

    function close({ reader, hasEnded }: Inner<U>): void {
      if (!hasEnded) closings.push(closeQuietly(() => reader.input.close()));
    }

    /** The sources behind a failed one leave the line, so that a later failure need not visit them. */
    function stopAfter(index: number): void {
      isStopped = true;
      while (line.size > 0 && line.at(line.size - 1)!.index > index) close(line.pop());
    }

    function stopAll(): void {
      if (isStopped) return;
      isStopped = true;
      open.forEach(close);
    }

    function start(item: T): void {
      const index = nextIndex++;
      const source = abortable(Replay.Replayable, (signal) =>
        andThen(expand(item, index, signal), (result) =>
          toPlan(SUBJECT, checkInnerSource(SUBJECT, result), true),
        ),
      );
      const items = new Queue<U>();
      const reader = new BackgroundInput(pass, source, {
        wants: () => items.size < buffer,
        take(value) {
          items.push(value);
          if (!ordered) line.push(inner);
        },
        finish(failure) {
          inner.hasEnded = !failure;
          if (!ordered) line.push(inner);
          if (failure && ordered) stopAfter(index);
          else if (failure) stopAll();
        },
      });
      reader.input.node.mustFinishClosing = waitOnExit;
      const inner: Inner<U> = { index, items, reader, hasEnded: false };
      open.add(inner);
      if (ordered) line.push(inner);
      reader.run();
    }

    const outer = new BackgroundInput(pass, plan, {
      wants: () => !isStopped && open.size < concurrency,
      take: (item) => isStopped || start(item),
      finish: (failure) => failure && !ordered && stopAll(),
    });

    return {
      read: takingTurns(pass, () => {
        for (;;) {
          outer.run();
          const inner = line.at(0);
          if (!inner) return open.size > 0 && !isStopped ? WAIT : outer.outcome();
          if (inner.items.size > 0) {
            if (!ordered) line.shift();
            const item = inner.items.shift();
            inner.reader.run();
            // The next source starts now, rather than when the consumer comes back.
            if (inner.hasEnded && inner.items.size === 0 && open.delete(inner)) outer.run();
            return item;
          }
          if (isWait(inner.reader.outcome())) return WAIT;
          open.delete(line.shift());
        }
      }),
      halt() {
        isStopped = true;
      },
      close: () => Promise.all(closings),
    };
  });
