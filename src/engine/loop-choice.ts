// A pass starts in the interpreting loop, which may read as many items as the pass has `fuel`. When
// that runs out, the pass looks for a generated loop. If it has yet to earn one, it gets more fuel.
import { loopFor } from './loop-cache.js';
import type { Pass } from './pass.js';
import { Verb } from './plan.js';
import { END, isEnd, SKIP, type Skip } from './protocol.js';
import { FIRST_LOOK, LONG_ARRAY } from './tuning.js';

/** The loop of a sync pass with no stage. */
export function readDirectly(pass: Pass): unknown {
  if (pass.isInArray) return pass.items[pass.position++];
  const item = pass.reader ? pass.reader.read() : END;
  return isEnd(item) ? pass.cutAt(undefined) : item;
}

export function firstFuel({ items, first }: Pass): number {
  if (items.length < LONG_ARRAY) return FIRST_LOOK;
  // A pass over a long array will be long, so it looks at once. If it may stop early, it first
  // interprets some items.
  for (let stage = first; stage; stage = stage.next) {
    if (stage.verb === Verb.While || stage.verb === Verb.StopAfter) return LONG_ARRAY / 4;
  }
  return 0;
}

/** Each refill doubles the items read, so a long pass looks only a few times. */
export function refuel(pass: Pass): Skip {
  const itemCount = pass.first?.index || pass.items.length || FIRST_LOOK;
  pass.loop = loopFor(pass, itemCount);
  pass.fuel = itemCount;
  return SKIP;
}
