// These checks need a process of their own. `npm run test:runtimes` runs them on each Node version.
import { describe, test } from 'vitest';
import { checkAbandonedFiles, checkPermissionModel } from '../runtimes/with-files.js';
import { fileOf } from '../support/files.js';

describe.runIf(process.platform !== 'win32')('in a new process', () => {
  test('an abandoned read or write closes its file, and the process lives', () =>
    checkAbandonedFiles(fileOf()));

  test("an atomic edit under Node's permission model keeps the mode", () =>
    checkPermissionModel(fileOf()));
});
