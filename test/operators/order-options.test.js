// Orders of keys other than numbers and text.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { modes, upTo } from '../support/probe.js';
import { seeded } from '../support/seeded.js';

const same = (key) => key;

describe.each(modes)('$name', ({ Chain, of }) => {
  test('bytes compare byte by byte, in every order', async () => {
    const bytes = fc
      .uint8Array({ maxLength: 3 })
      .chain((array) => fc.constantFrom(array, Buffer.from(array)));
    const property = fc.asyncProperty(fc.array(bytes), async (keys) => {
      const sorted = keys.toSorted(Buffer.compare);
      const falling = keys.toSorted((a, b) => Buffer.compare(b, a));
      expect(await of(keys).sort().toArray()).toEqual(sorted);
      expect(
        await of(keys)
          .sortBy((key) => [1, key], { descending: true })
          .toArray(),
      ).toEqual(falling);
      expect([await of(keys).min(), await of(keys).largest(2)]).toEqual([
        sorted[0],
        falling.slice(0, 2),
      ]);
      expect(
        await Chain.mergeSorted([sorted.slice(1), sorted.slice(0, 1)])
          .map((key) => [...key])
          .toArray(),
      ).toEqual(sorted.map((key) => [...key]));
      expect(await of(keys).summarize((group) => ({ most: group.maxOf(same) }))).toEqual({
        most: falling[0],
      });
    });
    await fc.assert(property, seeded(200));
  });

  test('256 binary ids match only themselves, even from a buffer that is reused', async () => {
    const reused = (buffer) => (byte) => buffer.fill(byte);
    const options = { key: reused(Buffer.of(0)), rightKey: reused(Uint8Array.of(0)) };
    expect(await Chain.joinSorted(upTo(256), upTo(256), options).toArray()).toEqual(
      upTo(256).map((byte) => [byte, byte]),
    );
  });

  test('against text, a Buffer is its text', async () => {
    const b = Buffer.from('b');
    expect(await of(['c', b, 'a']).sort().toArray()).toEqual(['a', b, 'c']);
    expect(await Chain.joinSorted([b], ['b']).toArray()).toEqual([[b, 'b']]);
  });
});
