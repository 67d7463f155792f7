import { describe, expect, test } from 'vitest';
import { modes, outcomeOf } from '../support/probe.js';

describe.each(modes)('$name', ({ of, probe, Chain }) => {
  async function groupsOf(method, text, options) {
    const { items, error } = await outcomeOf(of(text)[method](';', options));
    return [
      ...items.map((group) => group.join('')),
      ...(error ? [error.code, error.position] : []),
    ];
  }
  const CUT = 'ERR_LAZY_UNCLOSED';

  test.each([
    ['splitOn', '', [], [], []],
    ['splitOn', ';', ['', ''], [''], ['']],
    ['splitOn', 'ab;;', ['ab', '', ''], ['ab', ''], ['ab', '']],
    ['splitOn', 'ab;;c', ['ab', '', 'c'], ['ab', ''], ['ab', '', CUT, 4]],
    ['splitOn', 'c', ['c'], [], [CUT, 0]],
    ['sliceAfter', '', [], [], []],
    ['sliceAfter', 'ab;', ['ab;'], ['ab;'], ['ab;']],
    ['sliceAfter', 'ab;;c', ['ab;', ';', 'c'], ['ab;', ';'], ['ab;', ';', CUT, 4]],
  ])('%s of %j', async (method, text, kept, dropped, thrown) => {
    for (const options of [undefined, 0, {}, { unclosed: 'keep' }]) {
      expect(await groupsOf(method, text, options)).toEqual(kept);
    }
    expect(await groupsOf(method, text, { unclosed: 'drop' })).toEqual(dropped);
    expect(await groupsOf(method, text, { unclosed: 'throw' })).toEqual(thrown);
  });

  test.each([0, 'key', null])('as a callback, they ignore %o in place of options', async (key) => {
    expect(await Chain.of(1, 0, 2).splitOn(0, key).toArray()).toEqual([[1], [2]]);
    expect(await Chain.of(1, 0, 2).sliceAfter(0, key).toArray()).toEqual([[1, 0], [2]]);
  });

  test.each(['splitOn', 'sliceAfter'])('%s: an early stop or an error is no cut', async (name) => {
    const error = new Error('boom');
    const groups = Chain.from(probe([...'a;b'], { error }))[name](';', { unclosed: 'throw' });
    expect((await groups.first())[0]).toBe('a');
    expect((await outcomeOf(groups)).error).toBe(error);
    expect(() => groups[name](';', { unclosed: 'no' })).toThrow(`${name}: unclosed must be one of`);
  });
});
