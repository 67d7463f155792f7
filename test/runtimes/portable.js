// What must work on every runtime, browsers included. `origin` is the server in server.js.
import { AsyncLazy, frames, Lazy, lazy, LazyError } from 'lazy-enumerator';
import { fetchPages } from 'lazy-enumerator/http';
import { decode, lines, matchAll, replaceAll, tokenizer } from 'lazy-enumerator/text';

export function same(actual, expected) {
  const [one, other] = [actual, expected].map((value) => JSON.stringify(value));
  if (one !== other) throw new Error(`Expected ${other}, got ${one}`);
}

const codeOf = (promise) => promise.catch((error) => error instanceof LazyError && error.code);
const byteByByte = (bytes) => Array.from(bytes, (byte) => Uint8Array.of(byte));

/** Patterns with inline modifiers and repeated group names, where the runtime has them. */
function newerSyntax() {
  try {
    return ['a+(?-i:.{2,}\\w+?)?', '(?-i:A)b$', '(?:(?<n>a)|(?<n>1))\\k<n>'].map(
      (source) => new RegExp(source, 'gi'),
    );
  } catch {
    return [];
  }
}

export async function checkCore() {
  same(
    Lazy.range(0, 100_000)
      .map((n) => n * 3)
      .filter((n) => n % 2)
      .sum(),
    7_500_000_000,
  );
  same(
    await AsyncLazy.range(0, 20_000)
      .map(async (n) => n)
      .mapConcurrent((n) => n, { concurrency: 4 })
      .count(),
    20_000,
  );
  same(
    Lazy.produce(4, (n) => n - 1, { until: 0 })
      .partition((n) => n % 2)
      .map((side) => side.join('')),
    ['31', '420'],
  );
  same(await lazy(AsyncLazy.of(1, 2).toReadableStream()).first(), 1);
  same(await codeOf(lazy(new ReadableStream()).timeout(5).first()), 'ERR_LAZY_TIMEOUT');
  let deep = Lazy.of(0);
  for (let level = 0; level < 10_000; level++) deep = deep.flatMap((n) => [n + 1]);
  same(deep.toArray(), [10_000]);

  const rows = Lazy.range(0, 10_000)
    .map((n) => ({ day: new Date(n % 2) }))
    .lookup(
      [0, 1].map((n) => ({ day: new Date(n), n })),
      { key: 'day', as: 'match' },
    )
    .summarizeBy(
      ({ match }) => ({ n: match.n }),
      (group) => ({ count: group.count() }),
    );
  same(rows.last(), { n: 1, count: 5000 });
  const messages = frames(new Blob([Uint8Array.of(2, 7, 1)]), {
    headerLength: 1,
    sizeOf: (view) => view.getUint8(0),
  });
  same(await messages.map((frame) => [...frame]).toArray(), [[2, 7], [1]]);

  // Runtimes differ on half a surrogate pair, and on windows-1252.
  const halfPair = Uint8Array.of(0, 0xd8, 0x61, 0, 0, 0xd8, 1);
  same(decode(halfPair, { encoding: 'utf-16le', invalid: 'replace' }).join(''), '\ufffda\ufffd');
  same(decode(Uint8Array.of(0xff, 0x80, 0x81), { encoding: 'latin1' }).join(''), 'ÿ€\x81');

  let closes = 0;
  const cursor = Lazy.of(1, 2)
    .onClose(() => closes++)
    .consuming();
  cursor.read();
  // Early versions of Node 20 lack the symbol.
  cursor[Symbol.dispose ?? Symbol.for('Symbol.dispose')]();
  same(closes, 1);
}

export async function checkPortable(origin) {
  await checkCore();

  same(await lines(new Blob(['\ufeffé\r\n😀'])).toArray(), ['é', '😀']);
  same(decode(byteByByte([0xfe, 0xff, 0xd8, 0x3d, 0xde, 0])).join(''), '😀');
  same(decode(byteByByte([0x93, 0xfa]), { encoding: 'shift_jis' }).join(''), '日');
  same(
    await decode(new Blob([Uint8Array.of(0x61, 0xe2, 0x82)]))
      .drain()
      .catch((error) => error.offset),
    1,
  );
  same(
    tokenizer({ number: /\d+(\.\d+)?/, other: /./ })(['1.', '5.x'])
      .map((token) => token.text)
      .toArray(),
    ['1.5', '.', 'x'],
  );
  same(
    matchAll(['a=1\nb', '=22'], /\w=(\d+)/)
      .map((match) => match.captures[0])
      .join(),
    '1,22',
  );
  same(replaceAll([...'a "b" $12'], /(["']).*?\1|(?<=\$\d*)\d/, '_').join(''), 'a _ $__');

  for (const regex of newerSyntax()) {
    same(
      replaceAll([...'1AAa1éa Ab'], regex, '<$&>').join(''),
      '1AAa1éa Ab'.replaceAll(regex, '<$&>'),
    );
  }

  same(
    await fetchPages(`${origin}/moved`)
      .map((page) => page.body)
      .toArray(),
    [1, 2],
  );
  same(await codeOf(fetchPages(`${origin}/missing`).drain()), 'ERR_LAZY_HTTP');
}
