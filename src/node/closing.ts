// A pass or a write can be abandoned with its file open. From Node 25 on, the garbage collection of
// an open `FileHandle` ends the process. So each file is held here, and closed once it is abandoned.
import { ignore } from '../support/values.js';

interface OpenFile<Result> {
  close(): Result;
}

async function closeAsync(file: OpenFile<unknown>): Promise<void> {
  await file.close();
}

const abandoned = /* @__PURE__ */ new FinalizationRegistry<OpenFile<unknown>>((file) => {
  closeAsync(file).catch(ignore);
});

/** Makes the function that closes `file`. If that is collected without a call, the file is closed. */
export function closerOf<Result>(file: OpenFile<Result>): () => Result {
  function close(): Result {
    abandoned.unregister(close);
    return file.close();
  }
  abandoned.register(close, file, close);
  return close;
}
