import { type AsyncLazy, chainFrom, type Lazy } from '../chain/classes.js';
import type { AsyncSource, SyncSource } from '../chain/types/vocabulary.js';
import type { Plan } from '../engine/plan.js';
import { refuseChunk } from '../sources/chunks.js';
import { isBytes } from '../support/values.js';

/** A piece of text, or of its bytes. */
export type Chunk = string | Uint8Array;

/** Text that can be read without waiting. */
export type SyncTextSource = Chunk | SyncSource<Chunk>;

/** Text that arrives over time. */
export type AsyncTextSource = AsyncSource<Chunk> | Response | Blob;

/**
 * A string, a `Uint8Array`, an iterable or stream of either, a `Response` or a `Blob`. A `Response`
 * is read whatever its status, so check `ok` first.
 */
export type TextSource = SyncTextSource | AsyncTextSource;

/** A sync chain for a sync source, and an async chain for any other. */
export type TextChain<S extends TextSource, T> = S extends SyncTextSource ? Lazy<T> : AsyncLazy<T>;

/** The chain of a plan that reads a source of type `S`, and so is async only if that source is. */
export const textChain = <S extends TextSource, T>(plan: Plan<T>): TextChain<S, T> =>
  chainFrom(plan) as TextChain<S, T>;

export const checkChunk = (method: string, chunk: unknown): Chunk =>
  typeof chunk === 'string' || isBytes(chunk)
    ? chunk
    : refuseChunk(method, 'a string or a Uint8Array', chunk);

export const isHighSurrogate = (code: number): boolean => (code & 0xfc00) === 0xd800;

/** Splits off a final high surrogate, whose other half may be in the next chunk. */
export const splitOpenPair = (text: string): [whole: string, held: string] =>
  isHighSurrogate(text.charCodeAt(text.length - 1))
    ? [text.slice(0, -1), text.slice(-1)]
    : [text, ''];
