// Runs one contender on one case, in a process of its own. It first sends a digest of its answer.
// Then each message asks it to run for so many milliseconds, and it sends the nanoseconds an item.
import { createHash } from 'node:crypto';
import { makeBusy } from './busy.js';
import { cases } from './cases.js';
import { libraries } from './libraries.js';

const [caseName, contender, state, folder] = process.argv.slice(2);
const {
  items,
  data,
  contenders,
  prepare,
  beforeEach,
  isByClock,
  answer = (result) => result,
  busy = 'sync',
} = cases[caseName];
const { load, [busy]: runOther } = libraries[contender];

const library = (await load?.()) ?? {};
prepare?.(library);
if (state === 'busy' && runOther) await makeBusy((job, ending) => runOther(library, job, ending));

const input = data(folder, library);
const run = () => contenders[contender](input, library);

/** CPU time counts the threads that compile and collect garbage, but not another process. */
function now() {
  if (isByClock) return performance.now();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The mean over a turn, so that the runs which collect garbage count too. */
async function takeTurn(ms) {
  let [elapsed, runs] = [0, 0];
  for (; elapsed < ms; runs++) {
    beforeEach?.(input);
    const start = now();
    await run();
    elapsed += now() - start;
  }
  return (elapsed * 1e6) / runs / items;
}

beforeEach?.(input);
const first = JSON.stringify(answer(await run(), input));
process.on('message', async (ms) => process.send(await takeTurn(ms)));
process.send(createHash('sha256').update(first).digest('hex'));
