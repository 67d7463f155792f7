import { PassThrough } from 'node:stream';
import { lazy } from 'lazy-enumerator';
import { byteCursor, decode } from 'lazy-enumerator/text';
import { describe, expect, test, vi } from 'vitest';
import { runModule } from '../../support/child.js';
import { cut } from '../../support/frames.js';
import { code, failureOf, iterate, modes, tick, upTo } from '../../support/probe.js';

const bytesOf = (text) => Uint8Array.from(Buffer.from(text, 'latin1'));
const CONSUMED = code('ERR_LAZY_CONSUMED');

describe.each(modes)('$name', ({ probe, Chain, isAsync }) => {
  const over = (text, options) => byteCursor(probe([bytesOf(text)]), options);

  test.each([
    [(input) => input.read(9), 'read: at offset 1, the input ends after 4 of 9 bytes'],
    [(input) => input.advance(9), 'advance: at offset 1, the input ends after 4 of 9 bytes'],
    [(input) => input.stream(9).drain(), 'stream: at offset 1, the input ends after 4 of 9 bytes'],
    [
      (input) => input.readLine(),
      'readLine: at offset 1, the input ends after 4 bytes, with no "\\n" (0a)',
    ],
    [
      (input) => input.streamUntil('\0').drain(),
      'streamUntil: at offset 1, the input ends after 4 bytes, with no 00',
    ],
    [
      (input) => input.readUntil('c', { maxLength: 1 }),
      'readUntil: at offset 1, there is no "c" (63) within maxLength (1) bytes',
    ],
    [
      (input) => input.peek(2 ** 26 + 1),
      'peek: at offset 1, 67108865 bytes are more than maxLength (67108864). Raise it, or use stream()',
    ],
    [
      (input) => input.expect('axe'),
      'expect: at offset 1, expected "axe" (61 78 65), found "ab" (61 62)',
    ],
    [
      (input) => input.readText(4),
      'readText: byte 4 cannot be read as utf-8. Pass the right encoding option, or read it as bytes',
    ],
    [(input) => (input.rest(), input.read(1)), 'read: at offset 1, the cursor was ended by rest()'],
    [
      (input) => [input.stream(1), input.stream(1)][0].drain(),
      'stream: at offset 1, the cursor has moved on. Read a stream before the next call on its cursor',
    ],
  ])('error %#', async (call, message) => {
    const input = over('.abc\xff');
    await input.advance(1);
    expect((await failureOf(() => call(input))).message).toBe(message);
  });

  test('a long expect shows the place where it differs', async () => {
    const same = 'a'.repeat(64);
    expect((await failureOf(() => over(`${same}bx`).expect(`${same}bc`))).message).toBe(
      'expect: at offset 0, after 64 bytes that match, expected "bc" (62 63), found "bx" (62 78)',
    );
  });

  test('results are plain Uint8Arrays, and views of their chunk', async () => {
    const chunk = Buffer.from('abc,def');
    const input = byteCursor(probe([chunk]));
    const results = [await input.peek(1), await input.read(1), await input.readUntil(',')];
    results.push(await input.stream(1).first(), await input.rest().first());
    for (const bytes of results)
      expect([bytes.constructor, bytes.buffer === chunk.buffer]).toEqual([Uint8Array, true]);
  });

  test('a delimiter is copied at the call', async () => {
    const input = over('a,b;c,');
    const delimiter = Buffer.from(',');
    const stream = input.streamUntil(delimiter);
    delimiter.write(';');
    expect(await decode(stream).join('')).toBe('a');
    const reading = input.readUntil(delimiter);
    delimiter.write(',');
    expect(await reading).toEqual(bytesOf('b'));
  });

  test('a source may transfer the memory of a chunk once it is asked for the next', async () => {
    function* transferring() {
      for (const chunk of ['a', 'b-', '-c\n'].map(bytesOf)) {
        yield chunk;
        structuredClone(chunk.buffer, { transfer: [chunk.buffer] });
      }
    }
    const input = byteCursor(
      Chain.from(transferring()).map((chunk) => (isAsync ? Promise.resolve(chunk) : chunk)),
    );
    expect([await decode(input.streamUntil('--')).join(''), await input.readLine()]).toEqual([
      'ab',
      'c',
    ]);
    expect([await input.peek(1), await input.close()]).toEqual([bytesOf(''), undefined]);
  });

  test('text keeps a byte-order mark, a NUL and a lone CR', async () => {
    const input = over('\xef\xbb\xbfa\n\xef\xbb\xbfa\0\rb\r\r\n');
    expect([await input.readLine(), await input.readLine()]).toEqual(['\ufeffa', '\ufeffa\0\rb\r']);
  });

  test.each([
    ['latin1', '\x80\xe9', '€é'],
    ['shift_jis', '\x93\xfa\x96\x7b', '日本'],
    ['iso-2022-jp', '\x1b$BF|K\\\x1b(B', '日本'],
  ])('it reads %s', async (encoding, raw, text) => {
    const input = over(`${raw}\r\n${raw}`, { encoding });
    expect([await input.readLine(), await input.readText(raw.length)]).toEqual([text, text]);
  });

  test.each([
    ['utf-8', '\xc3\xa9', 'é'],
    ['shift_jis', '\x93\xfa', '日'],
  ])(
    'a length that cuts a character of %s fails, and leaves no trace',
    async (encoding, raw, text) => {
      const input = over(`ab${raw}`, { encoding });
      await input.readText(1);
      expect(await failureOf(() => input.readText(2))).toMatchObject({
        code: 'ERR_LAZY_ENCODING',
        offset: 2,
      });
      expect(await input.readText(3)).toBe(`b${text}`);
    },
  );

  test('in an encoding with modes, each text starts afresh', async () => {
    const input = over('\x1b$BF|\x1b(B\xff\x1b$BF|\xffab', { encoding: 'iso-2022-jp' });
    expect(await input.readText(8)).toBe('日');
    expect((await failureOf(() => input.readText(1))).offset).toBe(8);
    await input.advance(1);
    expect((await failureOf(() => input.readText(7))).offset).toBe(14);
    await input.advance(6);
    expect(await input.readText(2)).toBe('ab');
  });

  test('a chunk of text closes the source, and fails each call that reaches it', async () => {
    const source = probe([bytesOf('a'), 'b']);
    const input = byteCursor(source);
    const error = await failureOf(() => input.read(2));
    expect(String(error)).toMatch(/^TypeError: byteCursor: each chunk .*do not decode/);
    expect([await input.readText(1), source.closes]).toEqual(['a', 1]);
    expect(await failureOf(() => input.isEmpty())).toBe(error);
  });

  test('a chunk that finds no memory leaves no gap in later reads', async () => {
    const input = byteCursor(probe(['a', 'b', 'c'].map(bytesOf)));
    const full = new RangeError('Array buffer allocation failed');
    const set = vi.spyOn(Uint8Array.prototype, 'set').mockImplementation(function (bytes, at) {
      if (at > 0) throw full;
      bytes.forEach((byte, index) => (this[index] = byte));
    });
    const first = await failureOf(() => input.read(2));
    set.mockRestore();
    expect([first, await failureOf(() => input.read(2))]).toEqual([full, full]);
  });

  test('a source that calls its own cursor is refused, unless it closes it', async () => {
    const calling = (call) => {
      const input = byteCursor(Chain.of(bytesOf('ab')).tap(() => call(input)));
      return input;
    };
    const refused = await failureOf(() => calling((input) => input.isEmpty()).read(1));
    expect(refused.message).toMatch(/^isEmpty: .* must not overlap, and read\(\)/);
    expect(await failureOf(() => calling((input) => input.close()).read(1))).toEqual(CONSUMED);
  });

  test('position is read-only', () => {
    expect(() => (over('a').position = 1)).toThrow(TypeError);
  });
});

test('every delimiter of up to 9 bits is found first, behind any two pieces of itself', () => {
  const missed = [];
  for (const delimiter of upTo(1022).map((n) => (n + 2).toString(2).slice(1))) {
    for (const end of upTo(delimiter.length)) {
      for (const start of upTo(delimiter.length)) {
        const text = delimiter.slice(0, end) + delimiter.slice(start) + delimiter;
        const { length } = byteCursor(Buffer.from(text)).readUntil(delimiter);
        if (length !== text.indexOf(delimiter)) missed.push([delimiter, text]);
      }
    }
  }
  expect(missed).toEqual([]);
});

test('it reads a Response, a Blob and a web stream', async () => {
  const blob = new Blob(['a\n']);
  for (const source of [new Response(blob), blob, blob.stream()])
    expect(await byteCursor(source).readLine()).toBe('a');
});

describe('calls that overlap', () => {
  test('fail even if the bytes have arrived, and do not disturb the first call', async () => {
    const input = byteCursor(lazy([bytesOf('abc')]).toAsync());
    await input.peek(3);
    const first = input.readText(1);
    expect(() => input.stream(1)).toThrow(/^stream: .* readText\(\) is still reading/);
    expect(() => input.rest()).toThrow(TypeError);
    await expect(input.read(1)).rejects.toThrow(TypeError);
    expect([await first, await input.readText(2)]).toEqual(['a', 'bc']);
  });

  test("do not disturb a stream's read", async () => {
    const socket = new PassThrough();
    const input = byteCursor(socket);
    const text = decode(input.stream(2)).join('');
    await expect(input.isEmpty()).rejects.toThrow(/^isEmpty: .* stream\(\) is still reading/);
    socket.write('ab');
    expect(await text).toBe('ab');
  });
});

test.each([
  ['prefetch', (stream) => stream.prefetch(4).first()],
  ['timeout', (stream) => failureOf(() => stream.timeout(1).drain())],
  ['withSignal', (stream) => failureOf(() => stream.withSignal(AbortSignal.timeout(1)).drain())],
  [
    'an iterator',
    async (stream) => {
      const pass = iterate(stream);
      await Promise.race([Promise.all([pass.next(), pass.next()]), tick()]);
      await pass.return();
    },
  ],
])('a stream that is stopped in a read, behind %s, loses no byte', async (_, stop) => {
  const socket = new PassThrough();
  const input = byteCursor(socket);
  socket.write('ab-');
  await stop(input.streamUntil('--'));
  const line = input.readLine();
  await tick();
  socket.write('-next\n');
  expect([await line, socket.destroyed]).toEqual(['next', false]);
});

test('a time limit on the source fails the call that waits, and closes the source', async () => {
  const socket = new PassThrough();
  const input = byteCursor(lazy(socket).timeout(1));
  expect(await failureOf(() => input.readLine())).toEqual(code('ERR_LAZY_TIMEOUT'));
  expect(socket.destroyed).toBe(true);
});

test('the stack of an error names the function that awaited it', async () => {
  const socket = new PassThrough();
  async function readGreeting() {
    await byteCursor(socket).readLine();
  }
  const failure = failureOf(readGreeting);
  await tick();
  socket.end();
  expect((await failure).stack).toContain('readGreeting');
});

describe('cost', () => {
  const SIZE = 2e6;
  const NEARLY = 'a'.repeat(SIZE / 20);
  const letters = Buffer.alloc(SIZE, 'a');

  // Were any of these quadratic, it would take hours.
  test.each([`${NEARLY}b`, `b${NEARLY}`, `${NEARLY}b${NEARLY}`].map((text, n) => [n, text]))(
    'delimiter %i, which keeps nearly matching, is found',
    (_, delimiter) => {
      const bytes = Buffer.concat([letters, Buffer.from(delimiter)]);
      for (const size of [7, bytes.length]) {
        expect(byteCursor(cut(bytes, [size])).readUntil(delimiter)).toHaveLength(SIZE);
        const stream = byteCursor(cut(bytes, [size])).streamUntil(delimiter);
        expect(stream.sum((chunk) => chunk.length)).toBe(SIZE);
      }
    },
  );

  test.each(
    Object.entries({
      read: (input) => input.read(SIZE),
      expect: (input) => input.expect(letters),
      readLine: (input) => expect(() => input.readLine()).toThrow('the input ends'),
      'a peek that slides'(input) {
        while (input.peek(SIZE / 100).length > 0) input.advance(100);
      },
    }),
  )('%s copies each byte only a few times', (_, use) => {
    const set = vi.spyOn(Uint8Array.prototype, 'set');
    use(byteCursor(cut(letters, [100])));
    const copied = set.mock.calls.reduce((sum, [bytes]) => sum + bytes.length, 0);
    set.mockRestore();
    expect(copied).toBeLessThan(4 * SIZE);
  });

  test('a read from many chunks takes no more memory than its length', () => {
    expect(byteCursor(cut(letters, [100])).read(SIZE).buffer.byteLength).toBe(SIZE);
  });

  test('a closed cursor holds no bytes', async () => {
    const script = `
      import { byteCursor } from 'lazy-enumerator/text';
      const input = byteCursor((function* () { yield new Uint8Array(1); yield new Uint8Array(5e7); })());
      input.peek(2);
      input.close();
      gc();
      setImmediate(() => console.log((gc(), input.position + process.memoryUsage().arrayBuffers)));`;
    expect(await runModule(script, '--expose-gc')).toBeLessThan(5e6);
  });

  test.concurrent.each([
    'await input.stream(2 ** 30).drain()',
    "await input.streamUntil('\\r\\n--boundary').drain()",
    "input.streamUntil('\\r\\n--boundary'); await input.isEmpty()",
    'await input.advance(2 ** 30)',
  ])('a part of 1 GB takes under 150 MB: %s', async (statement) => {
    // Each chunk is new, and ends in what may begin the delimiter.
    const script = `
      import { byteCursor } from 'lazy-enumerator/text';
      const input = byteCursor((async function* () {
        for (let count = 0; count < 2 ** 14; count++) yield Buffer.alloc(2 ** 16, 'abcdef\\r\\n');
        yield Buffer.from('\\r\\n--boundary');
      })());
      ${statement};
      console.log(JSON.stringify([input.position, process.resourceUsage().maxRSS]));`;
    const [position, kilobytes] = await runModule(script);
    expect(position).toBeGreaterThanOrEqual(2 ** 30);
    expect(kilobytes).toBeLessThan(150_000);
  });

  test('1,000 headers that each claim 60 MB take no memory for that', async () => {
    const script = `
      import { AsyncLazy } from 'lazy-enumerator';
      import { byteCursor } from 'lazy-enumerator/text';
      const chunks = AsyncLazy.of(new Uint8Array(100), new Uint8Array(100), new Promise(() => {}));
      const cursors = Array.from({ length: 1000 }, () => byteCursor(chunks));
      cursors.forEach((input, n) => input[n % 2 ? 'read' : 'peek'](6e7));
      setImmediate(() => console.log(cursors.length && process.memoryUsage().arrayBuffers));`;
    expect(await runModule(script)).toBeLessThan(5e6);
  });

  test('memory stays flat over a million messages', async () => {
    const script = `
      import { AsyncLazy } from 'lazy-enumerator';
      import { byteCursor } from 'lazy-enumerator/text';
      const input = byteCursor(AsyncLazy.range(0, 5e5).map(async () => Buffer.from('2\\nab2\\nab')));
      const heap = () => (gc(), process.memoryUsage().heapUsed);
      let before;
      for (let count = 0; count < 999_000; count++) {
        await input.stream(Number(await input.readLine())).first();
        if (count === 100_000) before = heap();
      }
      console.log(heap() - before);
      await input.close();`;
    expect(await runModule(script, '--expose-gc')).toBeLessThan(2e6);
  });
});
