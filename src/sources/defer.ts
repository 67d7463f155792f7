import { Awaiter } from '../engine/awaiter.js';
import { release } from '../engine/drivers.js';
import { Plan, Replay, type Scope } from '../engine/plan.js';
import { type Input, isWait, type Reader } from '../engine/protocol.js';
import { andThen, type Callback, ignore, isObject, isThenable } from '../support/values.js';
import { toPlan } from './from.js';

/**
 * Reads the source or plan that `create` gives, or on an async chain promises, at the first read.
 */
export class DeferredReader implements Reader {
  private readonly awaiter: Awaiter;
  private created: unknown;
  private input: Input | undefined;

  constructor(
    private readonly scope: Scope,
    private readonly method: string,
    private readonly create: () => unknown,
  ) {
    this.awaiter = new Awaiter(scope);
  }

  read(): unknown {
    if (!this.input) {
      const source = this.awaiter.poll(() => (this.created = this.create()));
      if (isWait(source)) return source;
      this.input = this.scope.open(resultToPlan(this.method, source, this.scope.isAsync));
    }
    return this.input.read();
  }

  close(): void {
    // A stream that arrives after the pass has ended must still be closed.
    if (this.input || !isThenable(this.created)) return;
    Promise.resolve(this.created)
      .then((source) => release(resultToPlan(this.method, source, true)))
      .catch(ignore);
  }
}

const resultToPlan = (method: string, source: unknown, isAsync: boolean): Plan =>
  toPlan(`${method}: the callback's result`, source, isAsync);

/** An async plan built anew for each pass, with a signal that aborts if that pass ends early. */
export const abortable = (replay: Replay, build: (signal: AbortSignal) => unknown): Plan =>
  Plan.from(true, replay, (scope) => {
    const controller = new AbortController();
    const reader: Reader = new DeferredReader(scope, 'defer', () => build(controller.signal));
    reader.halt = (isEarly) => isEarly && controller.abort();
    return reader;
  });

export function defer(isAsync: boolean, create: Callback): Plan {
  // A callback that returns one iterator twice gets an error, not an empty second pass.
  const known = new WeakMap<object, Plan>();
  function convert(source: unknown): Plan {
    const plan = known.get(source as object) ?? resultToPlan('defer', source, isAsync);
    if (isObject(source) && plan.source.replay === Replay.OneShot) known.set(source, plan);
    return plan;
  }
  if (isAsync) return abortable(Replay.Replayable, (signal) => andThen(create(signal), convert));
  const build = (): Plan => convert(create());
  return Plan.from(false, Replay.Replayable, (scope) => new DeferredReader(scope, 'defer', build));
}
