/** A call can take only so many arguments. */
const BYTES_PER_CALL = 8192;

/** One character for each byte. Such texts are equal, and sort, just as their bytes do. */
export function textOfBytes(bytes: Uint8Array): string {
  if (bytes.length <= BYTES_PER_CALL) return Reflect.apply(String.fromCharCode, undefined, bytes);
  const middle = bytes.length >>> 1;
  return textOfBytes(bytes.subarray(0, middle)) + textOfBytes(bytes.subarray(middle));
}

/** The most bytes that a message shows. */
export const SHOWN_BYTES = 32;

/** Bytes for an error message: in hex, and as text too if they are plain ASCII. */
export function describeBytes(bytes: Uint8Array): string {
  const shown = bytes.subarray(0, SHOWN_BYTES);
  const more = bytes.length > SHOWN_BYTES ? '…' : '';
  const hex = Array.from(shown, (byte) => byte.toString(16).padStart(2, '0')).join(' ') + more;
  const text = textOfBytes(shown);
  return /^[ -~\t\r\n]+$/.test(text) ? `${JSON.stringify(text + more)} (${hex})` : hex;
}
