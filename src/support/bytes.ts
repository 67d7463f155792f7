/** A call can take only so many arguments. */
const BYTES_PER_CALL = 8192;

/** One character for each byte. Such texts are equal, and sort, just as their bytes do. */
export function textOfBytes(bytes: Uint8Array): string {
  if (bytes.length <= BYTES_PER_CALL) return Reflect.apply(String.fromCharCode, undefined, bytes);
  const middle = bytes.length >>> 1;
  return textOfBytes(bytes.subarray(0, middle)) + textOfBytes(bytes.subarray(middle));
}
