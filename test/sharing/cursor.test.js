import { AsyncLazy, lazy } from 'lazy-enumerator';
import { describe, expect, test, vi } from 'vitest';
import {
  code,
  failureOf,
  iterate,
  modes,
  outcomeOf,
  tick,
  upTo,
  withResolvers,
} from '../support/probe.js';

const boom = new Error('boom');

describe.each(modes)('$name', ({ of, probe }) => {
  test('parses a mail in steps, from an array or a generator', async () => {
    const mail = ['From me', 'To: you', 'Subject: hi', '', 'Hello', '', 'Bye'];
    for (const chain of [of(mail), lazy(probe(mail).iterator())]) {
      const cursor = chain.consuming();
      await cursor.advance();
      expect(await cursor.takeWhile((line) => line !== '').toArray()).toEqual([
        'To: you',
        'Subject: hi',
      ]);
      expect(await cursor.toArray()).toEqual(['Hello', '', 'Bye']);
    }
  });

  test('no early end closes it', async () => {
    const source = probe(upTo(9));
    const cursor = lazy(source, { consuming: true });
    for await (const item of cursor) if (item === 1) break;
    await failureOf(() =>
      cursor.forEach(() => {
        throw boom;
      }),
    );
    expect([
      await cursor.find((n) => n > 3),
      await cursor.read(),
      cursor.position,
      source.closes,
    ]).toEqual([4, 5, 6, 0]);
    expect(cursor.consuming()).toBe(cursor);
  });

  test('takeRun leaves the first other item, and takeWhile uses it up', async () => {
    const cursor = of('12+34+5').consuming();
    expect([await cursor.takeRun(/\d/).join(''), await cursor.read()]).toEqual(['12', '+']);
    expect([await cursor.takeWhile(/\d/).join(''), await cursor.read()]).toEqual(['34', '5']);
  });

  test('an item stays when the test of it throws', async () => {
    const cursor = of([1]).consuming();
    const fail = () => {
      throw boom;
    };
    for (const act of [
      () => cursor.nextIf(fail),
      () => cursor.advanceWhile(fail),
      () => cursor.takeRun(fail).drain(),
    ]) {
      expect(await failureOf(act)).toBe(boom);
    }
    expect(await cursor.read()).toBe(1);
  });

  test('putBack keeps its order, even after the end', async () => {
    const cursor = of('ab').consuming();
    expect([await cursor.advance(Infinity), await cursor.isEmpty()]).toEqual([2, true]);
    cursor.putBack('x', undefined);
    expect([cursor.position, await cursor.peek(2), await cursor.toArray()]).toEqual([
      0,
      undefined,
      ['x', undefined],
    ]);
  });

  test('expect says what, what instead, and where', async () => {
    const cursor = of(['a', { text: ')', line: 2, column: 7, offset: 12 }]).consuming();
    expect(await failureOf(() => cursor.expect(/\d/))).toMatchObject({
      code: 'ERR_LAZY_SYNTAX',
      message: 'Expected /\\d/, found "a" at position 0',
    });
    await cursor.advance();
    expect(await failureOf(() => cursor.expect({ text: '(' }))).toMatchObject({
      line: 2,
      column: 7,
      message: 'Expected "(", found ")" at line 2, column 7',
    });
    await cursor.advance();
    expect((await failureOf(() => cursor.expect('b'))).message).toBe(
      'Expected "b", found the end of the input after the token at line 2, column 7',
    );
    expect(await failureOf(() => cursor.expect('b', 'a name'))).toMatchObject({
      message: expect.stringMatching(/^Expected a name, found the end/),
      position: 2,
      line: 2,
      column: 7,
    });
    expect((await failureOf(() => of([]).consuming().expect(1, 'one'))).message).toBe(
      'Expected one, found the end of the input at position 0',
    );
  });

  test('expect refuses a label that is not a string, but can be a callback', async () => {
    const cursor = of('abababa').consuming();
    expect((await failureOf(() => cursor.expect('a', {}))).message).toMatch(/label.*a string/);
    expect(await Promise.all(['a', 'b'].map(cursor.expect, cursor))).toEqual(['a', 'b']);
    expect(await Promise.all(Array.from('ab', cursor.expect, cursor))).toEqual(['a', 'b']);
    expect(await of('ab').map(cursor.expect.bind(cursor)).toArray()).toEqual(['a', 'b']);
  });

  test('each group of sliceBefore starts with its # line', async () => {
    const cursor = of(['#a', '1', '#b', '2']).consuming();
    expect([
      await cursor.sliceBefore(/^#/).first(),
      await cursor.sliceBefore(/^#/).first(),
    ]).toEqual([
      ['#a', '1'],
      ['#b', '2'],
    ]);
  });

  test.each([
    ['sliceBefore', (n) => n === 5],
    ['sliceWhen', (a, b) => a !== b],
    ['chunkWhile', (a, b) => a === b],
    ['chunkBy', (n) => n],
    ['withPosition', undefined],
  ])('%s puts its look-ahead back at once, and asks nothing twice', async (name, callback) => {
    const items = [1, 5, 5, 7];
    const cursor = of(items).consuming();
    await iterate(cursor[name](callback)).next();
    expect([cursor.position, await cursor.peek()]).toEqual([1, 5]);

    const [onCursor, onChain] = [vi.fn(callback), vi.fn(callback)];
    expect(await of(items).consuming()[name](onCursor).toArray()).toEqual(
      await of(items)[name](onChain).toArray(),
    );
    expect(onCursor.mock.calls).toEqual(onChain.mock.calls);
  });

  test('an error that a peek meets comes again, after the items ahead of it', async () => {
    const cursor = lazy(probe([1], { error: boom })).consuming();
    expect(await failureOf(() => cursor.peek(1))).toBe(boom);
    expect([await outcomeOf(cursor), await outcomeOf(cursor)]).toEqual([
      { items: [1], error: boom },
      { items: [] },
    ]);
  });
});

test('a sync cursor refuses a promise from a predicate', () => {
  expect(() =>
    lazy([1])
      .consuming()
      .nextIf(async () => true),
  ).toThrow('.toAsync()');
});

test('overlapping calls on an async cursor are answered in order', async () => {
  const cursor = modes[1].of(upTo(9)).consuming();
  const slowly = (value) => (item) => tick(2).then(() => item === value);
  const calls = [
    cursor.nextIf(slowly(0)),
    cursor.peek(1),
    cursor.advance(2),
    cursor.nextIf(slowly(0)),
    cursor.read(),
  ];
  expect(await Promise.all(calls)).toEqual([0, 2, 2, undefined, 3]);
});

test('an item that comes after a timeout is not lost', async () => {
  const { promise, resolve } = withResolvers();
  const cursor = AsyncLazy.of(promise).consuming();
  await expect(cursor.timeout(1).first()).rejects.toEqual(code('ERR_LAZY_TIMEOUT'));
  resolve('late');
  expect(await cursor.read()).toBe('late');
});

test('an answer about an item that another reader has taken is asked for again', async () => {
  const cursor = AsyncLazy.of(1, 2).consuming();
  const { promise, resolve } = withResolvers();
  const taken = cursor.nextIf((n) => promise.then(() => n === 1));
  await tick();
  expect(await cursor.first()).toBe(1);
  resolve();
  expect([await taken, await cursor.read()]).toEqual([undefined, 2]);
});

describe.each(modes)('$name: an object pattern of strings', ({ of }) => {
  const tag = Symbol();
  const hiding = (name, value) => Object.defineProperty({ type: 'a' }, name, { value });
  const item = { type: 'a', text: 'b', [tag]: 'c' };

  test.each([
    [{}, true],
    [{ type: 'a', text: ['b'] }, true],
    [{ type: ['a'], text: 'x' }, false],
    [{ type: 'a', missing: ['a'] }, false],
    [{ type: 'a', [tag]: 'c' }, true],
    [{ type: 'a', [tag]: 'x' }, false],
    [hiding('text', 'x'), false],
    [Object.assign(Object.create({ __proto__: null, text: 'x' }), { type: 'a' }), true],
  ])('%o is tested as any other method tests it', async (pattern, matches) => {
    const cursor = of([item, null]).consuming();
    expect([await of([item]).count(pattern), await cursor.nextIf(pattern)]).toEqual(
      matches ? [1, item] : [0, undefined],
    );
    await cursor.nextIf(pattern);
    expect(cursor.position).toBe(Number(matches));
  });

  test.each([{ type: 'x', text: undefined }, new (class Pattern {})()])(
    '%o is refused, even with no match',
    async (pattern) => {
      for (const items of [[item], []]) {
        const error = await failureOf(() => of(items).consuming().nextIf(pattern));
        expect(String(error)).toMatch(/^TypeError: nextIf: pattern/);
      }
    },
  );
});
