import asyncCases from './suites/async.js';
import fileCases from './suites/files.js';
import syncCases from './suites/sync.js';
import tokenCases from './suites/tokens.js';

/**
 * A case has `data(folder)`, the number of `items` in it, `contenders` by library name, and `bars`:
 * how many `times` as fast as another contender ours aims to be.
 */
export const cases = { ...syncCases, ...asyncCases, ...fileCases, ...tokenCases };
