import { configure } from 'lazy-enumerator';
import { afterEach, beforeEach, describe } from 'vitest';
import { modes } from './probe.js';

/** Enough items for any machine to move to its generated step. */
export const HOT = 5000;

/** Declares tests for both kinds of chain, each with and without generated code. */
export function describeEachWay(declare) {
  const ways = modes.flatMap((mode) => [true, false].map((compile) => ({ ...mode, compile })));
  describe.each(ways)('$name, compile: $compile', (way) => {
    beforeEach(() => configure({ compile: way.compile }));
    afterEach(() => configure({ compile: true }));
    declare(way);
  });
}
