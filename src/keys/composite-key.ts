// Equal parts lead along the same path through a tree of maps, to the node that has their key. The
// tree holds keys and object parts weakly, and loses a branch when its last key has been freed.
import { COMPOSITE } from './identity.js';
import { isDate, isObject } from '../support/values.js';

interface Node {
  readonly parent: Node | undefined;
  /** The part that leads here from the parent. */
  readonly part: unknown;
  primitives: Map<unknown, Node> | undefined;
  objects: WeakMap<object, Node> | undefined;
  key: WeakRef<readonly unknown[]> | undefined;
  /** The same key, for as long as the running code may ask for it again: `deref` is slow. */
  recent: readonly unknown[] | undefined;
  /** How many children it has, and keys whose end has yet to be reported. */
  users: number;
}

/** Leads to the dates, each by its time, so that a date never equals a number. */
const DATES = /* @__PURE__ */ Symbol();

const newNode = (parent?: Node, part?: unknown): Node => ({
  parent,
  part: isObject(part) ? new WeakRef(part) : part,
  primitives: undefined,
  objects: undefined,
  key: undefined,
  recent: undefined,
  users: 0,
});

function childOf(node: Node, part: unknown): Node {
  const known = isObject(part) ? node.objects?.get(part) : node.primitives?.get(part);
  if (known) return known;
  const child = newNode(node, part);
  if (isObject(part)) node.objects = (node.objects ?? new WeakMap()).set(part, child);
  else node.primitives = (node.primitives ?? new Map()).set(part, child);
  node.users++;
  return child;
}

function release(leaf: Node): void {
  for (let node = leaf; --node.users === 0 && node.parent; node = node.parent) {
    const { parent, part } = node;
    if (part instanceof WeakRef) parent.objects!.delete(part.deref()!);
    else parent.primitives!.delete(part);
  }
}

/** The key gets a copy of a plain date, since the caller may go on to change that date. */
const toOwnPart = (part: unknown): unknown =>
  isDate(part) && part.constructor.name === 'Date' ? new Date(part) : part;

type Intern = (parts: unknown[]) => readonly unknown[];

function makeIntern(): Intern {
  const root = newNode();
  const registry = new FinalizationRegistry(release);
  const recentNodes: Node[] = [];

  function forgetRecent(): void {
    for (const node of recentNodes.splice(0)) node.recent = undefined;
  }

  return (parts) => {
    let node = root;
    for (const part of parts) {
      node = isDate(part) ? childOf(childOf(node, DATES), part.getTime()) : childOf(node, part);
    }
    if (node.recent) return node.recent;
    const known = node.key?.deref();
    if (known) {
      if (recentNodes.push(node) === 1) void Promise.resolve().then(forgetRecent);
      return (node.recent = known);
    }
    const key = Object.freeze(Object.defineProperty(parts.map(toOwnPart), COMPOSITE, {}));
    node.key = new WeakRef(key);
    node.users++;
    registry.register(key, node);
    return key;
  };
}

let intern: Intern | undefined;

/**
 * Returns a frozen array of the parts, and the very same array for equal parts. Use it as the key of
 * a native `Map` or `Set` with few keys. In a chain, `summarizeBy` and `lookup` are far cheaper.
 *
 * Parts compare as a `Map`'s keys do, except that dates compare by their time. A part may be another
 * composite key. Equal keys share their dates, so never change a date that you took from one.
 *
 * Cost: about 400 bytes for each key, which is freed only after the event loop has turned. It needs
 * `FinalizationRegistry`.
 *
 * @example
 * compositeKey('Ann', new Date(0)) === compositeKey('Ann', new Date(0)); // => true
 * lazy(['a1', 'a1', 'b1']).tally((s) => compositeKey(s[0], s[1])).get(compositeKey('a', '1')); // => 2
 * @see `summarizeBy`, whose keys compare by content.
 */
export function compositeKey<Parts extends unknown[]>(...parts: Parts): Readonly<Parts> {
  // It is on the global object, so that the ESM and the CommonJS copy give the same keys.
  intern ??= (globalThis as { [COMPOSITE]?: Intern })[COMPOSITE] ??= makeIntern();
  return intern(parts) as Readonly<Parts>;
}
