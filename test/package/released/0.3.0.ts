// Uses every export, method and option that 0.3.0 added. Do not edit it: if it fails, the change is
// a break.
import { deepStrictEqual as same, ok, rejects } from 'node:assert';
import * as core from 'lazy-enumerator';
import * as http from 'lazy-enumerator/http';
import * as text from 'lazy-enumerator/text';

export type Types = [
  core.InitialTotal<number>,
  core.JoinSortedOptions<1, 2>,
  core.JoinSortedOptions<1, 2, string, 'async'>,
  core.Joined<1, 2>,
  core.MergeSortedOptions<1, string, 'async'>,
  core.OrIndex<string>,
  core.PartitionByOptions,
  core.RateLimit,
  core.RateLimiter,
  core.RateLimiterOptions,
  core.SliceBeforeOptions,
  core.SliceBeforeOptions<'sync'>,
  core.SortOptions<string>,
  core.StopOptions,
  core.TraverseOptions<1>,
];

const { AsyncLazy, compositeKey, Lazy, lazy, LazyError, paginate, rateLimiter } = core;
const parity = (n: number) => n % 2;
const add = (sum: number, n: number) => sum + n;
const never = () => new Promise<never>(() => {});

/** Checks the items of a chain, and that their type still fits. */
async function gives<T>(chain: core.Lazy<T> | core.AsyncLazy<T>, ...items: NoInfer<T>[]) {
  same(await chain.toArray(), items);
}

async function is<T>(value: T | Promise<T>, expected: NoInfer<T>) {
  same(await value, expected);
}

const fails = (act: () => unknown, code: core.LazyErrorCode, details: core.LazyErrorDetails = {}) =>
  rejects(async () => act(), { code, ...details });

const key: readonly [string, Date] = compositeKey('a', new Date(0));
ok(key === compositeKey('a', new Date(0)) && Object.isFrozen(key));
same([...key], ['a', new Date(0)]);

// Programs call the comparator of an options object themselves.
const backwards: core.SortOptions<number> = { compare: (a, b) => b - a };
const merging: core.MergeSortedOptions<number, number> = backwards;
const joining: core.JoinSortedOptions<number, number, number> = backwards;
same([backwards.compare?.(1, 2), merging.compare?.(1, 2), joining.compare?.(1, 2)], [1, 1, 1]);

// The two kinds of chain have the same members, so the async ones run under the sync types.
for (const Chain of [Lazy, AsyncLazy as unknown as typeof Lazy]) {
  const n = Chain.of(2, 3, 1);
  await is(n.average(), 2);
  await is(
    n.average((x) => 2 * x),
    4,
  );
  await is(Chain.empty<number>().average(), undefined);
  await is(n.reduceBy(parity, add, 0), new Map([[0, 2] as const, [1, 4] as const]));
  await is(
    n.reduceBy(
      () => compositeKey('a', 1),
      (all, x, index) => [...all, x + index],
      ([name]: readonly [string, number]) => [name.length],
    ),
    new Map([[compositeKey('a', 1), [1, 2, 4, 3]]]),
  );

  await gives(n.innerJoin([5, 7], parity), [3, 5], [3, 7], [1, 5], [1, 7]);
  await gives(n.innerJoin(['3'], String, String), [3, '3']);
  await gives(n.leftJoin([4], parity), [2, 4], [3, undefined], [1, undefined]);
  await gives(n.take(2).leftJoin(['3'], String, String), [2, undefined], [3, '3']);
  await gives(
    n.innerJoin([3], (x) => compositeKey(x, null)),
    [3, 3],
  );
  await gives(n.innerJoin([3], () => null));
  const token = {};
  await gives(
    n.take(1).innerJoin([3], () => token),
    [2, 3],
  );
  await gives(n.innerJoin([3], () => ({})));

  await gives(Chain.joinSorted([1, 2], [2, 3]), [1, undefined], [2, 2], [undefined, 3]);
  await gives(Chain.joinSorted([1, 2], ['1', '2']), [1, '1'], [2, '2']);
  await gives(Chain.joinSorted([1], [3], { key: parity }), [1, 3]);
  await gives(
    Chain.joinSorted([2, 1], ['a'], { key: Number, rightKey: (s) => s.length, descending: true }),
    [2, undefined],
    [1, 'a'],
  );
  await gives(Chain.joinSorted([2, 1], [1], joining), [2, undefined], [1, 1]);
  await fails(() => Chain.joinSorted([2, 1], []).drain(), 'ERR_LAZY_UNSORTED', { position: 1 });

  const children = (x: number, depth: number) => (depth < 2 ? [2 * x, 2 * x + 1] : null);
  await gives(Chain.traverse(1, children), 1, 2, 4, 5, 3, 6, 7);
  await gives(Chain.traverse(1, children, { order: 'breadth' }), 1, 2, 3, 4, 5, 6, 7);
  await gives(Chain.traverse(1, children, { order: 'depth', key: parity }), 1, 2);

  await gives(n.sortBy(Number, backwards), 3, 2, 1);
  await gives(n.sortBy(String, { compare: (a, b) => a.localeCompare(b) }), 1, 2, 3);
  await gives(
    n.sortBy((x) => [parity(x), x], { descending: [true, false] }),
    1,
    3,
    2,
  );
  await gives(Chain.mergeSorted([[3, 1], [2]], merging), 3, 2, 1);
  await gives(Chain.mergeSorted([[3, 1], [2]], { key: (x) => [x], descending: [true] }), 3, 2, 1);

  const unclosed: core.StopOptions = { unclosed: 'throw' };
  await gives(n.dropAfter(3, unclosed), 2, 3);
  await gives(n.takeUntil(9, { unclosed: 'keep' }), 2, 3, 1);
  await fails(() => n.dropAfter(9, unclosed).drain(), 'ERR_LAZY_UNCLOSED');
  await fails(() => n.takeUntil(9, unclosed).drain(), 'ERR_LAZY_UNCLOSED');
  await fails(() => n.takeWhileAfter((x) => x > 0, unclosed).drain(), 'ERR_LAZY_UNCLOSED');
  await gives(n.dropAfter(3, 0).takeWhileAfter(2, 0).sliceBefore(3, 0), [2], [3]);

  await is(n.consuming().expect(2, 0), 2);
  await fails(() => n.consuming().expect(9, 'nine'), 'ERR_LAZY_SYNTAX', {
    expected: 'nine',
    found: 2,
  });
}

const numbers = AsyncLazy.of(1, 2, 3);
await gives(numbers.withSignal(undefined), 1, 2, 3);
await is(numbers.append(never()).sliceBefore(1, { idleMs: 1 }).first(), [1, 2, 3]);

await is(
  numbers.partitionBy(parity, async (branch, odd) => `${odd}:${await branch.sum()}`, {
    maxBuffer: 1,
  }),
  new Map([[1, '1:4'] as const, [0, '0:2'] as const]),
);
await fails(
  () => numbers.partitionBy(parity, (branch) => branch.drain(), { maxKeys: 1 }),
  'ERR_LAZY_KEY_LIMIT',
  { key: 0 },
);

const limiter: core.RateLimiter = rateLimiter({ limit: 2, intervalMs: 1 });
limiter.pause(1);
await limiter.wait();
await rejects(limiter.wait(AbortSignal.abort()), { name: 'AbortError' });
await gives(numbers.mapConcurrent(String, { concurrency: 2, rateLimit: limiter }), '1', '2', '3');
await is(numbers.mapSettled(String, { concurrency: 2, rateLimit: limiter }).count(), 3);

const log: unknown[] = [];
const rateLimit: core.RateLimit = {
  wait: (signal) => void log.push(signal.aborted ? 'aborted' : 'wait'),
  pause: (ms) => log.push(`pause ${ms}`),
};
const retry: core.RetryOptions = {
  delayMs: 0,
  onRetry: (_, attempt, delayMs) => log.push(`retry ${attempt} ${delayMs}`),
};
const getPage = async () => (log.length < 2 ? Promise.reject(new Error('busy')) : 'page');
await gives(paginate({ getPage, next: () => null, retry, rateLimit }), 'page');
same(log.splice(0), ['wait', 'retry 1 0', 'wait']);

const fetch = async () =>
  log.length < 2
    ? new Response('', { status: 429, headers: { 'retry-after': '0' } })
    : Response.json(1);
await is(http.fetchPages('https://api.example/', { fetch, retry, rateLimit }).count(), 1);
same(log, ['wait', 'pause 0', 'retry 1 0', 'wait']);

const tokenize = text.tokenizer(
  { word: /\w+/, open: { match: '"', push: 'quoted' } },
  { modes: { quoted: { inner: /\w+/, close: { match: '"', pop: true } } }, unclosed: 'throw' },
);
await fails(() => tokenize('a"b').drain(), 'ERR_LAZY_UNCLOSED');
const word: 'word' = tokenize('a').consuming().expect({ type: 'word' }).type;
same(word, 'word');
ok(new LazyError('ERR_LAZY_UNSORTED', '', { expected: 'a', found: 1 }).found === 1);
same(lazy([1], { oneShot: undefined }).toArray(), [1]);

console.log('ok');
