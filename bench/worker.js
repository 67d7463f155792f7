// Measures one contender on one case, in a process of its own, and prints the result as JSON.
import { createHash } from 'node:crypto';
import { Bench } from 'tinybench';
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
  answer = (result) => result,
  busy = 'sync',
} = cases[caseName];
const { load, [busy]: runOther } = libraries[contender];

const library = (await load?.()) ?? {};
prepare?.(library);
if (state === 'busy' && runOther) await makeBusy((job, ending) => runOther(library, job, ending));

const input = data(folder);
const run = () => contenders[contender](input, library);
beforeEach?.(input);
const first = run();
const digest = createHash('sha256')
  .update(JSON.stringify(answer(await first, input)))
  .digest('hex');

const bench = new Bench({
  time: 250,
  iterations: 3,
  warmupTime: 100,
  warmupIterations: 1,
  throws: true,
});
bench.add(contender, run, {
  async: first instanceof Promise,
  beforeEach: () => beforeEach?.(input),
});
const [{ result }] = await bench.run();
console.log(JSON.stringify({ digest, ns: (result.latency.p50 * 1e6) / items }));
