import { tokenizer } from 'lazy-enumerator/text';
import { describe, expect, test } from 'vitest';
import { failureOf, modes, upTo } from './probe.js';

describe.each(modes)('$name', ({ of, Chain }) => {
  const symbol = Symbol();
  const VALUES = [1, '1', 1n, true, NaN, -0, symbol, null, undefined, {}];

  test.each([
    [[], []],
    [
      [1, true],
      [1, true],
    ],
    [
      ['1', 1n, symbol],
      ['1', 1n, symbol],
    ],
    [
      [NaN, 0],
      [NaN, -0],
    ],
    [[null], [null, undefined]],
  ])('the list %o matches what its members do', async (list, matches) => {
    expect(await of(VALUES).partition(list)[0].toArray()).toEqual(matches);
    const rows = VALUES.map((value) => ({ inner: { value } }));
    expect(await of(rows).count({ inner: { value: list } })).toBe(matches.length);
    const cursor = of(VALUES.map((value) => ({ value }))).consuming();
    const taken = [];
    while (!(await cursor.isEmpty())) {
      const row = await cursor.nextIf({ value: list });
      if (row) taken.push(row.value);
      else await cursor.read();
    }
    expect(taken).toEqual(matches);
  });

  test('a chain copies its list at the call, however long', async () => {
    const list = upTo(100_000);
    const chains = [
      Chain.range(0, 200_000).grep(list),
      Chain.range(0, 200_000)
        .map((n) => ({ n }))
        .consuming()
        .takeRun({ n: list }),
      Chain.produce(-100_000, (n) => n + 1, { before: list }),
    ];
    list.length = 0;
    for (const chain of chains) expect(await chain.count()).toBe(100_000);
  });

  test.each([[['a']], [[]]])('the list %j cannot test an array', async (list) => {
    const posts = () => of([{ tags: ['a'] }]).consuming();
    for (const act of [
      () => of([['a']]).count(list),
      () => posts().count({ tags: list }),
      () => posts().nextIf({ tags: list }),
    ]) {
      expect(String(await failureOf(act))).toMatch(/^TypeError: .*\["a"].*"equals" or "contains"/);
    }
  });

  test.each([undefined, /a/, {}, [], String])('a list cannot hold %o', async (member) => {
    const error = await failureOf(() =>
      of([])
        .consuming()
        .nextIf({ type: ['a', member] }),
    );
    expect(String(error)).toMatch(/^TypeError: nextIf: pattern.type: each member of a list must/);
  });

  test('grep refuses a string in a list, but not in a field', async () => {
    expect(() => of([]).grep([1, 'a'])).toThrow('cannot be a list with a string in it');
    expect(
      await of([{ s: 'a' }])
        .grep({ s: ['a'] })
        .count(),
    ).toBe(1);
  });
});

test.each([
  [{ type: ['name', 'number'] }, '"name" or "number"'],
  [{ text: [...'abcdef', null] }, '"a", "b", "c", "d", "e", "f" or null'],
  [{ type: 'name', text: ['if', 'do'] }, '{ type: "name"; text: "if" or "do" }'],
  [[1], '1'],
  [[], 'a member of an empty list'],
])('the error of expect lists %j', async (pattern, expected) => {
  const tokens = tokenizer({ filename: /\w+/ })('x').consuming();
  expect(await failureOf(() => tokens.expect(pattern))).toMatchObject({
    expected,
    message: `Expected ${expected}, found "x" at line 1, column 1`,
  });
});
