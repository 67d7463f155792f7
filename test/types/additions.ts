import type { Socket } from 'node:net';
import {
  AsyncLazy,
  type Emitter,
  frames,
  Lazy,
  lazy,
  rateLimiter,
  type SettledCall,
} from 'lazy-enumerator';
import { typeOf } from './exact.js';

type User = { id: number; name: string };
declare const users: Lazy<User>;
declare const feed: AsyncLazy<User>;

// Order
typeOf(users.sortBy((user) => [user.name, user.id], { descending: true })).is<Lazy<User>>();
typeOf(feed.sortBy(async (user) => user.id)).is<AsyncLazy<User>>();
typeOf(users.smallest(3, (user) => user.id)).is<User[]>();
typeOf(feed.largest(3)).is<Promise<User[]>>();
typeOf(Lazy.mergeSorted([users, users], { key: (user) => user.id })).is<Lazy<User>>();
typeOf(Lazy.mergeSorted([[1], ['a']])).is<Lazy<string | number>>();
typeOf(Lazy.mergeSorted(new Set([users]), { key: (user) => user.id })).is<Lazy<User>>();
typeOf(AsyncLazy.mergeSorted([feed, users], { key: (user) => user.id })).is<AsyncLazy<User>>();
typeOf(users.sections({ id: 1 }, { id: 2 }, { restart: true })).is<Lazy<User[]>>();
// @ts-expect-error A sync chain cannot read an async source.
Lazy.mergeSorted([feed]);

// Async only
typeOf(AsyncLazy.create<number>(({ push }) => push(1))).is<AsyncLazy<number>>();
typeOf(AsyncLazy.create((emitter: Emitter<Promise<User>>) => emitter.end)).is<AsyncLazy<User>>();
// @ts-expect-error The item has another type.
AsyncLazy.create<number>(({ push }) => push('1'));

const options = { concurrency: 2, waitOnExit: true };
typeOf(feed.flatMapConcurrent((user) => [user.id], options)).is<AsyncLazy<number>>();
typeOf(feed.flatMapConcurrent(async (_, __, signal) => feed.withSignal(signal), options)).is<
  AsyncLazy<User>
>();
// @ts-expect-error Only calls are retried.
feed.flatMapConcurrent(() => [], { concurrency: 2, retry: {} });

const settled = feed.mapSettled(async (user) => user.name, { ...options, retry: {}, timeoutMs: 9 });
typeOf(settled).is<AsyncLazy<SettledCall<User, string>>>();
typeOf(settled.grep({ status: 'fulfilled' }).map(({ value }) => value)).is<AsyncLazy<string>>();
typeOf(settled.reject({ status: 'fulfilled' }).map(({ reason }) => reason)).is<
  AsyncLazy<unknown>
>();

typeOf(feed.batch({ maxWeight: 9, weigh: (user) => user.name.length })).is<AsyncLazy<User[]>>();
// @ts-expect-error A weight needs both options.
feed.batch({ maxWeight: 9 });
// @ts-expect-error A batch needs a size or a weight.
feed.batch({ maxWaitMs: 9 });

typeOf(
  feed.partitionBy(
    async (user) => user.id,
    (branch, id) => branch.count({ id }),
  ),
).is<Promise<Map<number, number>>>();
// @ts-expect-error Its consumers run at the same time.
users.partitionBy(String, String);

const rateLimit = rateLimiter({ limit: 1, intervalMs: 1 });
typeOf(rateLimit.wait()).is<Promise<void>>();
feed.mapConcurrent(String, {
  concurrency: 1,
  rateLimit,
  retry: { onRetry: (_, attempt, ms) => attempt * ms },
});
feed.mapSettled(String, { concurrency: 1, rateLimit: { async wait() {} } });
typeOf(feed.withSignal(undefined)).is<AsyncLazy<User>>();
typeOf(feed.sliceBefore({ id: 1 }, { idleMs: 9 })).is<AsyncLazy<User[]>>();
// @ts-expect-error A sync chain has no silences.
users.sliceBefore({ id: 1 }, { idleMs: 9 });

// Cursors
typeOf(lazy('a').consuming().expect(/\w/, 'a letter')).is<string>();

const letters = lazy('ab').consuming();
typeOf(lazy(['a', 'b']).map(letters.expect.bind(letters))).is<Lazy<string>>();
typeOf(Array.from('ab', letters.expect, letters)).is<string[]>();

// One helper for both kinds of chain
function page<T>(chain: Lazy<T>, n: number): Lazy<T>;
function page<T>(chain: AsyncLazy<T>, n: number): AsyncLazy<T>;
function page<T>(chain: Lazy<T> | AsyncLazy<T>, n: number) {
  return chain.drop(n).take(n);
}
typeOf(page(users, 2)).is<Lazy<User>>();
typeOf(page(feed, 2)).is<AsyncLazy<User>>();

// Covariance
export const wider: AsyncLazy<{ id: number }> = feed;

// Frames
declare const socket: Socket;
typeOf(frames(socket, { headerLength: 4, sizeOf: (view) => 4 + view.getUint32(0) })).is<
  AsyncLazy<Uint8Array>
>();
typeOf(frames(new Response(), { size: 1, maxLength: undefined })).is<AsyncLazy<Uint8Array>>();
typeOf(frames([Buffer.of(1)], { headerLength: 1, sizeOf: (_, bytes) => bytes[0] })).is<
  Lazy<Uint8Array>
>();
typeOf(frames(Uint8Array.of(1), { size: 1 })).is<Lazy<Uint8Array>>();
// @ts-expect-error Text is no bytes.
frames(['text'], { size: 1 });
// @ts-expect-error Give one or the other.
frames(socket, { size: 1, headerLength: 1, sizeOf: () => 1 });
// @ts-expect-error It is not awaited.
frames(socket, { headerLength: 1, sizeOf: async () => 1 });

// A ready-made comparator is checked against the key, and not against the item.
{
  const people = lazy([{ id: 1, name: 'Ann' }]);
  const { compare } = new Intl.Collator();
  people.max((person) => person.name, { compare });
  people.largest(2, (person) => person.name, { compare });
  void people.toAsync().min(async (person) => person.name, { compare });
  people.max(undefined, { compare: (a, b) => a.id - b.id });
  people.summarize((group) => ({
    byName: group.largest(2, (person) => person.name, { compare }),
    byBoth: group.smallest(2, (person) => [person.name, person.id], {
      compare: [compare, (a, b) => a - b],
    }),
  }));
  // @ts-expect-error: a collator takes text
  people.max((person) => person.id, { compare });
}
