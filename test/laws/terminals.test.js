import { lazy } from 'lazy-enumerator';
import { describe, expect, test } from 'vitest';
import { code, counted, failureOf, modes } from '../support/probe.js';
import { SAMPLE } from './operators.js';
import { asyncTerminals, terminals } from './terminals.js';
import { expectRefusal, spying, testIf } from './trace.js';

const plain = (fn) => fn;
const boom = new Error('boom');

describe.each(modes)('$name', (mode) => {
  describe.each(Object.entries({ ...terminals, ...(mode.isAsync && asyncTerminals) }))(
    '%s',
    (name, terminal) => {
      const { args = () => [], after = plain, bad = [], gives, reads = 9 } = terminal;
      const call = (chain, spy = plain) => after(chain)[name](...args(spy));
      const hasCallback = args(() => 'spied').includes('spied');

      test('laws 2 and 3: reads only what it needs, and closes if that is not all', async () => {
        const source = mode.probe(SAMPLE);
        const result = call(lazy(source));
        expect(result instanceof Promise).toBe(mode.isAsync);
        expect(await result).toEqual(gives);
        expect([source.reads, source.closes]).toEqual([reads, reads < 9 ? 1 : 0]);
      });

      test('law 2: reads no more elements of an array', async () => {
        const array = counted(SAMPLE);
        expect(await call(mode.Chain.from(array.items))).toEqual(gives);
        // A terminal that has to wait also scans the array for promises, once (law 7).
        const scanned = name in asyncTerminals ? SAMPLE.length : 0;
        expect(array.reads()).toBe(Math.min(reads, SAMPLE.length) + scanned);
      });

      test('law 3: a source that throws is not closed', async () => {
        const source = mode.probe([], { error: boom });
        expect(await failureOf(() => call(lazy(source)))).toBe(boom);
        expect(source.closes).toBe(0);
      });

      testIf(hasCallback)('law 3: an error of its callback closes, and wins', async () => {
        const source = mode.probe(SAMPLE, { closeError: new Error('close') });
        expect(
          await failureOf(() =>
            call(lazy(source), () => () => {
              throw boom;
            }),
          ),
        ).toBe(boom);
        expect(source.closes).toBe(1);
      });

      test('law 4: runs afresh on a replayable chain, and once on a one-shot chain', async () => {
        const [replayable, once] = [mode.of(SAMPLE), lazy(mode.probe(SAMPLE).iterator())];
        for (const chain of [replayable, replayable, once])
          expect(await call(chain)).toEqual(gives);
        expect(await failureOf(() => call(once))).toEqual(code('ERR_LAZY_CONSUMED'));
      });

      testIf(hasCallback)('law 5: its callback gets the item and its index', async () => {
        const log = [];
        expect(await call(mode.of(SAMPLE), spying(log, mode.isAsync))).toEqual(gives);
        expect(log.map((entry) => [entry.this, ...entry.args.slice(-2)])).toEqual(
          SAMPLE.slice(0, reads).map((item, index) => [undefined, item, index]),
        );
      });

      testIf(bad.length)('law 6: bad arguments are refused, and close nothing', async () => {
        const chain = lazy(mode.probe(SAMPLE).iterator());
        for (const values of bad)
          await expectRefusal(name, () => chain[name](...values), { rejects: mode.isAsync });
        expect(await chain.toArray()).toEqual(SAMPLE);
      });
    },
  );
});
