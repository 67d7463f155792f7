// The engine's thresholds. Results never depend on them, which the tests check by changing them.

/** A pass first looks for a generated loop after this many items, since looking has a price. */
export const FIRST_LOOK = 128;

/**
 * A shorter array may be run without a pass. Over a longer one, a pass looks for a generated loop
 * at once, or if it may stop early, after a quarter of this many items.
 */
export const LONG_ARRAY = 48;

/** A tokenizer gets tables of states once it has been given this many characters, in all. */
export const HOT_TEXT = 16_384;

/** Every input at a multiple of this depth is read through a trampoline. */
export const TRAMPOLINE_DEPTH = 200;

/** V8 makes a slow kind of array if it is asked for much more room than this at once. */
export const MAX_PRESIZED = 2 ** 24;
