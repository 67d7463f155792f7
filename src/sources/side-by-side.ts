import type { Pass } from '../engine/pass.js';
import { type OpenReader, Plan } from '../engine/plan.js';

/** Has every event source under `pass` subscribe, from left to right. */
function startListening(pass: Pass): void {
  const pending = pass.node.inputs();
  while (pending.length > 0) {
    const input = pending.pop()!;
    if (!input.startEarly()) continue;
    for (const inner of input.reader?.listen?.() ?? input.node.inputs()) pending.push(inner);
  }
}

/**
 * An origin that reads its inputs in turn, an item at a time. While it waits for one, another must
 * not miss events, so every event source among them subscribes at the first read.
 */
export function sideBySide<T>(
  isAsync: boolean,
  inputs: readonly Plan[],
  open: OpenReader<T>,
): Plan<T> {
  if (!isAsync) return Plan.over(false, inputs, open);
  return Plan.over(true, inputs, (pass) => {
    const reader = open(pass);
    let isListening = false;
    return {
      read() {
        if (!isListening) startListening(pass);
        isListening = true;
        return reader.read();
      },
    };
  });
}
