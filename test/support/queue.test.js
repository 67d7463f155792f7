import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Queue } from '../../src/support/queue.ts';
import { seeded } from './seeded.js';

test('a queue acts as an array does', () => {
  const moves = fc.array(fc.constantFrom('push', 'push', 'unshift', 'shift', 'pop'), {
    size: 'large',
  });
  const property = fc.property(moves, (names) => {
    const [queue, array] = [new Queue(), []];
    names.forEach((name, item) => {
      if (name === 'push' || name === 'unshift')
        for (const each of [queue, array]) each[name](item);
      else if (array.length > 0) expect(queue[name]()).toBe(array[name]());
    });
    expect([queue.toArray(), queue.at(array.length)]).toEqual([array, undefined]);
  });
  fc.assert(property, seeded(200));
});

test('each item is copied a constant number of times, on average', () => {
  const queue = new Queue();
  let touches = 0;
  const { slotOf } = queue;
  queue.slotOf = (index) => (touches++, slotOf.call(queue, index));
  for (let item = 0; item < 100_000; item++) queue.push(item);
  while (queue.size > 0) queue.shift();
  expect(touches).toBeLessThan(400_000);
});

test('a queue keeps its order while it gives slots back', () => {
  const queue = new Queue();
  for (let item = 0; item < 100_000; item++) queue.push(item);
  let misplaced = 0;
  for (let item = 0; item < 100_000; item++) if (queue.shift() !== item) misplaced++;
  expect([misplaced, queue.slots.length <= 1024]).toEqual([0, true]);
});
