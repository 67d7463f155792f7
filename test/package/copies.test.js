import { expect, test } from 'vitest';
import { runModule } from '../support/child.js';

const BOTH = `
  import { createRequire } from 'node:module';
  import * as esm from 'lazy-enumerator';
  const require = createRequire(import.meta.url);
  const cjs = require('lazy-enumerator');
  const failure = (act) => { try { act(); } catch (error) { return error; } };
  const print = (value) => console.log(JSON.stringify(value));`;

test('STOP, errors and chains work across the ESM and CJS copies', async () => {
  const script = `${BOTH}
    const cursor = cjs.Lazy.range(0, 9).consuming();
    const once = cjs.lazy([1].values());
    const mixed = esm.Lazy.concat(once);
    print({
      areTwoCopies: esm.Lazy !== cjs.Lazy,
      stop: esm.Lazy.produce(1, () => cjs.STOP).toArray(),
      same: esm.lazy(once) === once,
      instances: [cursor instanceof esm.Cursor, once instanceof esm.Lazy, once instanceof esm.Cursor, once instanceof esm.AsyncLazy],
      zipped: [esm.Lazy.of('a').zip(cursor).toArray(), cursor.read()],
      isReplayable: [mixed.isReplayable, esm.Lazy.concat(cjs.Lazy.of(1)).isReplayable],
      error: (mixed.drain(), failure(() => once.drain()) instanceof esm.LazyError),
      plainError: new Error() instanceof esm.LazyError,
      merged: await esm.AsyncLazy.merge(cjs.AsyncLazy.of(1)).toArray(),
    });`;
  expect(await runModule(script)).toEqual({
    areTwoCopies: true,
    stop: [1],
    same: true,
    instances: [true, true, false, false],
    zipped: [[['a', 0]], 1],
    isReplayable: [false, true],
    error: true,
    plainError: false,
    merged: [1],
  });
});

test('in each format, all entry points share one core', async () => {
  const script = `${BOTH}
    const cores = async (load) => {
      const [{ Lazy, AsyncLazy }, text, http, node] = await Promise.all(['', '/text', '/http', '/node'].map((path) => load('lazy-enumerator' + path)));
      return [text.lines('').constructor === Lazy, http.fetchPages('http://localhost').constructor === AsyncLazy, node.readLines('x').constructor === AsyncLazy];
    };
    print([...(await cores(require)), ...(await cores((path) => import(path)))]);`;
  expect(await runModule(script)).toEqual(Array(6).fill(true));
});

test('errors of the two copies that refer to each other can be written as JSON', async () => {
  const script = `${BOTH}
    const [first, second] = [esm, cjs].map(({ LazyError }) => new LazyError('ERR_LAZY_HTTP', 'No'));
    [first.next, second.previous] = [second, first];
    print(first);`;
  const code = 'ERR_LAZY_HTTP';
  expect(await runModule(script)).toEqual({ code, next: { code } });
});
