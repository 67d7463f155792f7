// The reference loop. `compiler.ts` has each verb again, as text.
import { isThenable } from '../support/values.js';
import type { Pass } from './pass.js';
import { Verb } from './plan.js';
import { END, isMark, isSkip, SKIP } from './protocol.js';
import type { Stage } from './stage.js';

/**
 * Reads items and runs them through the stages until one comes out. Gives that item, `WAIT`, or
 * `SKIP` when the flow or the fuel has ended.
 *
 * `item` and `answer` are `SKIP`, unless it goes on in the middle: with an item for `stage`, which
 * may have answered already. It is one function so that stack traces have room for user frames.
 */
export function interpret(
  pass: Pass,
  stage: Stage | undefined,
  item: unknown,
  answer: unknown,
): unknown {
  let isAnswered = !isSkip(answer);
  nextItem: for (let hasItem = !isSkip(item); ; hasItem = isAnswered = false) {
    if (!hasItem) {
      if (!pass.isFlowing || pass.fuel === 0) return SKIP;
      pass.fuel--;
      stage = pass.first;
      if (pass.position < pass.items.length) item = pass.items[pass.position++];
      else {
        item = pass.reader ? pass.reader.read() : END;
        if (isMark(item)) return item === END ? pass.cutAt(undefined) : item;
      }
      if (pass.isAsync && isThenable(item)) return pass.awaitItem(item);
    }
    for (; stage !== undefined; stage = stage.next, isAnswered = false) {
      const { verb, callback } = stage;
      if (verb === Verb.Collect) {
        stage.index = (stage.total as unknown[]).push(item);
        continue nextItem;
      }
      if (!isAnswered) {
        const index = stage.index++;
        if (verb !== Verb.Fold && verb !== Verb.Scan) answer = callback(item, index);
        else answer = isSkip(stage.total) ? item : callback(stage.total, item, index);
        if (stage.checksForPromise && answer !== true && answer !== false && isThenable(answer)) {
          return pass.awaitAnswer(stage, item, answer);
        }
      }
      switch (verb) {
        case Verb.Map:
          item = answer;
          break;
        case Verb.Keep:
          if (!answer === stage.wanted) continue nextItem;
          break;
        case Verb.Fold:
          stage.total = answer;
          continue nextItem;
        case Verb.Scan:
          item = stage.total = answer;
          break;
        case Verb.StopAfter:
          if (!answer !== stage.wanted) pass.cutAt(stage);
          break;
        case Verb.While:
          if (!answer === stage.wanted) return pass.cutAt(stage);
          break;
        default:
          item = stage.machine!.step(item, answer);
          if (isSkip(item)) continue nextItem;
      }
    }
    return item;
  }
}
