import fc from 'fast-check';
import { frames } from 'lazy-enumerator';
import { describe, expect, test, vi } from 'vitest';
import { runModule } from '../support/child.js';
import { cut, VARINT } from '../support/frames.js';
import { code, modes, outcomeOf } from '../support/probe.js';
import { seeded } from '../support/seeded.js';

const BY_FIRST_BYTE = { headerLength: 1, sizeOf: (view) => view.getUint8(0) };

/** Each makes the options of one pass. */
const FORMATS = [
  () => ({ size: 3 }),
  () => VARINT,
  () => ({ headerLength: 2, sizeOf: (view) => view.getUint8(1) }),
  () => ({ headerLength: 1, sizeOf: (view) => view.getUint8(0) / 2 }),
  // Up to and including a 0, and up to the next 1, which takes a look past the frame.
  () => ({ headerLength: 1, sizeOf: (_, bytes) => bytes.indexOf(0) + 1 || undefined }),
  () => ({
    headerLength: 1,
    sizeOf: (_, bytes) => (bytes.includes(1, 1) ? bytes.indexOf(1, 1) : undefined),
  }),
  (count = 0) => ({ headerLength: 1, sizeOf: () => 1 + (count++ % 4) }),
];

/** What `frames` must give, worked out a byte at a time. */
function modelOf(bytes, { size: fixed, headerLength, sizeOf, maxLength }) {
  const items = [];
  for (let offset = 0; offset < bytes.length;) {
    const fail = (name) => ({ items, error: { code: `ERR_LAZY_${name}`, offset } });
    let size = fixed;
    for (let seen = headerLength; size === undefined; seen++) {
      if (seen > maxLength) return fail('TOO_LONG');
      if (offset + seen > bytes.length) return fail('UNCLOSED');
      const start = bytes.slice(offset, offset + seen);
      size = sizeOf(new DataView(start.buffer), start);
    }
    if (!Number.isInteger(size) || size < headerLength) return fail('SYNTAX');
    if (size > maxLength) return fail('TOO_LONG');
    if (offset + size > bytes.length) return fail('UNCLOSED');
    items.push(bytes.slice(offset, (offset += size)));
  }
  return { items };
}

describe.each(modes)('$name', ({ Chain, probe }) => {
  test('neither the frames nor the errors depend on the cuts', async () => {
    const scenario = fc.record({
      bytes: fc
        .array(fc.oneof({ arbitrary: fc.nat(8), weight: 20 }, fc.constant(128)), {
          maxLength: 60,
          size: 'max',
        })
        .map((list) => Uint8Array.from(list)),
      format: fc.constantFrom(...FORMATS),
      maxLength: fc.constantFrom(3, 6, 1000, 1000),
      sizes: fc.array(fc.nat(12), { maxLength: 5 }).map((list) => [...list, 1]),
      reuses: fc.boolean(),
    });
    const endings = new Set();
    const property = fc.asyncProperty(
      scenario,
      async ({ bytes, format, maxLength, sizes, reuses }) => {
        const options = () => ({ ...format(), maxLength });
        const chain = frames(Chain.from(cut(bytes, sizes, reuses)), options());
        const { items, error } = await outcomeOf(
          reuses ? chain.map((frame) => frame.slice()) : chain,
        );
        const expected = modelOf(bytes, options());
        expect(items).toStrictEqual(expected.items);
        expect(error && { ...error }).toEqual(expected.error);
        expect(error?.message).toBe((await outcomeOf(frames(bytes, options()))).error?.message);
        endings.add(error?.code);
      },
    );
    await fc.assert(property, seeded(3000));
    expect(endings.size).toBe(4);
  });

  test('a frame is a plain Uint8Array, and a view of its chunk where it can be', async () => {
    const chunk = Buffer.of(2, 7, 1);
    const [frame] = await frames(probe([chunk]), BY_FIRST_BYTE).toArray();
    expect([frame.constructor, frame.buffer === chunk.buffer]).toEqual([Uint8Array, true]);
  });

  test('sizeOf is asked about a frame only when that is wanted, and only for new bytes', async () => {
    const sizeOf = vi.fn(VARINT.sizeOf);
    const chunks = [[0, 129], [], [0, 1], [0]].map((list) => Uint8Array.from(list));
    const cursor = frames(probe(chunks), { headerLength: 1, sizeOf }).consuming();
    await cursor.read();
    expect(sizeOf).toHaveBeenCalledTimes(1);
    expect(await cursor.read()).toEqual(Uint8Array.of(129, 0, 1));
    expect(sizeOf).toHaveBeenCalledTimes(3);
  });

  test('a size over maxLength fails without another read, and closes the source', async () => {
    const source = probe([Uint8Array.of(0, 0, 0, 0, 4, 0, 0, 0), Uint8Array.of(1)]);
    const { items, error } = await outcomeOf(
      frames(source, { headerLength: 4, sizeOf: (view) => 4 + view.getUint32(0) }),
    );
    expect([items.length, error.code, error.offset]).toEqual([1, 'ERR_LAZY_TOO_LONG', 4]);
    expect([source.reads, source.closes]).toEqual([1, 1]);
  });

  test.each([null, '2', 2n, NaN, Infinity, -1, 0])('the size %o is impossible', async (size) => {
    const chain = frames(probe([Uint8Array.of(1, 2)]), { headerLength: 1, sizeOf: () => size });
    expect((await outcomeOf(chain)).error).toEqual(code('ERR_LAZY_SYNTAX'));
  });

  test('a promise is no size, and its rejection does not end the process', async () => {
    const sizeOf = () => Promise.reject(new Error('Never awaited'));
    const chain = frames(probe([Uint8Array.of(1)]), { headerLength: 1, sizeOf });
    expect((await outcomeOf(chain)).error).toEqual(code('ERR_LAZY_SYNTAX'));
  });

  test('a chunk of text is refused, after the frames before it', async () => {
    const { items, error } = await outcomeOf(frames(probe([Uint8Array.of(1), 'a']), { size: 1 }));
    expect([items.length, String(error)]).toEqual([
      1,
      expect.stringMatching(/^TypeError: frames: each chunk/),
    ]);
  });
});

test.each([
  ['HTTP/1.1 400', 4, '1213486160 bytes', '"HTTP" (48 54 54 50)'],
  ['\xff\xff\xff\x0a!', 4, 'the size -246', 'ff ff ff 0a'],
  ['a'.repeat(40), 33, '1633771873 bytes', `"${'a'.repeat(32)}…" (${'61 '.repeat(31)}61…)`],
])('the error for a bad size shows the header of %j', async (text, headerLength, size, header) => {
  const options = { headerLength, sizeOf: (view) => view.getInt32(0) };
  const { error } = await outcomeOf(frames(Buffer.from(text, 'latin1'), options));
  expect(error.message.split('. It starts with ')).toEqual([expect.stringContaining(size), header]);
});

test('it reads a Response, a Blob and a web stream', async () => {
  const blob = new Blob([Uint8Array.of(1, 2, 3, 4)]);
  for (const source of [new Response(blob), blob, blob.stream()]) {
    expect(await frames(source, { size: 2 }).last()).toEqual(Uint8Array.of(3, 4));
  }
});

test('a frame of 50,000,000 bytes in small chunks is copied only a few times', () => {
  const set = vi.spyOn(Uint8Array.prototype, 'set');
  const [frame] = frames(cut(new Uint8Array(5e7), [1000]), { size: 5e7 });
  const copied = set.mock.calls.reduce((sum, [bytes]) => sum + bytes.length, 0);
  set.mockRestore();
  expect([frame.length, frame.buffer.byteLength, copied < 3 * 5e7]).toEqual([5e7, 5e7, true]);
});

test('1,000 headers that each claim 60 MB take no memory for that', async () => {
  const script = `
    import { AsyncLazy, frames } from 'lazy-enumerator';
    const chunks = AsyncLazy.of(new Uint8Array(100), new Uint8Array(100), new Promise(() => {}));
    const passes = Array.from({ length: 1000 }, () => frames(chunks, { headerLength: 1, sizeOf: () => 6e7 }).consuming());
    for (const pass of passes) pass.read();
    setImmediate(() => console.log(passes.length && process.memoryUsage().arrayBuffers));`;
  expect(await runModule(script)).toBeLessThan(5e6);
});
