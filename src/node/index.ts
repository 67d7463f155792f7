/**
 * File readers and writers for Node, Bun and Deno.
 *
 * @module lazy-enumerator/node
 */
export { appendLines } from './append-lines.js';
export { allocate, writeAt } from './in-place.js';
export {
  readBlocks,
  readBlocksSync,
  readLines,
  readLinesSync,
  readText,
  readTextSync,
} from './readers.js';
export { replaceInFile } from './replace-in-file.js';
export { rewriteLines } from './rewrite-lines.js';
export { writeAtomic, writeLines } from './write.js';

export type { AppendLinesOptions } from './append-lines.js';
export type { AtomicOptions, WriteResult } from './atomic.js';
export type { FilePath, Progress, ProgressOptions } from './options.js';
export type { ReadBlocksOptions, ReadLinesOptions, ReadTextOptions } from './readers.js';
export type { ReplaceInFileOptions, ReplaceResult } from './replace-in-file.js';
export type { RewriteLinesOptions } from './rewrite-lines.js';
export type { WriteLinesOptions } from './write.js';
