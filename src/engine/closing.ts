import { echoesOwnAbort } from '../support/abort.js';
import { type Failure, ignore, isThenable } from '../support/values.js';
import type { Closing, Reader } from './protocol.js';

export interface Cleanup {
  readonly reader: Pick<Reader, 'close'>;
  /** False under a pending read, since a source that has stalled may never finish closing. */
  readonly isAwaited: boolean;
}

/** A body whose request we have aborted cannot be cancelled, and has no need to be. */
const toFailure = (error: unknown): Failure | undefined =>
  echoesOwnAbort(error) ? undefined : { error };

/** Closes every reader, from the last to the first, and then throws the first error. */
export function closeAll(cleanups: Cleanup[], failure?: Failure): Closing {
  while (cleanups.length > 0) {
    const cleanup = cleanups.pop()!;
    try {
      const closing = cleanup.reader.close?.();
      if (!isThenable(closing)) continue;
      if (cleanup.isAwaited) {
        return Promise.resolve(closing).then(
          () => closeAll(cleanups, failure),
          (error) => closeAll(cleanups, failure ?? toFailure(error)),
        );
      }
      closing.then(undefined, ignore);
    } catch (error) {
      failure ??= toFailure(error);
    }
  }
  if (failure) throw failure.error;
  return undefined;
}

/** Closes after an earlier error, which wins over any error of the clean-up. */
export function closeQuietly(close: () => Closing): Closing {
  try {
    return close()?.catch(ignore);
  } catch {
    return undefined;
  }
}
