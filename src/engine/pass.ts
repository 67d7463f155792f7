import { refusePromise } from '../support/check.js';
import { LazyError } from '../support/errors.js';
import { ignore } from '../support/values.js';
import { Awaiter } from './awaiter.js';
import { type Cleanup, closeAll, closeQuietly } from './closing.js';
import { FIRST_LOOK, loopFor } from './hot.js';
import { feed, interpret } from './interpreter.js';
import { type Plan, type Scope, Verb } from './plan.js';
import { type Closing, END, type Input, isSkip, isWait, type Reader, SKIP } from './protocol.js';
import { Relay } from './relay.js';
import { type Loop, type Run, Stage } from './stage.js';

/** How deep inputs may nest before a relay cuts the call stack. */
const RELAY_DEPTH = 200;

/** One run of a plan. Opening, closing once and which error wins are decided here alone. */
export class Pass implements Input, Scope, Run {
  readonly isAsync: boolean;
  isFlowing = false;
  reader: Reader | undefined = undefined;
  first: Stage | undefined = undefined;
  fuel = FIRST_LOOK;

  private phase: 'new' | 'open' | 'flushing' | 'done' = 'new';
  private activity: 'idle' | 'reading' | 'waiting' = 'idle';
  private isSourceSpent = false;
  private nextToFlush: Stage | undefined = undefined;
  private inputs: Set<Pass> | undefined = undefined;
  private awaiter: Awaiter | undefined = undefined;
  /** What to do with the value that the pass is parked on. */
  private resume: ((value: unknown) => unknown) | undefined = undefined;
  private watchedItems: readonly unknown[] | undefined = undefined;
  private loop: Loop = interpret;
  /** How many items will have been read when the fuel runs out. */
  private itemsRead = FIRST_LOOK;

  constructor(
    private readonly plan: Plan,
    readonly wake: () => void,
    private readonly owner?: Pass,
    private readonly depth = 0,
    private readonly relay?: Relay,
  ) {
    this.isAsync = plan.isAsync;
  }

  open(plan: Plan, wake = this.wake): Input {
    const depth = this.depth + 1;
    const add = (relay: Relay | undefined, wakeInput: () => void): Pass => {
      const input = new Pass(plan, wakeInput, this, depth, relay);
      (this.inputs ??= new Set()).add(input);
      return input;
    };
    return depth % RELAY_DEPTH === 0 ? new Relay(this.relay, wake, add) : add(this.relay, wake);
  }

  read(): unknown {
    if (this.activity === 'reading') throw new TypeError('A pass was read from its own callback');
    this.activity = 'reading';
    let item: unknown;
    try {
      do item = this.advance();
      while (isSkip(item));
    } catch (error) {
      this.activity = 'idle';
      item = this.fail(error);
    }
    this.activity = isWait(item) ? 'waiting' : 'idle';
    return item;
  }

  close(): Closing {
    const isAwaited = this.activity === 'idle';
    this.abandon();
    return this.closeSource('done', isAwaited);
  }

  cutAt(stage: Stage | undefined): void {
    this.isFlowing = false;
    if (stage) this.nextToFlush = stage.next;
    else this.isSourceSpent = true;
  }

  awaitItem(item: PromiseLike<unknown>): unknown {
    const items = this.reader?.items;
    if (items && items !== this.watchedItems) {
      this.watchedItems = items;
      // The promises of an array are running already, and may reject before their turn comes.
      for (const other of items) if (other instanceof Promise) other.catch(ignore);
    }
    return this.park(item, (value) => feed(this, this.first, value, false, undefined));
  }

  awaitAnswer(stage: Stage, item: unknown, answer: PromiseLike<unknown>): unknown {
    if (!this.isAsync) refusePromise(answer);
    return this.park(answer, (value) => feed(this, stage, item, true, value));
  }

  /**
   * Does the next piece of work, and gives an item, `END`, `WAIT`, or `SKIP` to be called again.
   */
  private advance(): unknown {
    const { resume } = this;
    if (resume) {
      const value = this.awaiter!.take();
      if (isWait(value)) return value;
      this.resume = undefined;
      return resume(value);
    }
    if (this.isFlowing) {
      if (this.fuel === 0) this.refuel();
      return this.loop === interpret ? interpret(this) : this.loop(this);
    }
    if (this.phase === 'new') return this.start();
    if (this.phase === 'open') {
      const closing = this.closeSource('flushing', true);
      if (closing) return this.park(closing, () => SKIP);
    }
    return this.phase === 'done' ? END : this.flush();
  }

  private start(): typeof SKIP {
    if (!this.claim()) {
      throw new LazyError(
        'ERR_LAZY_CONSUMED',
        'This one-shot chain has been read already. Use .consuming() to go on where a pass ' +
          'stopped, .cache() to replay its items, or defer to get a fresh source for each pass',
      );
    }
    this.phase = 'open';
    let { plan } = this;
    for (; plan.upstream && plan.verb !== Verb.None; plan = plan.upstream) {
      this.first = new Stage(plan, this.first);
    }
    this.nextToFlush = this.first;
    this.isFlowing = plan.upstream === undefined;
    return SKIP;
  }

  /** Makes the reader, unless another pass has taken a one-shot source. */
  private claim(): boolean {
    const { source } = this.plan;
    if (source.isClaimed) return false;
    source.isClaimed = source.replay === 'one-shot';
    this.reader = source.open(this);
    return true;
  }

  /** Moves to a generated loop if the pipeline has earned one, and else looks again later. */
  private refuel(): void {
    this.loop = loopFor(this, this.itemsRead) ?? interpret;
    this.fuel = this.itemsRead;
    this.itemsRead *= 2;
  }

  private flush(): unknown {
    for (let stage; (stage = this.nextToFlush);) {
      this.nextToFlush = stage.next;
      const item = stage.flush();
      if (!isSkip(item)) return feed(this, stage.next, item, false, undefined);
    }
    this.phase = 'done';
    return END;
  }

  private park(promise: PromiseLike<unknown>, resume: (value: unknown) => unknown): unknown {
    this.resume = resume;
    return (this.awaiter ??= new Awaiter(this)).watch(promise);
  }

  private fail(error: unknown): unknown {
    const rethrow = (): never => {
      throw error;
    };
    const closing = closeQuietly(() => this.close());
    return closing ? this.park(closing, rethrow) : rethrow();
  }

  /** Drops the work in hand. A pending read is woken, to find that the pass is done. */
  private abandon(): void {
    this.resume = this.first = this.nextToFlush = undefined;
    if (this.activity !== 'idle') queueMicrotask(this.wake);
  }

  /**
   * Closes the reader and every input under it: the latest first, and inputs before their owner.
   */
  private closeSource(phase: 'flushing' | 'done', isAwaited: boolean): Closing {
    this.owner?.inputs?.delete(this);
    const reader = this.retire(phase);
    if (!this.inputs && !reader?.close) return undefined;

    const cleanups: Cleanup[] = reader ? [{ reader, isAwaited }] : [];
    const pending = this.takeInputs([], isAwaited);
    for (let next; (next = pending.pop());) {
      const [input, isOwnerAwaited] = next;
      const isAwaited = isOwnerAwaited && input.activity === 'idle';
      input.abandon();
      const reader = input.retire('done');
      if (reader) cleanups.push({ reader, isAwaited });
      input.takeInputs(pending, isAwaited);
    }
    return closeAll(cleanups);
  }

  private takeInputs(pending: [Pass, boolean][], isAwaited: boolean): [Pass, boolean][] {
    for (const input of [...(this.inputs ?? [])].reverse()) pending.push([input, isAwaited]);
    this.inputs = undefined;
    return pending;
  }

  /** Stops the flow for good, and hands over the reader if it has yet to be closed. */
  private retire(phase: 'flushing' | 'done'): Reader | undefined {
    // What was handed over is open already, so it is closed even if it was never read.
    if (this.phase === 'new' && this.plan.source.replay === 'one-shot') this.claim();
    const { reader } = this;
    this.phase = phase;
    this.isFlowing = false;
    this.reader = undefined;
    reader?.halt?.(!this.isSourceSpent);
    return reader;
  }
}
