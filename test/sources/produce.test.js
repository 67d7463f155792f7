import { AsyncLazy, STOP } from 'lazy-enumerator';
import { describe, expect, test, vi } from 'vitest';
import { code, failureOf, iterate, modes, tick } from '../support/probe.js';

describe.each(modes)('$name', ({ Chain, isAsync, probe }) => {
  test('counts down, and makes Fibonacci numbers', async () => {
    expect(await Chain.produce(4, (n) => n - 1, { until: 0 }).toArray()).toEqual([4, 3, 2, 1, 0]);
    expect(
      await Chain.produce([0, 1], ([a, b]) => [b, a + b])
        .map(([a]) => a)
        .first(7),
    ).toEqual([0, 1, 1, 2, 3, 5, 8]);
  });

  test('take(3) runs two steps, each with its index', async () => {
    const step = vi.fn((n) => n * 2);
    await Chain.produce(1, step).take(3).drain();
    const signal = isAsync ? [expect.any(AbortSignal)] : [];
    expect(step.mock.calls).toEqual([
      [1, 0, ...signal],
      [2, 1, ...signal],
    ]);
  });

  test('until keeps the last day, and the last point', async () => {
    const nextDay = (day) => new Date(day.getTime() + 86_400_000);
    const days = Chain.produce(new Date('2024-05-03'), nextDay, {
      until: (day) => day.getUTCDay() === 1,
    });
    expect(await days.map((day) => day.getUTCDate()).toArray()).toEqual([3, 4, 5, 6]);
    const points = Chain.produce({ x: 0, y: 0 }, ({ x, y }) => ({ x: x + 1, y: y + 2 }), {
      until: { x: 2, y: 4 },
    });
    expect(await points.last()).toEqual({ x: 2, y: 4 });
  });

  test('both options test the seed, and before wins', async () => {
    const from = (options) => Chain.produce(1, (n) => n + 1, options).toArray();
    expect([
      await from({ before: 1 }),
      await from({ until: 1 }),
      await from({ before: 2, until: 2 }),
    ]).toEqual([[], [1], [1]]);
  });

  test('STOP ends it, null does not, and a seed may be a function', async () => {
    expect(await Chain.produce(1, (value) => (value ? null : STOP)).toArray()).toEqual([1, null]);
    expect(await Chain.produce(Math.max, () => STOP).toArray()).toEqual([Math.max]);
  });

  test('follows parents, without the null', async () => {
    const leaf = { name: 'c', parent: { name: 'b', parent: { name: 'a', parent: null } } };
    for (const chain of [
      Chain.produce(leaf, (node) => node.parent, { before: null }),
      Chain.chainOf(leaf, (node) => node.parent),
    ]) {
      expect(await chain.map((node) => node.name).join('')).toBe('cba');
    }
    expect(await Chain.chainOf(undefined, (node) => node.parent).toArray()).toEqual([]);
    expect(await Chain.chainOf(2, (n) => (n > 0 ? n - 1 : undefined)).toArray()).toEqual([2, 1, 0]);
  });

  test('without a seed, scans until the scanner is spent, once', async () => {
    const [text, token] = ['4*15-2', /\d+|./y];
    const step = vi.fn(() => token.exec(text)[0]);
    const tokens = Chain.produce(step).dropAfter(() => token.lastIndex === text.length);
    expect(await tokens.join(' ')).toBe('4 * 15 - 2');
    expect(step.mock.calls[1]).toEqual(isAsync ? [expect.any(AbortSignal)] : []);
    expect(await failureOf(() => tokens.drain())).toEqual(code('ERR_LAZY_CONSUMED'));
  });

  test('range multiplies, and counts down', async () => {
    expect(await Chain.range(0, 1, 0.1).toArray()).toEqual(
      [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map((n) => n * 0.1),
    );
    expect(await Chain.range(3, 0, -1).toArray()).toEqual([3, 2, 1]);
    expect(await Chain.range(3, 0).toArray()).toEqual([]);
  });

  test('defer replays a generator function, but not one iterator', async () => {
    const replayed = Chain.defer(function* () {
      yield 1;
    });
    expect(await replayed.concat(replayed).toArray()).toEqual([1, 1]);
    const iterator = probe([1]).iterator();
    const same = Chain.defer(() => iterator);
    expect(await failureOf(() => same.concat(same).drain())).toEqual(code('ERR_LAZY_CONSUMED'));
  });
});

test.each([
  ['defer', (seen) => AsyncLazy.defer(async (signal) => (seen(signal), [0, 1, 2]))],
  [
    'produce',
    (seen) => AsyncLazy.produce(0, async (n, _, signal) => (seen(signal), n + 1), { until: 2 }),
  ],
  [
    'chainOf',
    (seen) => AsyncLazy.chainOf(0, async (n, signal) => (seen(signal), n < 2 ? n + 1 : null)),
  ],
])('the signal of %s aborts on an early end alone', async (_, make) => {
  let signal;
  const chain = make((given) => (signal = given));
  expect([await chain.toArray(), signal.aborted]).toEqual([[0, 1, 2], false]);
  expect([await chain.first(2), signal.aborted]).toEqual([[0, 1], true]);
});

test('a source that defer gets after the pass has ended is closed', async () => {
  const source = modes[1].probe([1]);
  const pass = iterate(AsyncLazy.defer(() => tick().then(source.iterator)));
  pass.next();
  await pass.return();
  await tick(5);
  expect(source.log).toEqual(['open', 'close']);
});
