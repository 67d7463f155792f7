import { BackgroundInput } from '../../engine/background-input.js';
import type { Plan } from '../../engine/plan.js';
import { isWait } from '../../engine/protocol.js';
import { Timer } from '../../support/timer.js';

/** A decoded chunk is never empty, so an empty one can be a signal. */
export const PAUSE = '';

/**
 * Hands on the chunks of async text. A read that has to wait starts a timer of `delayMs()`, unless
 * one is running. Once it has fired, the next read that would wait gives `PAUSE` instead. A delay
 * of `Infinity` cancels the timer.
 */
export const withPauses = (text: Plan<string>, delayMs: () => number): Plan<string> =>
  text.through((pass) => {
    const timer = new Timer(pass.wake);
    let arrived: string | undefined;
    const input = new BackgroundInput(pass, text, {
      wants: () => arrived === undefined,
      take(chunk) {
        arrived = chunk;
      },
    });
    return {
      read() {
        input.run();
        const chunk = arrived ?? input.outcome();
        arrived = undefined;
        if (!isWait(chunk)) return chunk;
        const delay = delayMs();
        const isDue = timer.hasFired;
        if (isDue || delay === Infinity) timer.clear();
        else timer.start(delay);
        return isDue ? PAUSE : chunk;
      },
      halt: () => timer.clear(),
    };
  });
