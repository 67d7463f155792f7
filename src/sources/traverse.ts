// A walk through a tree. The open sources of children lie side by side under one pass, rather than
// inside one another, so a node costs the same at any depth.
import type { Pass } from '../engine/pass.js';
import { Plan, Replay } from '../engine/plan.js';
import { PromiseSlot } from '../engine/promise-slot.js';
import {
  type Closing,
  END,
  isEnd,
  isSkip,
  isWait,
  type Polled,
  type Reader,
  SKIP,
  type Skip,
} from '../engine/protocol.js';
import { refusePromise } from '../support/check.js';
import { Queue } from '../support/queue.js';
import { type Eventually, isNullish, isThenable, type ItemCallback } from '../support/values.js';
import { releaseOnArrival } from './defer.js';
import { checkInnerSource, fromArray, type Readable, toPlan } from './from.js';
import { type Input, openInput } from './input.js';

const SUBJECT = 'traverse: the result of children';

type Children<T> = Readable<T> | null | undefined;

export interface Walk<T> {
  readonly root: T;
  readonly children: (node: T, depth: number) => Eventually<Children<T>>;
  readonly order: 'depth' | 'breadth';
  readonly key: ItemCallback<T, unknown> | undefined;
}

/** A node that has been given, and whose children have not all been. */
interface Parent<T> {
  readonly node: T;
  readonly depth: number;
  children: Input<T> | undefined;
}

class TreeReader<T> implements Reader<T> {
  /** The next node is a child of the first of these. */
  private readonly parents = new Queue<Parent<T>>();
  private readonly seen = new Set<unknown>();
  private readonly slot: PromiseSlot;
  /** The result of `children`, until it is opened. */
  private expected: unknown = undefined;
  /** A node whose key is not known yet. */
  private candidate: T | Skip = SKIP;
  private index = 0;

  constructor(
    private readonly pass: Pass,
    private readonly walk: Walk<T>,
  ) {
    this.slot = new PromiseSlot(pass);
    // The root is read as the only child of a parent above it.
    const children = openInput(pass, fromArray(pass.isAsync, [walk.root]));
    this.parents.push({ node: walk.root, depth: -1, children });
  }

  read(): Polled<T> {
    const { parents } = this;
    while (parents.size > 0 && this.pass.isFlowing) {
      const parent = parents.at(0)!;
      const node = isSkip(this.candidate) ? this.readChild(parent) : this.candidate;
      if (isWait(node)) return node;
      if (isEnd(node)) {
        parents.shift();
        continue;
      }
      const isNew = this.isNew(node);
      this.candidate = isWait(isNew) ? node : SKIP;
      if (isWait(isNew)) return isNew;
      if (!isNew) continue;
      const next = { node, depth: parent.depth + 1, children: undefined };
      if (this.walk.order === 'depth') parents.unshift(next);
      else parents.push(next);
      return node;
    }
    return END;
  }

  close(): Closing {
    return isThenable(this.expected) ? releaseOnArrival(this.expected) : undefined;
  }

  private readChild(parent: Parent<T>): Polled<T> {
    if (!parent.children) {
      const { pass } = this;
      const { children } = this.walk;
      const source = this.slot.poll(() => {
        this.expected = children(parent.node, parent.depth);
        return this.expected;
      });
      if (isWait(source)) return source;
      this.expected = undefined;
      if (isNullish(source)) return END;
      if (isThenable(source)) refusePromise(source);
      const plan = toPlan(SUBJECT, checkInnerSource(SUBJECT, source as Readable<T>), pass.isAsync);
      parent.children = openInput(pass, plan);
    }
    return parent.children.read();
  }

  private isNew(node: T): Polled<boolean> {
    const { seen } = this;
    const { key: keyOf } = this.walk;
    if (!keyOf) return true;
    const key = this.slot.poll(() => keyOf(node, this.index++));
    if (isWait(key)) return key;
    // Every promise would be a new key, so a cycle would never end.
    if (isThenable(key)) refusePromise(key);
    return seen.size < seen.add(key).size;
  }
}

export const traverse = <T>(isAsync: boolean, walk: Walk<T>): Plan<T> =>
  Plan.from(isAsync, Replay.Replayable, (pass) => new TreeReader(pass, walk), [walk.root]);
