import assert from 'node:assert/strict';
import { setImmediate as turn } from 'node:timers/promises';
import fc from 'fast-check';
import { byteCursor } from 'lazy-enumerator/text';
import { describe, expect, test } from 'vitest';
import { cut } from '../../support/frames.js';
import { iterate, modes, never } from '../../support/probe.js';
import { seeded } from '../../support/seeded.js';
import { BOOM, Model, STALL } from './model.js';

/** A one-shot source that counts what it gives. */
function sourceOf({ bytes, ending, reuses }, sizes, isAsync) {
  const chunks = cut(bytes, sizes, reuses);
  const source = { given: 0, givenBeforeLastRead: -1, exits: 0 };
  function next() {
    source.givenBeforeLastRead = source.given;
    const result = chunks.next();
    source.given += result.value?.length ?? 0;
    if (result.done && ending === 'stall') return never();
    if (result.done) source.exits++;
    if (result.done && ending === 'fail') throw BOOM;
    return result;
  }
  return Object.assign(source, {
    next: isAsync ? async () => next() : next,
    return: () => (source.exits++, { done: true }),
    [isAsync ? Symbol.asyncIterator : Symbol.iterator]: () => source,
  });
}

/** Makes a call, and reads `count` bytes of a stream. It gives the stream too, unless it read on. */
async function act(cursor, { method, args, count }, got) {
  const result = cursor[method](...args);
  if (count === undefined) return result;
  got.pass = iterate(result);
  while (got.bytes.length < count) {
    const { done, value } = await got.pass.next();
    if (done) return void (got.pass = undefined);
    assert.ok(value.length > 0);
    got.bytes.push(...value);
  }
}

function actOnModel(model, { method, args, count }, bytes) {
  const result = model.call(method, ...args);
  if (count === undefined) return result;
  for (let byte; bytes.length < count && (byte = result()) !== undefined;) bytes.push(byte);
}

async function settle(run) {
  try {
    return { value: await run() };
  } catch (error) {
    if (!error.code) return { error };
    // Where the cursor was left inside a stream depends on the chunks.
    const isPlaced = error.code !== 'ERR_LAZY_CONSUMED';
    return isPlaced ? { error: error.code, offset: error.offset } : { error: error.code };
  }
}

const CONSUMED = { error: 'ERR_LAZY_CONSUMED' };

/** Runs the steps on a cursor and on the model. It gives what came of each, with any message. */
async function compare(scenario, sizes, isAsync) {
  const { bytes, ending, maxLength, steps } = scenario;
  const source = sourceOf(scenario, sizes, isAsync);
  const cursor = byteCursor(source, { maxLength });
  const model = new Model(bytes, ending, maxLength);
  const outcomes = [];
  let openPass;
  let restPass;

  for (const step of steps) {
    const expectedBytes = [];
    const expected = await settle(() => actOnModel(model, step, expectedBytes));
    const got = { bytes: [], pass: undefined };
    const acting = act(cursor, step, got);
    const settling = settle(() => acting);
    if (step.method === 'rest') restPass ??= got.pass;

    if (expected.error === STALL) {
      assert.equal(await Promise.race([settling, turn(STALL)]), STALL);
      assert.deepEqual(got.bytes, expectedBytes);
      outcomes.push(['stall']);
      if (model.endedBy) break;
      await assert.rejects(cursor.isEmpty(), /must not overlap/);
      await cursor.close();
      assert.deepEqual(await settling, CONSUMED);
      break;
    }
    const actual = await settling;
    assert.deepEqual(actual, expected);
    assert.deepEqual(got.bytes.slice(0, step.count), expectedBytes);
    assert.ok(source.givenBeforeLastRead < model.needed, 'It read a chunk that it did not need');
    if (model.streams.length === 0) assert.equal(cursor.position, model.position);
    const message = await acting.then(() => '').catch((error) => error.message);
    outcomes.push([String(actual.error), actual.offset >= 0 && message]);

    if (openPass) assert.deepEqual(await settle(() => openPass.next()), CONSUMED);
    openPass = actual.error || step.method === 'rest' ? undefined : got.pass;
    if (step.stops) openPass = void (await openPass?.return());
  }
  await cursor.close();
  await restPass?.return();
  assert.equal(source.exits, 1);
  return outcomes;
}

function scenarios(bytes, delimiter, longest, isAsync) {
  const length = fc.nat(longest);
  const options = fc.constantFrom(undefined, {}, { maxLength: 1 }, { maxLength: longest });
  const step = (weight, method, args, more) => ({
    weight,
    arbitrary: fc.record({ method: fc.constant(method), args: fc.tuple(...args), ...more }),
  });
  const reading = { count: fc.constantFrom(0, 1, 2, Infinity, Infinity), stops: fc.boolean() };
  const anyStep = fc.oneof(
    ...['read', 'readView', 'readText', 'peek', 'advance'].map((name) => step(2, name, [length])),
    step(5, 'readUntil', [delimiter, options]),
    step(4, 'readLine', [options]),
    step(3, 'expect', [delimiter]),
    step(2, 'isEmpty', []),
    step(4, 'stream', [length], reading),
    step(5, 'streamUntil', [delimiter], reading),
    step(1, 'rest', [], reading),
    step(1, 'close', []),
  );
  return fc.record({
    bytes,
    ending: fc.constantFrom('end', 'end', 'fail', ...(isAsync ? ['stall'] : [])),
    reuses: fc.boolean(),
    maxLength: fc.constantFrom(2, 1000, 1000),
    steps: fc.array(anyStep, { minLength: 1, maxLength: 7 }),
  });
}

const bytesOf = (pieces, maxLength) =>
  fc
    .array(pieces, { maxLength, size: 'max' })
    .map((list) => Uint8Array.from(Buffer.from(list.join(''), 'latin1')));

/** The sizes of the chunks, for each way to cut so many bytes. */
const cutsOf = (length) =>
  length === 0
    ? [[]]
    : Array.from({ length }, (_, n) => cutsOf(n).map((rest) => [length - n, ...rest])).flat();

describe.each(modes)('$name', ({ isAsync }) => {
  test('any calls do as the model does, however a short input is cut', async () => {
    const bytes = bytesOf(fc.constantFrom(...'aaab\r\n\n', '\r\n', '\xc3\xa9', '\xff'), 7);
    const delimiter = fc.constantFrom('a', 'ab', 'aab', 'aba', '\r\n', 'é', Uint8Array.of(0xff));
    const seen = new Set();
    const short = bytes.map((all) => all.slice(0, 7));
    const property = fc.asyncProperty(scenarios(short, delimiter, 4, isAsync), async (scenario) => {
      // The first of these has an empty chunk before each byte.
      const whole = await compare(scenario, [0, 1], isAsync);
      for (const sizes of cutsOf(scenario.bytes.length))
        assert.deepEqual(await compare(scenario, [...sizes, 1], isAsync), whole);
      for (const [outcome] of whole) seen.add(outcome);
    });
    await fc.assert(property, seeded(1000));
    // Success, the source's error, the five codes, and for an async source a stall.
    expect(seen.size).toBe(isAsync ? 8 : 7);
  });

  test('so they do with long delimiters that keep nearly matching', async () => {
    const word = fc.string({ unit: fc.constantFrom(...'aab-'), minLength: 5, maxLength: 14 });
    const cases = fc
      .oneof(
        { weight: 9, arbitrary: word },
        word.map((text) => text.padStart(300, 'ab')),
      )
      .chain((text) => {
        const near = fc
          .nat(text.length)
          .chain((at) => fc.constantFrom(text.slice(at), text.slice(0, at)));
        const bytes = bytesOf(
          fc.oneof(near, near, fc.constantFrom(text, text, 'x', 'x'.repeat(280))),
          12,
        );
        return scenarios(bytes, fc.constant(text), 20, isAsync);
      });
    const sizes = fc.array(fc.oneof(fc.nat(40), fc.nat(900)), { maxLength: 4 });
    const property = fc.asyncProperty(cases, sizes, async (scenario, list) => {
      await compare(scenario, [...list, 1], isAsync);
    });
    await fc.assert(property, seeded(1500));
  });
});
