import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, createReadStream, readFileSync } from 'node:fs';
import { BY_HAND, OURS } from '../libraries.js';
import { LINE_BYTES, logIn } from '../log.js';

const MEGABYTES = 100;
const LINES = (MEGABYTES * 1e6) / LINE_BYTES;
const isError = (line) => line.includes('ERROR');
const USER_ERROR = /ERROR user-\d+/;

/** Counts by events, which is each peer's fastest way. */
async function countEvents(test, emitter, lineEvent, endEvent) {
  let count = 0;
  await once(
    emitter.on(lineEvent, (line) => test(line) && count++),
    endEvent,
  );
  return count;
}

const peersCounting = (test) => ({
  readline: (path, { createInterface }) =>
    countEvents(
      test,
      createInterface({ input: createReadStream(path), crlfDelay: Infinity }),
      'line',
      'close',
    ),
  split2: (path, { split2 }) =>
    countEvents(test, createReadStream(path).pipe(split2()), 'data', 'end'),
});

const counting = (isAscii, times, ours) => ({
  items: LINES,
  data: (folder) => logIn(folder, MEGABYTES, isAscii),
  bars: isAscii
    ? [
        { against: 'readline', times },
        { against: 'split2', times: 1 },
      ]
    : [],
  contenders: {
    [OURS]: ours,
    ...peersCounting(isError),
    // Unlike ours, a line that is kept from this loop keeps its whole chunk in memory.
    async [BY_HAND](path) {
      let [count, rest] = [0, ''];
      for await (const chunk of createReadStream(path, 'utf8')) {
        const lines = (rest + chunk).split('\n');
        rest = lines.pop();
        for (const line of lines) if (isError(line)) count++;
      }
      return count;
    },
  },
});

const countSync = (path, { readLinesSync }) => readLinesSync(path).count(isError);
const countAsync = (path, { readLines }) => readLines(path).count(isError);

const isUserError = (line) => USER_ERROR.test(line);
const grepSync = (path, { readLinesSync }) => readLinesSync(path).grep(USER_ERROR).count();
const grepAsync = (path, { readLines }) => readLines(path).grep(USER_ERROR).count();

/** 2% of the lines match. They are only counted, since a line that a peer keeps holds its chunk. */
const grepping = (times, ours) => ({
  ...counting(true, times),
  contenders: { [OURS]: ours, ...peersCounting(isUserError) },
});

const replacing = (pattern, ours, theirs) => ({
  items: LINES,
  data: (folder) => ({ original: logIn(folder, MEGABYTES), path: `${folder}/edited.log` }),
  beforeEach: ({ original, path }) => copyFileSync(original, path),
  answer: (_, { path }) => createHash('sha256').update(readFileSync(path)).digest('hex'),
  bars: [{ against: 'sed', times: 1 }],
  contenders: {
    [OURS]: ({ path }, { replaceInFile }) => replaceInFile(path, new RegExp(pattern), ours),
    // The C locale is sed's fastest.
    sed: ({ path }) =>
      execFileSync('sed', ['-E', '-i', `s/${pattern}/${theirs}/g`, path], {
        env: { ...process.env, LC_ALL: 'C' },
      }),
  },
});

export default {
  'log lines, sync': counting(true, 3, countSync),
  'log lines, async': counting(true, 2, countAsync),
  'non-ASCII log, sync': counting(false, 3, countSync),
  'non-ASCII log, async': counting(false, 2, countAsync),
  'grep a log, sync': grepping(5, grepSync),
  'grep a log, async': grepping(2.2, grepAsync),
  'replace in 2% of lines': replacing('ERROR user-[0-9]+', 'ERROR hidden', 'ERROR hidden'),
  'replace in every line': replacing('took=([0-9]+)ms', '$1 ms', '\\1 ms'),
};
