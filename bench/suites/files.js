import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, readFileSync } from 'node:fs';
import { OURS } from '../libraries.js';
import { readingLines } from '../lines.js';
import { LINE_BYTES, logIn } from '../log.js';

const MEGABYTES = 100;
const overLog = {
  items: (MEGABYTES * 1e6) / LINE_BYTES,
  data: (folder) => logIn(folder, MEGABYTES),
  bars: [],
};

const durationOf = (line) => parseInt(line.slice(line.indexOf('took=') + 5));

const totalling = (isAscii, ours) => ({
  ...overLog,
  data: (folder) => logIn(folder, MEGABYTES, isAscii),
  contenders: {
    [OURS]: ours,
    ...readingLines(async (eachLine) => {
      let total = 0;
      await eachLine((line) => void (total += durationOf(line)));
      return total;
    }),
  },
});

const counting = (regex) => ({
  ...overLog,
  bars: [{ against: 'a function', times: 0.6 }],
  contenders: {
    [OURS]: (path, { readLines }) => readLines(path).count(regex),
    'a function': (path, { readLines }) => readLines(path).count((line) => regex.test(line)),
    ...readingLines(async (eachLine) => {
      let count = 0;
      await eachLine((line) => regex.test(line) && count++);
      return count;
    }),
  },
});

export default {
  'a field of each log line, sync': totalling(true, (path, { readLinesSync }) =>
    readLinesSync(path).sum(durationOf),
  ),
  'a field of each log line, async': totalling(true, (path, { readLines }) =>
    readLines(path).sum(durationOf),
  ),
  'the same, not ASCII': totalling(false, (path, { readLines }) => readLines(path).sum(durationOf)),
  'grep for 2% of a log': counting(/ERROR user-\d+/),
  'grep for a long counted repeat': counting(/[a-f0-9]{128}/),
  'replace in 2% of lines': {
    ...overLog,
    data: (folder) => ({ original: logIn(folder, MEGABYTES), path: `${folder}/edited.log` }),
    isByClock: true,
    beforeEach: ({ original, path }) => copyFileSync(original, path),
    answer: (_, { path }) => createHash('sha256').update(readFileSync(path)).digest('hex'),
    contenders: {
      [OURS]: ({ path }, { replaceInFile }) =>
        replaceInFile(path, /ERROR user-[0-9]+/, 'ERROR hidden'),
      // The C locale is sed's fastest.
      sed: ({ path }) =>
        execFileSync('sed', ['-E', '-i', 's/ERROR user-[0-9]+/ERROR hidden/g', path], {
          env: { ...process.env, LC_ALL: 'C' },
        }),
    },
  },
};
