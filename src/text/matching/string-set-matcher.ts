import { type Matcher, NO_MATCH, type View } from './matcher.js';

class TrieNode {
  endsString = false;
  children: Map<number, TrieNode> | undefined = undefined;

  childFor(code: number): TrieNode {
    this.children ??= new Map();
    if (!this.children.has(code)) this.children.set(code, new TrieNode());
    return this.children.get(code)!;
  }
}

/** Matches the longest of some strings, in a time that does not depend on how many there are. */
export class StringSetMatcher implements Matcher {
  private readonly root = new TrieNode();

  constructor(readonly strings: readonly string[]) {
    for (const string of strings) {
      let node = this.root;
      for (let at = 0; at < string.length; at++) node = node.childFor(string.charCodeAt(at));
      node.endsString = true;
    }
  }

  canStartWith(character: string): boolean {
    return this.root.children?.has(character.charCodeAt(0)) ?? false;
  }

  endAt({ subject, length, isFinal }: View, at: number): number {
    let end = NO_MATCH;
    for (let node: TrieNode | undefined = this.root; node; at++) {
      if (node.endsString) end = at;
      if (!node.children) break;
      if (at === length) return isFinal ? end : length + 1;
      node = node.children.get(subject.charCodeAt(at));
    }
    return end;
  }
}
