import { AsyncLazy, Lazy } from 'lazy-enumerator';
import { describe, expect, test, vi } from 'vitest';
import { failureOf, iterate, modes, tick, withResolvers } from '../support/probe.js';

const TREE = { a: ['b', 'c'], b: ['d'], c: ['e'], d: null };
const GRAPH = { a: ['b', 'c'], b: ['a', 'd'], c: ['d', 'c'], d: ['b', 'e'] };

describe.each(modes)('$name', ({ Chain, probe, isAsync }) => {
  const later = (value) => (isAsync ? Promise.resolve(value) : value);

  test.each([
    ['depth', 'abdce', 'abdec'],
    ['breadth', 'abcde', 'abcde'],
  ])('by %s, over a tree and over a graph with cycles', async (order, tree, graph) => {
    const children = vi.fn((node) => later(TREE[node]));
    expect(await Chain.traverse(later('a'), children, { order }).join('')).toBe(tree);
    expect(Object.fromEntries(children.mock.calls)).toEqual({ a: 0, b: 1, c: 1, d: 2, e: 2 });
    const walk = Chain.traverse('a', (node) => GRAPH[node], { order, key: later });
    expect([await walk.join(''), await walk.join('')]).toEqual([graph, graph]);
  });

  test.each([
    ['depth', ['a', 'b']],
    ['breadth', ['a']],
  ])('by %s, children is called only when an item from it is needed', async (order, asked) => {
    const children = vi.fn((node) => TREE[node]);
    await Chain.traverse('a', children, { order }).first(3);
    expect(children.mock.calls.map(([node]) => node)).toEqual(asked);
  });

  test('an early end or an error closes every open source, 100,000 deep', async () => {
    for (const failAt of [-1, 99_999]) {
      const sources = [];
      function children(n) {
        if (n === failAt) throw new Error('boom');
        sources.push(probe([n + 1, 'never']));
        return sources.at(-1);
      }
      const walk = Chain.traverse(0, children).catchError(() => ['failed']);
      expect(await walk.at(100_000)).toBe(failAt < 0 ? 100_000 : 'failed');
      expect(sources.filter(({ reads, closes }) => reads !== 1 || closes !== 1)).toEqual([]);
    }
  });

  test('a tree 100,000 deep is walked to its end', async () => {
    const walk = Chain.traverse(0, (n, depth) => (depth < 100_000 ? [n + 1] : undefined));
    expect(await walk.last()).toBe(100_000);
  });

  test.each([['text'], [7], [{}]])('%o is refused as children', async (result) => {
    const error = await failureOf(() => Chain.traverse(0, () => result).drain());
    expect(error.message).toMatch(/^traverse: the result of children must be/);
  });
});

test('a sync walk refuses promised children and keys', () => {
  expect(() => Lazy.traverse(0, async () => []).drain()).toThrow('.toAsync()');
  expect(() => Lazy.traverse(0, () => [0], { key: async () => 0 }).drain()).toThrow('.toAsync()');
});

test('children that arrive after the pass has ended are closed', async () => {
  const [children, source] = [withResolvers(), modes[1].probe([1])];
  const pass = iterate(AsyncLazy.traverse(0, () => children.promise));
  await pass.next();
  pass.next();
  await pass.return();
  children.resolve(source.iterator());
  await tick();
  expect(source.log).toEqual(['open', 'close']);
});

describe.each(modes)('$name key', ({ Chain }) => {
  test('gets the index of each node, skipped ones included', async () => {
    const seen = [];
    const key = (node, index) => (seen.push(index), node);
    await Chain.traverse(0, (node) => (node === 0 ? [1, 1, 2] : null), { key }).drain();
    expect(seen).toEqual([0, 1, 2, 3]);
  });

  test('is not called again once it has closed the pass', async () => {
    const key = vi.fn((node, index) => (index === 1 && pass.return(), node));
    const pass = iterate(Chain.traverse(0, () => [0, 0, 1], { key }));
    await pass.next();
    expect([(await pass.next()).done, key.mock.calls.length]).toEqual([true, 2]);
  });
});
