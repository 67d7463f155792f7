// Reports the errors in a growing log until Ctrl-C. Usage: tsx follow-log.ts [FILE]
//
// `withSignal` comes before `batch`, so the last, unfinished group is still reported. Leave out
// `start` to see only new lines.
import { followLines } from 'lazy-enumerator/node';

const path = process.argv[2] ?? new URL('data/east.log', import.meta.url);

const ctrlC = new AbortController();
process.once('SIGINT', () => ctrlC.abort());

try {
  await followLines(path, { start: 0 })
    .grep(/ ERROR /)
    .withSignal(ctrlC.signal)
    .batch({ size: 20, maxWaitMs: 1000 })
    .forEach((errors) => console.log(`Alert for ${errors.length}:\n${errors.join('\n')}`));
} catch (error) {
  if (error !== ctrlC.signal.reason) throw error;
}
