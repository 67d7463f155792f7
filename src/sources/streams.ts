// A stream's own iterator closes nothing before its first read, or during a read. These do.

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
      stream.destroy();
      return iterator.return?.() ?? DONE;
    },
  };
}

export function webStreamIterator(stream: ReadableStream<unknown>): AsyncIterator<unknown> {
  const reader = stream.getReader();
  return {
    async next() {
      let result: IteratorResult<unknown> = DONE;
      try {
        return (result = (await reader.read()) as IteratorResult<unknown>);
      } finally {
        if (result.done) reader.releaseLock();
      }
    },
    async return() {
      const cancelled = reader.cancel();
      reader.releaseLock();
      return cancelled.then(() => DONE);
    },
  };
}
