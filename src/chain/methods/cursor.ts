import { toResult } from '../../engine/consume.js';
import { END, isEnd, isMark, isWait, type Polled, type Wait } from '../../engine/protocol.js';
import type { CursorState } from '../../sharing/cursor-state.js';
import { unexpected } from '../../sharing/unexpected.js';
import { checkInteger, checkLimit, refuse } from '../../support/check.js';
import { toCloseMethod } from '../../support/dispose.js';
import { unlessIndex } from '../../support/options.js';
import { type StringOrTest, toStringOrTest } from '../../support/pattern.js';
import { isTextFields, matchTextFields } from '../../support/text-fields.js';
import { always, type Callback } from '../../support/values.js';
import { ChainBase, SHARE } from '../base.js';
import type { Matching } from '../types/narrowing.js';
import type { FieldsFor, PatternFor } from '../types/patterns.js';
import type { ChainOf, Guard, Mode, OrIndex, Result } from '../types/vocabulary.js';

/** Makes a method of `CursorReading` async. A bad argument then rejects. */
export const polling = (method: Callback): Callback =>
  function (this: CursorReading<unknown, 'async'>, ...args) {
    return this[SHARE].request(() => method.apply(this, args));
  };

/** Users never see `WAIT`: a sync cursor does not give it, and `polling` waits it out. */
const asResult = <R, M extends Mode>(polled: R | Wait): Result<R, M> => polled as Result<R, M>;

const orUndefined = <T>(item: Polled<T>): T | undefined | Wait => (isEnd(item) ? undefined : item);

/** Takes the next item if it matches, and otherwise gives `END`. */
function takeMatch<T>(cursor: CursorState<T>, method: string, pattern: unknown): Polled<T> {
  if (isTextFields(pattern)) {
    const item = cursor.peek();
    if (!cursor.hasHead) return item;
    const matches = matchTextFields(pattern, item);
    if (matches !== undefined) return matches ? cursor.takeHead() : END;
  }
  return cursor.takeIf(toStringOrTest(method, pattern));
}

/** Skips the matching run, up to `limit` items, and counts them. */
function skip<T>(cursor: CursorState<T>, test: StringOrTest, limit: number): number | Wait {
  const progress = cursor.progress ?? { waiter: cursor.waiter, count: 0 };
  while (progress.count < limit) {
    const item = cursor.takeIf(test, progress);
    if (isWait(item)) return item;
    if (isMark(item)) break;
  }
  return progress.count;
}

/** The methods that read a cursor. On an async one, overlapping calls are answered in order. */
export abstract class CursorReading<T, M extends Mode> extends ChainBase<T, M> {
  /** @internal */
  abstract override [SHARE]: CursorState<T>;

  /**
   * Takes the next item as `{ value, done }`, like any iterator.
   *
   * Cost: reads one item.
   *
   * @example
   * lazy('a').consuming().next(); // => { value: 'a', done: false }
   * @see {@link read} for the plain item.
   */
  next(): Result<IteratorResult<T, undefined>, M> {
    const item = this[SHARE].take();
    return asResult(isWait(item) ? item : toResult<T>(item));
  }

  /**
   * Takes the next item, or gives `undefined` at the end.
   *
   * Cost: reads one item.
   *
   * @example
   * lazy('a').consuming().read(); // => 'a'
   * @see {@link peek} to leave it there.
   */
  read(): Result<T | undefined, M> {
    const cursor = this[SHARE];
    return asResult(cursor.hasHead ? cursor.takeHead() : orUndefined(cursor.take()));
  }

  /**
   * Looks at the next item, or the one `ahead` items after it, without moving. Past the end it is
   * `undefined`.
   *
   * Cost: reads up to that item, and holds those not yet taken.
   *
   * @example
   * lazy('ab').consuming().peek(1); // => 'b'
   * @see {@link read} to take it.
   */
  peek(ahead: number = 0): Result<T | undefined, M> {
    const cursor = this[SHARE];
    if (cursor.hasHead && ahead === 0) return asResult(cursor.head);
    const item =
      ahead === 0 ? cursor.peek() : cursor.peekAhead(checkInteger('peek: ahead', ahead, 0));
    return asResult(orUndefined(item));
  }

  /**
   * Whether no item is left. The cursor does not move.
   *
   * Cost: reads one item, and holds it.
   *
   * @example
   * lazy('').consuming().isEmpty(); // => true
   * @see {@link peek} for that item.
   */
  isEmpty(): Result<boolean, M> {
    const item = this[SHARE].peek();
    return asResult(isWait(item) ? item : isEnd(item));
  }

  /**
   * Takes the next item if it matches. Otherwise it gives `undefined`, and the cursor does not
   * move.
   *
   * Cost: reads one item.
   *
   * @example
   * const cursor = lazy('-1').consuming();
   * cursor.nextIf('+'); // => undefined
   * cursor.nextIf('-'); // => '-'
   * @see {@link expect} where anything else is an error.
   */
  nextIf<S extends T>(guard: Guard<T, S>): Result<S | undefined, M>;
  nextIf<I extends T, const P extends object>(
    fields: FieldsFor<T, M, P, 'lists'>,
  ): Result<Matching<I, P> | undefined, M>;
  nextIf<I extends T = T, L = 'lists'>(pattern: PatternFor<I, M, L>): Result<T | undefined, M>;
  nextIf(pattern: unknown): Result<T | undefined, M> {
    return asResult(orUndefined(takeMatch(this[SHARE], 'nextIf', pattern)));
  }

  /**
   * Takes the next item if it matches. Otherwise it throws `ERR_LAZY_SYNTAX` without moving, and
   * says what was expected, what was found and where. The error has the fields `expected`, `found`
   * and `position`. A `label` replaces the pattern in that message.
   *
   * Cost: reads one item.
   *
   * @example
   * lazy('x').consuming().expect(/\d/); // throws ERR_LAZY_SYNTAX
   * @see {@link nextIf} where the item is optional.
   */
  expect<S extends T>(guard: Guard<T, S>, label?: OrIndex<string>): Result<S, M>;
  expect<I extends T, const P extends object>(
    fields: FieldsFor<T, M, P, 'lists'>,
    label?: OrIndex<string>,
  ): Result<Matching<I, P>, M>;
  expect<I extends T = T, L = 'lists'>(
    pattern: PatternFor<I, M, L>,
    label?: OrIndex<string>,
  ): Result<T, M>;
  expect(pattern: unknown, second?: unknown, collection?: unknown): Result<T, M> {
    // As a collection's callback, it gets an index or a key in the label's place.
    const label = collection === undefined ? unlessIndex(second) : undefined;
    if (label !== undefined && typeof label !== 'string')
      refuse('expect: label', 'a string', label);
    const cursor = this[SHARE];
    const item = takeMatch(cursor, 'expect', pattern);
    if (isEnd(item)) throw unexpected(cursor, pattern, label);
    return asResult<T, M>(item);
  }

  /**
   * Skips up to `count` items now, and says how many there were.
   *
   * Cost: reads those items, and holds none.
   *
   * @example
   * lazy('ab').consuming().advance(5); // => 2
   * @see `drop`, which skips only once its chain is read.
   */
  advance(count: number = 1): Result<number, M> {
    return asResult(skip(this[SHARE], always, checkLimit('advance: count', count)));
  }

  /**
   * Skips items now, for as long as they match, and says how many. The first that does not match
   * stays in the cursor.
   *
   * Cost: reads one item past the run, and leaves it.
   *
   * @example
   * lazy('  x').consuming().advanceWhile(' '); // => 2
   * @see {@link takeRun} for the items.
   */
  advanceWhile<I extends T = T, L = 'lists'>(pattern: PatternFor<I, M, L>): Result<number, M> {
    return asResult(skip(this[SHARE], toStringOrTest('advanceWhile', pattern), Infinity));
  }
}

/** The other methods that a cursor adds to a chain. */
export abstract class CursorMethods<T, M extends Mode> extends CursorReading<T, M> {
  /**
   * How many items have been taken, less those put back.
   *
   * @example
   * const cursor = lazy('abc').consuming();
   * cursor.advance(2);
   * cursor.position; // => 2
   */
  get position(): number {
    return this[SHARE].position;
  }

  /**
   * Gives a chain of the next items, for as long as they match. The first that does not match
   * stays in the cursor.
   *
   * Cost: reads one item past the run, and leaves it.
   *
   * @example
   * const cursor = lazy('42+').consuming();
   * cursor.takeRun(/\d/).join(''); // => '42'
   * cursor.read(); // => '+'
   * @see `takeWhile`, which uses that item up.
   */
  takeRun<S extends T>(guard: Guard<T, S>): ChainOf<S, M>;
  takeRun<I extends T, const P extends object>(
    fields: FieldsFor<T, M, P, 'lists'>,
  ): ChainOf<Matching<I, P>, M>;
  takeRun<I extends T = T, L = 'lists'>(pattern: PatternFor<I, M, L>): ChainOf<T, M>;
  takeRun(pattern: unknown): ChainOf<T, M> {
    return this.derive(this[SHARE].run(toStringOrTest('takeRun', pattern)));
  }

  /**
   * Makes these items come next, in this order, even after the end.
   *
   * Cost: holds them until they are taken.
   *
   * @example
   * const cursor = lazy('c').consuming();
   * cursor.putBack('a', 'b');
   * cursor.join(''); // => 'abc'
   * @see {@link peek}, to look at an item without taking it.
   */
  putBack(...items: T[]): void {
    for (const item of items.reverse()) this[SHARE].putBack(item);
  }

  /**
   * Closes the source, and drops the items not yet taken. Reading to the end closes it too.
   *
   * Cost: reads nothing.
   *
   * @example
   * const cursor = lazy('ab').consuming();
   * cursor.close();
   * cursor.isEmpty(); // => true
   * @see `using`, which calls it at the end of a block.
   */
  close(): Result<void, M> {
    return toCloseMethod(this.plan.isAsync, () => this[SHARE].close())() as Result<void, M>;
  }
}
