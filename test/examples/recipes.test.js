import { EventEmitter, on, once } from 'node:events';
import { appendFileSync, readFileSync } from 'node:fs';
import { AsyncLazy, lazy } from 'lazy-enumerator';
import Database from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { connect } from '../../examples/recipes/database-stand-in.ts';
import { ORDER_COUNT, startShop } from '../../examples/recipes/shop-stand-in.ts';
import { contentOf, fileOf, siblingsOf } from '../support/files.js';
import { tick, upTo, withResolvers } from '../support/probe.js';
import { next, serve } from '../support/routes.js';
import { example, output } from './run.js';

// Those with a server would never end if the client failed to hang up.
test.each([
  ['event-stream', ['Lazy is a virtue. (5 tokens)']],
  ['csv', ['12000 Émilie du Châtelet', '2500 Alan Turing', '950 Lovelace, Ada']],
  ['gzip-log', ['3 INFO', '1 WARN', '1 ERROR']],
  ['check-links', ['/down: Error: status 503', expect.stringMatching(/^\/stalled: .* 1000 ms$/)]],
  [
    'emitter',
    [
      'Uploading ["Hi","Hello"]',
      'Uploading ["Is it green?","Yes"]',
      'Uploading ["Ship it"]',
      '0 listeners left',
    ],
  ],
  [
    'database-cursor',
    ["[ 'Hello, user 1', 'Hello, user 2' ]", '10', 'Every connection is released'],
  ],
  ['socket', ["[ 'mail', 'print' ]"]],
  ['http-response', ['{"id":1}', '{"id":2}', '{"id":3}', 'The source is closed']],
  ['operator', ['[ 20, 21.1, 23, 20 ]']],
])('%s', async (name, lines) => {
  expect((await output(`recipes/${name}`)).split('\n')).toEqual(lines);
});

test.each([
  ['csv', 'a missing file', undefined, 'ENOENT'],
  [
    'gzip-log',
    'a file that is cut short',
    readFileSync('examples/recipes/data/east.log.1.gz').subarray(0, 60),
    'Z_BUF_ERROR',
  ],
])('%s fails on %s', async (name, _, content, code) => {
  await expect(example(`recipes/${name}`, fileOf(content))).rejects.toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining(code),
  });
});

test('event-stream fails on an answer that is cut off', async () => {
  await expect(example('recipes/event-stream', 'cut')).rejects.toMatchObject({
    stdout: 'Lazy is a virtue.',
    stderr: expect.stringContaining('ERR_LAZY_UNCLOSED'),
  });
});

test('sync-job ends with every row once, wherever it is killed', async () => {
  const path = fileOf();
  let onRequest;
  const shop = await startShop(() => onRequest());
  onTestFinished(shop.close);
  // Each run is killed a little after that many requests, and the last is left to finish.
  const signals = [];
  for (const [run, count] of [1, 30, 45, 62, 77, 53, Infinity].entries()) {
    const running = example('recipes/sync-job', path, shop.url);
    let seen = 0;
    onRequest = () => ++seen === count && setTimeout(() => running.child.kill('SIGKILL'), run);
    signals.push((await running.catch((error) => error)).signal);
  }
  expect(signals).toEqual([...Array(6).fill('SIGKILL'), undefined]);
  const rows = new Database(path).prepare('select id, price from orders').raw().all();
  expect(rows).toEqual(upTo(ORDER_COUNT).map((id) => [id, 100 + id]));
  // It went on from its checkpoint, and a job that has finished asks for nothing.
  expect(shop.requests.filter((url) => url === '/orders').length).toBeLessThan(4);
  const { length } = shop.requests;
  expect(await output('recipes/sync-job', path, shop.url)).toBe(`${ORDER_COUNT} orders`);
  expect(shop.requests).toHaveLength(length);
});

test('ndjson names its bad lines, and goes on', async () => {
  expect(await example('recipes/ndjson')).toEqual({
    stdout: '3450 cents\n',
    stderr: 'Skipped line 2: {"id":2,"cen\nSkipped line 4: {"id":3,"cents":"free"}\n',
  });
});

test('merge-logs', async () => {
  const [merged, slowest] = (await output('recipes/merge-logs')).split('\n\nThe slowest:\n');
  const logs = ['east', 'west'].map((name) => contentOf(`examples/recipes/data/${name}.log`));
  expect(merged.split('\n')).toEqual(logs.join('').trimEnd().split('\n').sort());
  expect(slowest.match(/\d+(?=ms)/g).join(' ')).toBe('5000 1900 1200 610 340 88 51 45 30 12');
});

test('follow-log reports new errors, and those still waiting at Ctrl-C', async () => {
  const path = fileOf('1 ERROR old\n2 INFO fine\n');
  const running = example('recipes/follow-log', path);
  const error = '3 ERROR new\n';
  await once(running.child.stdout, 'data');
  appendFileSync(path, error.repeat(21));
  await once(running.child.stdout, 'data');
  running.child.kill('SIGINT');
  expect((await running).stdout).toBe(
    `Alert for 1:\n1 ERROR old\nAlert for 20:\n${error.repeat(20)}Alert for 1:\n${error}`,
  );
});

const wrapped = (sql) =>
  AsyncLazy.defer(async function* () {
    yield* sql``.cursor(3);
  });

test.each([
  ['mapConcurrent', (rows) => rows.mapConcurrent(async (row) => row, { concurrency: 4 }).first()],
  ['timeout', (rows) => rows.timeout(1).drain()],
  ['withSignal', (rows) => rows.withSignal(AbortSignal.timeout(1)).drain()],
])('after an early end under %s, only a wrapped database cursor is released', async (_, end) => {
  async function isReleased(chainOf) {
    const secondRead = withResolvers();
    const reads = [Promise.resolve(), secondRead.promise];
    const sql = connect(() => reads.shift());
    await end(chainOf(sql)).catch(() => {});
    secondRead.resolve();
    return Promise.race([sql.end().then(() => true), tick(20).then(() => false)]);
  }
  expect(await isReleased((sql) => lazy(sql``.cursor(3)))).toBe(false);
  expect(await isReleased(wrapped)).toBe(true);
});

test('only a wrapped database cursor can be read twice', async () => {
  const countTwice = async (batches) => [await batches.count(), await batches.count()];
  expect(await countTwice(lazy(connect()``.cursor(3)))).toEqual([4, 0]);
  expect(await countTwice(wrapped(connect()))).toEqual([4, 4]);
});

test('github lists every comment in order, in spite of a 502', async () => {
  expect(await example('recipes/github')).toEqual({
    stdout: '#1 Comment 1\n#2 Comment 1\n#2 Comment 2\n#3 Comment 1\n#3 Comment 2\n#3 Comment 3\n',
    stderr: 'Reading issue 1\rReading issue 2\rReading issue 3\r',
  });
});

test('github reads several listings at once, and Ctrl-C aborts every request', async () => {
  const stalled = new EventEmitter();
  const stall = () => stalled.emit('request');
  const { url } = await serve({
    '/repos/a/b/issues': (response, { headers }) =>
      response
        .writeHead(200, {
          'content-type': 'application/json',
          ...next(`http://${headers.host}/more`),
        })
        .end('[{ "number": 1 }, { "number": 2 }]'),
    '/repos/a/b/issues/1/comments': stall,
    '/repos/a/b/issues/2/comments': stall,
    '/more': stall,
  });
  const running = example('recipes/github', url, 'a', 'b');
  await lazy(on(stalled, 'request')).first(3);
  running.child.kill('SIGINT');
  await expect(running).rejects.toMatchObject({
    code: 130,
    stderr: 'Reading issue 1\rReading issue 2\r',
  });
});

test('sort-large-file sorts in runs, and removes them even after an error', async () => {
  const lines = upTo(5000).map((n) => `${(n * 7919) % 1000} é`);
  const [input, sorted] = [fileOf(lines.join('\n')), fileOf()];
  await example('recipes/sort-large-file', input, sorted, '300');
  expect([contentOf(sorted), siblingsOf(sorted)]).toEqual([
    `${lines.sort().join('\n')}\n`,
    ['file.txt'],
  ]);

  appendFileSync(input, Buffer.of(0xff));
  const failed = fileOf();
  await expect(example('recipes/sort-large-file', input, failed, '300')).rejects.toThrow(
    'ERR_LAZY_ENCODING',
  );
  expect(siblingsOf(failed)).toEqual([]);
});

test.each(['1', '3'])('parallel-totals counts each line once, with %s workers', async (workers) => {
  const path = fileOf(
    upTo(1001)
      .map((n) => `${n % 2 ? 'Zürich' : 'Oslo'};${n}\n`)
      .join(''),
  );
  expect(await output('recipes/parallel-totals', path, workers)).toBe(
    'Oslo: mean 500.0, most 1000\nZürich: mean 500.0, most 999',
  );
});
