import type { Plan } from '../engine/plan.js';
import { refuse } from '../support/check.js';
import { LazyError } from '../support/errors.js';
import { hasMethod, isBytes, isObject, tagOf } from '../support/values.js';
import { defer } from './defer.js';
import { fromArray, isAsyncOnly, toPlan } from './from.js';

/** The chunks of any source of text or bytes. Whoever reads them checks their type. */
export function toChunks(method: string, source: unknown): Plan {
  if (typeof source === 'string' || isBytes(source)) return fromArray(false, [source]);
  const subject = `${method}: source`;
  if (isObject(source) && 'bodyUsed' in source) {
    if (source.bodyUsed) {
      throw new LazyError(
        'ERR_LAZY_CONSUMED',
        `${method}: the response's body has been read already`,
      );
    }
    return toPlan(subject, source.body ?? [], true);
  }
  if (hasMethod(source, 'stream') && hasMethod(source, 'arrayBuffer')) {
    return defer(true, () => (source as Blob).stream());
  }
  return toPlan(subject, source, isAsyncOnly(source));
}

export function toByteChunks(method: string, source: unknown): Plan {
  if (typeof source === 'string') refuse(`${method}: source`, 'bytes rather than text', source);
  return toChunks(method, source);
}

/** A WebSocket gives `ArrayBuffer`s, which need only a wrapper. Any other chunk breaks `rule`. */
export function refuseChunk(method: string, rule: string, chunk: unknown): never {
  const wrapped = 'a Uint8Array (wrap each ArrayBuffer, as in new Uint8Array(chunk))';
  refuse(`${method}: each chunk`, tagOf(chunk).endsWith('ArrayBuffer') ? wrapped : rule, chunk);
}

export const checkByteChunk = (method: string, chunk: unknown): Uint8Array =>
  isBytes(chunk) ? chunk : refuseChunk(method, 'a Uint8Array (do not decode the source)', chunk);
