// A stream's own iterator closes nothing before its first read, or during a read. These do.
import { hasMethod, ignore } from '../support/values.js';

interface NodeStream extends AsyncIterable<unknown> {
  on(event: 'error', listener: () => void): unknown;
  destroy(): unknown;
  /** These two mark an HTTP request, as a server gets it. */
  readonly method?: unknown;
  readonly httpVersionMajor?: unknown;
}

const DONE = { value: undefined, done: true } as const;

export const isWebStream = (value: unknown): value is ReadableStream =>
  hasMethod(value, 'getReader');

const isNodeStream = (value: unknown): value is NodeStream =>
  hasMethod(value, 'destroy') && hasMethod(value, 'on');

const isReadline = (value: unknown): boolean =>
  hasMethod(value, 'question') && hasMethod(value, 'on');

/** Takes over an async source, and gives the function that starts reading it. */
export function starterOf(source: AsyncIterable<unknown>): () => AsyncIterator<unknown> {
  if (isWebStream(source)) return () => webStreamIterator(source);
  if (isNodeStream(source)) {
    // An error that nobody hears would end the process. The stream keeps it for the next read.
    source.on('error', ignore);
    return () => nodeStreamIterator(source);
  }
  // It is flowing already, and drops the lines that come before someone listens.
  const listening = isReadline(source) ? source[Symbol.asyncIterator]() : undefined;
  return () => listening ?? source[Symbol.asyncIterator]();
}

function nodeStreamIterator(stream: NodeStream): AsyncIterator<unknown> {
  const iterator = stream[Symbol.asyncIterator]();
  const { next } = iterator;
  return {
    next: () => next.call(iterator),
    async return() {
      // As Node does after a `for await`: the response still needs the request's socket.
      if (stream.method && stream.httpVersionMajor === 1) Reflect.set(stream, 'socket', null);
      stream.destroy();
      return iterator.return?.() ?? DONE;
    },
  };
}

function webStreamIterator(stream: ReadableStream<unknown>): AsyncIterator<unknown> {
  const reader = stream.getReader();
  return {
    async next() {
      let result: IteratorResult<unknown> = DONE;
      try {
        result = (await reader.read()) as IteratorResult<unknown>;
        return result;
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
