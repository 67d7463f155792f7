// Downloads a file across broken connections, by the range requests of RFC 9110. Two responses are
// joined only if a strong ETag shows that they are parts of the same file. One fault cannot be
// seen: if a server neither serves ranges nor marks the end of its body, a break passes for it.
import { AsyncLazy, resumable, STOP } from 'lazy-enumerator';
import { jsonLines } from 'lazy-enumerator/text';
import { BadResponse, httpRetry } from './http-retry.ts';

/** A position in one version of the file. */
interface Place {
  offset: number;
  etag?: string | undefined;
  size?: number | undefined;
}

/** Where the body of a response starts. A server may ignore the range, and send the whole file. */
function startOf(response: Response): Place {
  const { status, headers } = response;
  if (status !== 200 && status !== 206) throw new BadResponse(response);
  // Ranges count the compressed bytes, which `fetch` does not show.
  if ((headers.get('content-encoding') ?? 'identity') !== 'identity') {
    throw new BadResponse(response, 'compressed the file, though it was asked not to');
  }
  // A weak ETag, which starts with W/, does not promise the same bytes.
  const etag = headers.get('etag')?.match(/^".*"$/)?.[0];
  if (status === 200) {
    const length = headers.get('content-length');
    return { offset: 0, etag, size: length ? Number(length) : undefined };
  }
  const range = /^bytes (\d+)-\d+\/(\d+)$/i.exec(headers.get('content-range') ?? '');
  if (!range) throw new BadResponse(response, 'did not say where its part lies in the file');
  return { offset: Number(range[1]), etag, size: Number(range[2]) };
}

/** Why a response that starts at `start` cannot continue the download, if it cannot. */
function mismatch(start: Place, { offset, etag, size }: Place): string | undefined {
  if (start.offset > offset) return `skipped from byte ${offset} to byte ${start.offset}`;
  if (offset === 0) return undefined;
  if (!etag) return 'gave no strong ETag, so the broken download cannot go on';
  const isSame = start.etag === etag && (!size || !start.size || start.size === size);
  return isSame ? undefined : 'sent a file other than the one that was begun';
}

/** The bytes of a response from `wanted` on, each chunk with the place after it. */
async function* partsOf(response: Response, wanted: Place, maxSilenceMs: number) {
  const start = startOf(response);
  const problem = mismatch(start, wanted);
  if (problem) throw new BadResponse(response, problem);

  const { etag, size = wanted.size } = start;
  let { offset } = start;
  for await (const chunk of AsyncLazy.from<Uint8Array>(response.body ?? []).timeout(maxSilenceMs)) {
    const bytes = chunk.subarray(Math.max(0, wanted.offset - offset));
    offset += chunk.length;
    if (offset > (size ?? Infinity)) throw new BadResponse(response, 'sent too many bytes');
    if (bytes.length > 0) yield { bytes, after: { offset, etag, size } };
  }
  // A server may send less than was asked for, and `resumable` trusts a clean end.
  if (offset < (size ?? wanted.offset)) throw new Error(`The response stopped at byte ${offset}`);
}

export const download = (url: string, { maxSilenceMs = 30_000, retry = httpRetry } = {}) =>
  resumable({
    start: { offset: 0 },
    async open(place: Place, { signal }) {
      // Asking for the last byte again keeps the range valid, even if no other is left. With any
      // range, `fetch` also asks the server not to compress.
      const headers = new Headers({ range: `bytes=${Math.max(0, place.offset - 1)}-` });
      if (place.etag) headers.set('if-range', place.etag);
      const response = await fetch(url, { headers, signal });
      const isEmptyFile = response.headers.get('content-range') === 'bytes */0';
      if (response.status === 416 && isEmptyFile && place.offset === 0) return STOP;
      return partsOf(response, place, maxSilenceMs);
    },
    keyAfter: (part) => part.after,
    timeoutMs: maxSilenceMs,
    retry,
  }).map((part) => part.bytes);

/** The lines are cut outside `resumable`, so a break in the middle of one does no harm. */
export const downloadRecords = (...args: Parameters<typeof download>) =>
  jsonLines(download(...args));
