// A pass owns the inputs that its reader opens, so the open passes form a tree. This file alone
// decides what is closed, in which order, and which clean-up is waited for.
import { ignore } from '../support/values.js';
import { type Cleanup, closeAll } from './closing.js';
import type { Pass } from './pass.js';
import type { Closing, Reader } from './protocol.js';
import type { Trampoline } from './trampoline.js';

/** Whether closing waits for a reader. One that is in the middle of a read may never finish. */
const enum Patience {
  None,
  UnlessReading,
  Always,
}

/** The place of a pass in the tree. A leaf may hold a callback instead: see `waitOnClose`. */
export class InputNode {
  /** Whether closing waits for this node and its inputs even under a pending read. */
  mustFinishClosing = false;
  /** Whether an event source at or under this node has subscribed ahead of its first read. */
  hasSubscribed = false;
  readonly depth: number;
  /** The stack that the sync trampolines around this node share. */
  trampolines: Trampoline<unknown>[] | undefined;

  // The inputs of one owner are a linked list, which is far cheaper than a set.
  private latestInput: InputNode | undefined = undefined;
  private earlier: InputNode | undefined;
  private later: InputNode | undefined = undefined;

  constructor(
    private readonly content: Pass | (() => unknown),
    private owner: InputNode | undefined,
  ) {
    this.depth = owner ? owner.depth + 1 : 0;
    this.trampolines = owner?.trampolines;
    this.earlier = owner?.latestInput;
    if (this.earlier) this.earlier.later = this;
    if (owner) owner.latestInput = this;
  }

  /** The passes that this one has open, the latest first. */
  inputs(): Pass[] {
    const passes: Pass[] = [];
    for (let input = this.latestInput; input; input = input.earlier) {
      if (typeof input.content !== 'function') passes.push(input.content);
    }
    return passes;
  }

  markSubscribed(): void {
    let node = this as InputNode | undefined;
    for (; node && !node.hasSubscribed; node = node.owner) node.hasSubscribed = true;
  }

  /** Has closing call `finish`, and wait for what it gives, even under a pending read. */
  waitOnClose(finish: () => unknown): InputNode {
    const leaf = new InputNode(finish, this);
    leaf.mustFinishClosing = true;
    return leaf;
  }

  /** Closes every input, the latest first and inputs before their owners, and then `reader`. */
  close(reader: Reader | undefined, isAwaited: boolean): Closing {
    if (this.latestInput || reader?.close) return this.closeTree(reader, isAwaited);
    this.leaveOwner();
    return undefined;
  }

  /** It walks the tree in a loop, since that may be deeper than the call stack. */
  private closeTree(ownReader: Reader | undefined, isAwaited: boolean): Closing {
    const cleanups: Cleanup[] = [];
    const pending: [InputNode, Patience][] = [];
    let mustFinish = false;

    function add(node: InputNode, reader: Cleanup['reader'] | undefined, patience: Patience): void {
      if (node.mustFinishClosing) patience = Patience.Always;
      mustFinish ||= patience === Patience.Always;
      if (reader?.close) cleanups.push({ reader, isAwaited: patience !== Patience.None });
      while (node.latestInput) {
        const input = node.latestInput;
        const mayStall = typeof input.content !== 'function' && input.content.isMidRead;
        pending.push([input, mayStall && patience !== Patience.Always ? Patience.None : patience]);
        input.leaveOwner();
      }
    }

    add(this, ownReader, isAwaited ? Patience.UnlessReading : Patience.None);
    while (pending.length > 0) {
      const [input, patience] = pending.pop()!;
      const { content } = input;
      add(input, typeof content === 'function' ? { close: content } : content.abandon(), patience);
    }

    const { owner = this } = this;
    this.leaveOwner();
    const closing = closeAll(cleanups);
    // Whoever closes this pass or its owner in the meantime has to wait as well.
    if (closing && mustFinish) {
      const settled = closing.catch(ignore);
      const leaf = owner.waitOnClose(() => settled);
      void settled.then(() => leaf.leaveOwner());
    }
    return closing;
  }

  private leaveOwner(): void {
    const { owner, earlier, later } = this;
    if (!owner) return;
    if (earlier) earlier.later = later;
    if (later) later.earlier = earlier;
    else owner.latestInput = earlier;
    this.owner = this.earlier = this.later = undefined;
  }
}
