// `Matcher.plainStep`, written out for items with one list of fields. Copying each field at a call
// site of its own is several times as fast as `Object.assign`.
import { shapeCheck, textForEach, treeWalk, unpack } from '../../engine/step-text.js';
import type { GeneratedStep } from '../../engine/tiered-machine.js';
import { isInherited, type KeyRule } from '../../support/fields.js';
import type { KeyTable } from '../../support/key-table.js';
import type { Matcher } from './lookup.js';

const PLAIN_STEP = 'return matcher.plainStep(item, answer);';

/** Text that leaves the match in `found`, and an expression for the key. */
function findText(key: KeyRule): [find: string, key: string] {
  if (typeof key !== 'object') {
    const find = `const key = ${typeof key === 'string' ? 'item[name0]' : 'answer'};
      const found = typeof key === 'object' || typeof key === 'function'
        ? table.get(key) : primitives.get(key);`;
    return [find, 'key'];
  }
  const reads = textForEach(key, (n) => `const part${n} = item[name${n}];`);
  return [reads + treeWalk(key), `[${textForEach(key, (n) => `part${n}`, ', ')}]`];
}

export function lookupStep(
  matcher: Matcher,
  table: KeyTable<unknown>,
  fields: readonly string[],
): GeneratedStep | undefined {
  const { key, as } = matcher.rule;
  const names = typeof key === 'function' ? [] : [key].flat();
  if (names.some(isInherited)) return undefined;
  const lists = { name: names, field: fields };
  const [find, keyText] = findText(key);
  const tree = typeof key === 'object' ? table.arraysOf(key.length) : undefined;
  return {
    scope: { ...lists, matcher, table, tree, fields, as },
    parts: [as, ...names, ...fields],
    setUp: `const { matcher, table, tree, fields, as } = scope, { primitives } = table; ${unpack(lists)}`,
    body: `if (typeof item !== 'object' || item === null) ${PLAIN_STEP}
      ${textForEach(fields, (n) => `const value${n} = item[field${n}];`)}
      ${shapeCheck('item', 'fields', fields.length, PLAIN_STEP)}
      if (Object.getOwnPropertySymbols(item).length > 0) ${PLAIN_STEP}
      ${find}
      if (found === undefined && !matcher.keepsWithout(${keyText})) return SKIP;
      return { ${textForEach(fields, (n) => `[field${n}]: value${n},`)} [as]: found };`,
  };
}
