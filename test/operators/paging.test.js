import { paginate } from 'lazy-enumerator';
import { afterEach, expect, test, vi } from 'vitest';
import {
  code,
  iterate,
  modes,
  never,
  outcomeOf,
  tick,
  upTo,
  withResolvers,
} from '../support/probe.js';

afterEach(() => vi.useRealTimers());

const same = (page) => page;

/** A listing whose pages are their own keys, which come in this order. */
function listing([start, ...keys], options) {
  const getPage = vi.fn(async (key, { index }) => ({ key, index }));
  const pages = paginate({ start, getPage, next: ({ index }) => keys[index], ...options });
  return { getPage, keys: pages.map(({ key }) => key) };
}

test.each([null, undefined, false, ''])(
  'a next key of %j ends it, and 0 does not',
  async (last) => {
    const { keys, getPage } = listing(['a', 0, last]);
    expect([await keys.toArray(), getPage.mock.calls.length]).toEqual([['a', 0], 2]);
  },
);

test('an empty page with a key goes on, and overlapping reads fetch each page once', async () => {
  const getPage = vi.fn(async (key = 0) => [[1, 2], [], [3]][key]);
  const pass = iterate(paginate({ getPage, next: (_, key = 0) => key < 2 && key + 1 }).flat());
  const results = await Promise.all([pass.next(), pass.next(), pass.next(), pass.next()]);
  expect(results.map(({ value }) => value)).toEqual([1, 2, 3, undefined]);
  expect(getPage.mock.calls.map(([key]) => key)).toEqual([undefined, 1, 2]);
});

test('next runs only when the following page is asked for', async () => {
  const next = vi.fn();
  await paginate({ getPage: () => 1, next }).first();
  expect(next).not.toHaveBeenCalled();
});

test('a repeated key', async () => {
  const outcome = (onRepeat) => outcomeOf(listing(['a', 'b', 'a'], { onRepeat }).keys);
  expect(await outcome()).toEqual({ items: ['a', 'b'], error: code('ERR_LAZY_PAGE_LOOP') });
  expect(await outcome('stop')).toEqual({ items: ['a', 'b'] });
  expect(await outcome('continue')).toEqual({ items: ['a', 'b', 'a'] });
});

test('keys are compared by content', async () => {
  const makeKeys = () => [
    1,
    '1',
    1n,
    [1],
    { a: 1 },
    { a: '1' },
    { a: { b: { c: { d: 1 } } } },
    { a: { b: { c: { d: 2 } } } },
    new Date(1),
    new Date(2),
    new URL('x:1'),
    new URL('x:2'),
    new Map([[1, 2]]),
    new Map([[1, 3]]),
    Uint8Array.of(2),
    'x'.repeat(99),
    'x'.repeat(98),
  ];
  for (const again of makeKeys()) {
    expect(await listing([...makeKeys(), again], { onRepeat: 'stop' }).keys.count()).toBe(17);
  }
  expect(
    await listing(
      [
        { a: 1, b: 2 },
        { b: 2, a: 1 },
      ],
      { onRepeat: 'stop' },
    ).keys.count(),
  ).toBe(1);
});

test('keys with a public field and a private position are no loop', async () => {
  class Cursor {
    table = 'orders';
    #position;
    constructor(position) {
      this.#position = position;
    }
    get position() {
      return this.#position;
    }
  }
  class NamedCursor extends Cursor {}
  const position = Symbol();
  const hidden = (value) => Object.defineProperty({ table: 'orders' }, 'position', { value });
  for (const keyAt of [
    (n) => new Cursor(n),
    (n) => new NamedCursor(n),
    (n) => ({ table: 'orders', [position]: n }),
    hidden,
  ]) {
    expect(await listing([1, 2, 3].map(keyAt)).keys.count()).toBe(3);
  }
});

test('equal keys are a loop, though a method of their class sets a parameter', async () => {
  class Cursor {
    token = 'page';
    query = { name: 'limit' };
    addTo(params) {
      params.set(this.token, 1);
      params.set(this.query.name, 10);
    }
  }
  const { keys } = listing([new Cursor(), new Cursor()]);
  expect((await outcomeOf(keys)).error).toEqual(code('ERR_LAZY_PAGE_LOOP'));
});

test('keys that keep their position in a WeakMap are no loop', async () => {
  const positions = new WeakMap();
  class ByInstance {
    table = 'orders';
    constructor(position) {
      positions.set(this, position);
    }
  }
  class ByHandle {
    handle = {};
    constructor(position) {
      positions.set(this.handle, position);
    }
  }
  for (const Key of [ByInstance, ByHandle]) {
    expect(await listing([1, 2, 3].map((n) => new Key(n))).keys.count()).toBe(3);
  }
});

test('keys that hide their content are equal only to themselves, and cycles are no trouble', async () => {
  const [one, other] = [new ArrayBuffer(1), new ArrayBuffer(1)];
  expect(await listing([one, other, one], { onRepeat: 'stop' }).keys.count()).toBe(2);
  const makeWeb = () =>
    upTo(30)
      .map(() => ({}))
      .map((node, _, all) => Object.assign(node, { all }));
  expect(await listing([makeWeb(), makeWeb()], { onRepeat: 'stop' }).keys.count()).toBe(1);
});

test('maxPages fails only if more remain, and are asked for', async () => {
  const { keys } = listing([1, 2, 3], { maxPages: 2 });
  expect(await outcomeOf(keys)).toEqual({ items: [1, 2], error: code('ERR_LAZY_PAGE_LIMIT') });
  expect(await outcomeOf(keys.take(2))).toEqual({ items: [1, 2] });
  expect(await outcomeOf(listing([1, 2], { maxPages: 2 }).keys)).toEqual({ items: [1, 2] });
});

test('the signal aborts on a timeout', async () => {
  const getPage = vi.fn(never);
  await expect(
    paginate({ getPage, next() {} })
      .timeout(1)
      .drain(),
  ).rejects.toEqual(code('ERR_LAZY_TIMEOUT'));
  expect(getPage.mock.calls[0][1].signal.aborted).toBe(true);
});

test('retry is off by default, and otherwise backs off with jitter', async () => {
  vi.useFakeTimers({ now: 0 });
  vi.spyOn(Math, 'random').mockReturnValue(0.4);
  async function triesAt(retry) {
    const [times, start] = [[], Date.now()];
    const getPage = () => Promise.reject(times.push(Date.now() - start));
    const outcome = outcomeOf(paginate({ getPage, next() {}, retry }));
    await vi.runAllTimersAsync();
    expect((await outcome).error).toBe(times.length);
    return times;
  }
  expect(await triesAt(undefined)).toEqual([0]);
  expect(await triesAt({})).toEqual([0, 200, 600]);
  expect(await triesAt({ attempts: 4, delayMs: 10, maxDelayMs: 20 })).toEqual([0, 8, 24, 40]);
  expect(
    await triesAt({
      attempts: 9,
      when: async (error, attempt) => error === attempt && attempt < 2,
    }),
  ).toEqual([0, 200]);
  vi.restoreAllMocks();
});

test('closing ends a wait between tries', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const getPage = vi.fn(() => Promise.reject(new Error('down')));
  const pass = iterate(paginate({ getPage, next() {}, retry: {} }));
  pass.next();
  await vi.advanceTimersByTimeAsync(1);
  await pass.return();
  expect(vi.getTimerCount()).toBe(0);
  await vi.runAllTimersAsync();
  expect(getPage).toHaveBeenCalledOnce();
});

test.each([
  { getPage: undefined },
  { next: 1 },
  { maxPages: 0 },
  { onRepeat: 'skip' },
  { retry: 3 },
  { retry: { attempts: 0 } },
  { retry: { tries: 2 } },
  { pages: 1 },
  { items: 'rows' },
  { timeoutMs: '1' },
])('refuses %j at the call', (options) =>
  expect(() => listing([1], options)).toThrow(/^paginate: /),
);

test.each([undefined, { attempts: 2 }])(
  'an abort in the same tick wins over a sync page, with retry %j',
  async (retry) => {
    const controller = new AbortController();
    const pages = paginate({ getPage: () => 1, next: () => null, retry });
    const first = pages.withSignal(controller.signal).first();
    controller.abort();
    await expect(first).rejects.toBe(controller.signal.reason);
  },
);

test.each([
  ['empties', (page) => page.splice(0)],
  ['reverses', (page) => page.reverse()],
])('with items, a consumer that %s each page still gets every row once', async (_, change) => {
  const rows = paginate({
    start: -1,
    getPage: (last) => upTo(7).slice(last + 1, last + 4),
    next: (page) => page.length === 3 && page.at(-1),
    items: (page) => [page],
  });
  expect((await rows.flatMap(change).toArray()).sort()).toEqual(upTo(7));
});

test('with items, next runs first, and a page is still requested only when needed', async () => {
  const log = [];
  const rows = paginate({
    start: 0,
    getPage: (key) => (log.push(`get ${key}`), key === 1 ? [] : ['a', 'b']),
    next: async (_, key) => (await tick(), log.push('next'), key + 1),
    items: (page) => (log.push('items'), page),
  });
  await rows.take(4).forEach((row) => log.push(row));
  expect(log.join()).toBe('get 0,next,items,a,b,get 1,next,items,get 2,next,items,a,b');
});

test("an error from next follows the page's items, unless the pass ends first", async () => {
  const error = new Error('no cursor');
  const rows = paginate({ getPage: () => [1, 2], next: () => Promise.reject(error), items: same });
  expect(await outcomeOf(rows)).toEqual({ items: [1, 2], error });
  expect(await outcomeOf(rows.take(2))).toEqual({ items: [1, 2] });
});

test.each(modes)('$name iterables serve as items, and an early end closes them', async (mode) => {
  const source = mode.probe([1, 2, 3]);
  const rows = paginate({ getPage: () => 0, next() {}, items: async () => source });
  expect([await rows.first(2), source.closes]).toEqual([[1, 2], 1]);
});

test('items is not called once the pass has ended', async () => {
  const [key, items] = [withResolvers(), vi.fn(same)];
  const pass = iterate(paginate({ getPage: () => [1], next: () => key.promise, items }));
  pass.next();
  await tick();
  await pass.return();
  key.resolve(1);
  await tick();
  expect(items).not.toHaveBeenCalled();
});

test.each([undefined, 'text', { rows: [] }])('items of %j name their page', async (bad) => {
  const getPage = (key) => (key === 'a' ? [1] : bad);
  const { items, error } = await outcomeOf(
    paginate({ start: 'a', getPage, next: () => 'b', items: same }),
  );
  expect([items, error.name]).toEqual([[1], 'TypeError']);
  expect(error.message).toMatch(/^paginate: the items of page 2 \("b"\) must be an iterable/);
});

test('a try that ignores its signal times out, and is tried again', async () => {
  vi.useFakeTimers();
  const getPage = vi.fn(() => 'page').mockImplementationOnce(never);
  const page = paginate({ getPage, next() {}, timeoutMs: 50, retry: {} }).first();
  await vi.runAllTimersAsync();
  expect(await page).toBe('page');
  expect(getPage.mock.calls.map(([, { signal }]) => signal.aborted)).toEqual([true, false]);
});

test.each([
  ['ERR_LAZY_PAGE_LIMIT', { maxPages: 1 }, { after: 2 }],
  ['ERR_LAZY_PAGE_LOOP', {}, { after: 1 }],
  ['ERR_LAZY_TIMEOUT', { timeoutMs: 5 }, { after: 2 }],
])('%s carries the key to resume from', async (code, options, key) => {
  const getPage = (_, { index }) => (index === 0 ? 'page' : never());
  const pages = paginate({ start: { after: 1 }, getPage, next: () => key, ...options });
  expect(await outcomeOf(pages)).toMatchObject({ items: ['page'], error: { code, key } });
});

test('a stream that items gives after the pass has ended is closed', async () => {
  const [stream, cancelled] = [withResolvers(), withResolvers()];
  const pass = iterate(paginate({ getPage: () => 0, next() {}, items: () => stream.promise }));
  const read = pass.next();
  await tick();
  await pass.return();
  stream.resolve(new ReadableStream({ cancel: () => cancelled.resolve('closed') }));
  expect([(await read).done, await cancelled.promise]).toEqual([true, 'closed']);
});
