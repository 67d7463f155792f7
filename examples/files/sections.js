// Saves each marked range of a file to a file of its own: FILE.1, FILE.2 and so on.
import { readLines, writeLines } from 'lazy-enumerator/node';
import { command } from './command.js';

await command(
  { usage: 'node sections.js FILE START_REGEX END_REGEX', needs: 3 },
  ([path, start, end]) =>
    readLines(path)
      .sections(new RegExp(start), new RegExp(end))
      .withIndex(1)
      .forEach(async ([section, number]) => {
        await writeLines(`${path}.${number}`, section);
        console.log(`${path}.${number}: ${section.length} lines`);
      }),
);
