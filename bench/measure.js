// The speed of a machine can change from one second to the next. So the contenders' processes take
// short turns, and each meets the same conditions as the others.
import { fork } from 'node:child_process';
import { cases } from './cases.js';
import { libraries } from './libraries.js';

const WARM_UP_MS = 150;
const TURN_MS = 40;
const TURNS = 5;

const replyOf = (worker) =>
  new Promise((resolve, reject) => {
    const fail = () => reject(new Error(`A worker failed: ${worker.spawnargs.slice(2)}`));
    worker.once('exit', fail).once('message', (message) => {
      worker.off('exit', fail);
      resolve(message);
    });
  });

function turnOf(worker, ms) {
  worker.send(ms);
  return replyOf(worker);
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Adds the turns of one set of processes to each contender's list in `turns`. */
async function runRound(name, state, folder, turns) {
  const workers = new Map();
  try {
    let expected;
    for (const contender of turns.keys()) {
      const worker = fork(new URL('worker.js', import.meta.url), [name, contender, state, folder]);
      workers.set(contender, worker);
      const digest = await replyOf(worker);
      expected ??= digest;
      if (digest !== expected) throw new Error(`${name}: ${contender} gives another answer`);
      await turnOf(worker, WARM_UP_MS);
    }
    for (let turn = 0; turn < (cases[name].turns ?? TURNS); turn++) {
      for (const [contender, worker] of workers)
        turns.get(contender).push(await turnOf(worker, TURN_MS));
    }
  } finally {
    for (const worker of workers.values()) worker.kill();
  }
}

/** Nanoseconds an item, by contender: the median of its turns, over `rounds` sets of processes. */
export async function measure(name, state, folder, rounds) {
  const contenders = Object.keys(cases[name].contenders).filter(
    (each) => libraries[each].isAvailable ?? true,
  );
  const turns = new Map(contenders.map((contender) => [contender, []]));
  for (let round = 0; round < rounds; round++) await runRound(name, state, folder, turns);
  return Object.fromEntries(Array.from(turns, ([contender, times]) => [contender, median(times)]));
}
