import { toByteChunks } from '../sources/chunks.js';
import { cutFrames, type FrameRule } from '../sources/frames.js';
import { checkFunction, checkInteger, checkPositiveLimit, refuse } from '../support/check.js';
import { checkOptions, optional, unchecked } from '../support/options.js';
import { type AsyncLazy, chainFrom, type Lazy } from './classes.js';
import type { AsyncSource, SyncSource } from './types/vocabulary.js';

/** Bytes that can be read without waiting. */
export type SyncByteSource = Uint8Array | SyncSource<Uint8Array>;

/** A `Uint8Array`, an iterable or a stream of them, a `Response` or a `Blob`. */
export type ByteSource = SyncByteSource | AsyncSource<Uint8Array> | Response | Blob;

/** A sync chain for a sync source, and an async chain for any other. */
type FrameChain<S> = S extends SyncByteSource ? Lazy<Uint8Array> : AsyncLazy<Uint8Array>;

/** Options of {@link frames}. Give either `size`, or `headerLength` and `sizeOf`. */
export type FramesOptions = {
  /** The size of the largest frame. Default 64 MiB. */
  maxLength?: number | undefined;
} & (
  | {
      /** The size of every frame. */
      size: number;
      headerLength?: undefined;
      sizeOf?: undefined;
    }
  | {
      size?: undefined;
      /** The fewest bytes that `sizeOf` needs. */
      headerLength: number;
      /**
       * Returns the whole size of the frame, including its header, or `undefined` if it needs more
       * bytes. It gets what has arrived, from the frame's start, which may go on past the frame's
       * end. It is called only when that frame is asked for, so it may depend on earlier frames.
       */
      sizeOf: (view: DataView, bytes: Uint8Array) => number | undefined;
    }
);

/** @internal */
export const MAX_LENGTH_OPTION = /* @__PURE__ */ optional(checkPositiveLimit, 64 * 2 ** 20);

function checkRule(options: unknown): FrameRule {
  const { size, headerLength, sizeOf, maxLength } = checkOptions('frames', options, {
    size: unchecked,
    headerLength: unchecked,
    sizeOf: unchecked,
    maxLength: MAX_LENGTH_OPTION,
  });
  const isFixed = size !== undefined;
  if (isFixed === (headerLength !== undefined || sizeOf !== undefined)) {
    refuse('frames: options', 'either { size } or { headerLength, sizeOf }', options);
  }
  const subject = isFixed ? 'frames: size' : 'frames: headerLength';
  const least = checkInteger(subject, isFixed ? size : headerLength, 1);
  if (least > maxLength) refuse(subject, `at most maxLength (${maxLength})`, least, RangeError);
  return {
    headerLength: least,
    sizeOf: isFixed ? undefined : checkFunction('frames: sizeOf', sizeOf),
    maxLength,
  };
}

/**
 * Cuts a stream of bytes into whole frames, each including its header. The frames are the same
 * however the chunks were cut. The chain is sync for a sync source, and async for any other.
 *
 * A frame may be a view of the source's chunk. So copy it with `slice()` if you keep it for long, or
 * if the source reuses its buffer.
 *
 * If the input ends inside a frame, the error is `ERR_LAZY_UNCLOSED`. A frame over `maxLength` is
 * `ERR_LAZY_TOO_LONG`, and an impossible size is `ERR_LAZY_SYNTAX`.
 *
 * Cost: reads a chunk only when the next frame needs it. Holds the bytes that have arrived, and
 * never reserves memory for a size that a header only claims.
 *
 * @example
 * const chunks = [Uint8Array.of(2, 7), Uint8Array.of(8, 0)];
 * const messages = frames(chunks, { headerLength: 1, sizeOf: (view) => 1 + view.getUint8(0) });
 * messages.map((frame) => [...frame]).toArray(); // => [[2, 7, 8], [0]]
 * @see `lines` for text, and `byteCursor` for a format that mixes lines, lengths and delimiters.
 */
export function frames<S extends ByteSource>(source: S, options: FramesOptions): FrameChain<S> {
  const rule = checkRule(options);
  return chainFrom<Uint8Array>(cutFrames(toByteChunks('frames', source), rule)) as FrameChain<S>;
}
