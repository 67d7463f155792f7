// Turns whatever a user hands over into a plan. Its casts rest on the checks beside them.
import { isCollection, openCollection } from '../engine/collection.js';
import { alreadyOpen, Plan, Replay } from '../engine/plan.js';
import { isPlainArray, IteratorReader, type Start } from '../engine/readers.js';
import { forbid, refuse } from '../support/check.js';
import { hasMethod, isObject, isThenable, tagOf } from '../support/values.js';
import { AsyncIteratorReader } from './async-iterator.js';
import { isWebStream, starterOf } from './streams.js';

/** Anything that `toPlan` takes. */
export type Readable<T> =
  Plan<T> | Iterable<T> | Iterator<T> | AsyncIterable<T> | ReadableStream<T>;

/** Marks the chains of every copy of the package, with the value of their `Replay`. */
export const CHAIN = Symbol.for('lazy-enumerator.chain');

export const isChain = (value: unknown): value is { [CHAIN]: Replay; plan: unknown } =>
  isObject(value) && CHAIN in value;

const canReadAsync = (value: unknown): boolean =>
  hasMethod(value, Symbol.asyncIterator) || isWebStream(value);

export const isAsyncOnly = (value: unknown): boolean =>
  !hasMethod(value, Symbol.iterator) && canReadAsync(value);

/** For a source that a callback gives. A string is iterable too, but there it is a mistake. */
export function checkInnerSource<S>(subject: string, source: S): S {
  return isObject(source) ? source : refuse(subject, 'an iterable object or an iterator', source);
}

export const fromArray = <T>(isAsync: boolean, items: readonly T[]): Plan<T> =>
  Plan.from(isAsync, Replay.Replayable, items, items);

/** Hands on the items of `plan` under other terms. */
const relabel = <T>(plan: Plan<T>, isAsync: boolean, replay: Replay): Plan<T> =>
  Plan.from(
    isAsync,
    replay,
    (pass) => {
      const input = pass.open(plan);
      return { read: () => input.read(), isAtEnd: () => input.isAtEnd() };
    },
    undefined,
    [plan],
  );

export function toAsync<T>(plan: Plan<T>): Plan<Awaited<T>> {
  const { isAsync, array, origin } = plan;
  const result = isAsync
    ? plan
    : array
      ? fromArray(true, array)
      : relabel(plan, true, origin.replay);
  return result as Plan<Awaited<T>>;
}

export const asOneShot = <T>(plan: Plan<T>): Plan<T> => relabel(plan, plan.isAsync, Replay.OneShot);

export function toPlan<T>(subject: string, source: Readable<T>, isAsync: boolean): Plan<T>;
export function toPlan(subject: string, source: unknown, isAsync: boolean): Plan;
export function toPlan(subject: string, source: unknown, isAsync: boolean): Plan {
  if (isPlainArray(source)) return fromArray(isAsync, source);
  if (isCollection(source)) return Plan.from(isAsync, Replay.Replayable, openCollection, source);
  return fromOther(subject, source, isAsync);
}

function fromOther(subject: string, source: unknown, isAsync: boolean): Plan {
  const plan = isChain(source) ? source.plan : source;
  if (plan instanceof Plan && (isAsync || !plan.isAsync)) return isAsync ? toAsync(plan) : plan;
  if (!isAsync && isAsyncOnly(source)) {
    forbid(subject, 'be async when the chain is sync', source, 'Use .toAsync() or AsyncLazy');
  }

  // It may be a getter, so it is looked up once, for the checks and for the reads.
  const ownNext = isObject(source) ? source.next : undefined;
  const isIterator = typeof ownNext === 'function';
  const withNext = <I extends { next: unknown }>(iterator: I): ReturnType<Start<I>> => ({
    iterator,
    next: isIterator && iterator === source ? ownNext : iterator.next,
  });
  const replay = replayOf(source, isIterator);
  const isOpen = replay === Replay.OneShot;
  // A generator's body acquires nothing before its first read.
  const holdsSomething = isOpen && !tagOf(source).endsWith('Generator');

  if (isAsync && canReadAsync(source)) {
    const open = starterOf(source as AsyncIterable<unknown>);
    const start: Start<AsyncIterator<unknown>> = () => withNext(open());
    const plan = Plan.from(true, replay, (pass) => new AsyncIteratorReader(pass, start, isOpen));
    return alreadyOpen(plan, holdsSomething);
  }

  const isIterable = hasMethod(source, Symbol.iterator);
  if (!isIterable && !isIterator) {
    const isEmitter = hasMethod(source, 'on') || hasMethod(source, 'addEventListener');
    const isDeferred = typeof source === 'function' || isThenable(source);
    const hint = isDeferred ? ' (try defer)' : isEmitter ? ' (try AsyncLazy.create)' : '';
    refuse(subject, `an iterable or an iterator${hint}`, source);
  }
  const start: Start<Iterator<unknown>> = () =>
    withNext(
      isIterable ? (source as Iterable<unknown>)[Symbol.iterator]() : (source as Iterator<unknown>),
    );
  const read = (): IteratorReader<unknown> => new IteratorReader(start, isOpen);
  return alreadyOpen(Plan.from(isAsync, replay, read, source), holdsSomething);
}

function replayOf(source: unknown, isIterator: boolean): Replay {
  if (isChain(source)) return source[CHAIN];
  const isEmitter = hasMethod(source, 'on') && isAsyncOnly(source);
  return isIterator || isWebStream(source) || isEmitter ? Replay.OneShot : Replay.Replayable;
}
