import { type Plan, Replay } from '../engine/plan.js';
import { checkPositiveLimit } from '../support/check.js';
import { LazyError, type LazyErrorDetails } from '../support/errors.js';
import { oneOf, optional } from '../support/options.js';
import { type Callback, describe, isNullish } from '../support/values.js';
import { abortable } from './defer.js';
import { fingerprint } from './fingerprint.js';
import { steps, STOP } from './produce.js';

/** Guards against a listing that never ends. */
export interface PageGuards {
  /** Fails with `ERR_LAZY_PAGE_LIMIT` if pages remain after this many. To just stop, use `take`. */
  maxPages?: number;
  /** What to do at a key seen before. Default `'throw'`, which is `ERR_LAZY_PAGE_LOOP`. */
  onRepeat?: 'throw' | 'stop' | 'continue';
}

export const GUARD_OPTIONS = {
  maxPages: /* @__PURE__ */ optional(checkPositiveLimit, Infinity),
  onRepeat: /* @__PURE__ */ oneOf('throw', 'stop', 'continue'),
};

export interface Listing extends Required<PageGuards> {
  readonly start: unknown;
  readonly getPage: (key: unknown, context: { signal: AbortSignal; index: number }) => unknown;
  readonly next: Callback;
  /** How errors name a key, and what else they carry. */
  readonly explain?: (key: unknown) => [name: string, details: LazyErrorDetails];
}

export const isNoKey = (key: unknown): boolean => isNullish(key) || key === false || key === '';

export function paginate(
  method: string,
  { start, getPage, next, maxPages, onRepeat, explain = (key) => [describe(key), {}] }: Listing,
): Plan {
  return abortable(Replay.Replayable, (signal) => {
    const seen = new Set<string>();
    let key = start;

    function fetchPage(index: number): unknown {
      if (onRepeat !== 'continue' && seen.size === seen.add(fingerprint(key)).size) {
        if (onRepeat === 'stop') return STOP;
        const [name, details] = explain(key);
        const message = `${method}: the pages loop back to ${name} (see the onRepeat option)`;
        throw new LazyError('ERR_LAZY_PAGE_LOOP', message, details);
      }
      if (index >= maxPages) {
        const message = `${method}: more pages remain after maxPages (${maxPages})`;
        throw new LazyError('ERR_LAZY_PAGE_LIMIT', message, explain(key)[1]);
      }
      return getPage(key, { signal, index });
    }

    async function follow(page: unknown, index: unknown): Promise<unknown> {
      key = await next(page, key);
      return isNoKey(key) || signal.aborted ? STOP : fetchPage((index as number) + 1);
    }

    return steps(true, () => fetchPage(0), follow, {});
  });
}
