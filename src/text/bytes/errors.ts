// The errors that the reads and the streams of a byte cursor share.
import { describeBytes } from '../../support/bytes.js';
import { LazyError, type LazyErrorCode } from '../../support/errors.js';

/** `offset` is where the call or the stream began. */
export const errorAt = (
  code: LazyErrorCode,
  method: string,
  offset: number,
  problem: string,
): LazyError => new LazyError(code, `${method}: at offset ${offset}, ${problem}`, { offset });

/** `wanted` is the length or the delimiter that the input did not reach. */
export function cutShort(
  method: string,
  offset: number,
  arrived: number,
  wanted: number | Uint8Array,
): LazyError {
  const amount =
    typeof wanted === 'number'
      ? `${arrived} of ${wanted} bytes`
      : `${arrived} bytes, with no ${describeBytes(wanted)}`;
  return errorAt('ERR_LAZY_UNCLOSED', method, offset, `the input ends after ${amount}`);
}
