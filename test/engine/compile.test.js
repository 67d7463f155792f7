import { configure, Lazy, lazy } from 'lazy-enumerator';
import { afterEach, expect, test, vi } from 'vitest';
import { IteratorReader } from '../../src/engine/readers.ts';
import { runModule } from '../support/child.js';
import { upTo } from '../support/probe.js';

/** The texts given to `new Function` from now on. */
function watchCompiler() {
  const texts = [];
  const construct = (target, args) => (texts.push(args.at(-1)), new target(...args));
  vi.stubGlobal('Function', new Proxy(Function, { construct }));
  return texts;
}

afterEach(() => {
  vi.unstubAllGlobals();
  configure({ compile: true });
});

test('a long pass switches to a generated loop, which later passes share', () => {
  const texts = watchCompiler();
  const sum = () =>
    Lazy.range(0, 20_000)
      .map((n, index) => n + index + 'secret'.length)
      .sum();
  expect([sum(), sum()]).toEqual([400_100_000, 400_100_000]);
  expect(texts).toHaveLength(1);
  expect(texts[0]).not.toContain('secret');
});

test('a pass that is often repeated is compiled, and a very short one never is', () => {
  const texts = watchCompiler();
  for (let pass = 0; pass < 1000; pass++)
    lazy(upTo(10))
      .map((n) => n + 1)
      .drain();
  expect(texts).toHaveLength(0);
  for (let pass = 0; pass < 100; pass++)
    lazy(upTo(300))
      .map((n) => n + 2)
      .drain();
  expect(texts).toHaveLength(1);
});

test('a hot summary gets a step of its own, whose text has nothing of the user', () => {
  const texts = watchCompiler();
  const steps = () => texts.filter((text) => text.includes('scope'));
  const summaryBy = (name) =>
    Lazy.repeat({ [name]: 1 }, 10_000)
      .summarizeBy(name, (group) => ({ secretSum: group.sum((secretRow) => secretRow[name]) }))
      .first().secretSum;
  expect(['secretA', 'secretA', 'secretB'].map(summaryBy)).toEqual(Array(3).fill(10_000));
  expect(steps()).toHaveLength(2);
  expect(texts.join()).not.toContain('secret');
  configure({ compile: false });
  expect([summaryBy('secretC'), steps().length]).toEqual([10_000, 2]);
});

test('closures with the same text share a loop, but not their variables', () => {
  const scaled = (factor) =>
    Lazy.range(0, 10_000)
      .map((n) => n * factor)
      .last();
  expect([scaled(2), scaled(3)]).toEqual([19_998, 29_997]);
});

test('bound callbacks share a loop only if they have the same name', () => {
  const texts = watchCompiler();
  const methods = { double: (n) => 2 * n, negate: (n) => -n };
  const lastBy = (name) => Lazy.range(0, 10_000).map(methods[name].bind(methods)).last();
  expect(['double', 'negate', 'double'].map(lastBy)).toEqual([19_998, -9999, 19_998]);
  expect(texts).toHaveLength(2);
});

test('a short Set or Map is read live, and a subclass by its own iterator', () => {
  const work = new Set([1, 2, 3]);
  const visited = lazy(work).map((n) => (n === 1 && work.delete(2) && work.add(4), n));
  expect(visited.toArray()).toEqual([1, 3, 4]);
  class Keys extends Map {
    [Symbol.iterator] = this.keys;
  }
  expect(lazy(new Keys([['a', 1]])).toArray()).toEqual(['a']);
});

test('each kind of source has its own loop, even where a minifier has dropped the class names', () => {
  Object.defineProperty(IteratorReader, 'name', { value: '' });
  const count = (source) => lazy(source).count((n) => n % 11 === 0);
  expect([count(upTo(11_000)), count(new Set(upTo(11_000)))]).toEqual([1000, 1000]);
});

test('a running total may change its type in a generated loop', () => {
  const total = Lazy.range(0, 20_000).reduce((sum, n) => (n < 19_998 ? sum + 1 : `${sum}!`), 0);
  expect(total).toBe('19998!!');
});

test('a generated loop refuses a promise from a predicate too', () => {
  const chain = Lazy.range(0, 20_000).filter((n) => n < 19_000 || Promise.reject(new Error('x')));
  expect(() => chain.drain()).toThrow(/\.toAsync\(\)/);
});

test('the cache of loops is bounded', () => {
  const pipeline = (n) => Lazy.range(0, 9000).map(eval(`(x) => x + ${n}`));
  for (let n = 0; n < 600; n++) pipeline(n).drain();
  const texts = watchCompiler();
  pipeline(599).drain();
  expect(texts).toHaveLength(0);
  pipeline(0).drain();
  expect(texts).toHaveLength(1);
});

test('configure turns it off, and checks its options', () => {
  const texts = watchCompiler();
  configure({ compile: false });
  expect(
    Lazy.range(0, 20_000)
      .filter((n) => n % 7 === 3)
      .count(),
  ).toBe(2857);
  expect(texts).toEqual([]);
  expect(() => configure({ compile: 'no' })).toThrow(
    'configure: compile must be true or false, got "no"',
  );
  expect(() => configure({ jit: false })).toThrow("unknown option 'jit'");
});

test('where generated code is forbidden, it is tried once, at the first hot pass', async () => {
  const script = `
    let tries = 0;
    globalThis.Function = new Proxy(Function, { construct: (F, args) => (tries++, new F(...args)) });
    const { Lazy } = await import('lazy-enumerator');
    const atImport = tries;
    const sums = [(n) => n, (n) => -n].map((fn) => Lazy.range(0, 1e5).map(fn).sum());
    console.log(JSON.stringify({ atImport, tries, sums }));`;
  expect(await runModule(script, '--disallow-code-generation-from-strings')).toEqual({
    atImport: 0,
    tries: 1,
    sums: [4_999_950_000, -4_999_950_000],
  });
});

test('a generated loop starts a seedless reduce, and reads a Set or a Map', () => {
  const texts = watchCompiler();
  const items = upTo(10_000);
  const add = (sum, n) => sum + n;
  const sources = [items, new Set(items), new Map(items.entries()).values()];
  expect(sources.map((source) => lazy(source).reduce(add))).toEqual(Array(3).fill(49_995_000));
  expect(texts).toHaveLength(2);
});
