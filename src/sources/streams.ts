// A stream's own iterator closes nothing before its first read, or during a read. These do.
import { ignore } from '../support/values.js';

export interface NodeStream extends AsyncIterable<unknown> {
  on(event: 'error', listener: () => void): unknown;
  destroy(): unknown;
}

const DONE = { value: undefined, done: true } as const;

export function nodeStreamIterator(stream: NodeStream): AsyncIterator<unknown> {
  const iterator = stream[Symbol.asyncIterator]();
  return {
    next: () => iterator.next(),
    async return() {
      // Nobody is left to hear of an error, and an unheard one would end the process.
      stream.on('error', ignore);
      stream.destroy();
      return iterator.return?.() ?? DONE;
    },
  };
}

export function webStreamIterator(stream: ReadableStream<unknown>): AsyncIterator<unknown> {
  const reader = stream.getReader();
  const release = (): void => reader.releaseLock();
  reader.closed.then(release, release);
  return {
    next: () => reader.read(),
    return: () => reader.cancel().then(() => DONE),
  };
}
