// A table of users, read through a cursor that has the two quirks of postgres.js's.
import { setImmediate } from 'node:timers/promises';
import { Lazy } from 'lazy-enumerator';

type User = { id: number };

const USERS = Lazy.range(1, 11).map((id) => ({ id }));

/** Each read waits for `roundTrip`. `end` resolves once every cursor has released its connection. */
export function connect(roundTrip: () => Promise<unknown> = setImmediate) {
  const releases: Promise<void>[] = [];

  function cursor(size: number): AsyncIterable<User[]> {
    // Every iterator shares these, so a second pass finds nothing left.
    const batches = USERS.chunks(size).toArray();
    let release: (() => void) | undefined;
    let isReading = false;

    function finish(): IteratorReturnResult<undefined> {
      batches.length = 0;
      release?.();
      return { done: true, value: undefined };
    }

    const iterator: AsyncIterator<User[]> = {
      async next() {
        if (!release) releases.push(new Promise((resolve) => (release = resolve)));
        isReading = true;
        await roundTrip();
        isReading = false;
        const value = batches.shift();
        return value ? { value } : finish();
      },
      // During a read it does nothing, and the connection stays taken.
      return: async () => (isReading ? { done: true, value: undefined } : finish()),
    };
    return { [Symbol.asyncIterator]: () => iterator };
  }

  const sql: (query: TemplateStringsArray) => { cursor: typeof cursor } = () => ({ cursor });
  return Object.assign(sql, { end: () => Promise.all(releases) });
}
