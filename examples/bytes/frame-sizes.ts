// Options for `frames`, for two formats whose headers vary in length.

/**
 * Delimited protobuf messages start with a varint. Each byte of it holds seven bits of the length,
 * and its top bit says that another byte follows.
 */
export const varint = {
  headerLength: 1,
  sizeOf(_: DataView, bytes: Uint8Array) {
    let length = 0;
    for (const [index, byte] of bytes.subarray(0, 5).entries()) {
      length += (byte & 127) * 128 ** index;
      if (byte < 128) return index + 1 + length;
    }
    return bytes.length < 5 ? undefined : NaN;
  },
};

/**
 * The Language Server Protocol has a `Content-Length` header. The search stops after 1 kB, so that
 * a peer cannot send headers for ever.
 */
export const contentLength = {
  headerLength: 4,
  sizeOf(_: DataView, bytes: Uint8Array) {
    const head = Buffer.from(bytes.buffer, bytes.byteOffset, Math.min(bytes.length, 1024));
    const end = head.indexOf('\r\n\r\n');
    if (end < 0) return head.length < 1024 ? undefined : NaN;
    const length = /^content-length: *(\d+)\r?$/im.exec(head.toString('latin1', 0, end))?.[1];
    return end + 4 + Number(length);
  },
};
