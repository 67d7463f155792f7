import type { Pass } from '../../engine/pass.js';
import type { Plan } from '../../engine/plan.js';
import { SKIP, type Skip } from '../../engine/protocol.js';
import { NO_BYTES } from '../../text/decoding/codecs.js';
import { Scanner } from '../../text/scanner.js';

/** `Uint8Array<ArrayBuffer>`, which web APIs ask for, in a form that TypeScript 5.4 accepts. */
type Block = ReturnType<Uint8Array['slice']>;

class BlockScanner extends Scanner<Uint8Array, Block> {
  private chunk: Uint8Array = NO_BYTES;
  private position = 0;
  private block: Block | undefined;
  private filled = 0;

  constructor(
    pass: Pass,
    plan: Plan<Uint8Array>,
    private readonly size: number,
  ) {
    super(pass, plan);
  }

  protected write(chunk: Uint8Array): void {
    this.chunk = chunk;
    this.position = 0;
  }

  protected next(): Block | Skip {
    this.block ??= new Uint8Array(this.size);
    const { block } = this;
    const part = this.chunk.subarray(this.position, this.position + this.size - this.filled);
    block.set(part, this.filled);
    this.position += part.length;
    this.filled += part.length;
    const { filled } = this;
    if (filled < this.size && (filled === 0 || this.ending !== 'complete')) return SKIP;
    this.block = undefined;
    this.filled = 0;
    return filled < this.size ? block.slice(0, filled) : block;
  }
}

/** Copies bytes into new arrays of `size`, of which the last may be short. */
export const toBlocks = (bytes: Plan<Uint8Array>, size: number): Plan<Block> =>
  bytes.through((pass) => new BlockScanner(pass, bytes, size));
