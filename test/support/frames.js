/** Cuts bytes into chunks of these sizes, round and round. With `reuses`, they share one buffer. */
export function* cut(bytes, sizes, reuses = false) {
  const shared = Buffer.alloc(Math.max(...sizes) + 1);
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const chunk = bytes.subarray(at, (at += sizes[turn % sizes.length]));
    if (reuses) shared.fill(255).set(chunk, 1);
    yield reuses ? shared.subarray(1, 1 + chunk.length) : chunk;
  }
}

/** Each frame starts with the length of its body, in groups of seven bits. */
export const VARINT = {
  headerLength: 1,
  sizeOf(_, bytes) {
    for (let at = 0, length = 0; at < bytes.length; at++) {
      length += (bytes[at] & 127) * 128 ** at;
      if (bytes[at] < 128) return at + 1 + length;
    }
  },
};
