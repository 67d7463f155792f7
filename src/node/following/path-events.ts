// The file system's own reports of changes. They only save time: network file systems send none,
// and a system can refuse a watcher, so every failure here is left to polling.
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import process from 'node:process';
import { setImmediate } from 'node:timers';
import { ignore } from '../../support/values.js';

/** `isRename` says that the path may now name another file, or none. */
type Listener = (isRename: boolean) => void;

/** Watches the folder, since a watcher of the file would stay with it through a rename. */
function watchInFolder(path: string, listener: Listener): fs.FSWatcher {
  const name = basename(path);
  const watcher = fs.watch(dirname(path), (event, changedName) => {
    if (!changedName || changedName === name) listener(event === 'rename');
    // Deno forgets `unref` after each event.
    if (process.versions['deno']) setImmediate(() => watcher.unref());
  });
  watcher.on('error', ignore).unref();
  return watcher;
}

/** Reports changes to `path`, and to its target if it is a symlink. Gives a function that stops. */
export function watchPath(path: string, listener: Listener): () => void {
  const watchers: fs.FSWatcher[] = [];
  try {
    const place = join(fs.realpathSync.native(dirname(path)), basename(path));
    watchers.push(watchInFolder(place, listener));
    const target = fs.realpathSync.native(path);
    if (target !== place) watchers.push(watchInFolder(target, listener));
  } catch {
    // Polling finds the changes.
  }
  return () => watchers.forEach((watcher) => watcher.close());
}
