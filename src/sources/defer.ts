import { release } from '../engine/consume.js';
import type { Pass } from '../engine/pass.js';
import { Plan, Replay } from '../engine/plan.js';
import { PromiseSlot } from '../engine/promise-slot.js';
import { type Closing, isWait, type Polled, type Reader } from '../engine/protocol.js';
import { abortOwn } from '../support/abort.js';
import { andThen, type Eventually, ignore, isObject, isThenable } from '../support/values.js';
import { type Readable, toPlan } from './from.js';

/** Reads the source that `create` gives at the first read. On an async chain it may be promised. */
export class DeferredReader<T = unknown> implements Reader<T> {
  private readonly slot: PromiseSlot<Readable<T>>;
  private created: Eventually<Readable<T>> | undefined;
  private input: Pass<T> | undefined;

  constructor(
    private readonly pass: Pass,
    private readonly method: string,
    private readonly create: () => Eventually<Readable<T>>,
    private readonly onEarlyEnd?: () => void,
  ) {
    this.slot = new PromiseSlot(pass);
  }

  read(): Polled<T> {
    if (!this.input) {
      const source = this.slot.poll(() => {
        this.created = this.create();
        return this.created;
      });
      if (isWait(source)) return source;
      this.input = this.pass.open(resultToPlan(this.method, source, this.pass.isAsync));
    }
    return this.input.read();
  }

  /** Its source is not known before the first read. */
  listen(): Pass[] {
    return [];
  }

  halt(isEarly: boolean): void {
    if (isEarly) this.onEarlyEnd?.();
  }

  close(): Closing {
    return !this.input && isThenable(this.created) ? releaseOnArrival(this.created) : undefined;
  }
}

/** Closes a source that was promised to a pass which has ended. */
export function releaseOnArrival(promise: PromiseLike<unknown>): Promise<void> {
  return Promise.resolve(promise)
    .then((source) => release(toPlan('source', source, true)))
    .catch(ignore);
}

export const resultToPlan = <T>(method: string, source: Readable<T>, isAsync: boolean): Plan<T> =>
  toPlan(`${method}: the callback's result`, source, isAsync);

/**
 * Gives a `toPlan` that remembers one-shot sources. So a callback that returns one iterator twice
 * gets an error, not an empty second pass.
 */
export function rememberingToPlan<T>(
  subject: string,
  isAsync: boolean,
): (source: Readable<T>) => Plan<T> {
  const known = new WeakMap<object, Plan<T>>();
  return (source) => {
    const plan = known.get(source) ?? toPlan(subject, source, isAsync);
    if (isObject(source) && plan.origin.replay === Replay.OneShot) known.set(source, plan);
    return plan;
  };
}

/** An async plan built anew for each pass, with a signal that aborts if that pass ends early. */
export const abortable = <T>(
  replay: Replay,
  build: (signal: AbortSignal) => Eventually<Plan<T>>,
  values?: unknown[],
): Plan<T> =>
  Plan.from(
    true,
    replay,
    (pass) => {
      const controller = new AbortController();
      const create = (): Eventually<Plan<T>> => build(controller.signal);
      return new DeferredReader(pass, 'defer', create, () => abortOwn(controller));
    },
    values,
  );

/** `create` gets a signal only on an async chain. */
export function defer<T>(
  isAsync: boolean,
  create: (signal?: AbortSignal) => Eventually<Readable<T>>,
): Plan<T> {
  const convert = rememberingToPlan<T>("defer: the callback's result", isAsync);
  if (isAsync) return abortable(Replay.Replayable, (signal) => andThen(create(signal), convert));
  // `toPlan` refuses a promise.
  const build = (): Plan<T> => convert(create() as Readable<T>);
  return Plan.from(false, Replay.Replayable, (pass) => new DeferredReader(pass, 'defer', build));
}
