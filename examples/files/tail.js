// The last lines of a file of any size, reading only its end.
import { readLines } from 'lazy-enumerator/node';
import { command } from './command.js';

await command({ usage: 'node tail.js FILE [COUNT]', needs: 1 }, ([path, count = 10]) =>
  readLines(path, { reverse: true })
    .take(count)
    .reverse()
    .forEach((line) => console.log(line)),
);
