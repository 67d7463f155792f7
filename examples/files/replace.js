// Search and replace in many files, each atomically and with a backup.
import { replaceInFile } from 'lazy-enumerator/node';
import { command } from './command.js';

const usage = 'node replace.js [--dry-run] [--encoding LABEL] REGEX REPLACEMENT FILE...';
const options = { 'dry-run': { type: 'boolean' }, encoding: { type: 'string' } };

await command({ usage, needs: 3, options }, async ([search, replacement, ...paths], flags) => {
  for (const path of paths) {
    const { changed, matches } = await replaceInFile(path, new RegExp(search, 'm'), replacement, {
      backup: '.bak',
      dryRun: flags['dry-run'],
      encoding: flags.encoding,
      onProgress: ({ bytes, totalBytes }) =>
        process.stderr.write(`${path}: ${Math.floor((100 * bytes) / totalBytes)}%\r`),
    });
    const outcome = !changed ? 'unchanged' : flags['dry-run'] ? 'would change' : 'changed';
    console.log(`${path}: ${matches} matches, ${outcome}`);
  }
});
