/**
 * The bytes of a stream that have arrived, and have not been taken. A chunk is read where it lies,
 * unless bytes are left from the one before: then it is copied behind them.
 */
export class ByteBuffer {
  length = 0;
  /** Where the first of these bytes is in the whole stream. */
  offset = 0;
  private memory: ArrayBufferLike = new ArrayBuffer(0);
  private start = 0;
  /** Whether `memory` is ours, rather than the source's. Only its unused end is ever written to. */
  private isOwn = true;

  peek(length: number): Uint8Array {
    // With nothing left in it, the memory may have been transferred.
    return length === 0 ? new Uint8Array() : new Uint8Array(this.memory, this.start, length);
  }

  peekView(length: number): DataView {
    return new DataView(this.memory, this.start, length);
  }

  skip(length: number): void {
    this.start += length;
    this.offset += length;
    this.length -= length;
  }

  take(length: number): Uint8Array {
    const bytes = this.peek(length);
    this.skip(length);
    return bytes;
  }

  /** Call this before asking the source for more, since it may then reuse its memory. */
  releaseChunk(): void {
    if (!this.isOwn && this.length > 0) this.moveTo(this.length);
  }

  /** `wanted` is how many bytes will be taken next, if that is known. */
  add(chunk: Uint8Array, wanted = Infinity): void {
    if (chunk.length === 0) return;
    const { length } = this;
    const total = length + chunk.length;
    if (length === 0) {
      this.memory = chunk.buffer;
      this.start = chunk.byteOffset;
      this.isOwn = false;
    } else {
      if (this.start + total > this.memory.byteLength) {
        // Doubling keeps the time linear, and a size that is only claimed never makes it larger.
        this.moveTo(Math.max(total, Math.min(2 * length, wanted)));
      }
      new Uint8Array(this.memory).set(chunk, this.start + length);
    }
    this.length = total;
  }

  clear(): void {
    this.length = 0;
    this.moveTo(0);
  }

  /** Moves to new memory, since the bytes that were taken may be views of the old. */
  private moveTo(capacity: number): void {
    const bytes = new Uint8Array(new ArrayBuffer(capacity));
    bytes.set(this.peek(this.length));
    this.memory = bytes.buffer;
    this.start = 0;
    this.isOwn = true;
  }
}
