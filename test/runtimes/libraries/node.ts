// The inferred types of these exports come from the root and `/text`, which are not imported.
import { readLines, readLinesSync, writeAtomic } from 'lazy-enumerator/node';

const wrapped = <Args extends unknown[], Result>(act: (...args: Args) => Result) => act;

export const lengths = (path: string) => readLines(path).map((line) => line.length);
export const cached = (path: string) => readLinesSync(path).cache();
export const write = wrapped(writeAtomic);
