import asyncCases from './suites/async.js';
import byteCases from './suites/bytes.js';
import fanOutCases from './suites/fan-out.js';
import fileCases from './suites/files.js';
import fileJobCases from './suites/file-jobs.js';
import frameCases from './suites/frames.js';
import patternCases from './suites/patterns.js';
import orderingCases from './suites/ordering.js';
import parserCases from './suites/parser.js';
import reportCases from './suites/reports.js';
import sharingCases from './suites/sharing.js';
import shortCases from './suites/short.js';
import summaryCases from './suites/summaries.js';
import syncCases from './suites/sync.js';
import tokenCases from './suites/tokens.js';
import unlikeReportCases from './suites/unlike-reports.js';

/**
 * A case has `data(folder, library)`, the number of `items` in it, `contenders` by library name, and `bars`:
 * how many `times` as fast as another contender ours aims to be. `isJob` puts it in the table of
 * whole jobs, and a slow one may ask for fewer `turns`. If a contender is another program, `isByClock`
 * measures them all in wall time.
 */
export const cases = {
  ...syncCases,
  ...shortCases,
  ...sharingCases,
  ...summaryCases,
  ...unlikeReportCases,
  ...reportCases,
  ...orderingCases,
  ...asyncCases,
  ...fanOutCases,
  ...fileCases,
  ...fileJobCases,
  ...frameCases,
  ...byteCases,
  ...tokenCases,
  ...patternCases,
  ...parserCases,
};
