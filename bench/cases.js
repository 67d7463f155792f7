import asyncCases from './suites/async.js';
import fanOutCases from './suites/fan-out.js';
import fileCases from './suites/files.js';
import patternCases from './suites/patterns.js';
import orderingCases from './suites/ordering.js';
import parserCases from './suites/parser.js';
import reportCases from './suites/reports.js';
import sharingCases from './suites/sharing.js';
import shortCases from './suites/short.js';
import syncCases from './suites/sync.js';
import tokenCases from './suites/tokens.js';

/**
 * A case has `data(folder)`, the number of `items` in it, `contenders` by library name, and `bars`:
 * how many `times` as fast as another contender ours aims to be.
 */
export const cases = {
  ...syncCases,
  ...shortCases,
  ...sharingCases,
  ...reportCases,
  ...orderingCases,
  ...asyncCases,
  ...fanOutCases,
  ...fileCases,
  ...tokenCases,
  ...patternCases,
  ...parserCases,
};
