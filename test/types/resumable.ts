import {
  type AsyncLazy,
  lazy,
  type OpenContext,
  resumable,
  type ResumableOptions,
  STOP,
} from 'lazy-enumerator';
import { typeOf } from './exact.js';

type Change = { id: string; sequence: number; tag?: string; parent: string | null };
declare const changes: (from?: unknown, signal?: AbortSignal) => AsyncIterable<Change>;
declare const body: ReadableStream<Uint8Array>;
declare const isOver: boolean;

typeOf(
  resumable({
    start: '0',
    open: (id, context) => (typeOf(id).is<string>(), typeOf(context).is<OpenContext>(), changes()),
    keyAfter: (change, id) => (typeOf(change).is<Change>(), typeOf(id).is<string>(), change.tag),
    retry: { attempts: 10, when: (error) => typeOf(error).is<unknown>() },
    timeoutMs: 1,
    reopenAfterMs: 1,
    resetAfterMs: undefined,
  }),
).is<AsyncLazy<Change>>();

// Any source will do, or a promise of one, or STOP.
typeOf(resumable({ start: 0, open: (n) => [n], keyAfter: (n) => n + 1 })).is<AsyncLazy<number>>();
typeOf(resumable({ start: 0, open: (n) => [Promise.resolve(n)], keyAfter: async (n) => n + 1 })).is<
  AsyncLazy<number>
>();
typeOf(
  resumable({
    start: 0,
    async open() {
      if (isOver) return STOP;
      return body;
    },
    keyAfter: (bytes, offset) => offset + bytes.length,
  }),
).is<AsyncLazy<Uint8Array>>();
typeOf(
  resumable({
    start: 0,
    open: async (from, { signal }) => (isOver ? STOP : lazy(changes(from, signal)).timeout(1)),
    keyAfter: (change) => change.sequence,
  }),
).is<AsyncLazy<Change>>();
typeOf(
  resumable({
    start: { page: 1 },
    async *open({ page }) {
      yield page;
    },
    keyAfter: (page) => ({ page }),
  }),
).is<AsyncLazy<number>>();

// Without a first key, the key is a string unless a parameter says otherwise.
resumable({
  open: (id) => (typeOf(id).is<string | undefined>(), changes(id)),
  keyAfter: (change) => change.id,
});
resumable({
  start: null,
  open: (id) => (typeOf(id).is<string | null>(), changes(id)),
  keyAfter: (change) => change.parent,
});
typeOf(
  resumable({
    open: (sequence: number | undefined) => changes(sequence),
    keyAfter: (change, key) => (typeOf(key).is<number | undefined>(), change.sequence),
  }),
).is<AsyncLazy<Change>>();

declare const options: ResumableOptions<Change, number>;
typeOf(resumable({ ...options, start: 0 })).is<AsyncLazy<Change>>();
// @ts-expect-error The first key would be undefined.
resumable(options);

// @ts-expect-error `keyAfter` is required.
resumable({ start: 0, open: () => [1] });
// @ts-expect-error A string is no source here.
resumable({ start: 0, open: () => 'text', keyAfter: () => 1 });
// @ts-expect-error A response is none either, but its body is.
resumable({ start: 0, open: () => fetch(''), keyAfter: () => 1 });
// @ts-expect-error The key is a number.
resumable({ start: 0, open: () => changes(), keyAfter: (change) => change.id });
// @ts-expect-error `null` is a key, which this `open` does not expect.
resumable({ start: '', open: () => changes(), keyAfter: (change) => change.parent });
// @ts-expect-error There is no such option.
resumable({ start: 0, open: () => [1], keyAfter: () => 1, maxPages: 1 });
