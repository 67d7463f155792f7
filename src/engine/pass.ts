// The flow of one run of a plan: it starts, runs its items through the stages, waits where it must,
// closes its reader, and flushes. `input-tree.ts` does the closing, and `loop-choice.ts` picks the
// loop that runs the stages.
import { refusePromise } from '../support/check.js';
import { LazyError } from '../support/errors.js';
import type { AsyncDriver, Waiter } from './async-driver.js';
import { closeQuietly } from './closing.js';
import type { Loop } from './compiler.js';
import { InputNode } from './input-tree.js';
import { interpret } from './interpreter.js';
import { firstFuel, readDirectly, refuel } from './loop-choice.js';
import { type Plan, Replay, Verb } from './plan.js';
import { PromiseSlot } from './promise-slot.js';
import {
  type Closing,
  END,
  isSkip,
  isWait,
  type Polled,
  type Reader,
  type Skip,
  SKIP,
} from './protocol.js';
import { addUnwatched, removeUnwatched } from './rejections.js';
import { Stage } from './stage.js';
import { shallow } from './trampoline.js';

const NO_ITEMS: readonly unknown[] = [];
/** A position past the end of any array, even if it grows. */
const PAST_THE_END = 2 ** 30 - 1;

const enum Phase {
  New,
  Open,
  Flushing,
  Done,
}

const enum Activity {
  Idle,
  Reading,
  Waiting,
}

/** One run of a plan. It has closed by the time it ends or throws. */
export class Pass<T = unknown> implements Waiter {
  readonly isAsync: boolean;
  readonly wake: () => void;

  // What the loops, interpreting and generated, work with.
  isFlowing = false;
  /** The array that is being read. When it runs out, the reader is asked, if there is one. */
  items: readonly unknown[] = NO_ITEMS;
  position = 0;
  reader: Reader | undefined = undefined;
  first: Stage | undefined = undefined;
  fuel = 0;
  loop: Loop | undefined = undefined;

  /** Its place in the list of passes whose promises have yet to be watched, or -1. */
  unwatchedIndex = -1;
  /** Whether `items` came from a callback, so that the plan does not know of its promises. */
  hasNewItems = false;

  /** Whether it is sync and has no stage, so that items come out as they are read. */
  private isBare = false;
  private phase = Phase.New;
  private activity = Activity.Idle;
  private isReaderSpent = false;
  private nextToFlush: Stage | undefined = undefined;
  private ownNode: InputNode | undefined = undefined;
  private slot: PromiseSlot | undefined = undefined;
  /** What to do with the value of the promise that the pass is waiting for. */
  private resume: ((value: unknown) => unknown) | undefined = undefined;

  constructor(
    readonly plan: Plan<T>,
    /** Who reads the outermost pass. */
    private readonly consumer: Waiter,
    wake = consumer.wake,
  ) {
    this.isAsync = plan.isAsync;
    this.wake = wake;
  }

  get driver(): AsyncDriver | undefined {
    return this.consumer.driver;
  }

  /** Its place in the tree of inputs. A pass with no owner and no input never needs one. */
  get node(): InputNode {
    this.ownNode ??= new InputNode(this, undefined);
    return this.ownNode;
  }

  get isMidRead(): boolean {
    return this.activity !== Activity.Idle;
  }

  /** Adds an input, which starts at its first read and closes with this pass at the latest. */
  open<U>(plan: Plan<U>, wake = this.wake): Pass<U> {
    return this.openDirectly(shallow(plan, this.node.depth + 1), wake);
  }

  openDirectly<U>(plan: Plan<U>, wake: () => void): Pass<U> {
    const input = new Pass(plan, this.consumer, wake);
    input.ownNode = new InputNode(input, this.node);
    // A callback may end the pass, and then return a source.
    if (this.phase === Phase.Done) closeQuietly(() => input.close());
    return input;
  }

  /** Whether the next item is simply the next of `items`. */
  get isInArray(): boolean {
    return this.isBare && this.position < this.items.length;
  }

  read(): Polled<T> {
    if (this.isBare && this.position < this.items.length) return this.items[this.position++] as T;
    if (this.activity === Activity.Reading) {
      throw new TypeError('A callback tried to read from the same pass that is calling it');
    }
    this.activity = Activity.Reading;
    let item: unknown;
    try {
      do {
        if (this.resume) item = this.resumeIfSettled(this.resume);
        else if (!this.isFlowing) item = this.changePhase();
        else if (this.loop) item = this.loop(this);
        else if (this.fuel > 0) item = interpret(this, undefined, SKIP, SKIP);
        else item = refuel(this);
      } while (isSkip(item));
    } catch (error) {
      this.activity = Activity.Idle;
      item = this.fail(error);
    }
    this.activity = isWait(item) ? Activity.Waiting : Activity.Idle;
    return item as Polled<T>;
  }

  /** True only if the next read is sure to end the pass, with no real read and no callback. */
  isAtEnd(): boolean {
    if (this.phase === Phase.New || this.resume || this.nextToFlush?.mayFlush) return false;
    if (!this.isFlowing) return true;
    return this.position >= this.items.length && (!this.reader || this.reader.isAtEnd?.() === true);
  }

  /** Makes the reader ahead of the first read. Says whether it did, and that reader will be read. */
  startEarly(): boolean {
    if (this.phase !== Phase.New || this.plan.origin.isClaimed) return false;
    this.start();
    return this.isFlowing;
  }

  close(): Closing {
    const isAwaited = !this.isMidRead;
    return this.closeWithInputs(this.abandon(), isAwaited);
  }

  /** Drops the unfinished work, and hands over the reader if that has yet to be closed. */
  abandon(): Reader | undefined {
    this.resume = this.first = this.nextToFlush = undefined;
    // A pending read is woken, to find that the pass is done.
    if (this.isMidRead) queueMicrotask(this.wake);
    return this.endFlow(Phase.Done);
  }

  /**
   * For a reader: gives the first item of an array that is not empty, and has the pass read the rest
   * in place. An array needs no closing, and so no pass of its own.
   */
  readInPlace<U>(items: readonly U[], areNew: boolean): U {
    this.enterArray(items, areNew);
    return items[0] as U;
  }

  /** The same, for generated code that takes the first item itself. */
  enterArray(items: readonly unknown[], areNew: boolean): void {
    // A callback may have closed the pass.
    if (!this.isFlowing) return;
    this.items = items;
    this.position = 1;
    this.hasNewItems = areNew;
    if (areNew && this.consumer.isAsync) addUnwatched(this);
  }

  /** Such a reader calls this first in every read, so that a finished array stays finished. */
  leaveArray(): void {
    this.position = PAST_THE_END;
  }

  /** No more items go into `stage`. With no stage, the reader has ended. */
  cutAt(stage: Stage | undefined): Skip {
    this.isFlowing = false;
    if (stage) this.nextToFlush = stage.next;
    else this.isReaderSpent = true;
    return SKIP;
  }

  /** Waits for an item that is a promise. */
  awaitItem(item: PromiseLike<unknown>): unknown {
    return this.waitFor(item, (value) => interpret(this, this.first, value, SKIP));
  }

  /** Waits for the answer of `stage` about `item`. */
  awaitAnswer(stage: Stage, item: unknown, answer: PromiseLike<unknown>): unknown {
    if (!this.isAsync) refusePromise(answer);
    return this.waitFor(answer, (value) => interpret(this, stage, item, value));
  }

  private waitFor(promise: PromiseLike<unknown>, resume: (value: unknown) => unknown): unknown {
    this.resume = resume;
    this.slot ??= new PromiseSlot(this);
    return this.slot.watch(promise);
  }

  private resumeIfSettled(resume: (value: unknown) => unknown): unknown {
    const value = this.slot!.take();
    if (isWait(value)) return value;
    this.resume = undefined;
    return resume(value);
  }

  /** The work before and after the flow. Gives an item, `END`, `WAIT`, or `SKIP` to go on. */
  private changePhase(): unknown {
    if (this.phase === Phase.New) return this.start();
    if (this.phase === Phase.Open) {
      const closing = this.closeWithInputs(this.endFlow(Phase.Flushing), true);
      if (closing) return this.waitFor(closing, () => SKIP);
    }
    while (this.nextToFlush) {
      const stage = this.nextToFlush;
      this.nextToFlush = stage.next;
      const item = stage.flush();
      if (!isSkip(item)) return stage.next ? interpret(this, stage.next, item, SKIP) : item;
    }
    this.phase = Phase.Done;
    return END;
  }

  private start(): Skip {
    if (!this.claim()) {
      throw new LazyError(
        'ERR_LAZY_CONSUMED',
        'This one-shot chain has been read already. Use .consuming() to go on where a pass ' +
          'stopped, .cache() to replay its items, or defer to get a fresh source for each pass',
      );
    }
    this.phase = Phase.Open;
    let plan: Plan = this.plan;
    for (; plan.upstream && plan.verb !== Verb.None; plan = plan.upstream) {
      this.first = new Stage(plan, this.first);
    }
    this.nextToFlush = this.first;
    this.isFlowing = plan.upstream === undefined;
    this.isBare = !this.isAsync && !this.plan.upstream;
    if (this.isBare) this.loop = readDirectly;
    else this.fuel = firstFuel(this);
    if (this.consumer.isAsync) addUnwatched(this);
    return SKIP;
  }

  /** Makes the reader, unless another pass has taken a one-shot origin. */
  private claim(): boolean {
    const { origin } = this.plan;
    if (origin.isClaimed) return false;
    origin.isClaimed = origin.replay === Replay.OneShot;
    const { open } = origin;
    if (typeof open === 'function') this.reader = open(this);
    else this.items = open;
    return true;
  }

  private fail(error: unknown): unknown {
    const rethrow = (): never => {
      throw error;
    };
    const closing = closeQuietly(() => this.close());
    return closing ? this.waitFor(closing, rethrow) : rethrow();
  }

  /** Stops the flow for good, and hands over the reader if that has yet to be closed. */
  private endFlow(phase: Phase): Reader | undefined {
    // An iterator or stream that we were given is open already, so it is closed even if unread.
    if (this.phase === Phase.New && this.plan.origin.replay === Replay.OneShot) this.claim();
    const { reader } = this;
    this.phase = phase;
    this.isFlowing = false;
    this.reader = undefined;
    this.leaveArray();
    if (this.unwatchedIndex >= 0) removeUnwatched(this);
    reader?.halt?.(!this.isReaderSpent);
    return reader;
  }

  private closeWithInputs(reader: Reader | undefined, isAwaited: boolean): Closing {
    return this.ownNode || reader?.close ? this.node.close(reader, isAwaited) : undefined;
  }
}
