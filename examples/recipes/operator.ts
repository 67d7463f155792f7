// An operator of your own, used on an endless chain.
//
// `pipe` takes a generator function, and calls it for each pass. For an async chain, use `async
// function*` and `for await`.
import { Lazy } from 'lazy-enumerator';

/** Drops each number that is within `margin` of the last one kept. */
const changesOver = (margin: number) =>
  function* (numbers: Iterable<number>) {
    let kept = Infinity;
    for (const number of numbers) {
      if (Math.abs(number - kept) > margin) yield (kept = number);
    }
  };

const temperatures = Lazy.of(20, 20.2, 20.4, 21.1, 21, 23).cycle();
console.log(temperatures.pipe(changesOver(1)).first(4));
