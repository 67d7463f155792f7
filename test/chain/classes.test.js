import { inspect } from 'node:util';
import { AsyncCursor, AsyncLazy, Cursor, Lazy, lazy } from 'lazy-enumerator';
import { describe, expect, test } from 'vitest';
import { runModule } from '../support/child.js';
import { iterate, modes } from '../support/probe.js';

describe.each(modes)('$name', ({ Chain, isAsync }) => {
  const prefix = isAsync ? 'Async' : '';

  test.each([
    ['chain', 'Lazy', (chain) => chain],
    ['cursor', 'Cursor', (chain) => chain.consuming()],
    ['branch', 'Lazy', (chain) => chain.tee()[0]],
    ['cache', 'Lazy', (chain) => chain.cache()],
  ])('JSON and logs show a %s as empty, and read nothing', (_, kind, make) => {
    let reads = 0;
    const names = make(Chain.of({ name: 'Ann', password: 'secret' }).map(() => reads++));
    expect(JSON.stringify({ names })).toBe('{"names":{}}');
    expect(inspect(names)).toBe(`${prefix}${kind} {}`);
    expect(inspect([names, iterate(names)], { showHidden: true, depth: 9 })).not.toContain(
      'secret',
    );
    expect([JSON.stringify({ ...names }), reads]).toEqual(['{}', 0]);
  });
});

test.each(modes)('$name toObject compares keys as property names', async ({ of }) => {
  const symbol = Symbol();
  const pairs = [1, '1', symbol, ['1'], symbol, 1].map((key, index) => [key, index]);
  expect(await of(pairs).toObject()).toEqual(Object.fromEntries(pairs));
});

test('the classes have their public names', () => {
  const classes = { AsyncCursor, AsyncLazy, Cursor, Lazy };
  expect(Object.values(classes).map(({ name }) => name)).toEqual(Object.keys(classes));
});

test('an object pattern tests symbol fields, and those that are not enumerable', () => {
  const tag = Symbol();
  const rows = lazy([{ a: 'x', [tag]: 1 }, { a: 'x', [tag]: 2 }, { a: 'y' }, null]);
  const hidden = Object.defineProperty({}, 'a', { value: 'y' });
  expect([{ a: 'x' }, { a: 'x', [tag]: 1 }, hidden].map((pattern) => rows.count(pattern))).toEqual([
    2, 1, 1,
  ]);
});

test('a field that is undefined in a pattern is refused, with the two ways out', () => {
  expect(() => lazy([]).grep({ order: { status: undefined } })).toThrow(
    /pattern\.order\.status .*leave the field out.* null for a missing value/,
  );
});

test('the advice for a string given to grep works as written', () => {
  const words = lazy(['3', '33']);
  let message;
  try {
    words.grep('3');
  } catch (error) {
    ({ message } = error);
  }
  const [, call] = /use (filter\(.*\))$/.exec(message);
  expect(new Function('words', `return words.${call}`)(words).toArray()).toEqual(['3']);
});

test.each(modes)('the close of a $name branch or cache works as a listener', async (mode) => {
  for (const share of [(chain) => chain.tee(1)[0], (chain) => chain.cache()]) {
    const source = mode.probe([1]);
    const shared = share(lazy(source.iterator()));
    const { close } = shared;
    await close('an event');
    expect([source.closes, shared.close]).toEqual([1, close]);
    expect(() => (shared.close = () => {})).not.toThrow();
  }
});

test.each(modes)(
  '$name chains work behind a deep proxy, as in a reactive store',
  async ({ of }) => {
    const deep = (value) =>
      typeof value === 'object' &&
      value &&
      Object.prototype.toString.call(value) === '[object Object]'
        ? new Proxy(value, { get: (...args) => deep(Reflect.get(...args)) })
        : value;
    expect(
      await deep(of([1, 2]))
        .map((n) => -n)
        .toArray(),
    ).toEqual([-1, -2]);
    expect(await deep(of([1, 2]).cache()).toArray()).toEqual([1, 2]);
    const cursor = deep(of([1, 2]).consuming());
    expect([await cursor.read(), await cursor.toArray()]).toEqual([1, [2]]);
  },
);

test('V8 keeps the classes and their prototypes in its fast mode', async () => {
  const script = `
    import { AsyncCursor, AsyncLazy, Cursor, Lazy } from 'lazy-enumerator';
    for (let round = 0; round < 1000; round++) {
      for (const Chain of [Lazy, AsyncLazy]) await Chain.of(1).map(Number).consuming().read();
    }
    const classes = [Lazy, AsyncLazy, Cursor, AsyncCursor];
    const slow = classes.filter((each) => !%HasFastProperties(each) || !%HasFastProperties(each.prototype));
    console.log(JSON.stringify(slow.map(({ name }) => name)));`;
  expect(await runModule(script, '--allow-natives-syntax')).toEqual([]);
});
