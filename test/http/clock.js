import { vi } from 'vitest';
import { outcomeOf } from '../support/probe.js';

export const NOW = Date.UTC(2030, 0, 1);

/**
 * Reads `listingOf(fetch)` on a fake clock, where the first tries get `answers` and later ones
 * succeed. It tells when each try started, and the error, if any.
 */
export async function timesOfTries(listingOf, ...answers) {
  vi.useFakeTimers({ now: NOW, toFake: ['Date', 'setTimeout', 'clearTimeout'] });
  const times = [];
  async function fetch() {
    times.push(Date.now() - NOW);
    return answers.shift()?.() ?? Response.json({ ok: true });
  }
  let outcome;
  outcomeOf(listingOf(fetch)).then((result) => (outcome = result));
  while (!outcome) {
    await new Promise(setImmediate);
    vi.runOnlyPendingTimers();
  }
  return { times, error: outcome.error };
}
