// Vitest fails the run on any unhandled rejection, which is half of what these tests check.
import { AsyncLazy, lazy } from 'lazy-enumerator';
import { expect, test, vi } from 'vitest';
import { counted, modes, never, outcomeOf, tick, upTo } from '../support/probe.js';

const early = () => Promise.reject('early');
const slowOne = () => AsyncLazy.of(1).tap(() => tick(5));
const slowly = (chain) => chain.tap(() => tick(5));

test.each([
  ['from', (make) => AsyncLazy.from(make())],
  ['toAsync', (make) => lazy(make()).toAsync()],
  ['flatMap', (make) => AsyncLazy.of(1).flatMap(make)],
])('law 7: in an array given to %s, a promise may reject before its turn', async (_, chainOf) => {
  const chain = chainOf(() => [tick(5).then(() => 1), early()]);
  expect(await outcomeOf(chain)).toEqual({ items: [1], error: 'early' });
});

test.each(
  Object.entries({
    'a later source of concat': () => AsyncLazy.concat(slowOne(), [early()]),
    'a later chain': () => slowOne().concat(AsyncLazy.of(early()).prefetch(1)),
    'a later cache': () => slowOne().concat(AsyncLazy.of(early()).cache()),
    'a later seed': () => slowOne().concat(AsyncLazy.produce(early(), (n) => n)),
    append: () => slowOne().append(early()),
    repeat: () => slowOne().concat(AsyncLazy.repeat(early())),
    intersperse: () => slowOne().append(2).intersperse(early()),
    zip: () =>
      slowOne()
        .append(2)
        .zip([0, early()])
        .map(([item]) => item),
    'an array before a slow stage': () => slowly(AsyncLazy.from([1, early()])),
    'a Set': () => slowly(AsyncLazy.from(new Set([1, early()]))),
    'a sync chain': () => slowly(lazy([1, early()]).filter(Boolean).toAsync()),
    'an array from flatMap': () =>
      slowly(
        slowOne()
          .flatMap(() => [1, early()])
          .concat([]),
      ),
    'a Set from flatMap': () => slowly(slowOne().flatMap(() => new Set([1, early()]))),
    'an array behind a cursor': () => slowly(AsyncLazy.defer(() => [1, early()]).consuming()),
  }),
)('law 7: a promise in %s fails the pass in its turn', async (_, make) => {
  expect(await outcomeOf(make())).toEqual({ items: [1], error: 'early' });
});

test('law 7: a promise may reject while the body of a loop waits', async () => {
  async function loop() {
    for await (const item of AsyncLazy.of(1, early())) await tick(5 * item);
  }
  await expect(loop()).rejects.toBe('early');
});

test('a thenable that is no promise is not started ahead of its turn', async () => {
  const query = { then: vi.fn() };
  await slowly(AsyncLazy.of(1, query)).first();
  expect(query.then).not.toHaveBeenCalled();
});

test.each([
  ['from', (rows) => AsyncLazy.from(rows)],
  ['concat', (rows) => AsyncLazy.concat(rows, [])],
  ['flatMap', (rows) => AsyncLazy.of(1).flatMap(() => rows)],
])('a short pass by %s looks at each element once, and only if it waits', async (_, chainOf) => {
  const { items, reads } = counted(upTo(1000));
  await chainOf(items).find(() => true);
  expect(reads()).toBe(1);
  await chainOf(items).find(async () => true);
  expect(reads()).toBe(1 + 1 + 1000);
});

test('many passes give each pending promise one handler', async () => {
  const promises = upTo(200).map(never);
  const spies = promises.map((promise) => vi.spyOn(promise, 'then'));
  const rows = [0, ...promises];
  for (let pass = 0; pass < 200; pass++) await AsyncLazy.from(rows).find(async () => true);
  expect(new Set(spies.map(({ mock }) => mock.calls.length))).toEqual(new Set([1]));
});

test('law 7: a later source of a chain is scanned again on its next pass', async () => {
  const rows = [2];
  const chain = slowOne().concat(AsyncLazy.from(rows).prefetch(1));
  await chain.drain();
  rows[0] = early();
  expect(await outcomeOf(chain)).toEqual({ items: [1], error: 'early' });
});

test('many passes over a cursor scan its array once', async () => {
  const { items, reads } = counted(upTo(1000));
  const cursor = AsyncLazy.from(items).consuming();
  for (let pass = 0; pass < 100; pass++) await cursor.takeRun(async () => true).first();
  expect(reads()).toBe(100 + 1000);
});

test('law 7: a Set is scanned again once it has been refilled', async () => {
  const rows = new Set(upTo(100));
  await AsyncLazy.from(rows).find(async () => true);
  rows.delete(50);
  rows.add(early());
  expect((await outcomeOf(AsyncLazy.from(rows).tap((_, index) => index || tick(5)))).error).toBe(
    'early',
  );
});

test.each([
  ['changed in the middle', (rows) => (rows[50] = early())],
  ['grown', (rows) => rows.push(early())],
  ['moved along', (rows) => rows.push(early()) && rows.shift()],
  ['refilled', (rows) => rows.fill(early(), 1)],
  ['cut and refilled', (rows) => rows.splice(1, Infinity, ...upTo(200), early())],
])('law 7: a long array is scanned again once it has %s', async (_, change) => {
  const rows = upTo(1000);
  await AsyncLazy.from(rows).find(async () => true);
  change(rows);
  expect((await outcomeOf(AsyncLazy.from(rows).tap((_, index) => index || tick(5)))).error).toBe(
    'early',
  );
});

function revoked(target) {
  const { proxy, revoke } = Proxy.revocable(target, {});
  revoke();
  return proxy;
}
const refuse = () => {
  throw new Error('No such key');
};

test.each([
  ['a strict proxy', (chain) => chain.append(new Proxy({}, { get: refuse }), early())],
  ['a revoked proxy', (chain) => chain.append(revoked({}), early())],
  ['a separator', (chain) => chain.intersperse(revoked([]))],
  ['a getter', (chain) => chain.concat(Object.defineProperty([], 0, { get: refuse }))],
])('the scan for promises cannot fail a pass: %s', async (_, extend) => {
  const source = modes[1].probe([1, 2]);
  expect(await extend(lazy(source.iterator())).first()).toBe(1);
  expect(source.closes).toBe(1);
});

test('law 7: a promise that is put back is awaited in its turn, by any method', async () => {
  const cursor = AsyncLazy.of('d').consuming();
  const slow = (value) => tick(5).then(() => value);
  cursor.putBack(slow('a'), slow('b'), early(), slow('c'));
  expect(await cursor.next()).toEqual({ value: 'a', done: false });
  expect(await cursor.nextIf('b')).toBe('b');
  await expect(cursor.read()).rejects.toBe('early');
  expect(await cursor.toArray()).toEqual(['c', 'd']);
});

test('a read that waits for a promise that was put back follows the cursor', async () => {
  const cursor = AsyncLazy.empty().consuming();
  cursor.putBack(new Promise(() => {}));
  const [first, second] = [cursor.read(), cursor.read()];
  cursor.putBack('ahead');
  expect(await first).toBe('ahead');
  await cursor.close();
  expect(await second).toBeUndefined();
});
