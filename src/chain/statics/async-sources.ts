import type { CreateOptions, Emitter } from '../../sources/create.js';
import type { AsyncLazy } from '../classes.js';
import type { ItemOf, Source } from '../types/vocabulary.js';
import type { Sources } from './sources.js';

/** The static methods of `AsyncLazy`. */
export interface AsyncSources extends Sources<'async'> {
  /**
   * Gives the items of all the sources as they arrive. An error in one closes the others.
   *
   * Cost: reads and holds up to one item ahead for each source.
   *
   * @example
   * const slow = AsyncLazy.defer(() => [new Promise((resolve) => setTimeout(resolve, 5, 'slow'))]);
   * await AsyncLazy.merge(slow, ['fast']).toArray(); // => ['fast', 'slow']
   * @see {@link concat} to read them in turn.
   */
  merge<S extends Source<unknown, 'async'>[]>(...sources: S): AsyncLazy<Awaited<ItemOf<S[number]>>>;

  /**
   * Makes a chain from events or callbacks. `subscribe` runs at the first read of each pass, and may
   * be async. If it returns a function, that is the clean-up, which runs once however the pass
   * ends.
   *
   * Cost: holds the items that are pushed but not yet read, up to `maxBuffer`.
   *
   * @example
   * const ticks = AsyncLazy.create(({ push }) => {
   *   const timer = setInterval(push, 1, 'tick');
   *   return () => clearInterval(timer);
   * });
   * await ticks.first(2); // => ['tick', 'tick']
   * @see `produce` for a source that waits until it is asked.
   */
  create<T>(
    subscribe: (emitter: Emitter<T>) => unknown,
    options?: CreateOptions,
  ): AsyncLazy<Awaited<T>>;
}
