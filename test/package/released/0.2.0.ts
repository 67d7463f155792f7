// Uses every export, method and option that 0.2.0 added. Do not edit it: if it fails, the change is
// a break.
import { deepStrictEqual as same, ok, rejects } from 'node:assert';
import { appendFileSync, closeSync, openSync, readFileSync, statSync } from 'node:fs';
import * as core from 'lazy-enumerator';
import * as http from 'lazy-enumerator/http';
import * as files from 'lazy-enumerator/node';
import * as text from 'lazy-enumerator/text';

type Paid = { status: 'paid'; cents: number };
type Order = Paid | { status: 'open'; due: string };

export type Types = [
  core.CreateOptions,
  core.Emitter<1>,
  core.Fields<Paid, 'sync', Order>,
  core.FieldsFor<Order, 'sync', { status: 'paid' }>,
  core.FlatMapConcurrentOptions,
  core.GrepPatternFor<1, 'sync'>,
  core.InnerSource<'sync'>,
  core.Matching<Order, { status: 'paid' }>,
  core.MergeSortedOptions<1>,
  core.NotMatching<Order, { status: 'paid' }>,
  core.PageItems<1, 2>,
  core.PatternFor<1, 'async'>,
  core.RetryOptions<Error>,
  core.SettledCall<1, 2>,
  core.SortOptions,
  core.TupleOf<1, 2>,
  core.WeightedBatchOptions<1>,
  text.MatchOptions,
  text.TextMatch,
  http.InitContext,
  http.NextPage,
  http.NextRequest,
  http.SearchParamValue,
  files.CreateOptions,
  files.FileLine<true>,
  files.FollowLinesOptions,
  files.FollowLinesOptions<true>,
  files.LineWithOffsets,
  files.ReadLinesOptions<true>,
  files.WriteAtomicOptions,
];

const { AsyncLazy, Lazy, lazy, LazyError, paginate } = core;
const LONG_MS = 600_000;
const negated = (n: number) => -n;
const never = () => new Promise<never>(() => {});

/** Checks the items of a chain, and that their type still fits. */
async function gives<T>(chain: core.Lazy<T> | core.AsyncLazy<T>, ...items: NoInfer<T>[]) {
  same(await chain.toArray(), items);
}

async function is<T>(value: T | Promise<T>, expected: NoInfer<T>) {
  same(await value, expected);
}

// The two kinds of chain have the same members, so the async ones run under the sync types.
for (const Chain of [Lazy, AsyncLazy as unknown as typeof Lazy]) {
  const n = Chain.of(2, 3, 1);
  await gives(n.sortBy(negated), 3, 2, 1);
  await gives(
    n.sortBy((x) => [x % 2, x], { descending: true }),
    3,
    1,
    2,
  );
  await is(n.smallest(2), [1, 2]);
  await is(n.smallest(1, negated), [3]);
  await is(n.largest(2), [3, 2]);
  await is(n.largest(1, negated), [1]);
  await gives(Chain.mergeSorted([[1, 3], Chain.of(2)]), 1, 2, 3);
  await gives(
    Chain.mergeSorted(new Set([[1, 3], [2]]), { key: negated, descending: true }),
    1,
    2,
    3,
  );
  await gives(Chain.zip(new Set([[1], [2]]), { mode: 'strict' }), [1, 2]);
  await gives(Chain.zip(new Set([[1], []]), { mode: 'longest', padding: [0, 0] }), [1, 0]);
  await gives(Chain.of(0, 1, 0, 2, 9).sections(0, 9, { restart: true }), [0, 2, 9]);
  const pairs: core.Lazy<[number, number]> = n.windows(2);
  await gives(pairs, [2, 3], [3, 1]);

  const paid: Paid = { status: 'paid', cents: 5 };
  const orders = Chain.of<Order[]>(paid, { status: 'open', due: 'May' });
  const centsOf = ({ cents }: Paid) => cents;
  await gives(orders.grep({ status: 'paid' }).map(centsOf), 5);
  await gives(orders.reject({ status: 'open' }).map(centsOf), 5);
  await gives(orders.takeWhile({ status: 'paid' }).map(centsOf), 5);
  const [settled, open] = orders.partition({ status: 'paid' });
  await gives(settled.map(centsOf), 5);
  await gives(
    open.map(({ due }) => due),
    'May',
  );

  const cursor = orders.prepend(paid, paid).consuming();
  await is((await cursor.nextIf({ status: 'paid' }))?.cents, 5);
  await is((await cursor.expect({ status: 'paid' }, 'a payment')).cents, 5);
  await gives(cursor.takeRun({ status: 'paid' }).map(centsOf), 5);
  await rejects(async () => cursor.expect({ status: 'paid' }, 'a payment'), {
    code: 'ERR_LAZY_SYNTAX',
    message: /a payment/,
  });
  await cursor.close();
}

const eitherKind = (source: core.Source<number, 'async'>) =>
  [lazy(source), lazy(source, { consuming: true })] as const;
for (const chain of eitherKind([1])) await gives(chain, 1);

const details = new LazyError('ERR_LAZY_HTTP', 'message', { key: 'k', retryAfterMs: 1 });
same([details.key, details.retryAfterMs], ['k', 1]);

let cleanUps = 0;
function subscribe({ push, end, signal }: core.Emitter<number>) {
  ok(!signal.aborted);
  [1, 2, 3].forEach(push);
  end();
  return () => cleanUps++;
}
await gives(AsyncLazy.create(subscribe), 1, 2, 3);
await gives(AsyncLazy.create(subscribe, { maxBuffer: 2, whenFull: 'dropOldest' }), 2, 3);
await gives(AsyncLazy.create(subscribe, { maxBuffer: 2, whenFull: 'dropNewest' }), 1, 2);
same(cleanUps, 3);
await rejects(AsyncLazy.create(subscribe, { maxBuffer: 2, whenFull: 'throw' }).drain(), {
  code: 'ERR_LAZY_BUFFER_FULL',
});
const failure = new Error('failure');
await rejects(AsyncLazy.create(({ fail }) => fail(failure)).drain(), failure);

/** Gives a function that fails at its first call, and then gives its argument. */
function failingOnce() {
  let calls = 0;
  return async (value: number) => (calls++ === 0 ? Promise.reject(failure) : value);
}

const later = AsyncLazy.of(1, 2);
const limits = { concurrency: 2, ordered: true, buffer: 2, waitOnExit: true };
const retry = {
  attempts: 2,
  delayFor: async (error: unknown, attempt: number) => (error === failure ? attempt : undefined),
};
await gives(
  later.flatMapConcurrent(async (n, index, { aborted }) => [n, index + Number(aborted)], limits),
  1,
  0,
  2,
  1,
);
await gives(later.mapConcurrent(failingOnce(), { ...limits, retry, timeoutMs: LONG_MS }), 1, 2);
await rejects(later.mapConcurrent(never, { concurrency: 1, timeoutMs: 1 }).drain(), {
  code: 'ERR_LAZY_TIMEOUT',
});
await gives(
  later.mapSettled(failingOnce(), { ...limits, retry: { attempts: 1 }, timeoutMs: LONG_MS }),
  { status: 'rejected', reason: failure, item: 1 },
  { status: 'fulfilled', value: 2, item: 2 },
);
await gives(later.append(3).batch({ maxWeight: 3, weigh: async (n) => n }), [1, 2], [3]);
await gives(later.batch({ maxWeight: 9, weigh: (n) => n, size: 1, maxWaitMs: LONG_MS }), [1], [2]);

await gives(
  paginate({
    start: 1,
    getPage: failingOnce(),
    next: (page) => page < 2 && page + 1,
    items: (page) => [page, -page],
    timeoutMs: LONG_MS,
    retry,
  }),
  1,
  -1,
  2,
  -2,
);
await rejects(
  paginate({
    getPage: async () => ['a'],
    next: () => 'second',
    items: async (page) => page,
    maxPages: 1,
  }).drain(),
  { code: 'ERR_LAZY_PAGE_LIMIT', key: 'second' },
);

/** Answers with the URL, the `x-url` header and the body of the request. */
const echo: http.Fetch = async (url, { headers, body }) =>
  Response.json([url, new Headers(headers).get('x-url'), body], {
    headers: { link: '</last>; rel="last"' },
  });
const [first, second] = ['https://a.example/', 'https://a.example/b?page=2&tag=x&tag=y'];
const validated: (string | undefined)[] = [];
await gives(
  http.fetchPages<string[]>(first, {
    fetch: echo,
    init: async ({ url, attempt }) => ({
      method: 'POST',
      headers: { 'x-url': `${url} ${attempt}` },
      body: '{}',
    }),
    validate: ({ links }) => void validated.push(links.last),
    next: ({ url }) =>
      url === first && {
        url: 'https://a.example/b',
        searchParams: { page: 2, tag: ['x', 'y'], absent: null },
        json: { after: 1 },
      },
    items: ({ body }) => body,
    timeoutMs: LONG_MS,
    maxBodyBytes: 999,
  }),
  ...[first, `${first} 1`, '{}'],
  ...[second, `${second} 1`, '{"after":1}'],
);
same(validated, ['https://a.example/last', 'https://a.example/last']);
await rejects(http.fetchPages(first, { fetch: echo, maxBodyBytes: 1 }).drain(), {
  code: 'ERR_LAZY_TOO_LONG',
});
const askedWaits: (number | undefined)[] = [];
await rejects(
  http
    .fetchPages(first, {
      fetch: async () => new Response('', { status: 429, headers: { 'retry-after': '7' } }),
      retry: {
        attempts: 2,
        when: ({ status }) => status === 429,
        delayFor({ retryAfterMs }) {
          askedWaits.push(retryAfterMs);
          return 0;
        },
      },
    })
    .drain(),
  { code: 'ERR_LAZY_HTTP', retryAfterMs: 7000 },
);
same(askedWaits[0], 7000);

await gives(
  text
    .matchAll(['\na', '1'], /a(?<digit>\d)/, {
      maxMatchLength: 9,
      encoding: 'utf-8',
      invalid: 'replace',
    })
    .map((match) => [match.text, match.captures[0], match.groups?.digit]),
  ['a1', '1', '1'],
);
await gives(
  text.matchAll(new Blob(['\n a']), /a/).map(({ offset, line, column }) => [offset, line, column]),
  [2, 2, 2],
);
const tokenize = text.tokenizer({
  space: { match: ' ', skip: true },
  name: { match: /\w+/, keywords: { if: 'if' }, ignoreKeywordCase: true },
});
const types: core.Lazy<'name' | 'if'> = tokenize('IF a').map(({ type }) => type);
await gives(types, 'if', 'name');

const path = process.env.SCRATCH_FILE!;
const mode = 0o600;
await files.writeAtomic(`${path}.atomic`, 'a', { mode, onConflict: 'throw' });
await files.writeLines(`${path}.lines`, ['a'], { mode, onConflict: 'overwrite' });
await files.appendLines(`${path}.appended`, ['a'], { mode });
await files.allocate(`${path}.allocated`, 1, { mode });
await files.writeAt(`${path}.placed`, 0, 'a', { mode });
for (const suffix of ['atomic', 'lines', 'appended', 'allocated', 'placed']) {
  ok(process.platform === 'win32' || (statSync(`${path}.${suffix}`).mode & 0o777) === mode);
}

for (const [encoding, character, hex] of [
  ['utf16le', 'a', '6100'],
  ['ucs2', 'a', '6100'],
  ['cp932', 'あ', '82a0'],
  ['cp936', '中', 'd6d0'],
  ['cp949', '가', 'b0a1'],
  ['cp950', '中', 'a4a4'],
] as const) {
  await files.writeAtomic(`${path}.${encoding}`, character, { encoding });
  ok(readFileSync(`${path}.${encoding}`, 'hex').endsWith(hex));
  await is(files.readText(`${path}.${encoding}`, { encoding }).join(''), character);
}
await is(text.decode(Uint8Array.of(0x61, 0), { encoding: 'utf16le' }).join(''), 'a');

await files.writeLines(path, ['x']);
await files.replaceInFile(path, 'x', 'a', { onConflict: 'throw' });
const withRivalWrite = (lines: core.AsyncLazy<string>) =>
  lines.append('é').tap((line) => line === 'é' && appendFileSync(path, 'rival\n'));
await files.rewriteLines(path, withRivalWrite, { onConflict: 'overwrite' });

const lastLine = { text: 'é', start: 2, end: 5 };
await gives(files.readLines(path, { withOffsets: true, start: 2 }), lastLine);
await gives(files.readLinesSync(path, { withOffsets: true, start: 2 }), lastLine);
for (const read of [files.readText, files.readTextSync]) {
  await is(read(path, { binary: true }).join(''), 'a\n\xc3\xa9\n');
}
for (const textOf of [
  (file: number) => files.readLines(file).append('').join('\n'),
  (file: number) => files.readLinesSync(file).append('').join('\n'),
  (file: number) => files.readText(file).join(''),
  (file: number) => files.readTextSync(file).join(''),
  (file: number) => files.readBlocks(file).pipe(text.decode).join(''),
  (file: number) => files.readBlocksSync(file).pipe(text.decode).join(''),
]) {
  const descriptor = openSync(path, 'r');
  await is(textOf(descriptor), 'a\né\n');
  closeSync(descriptor);
}
same(new Blob(files.readBlocksSync(path).toArray()).size, 5);

await is(files.followLines(path, { start: 2, withOffsets: true }).first(), lastLine);
await gives(
  files
    .followLines(path, { start: 0, pollMs: 1, keepEnds: true, encoding: 'utf-8' })
    .tap((line) => line === 'é\n' && appendFileSync(path, 'c\n'))
    .take(3),
  'a\n',
  'é\n',
  'c\n',
);

console.log('ok');
