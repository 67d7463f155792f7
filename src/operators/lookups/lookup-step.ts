// `Matcher.plainStep`, written out for items with one list of fields. Copying each field at a call
// site of its own is several times as fast as `Object.assign`.
import {
  plainCheck,
  shapeCheck,
  simpleTest,
  textForEach,
  treeWalk,
  unpack,
} from '../../engine/step-text.js';
import type { GeneratedStep } from '../../engine/tiered-machine.js';
import { isInherited, type KeyRule } from '../../keys/fields.js';
import type { KeyTable } from '../../keys/key-table.js';
import type { Matcher } from './lookup.js';

const PLAIN_STEP = 'return matcher.plainStep(item, answer);';
const PLAIN_COPY = 'return matcher.rowOf(item, found);';

/** Text that leaves the match in `found`, and an expression for the key. */
function findText(key: KeyRule): [find: string, key: string] {
  if (typeof key !== 'object') {
    const find = `const key = ${typeof key === 'string' ? 'item[name0]' : 'answer'};
      const found = ${simpleTest('key')} ? primitives.get(key) : table.get(key);`;
    return [find, 'key'];
  }
  const reads = textForEach(key, (n) => `const part${n} = item[name${n}];`);
  return [reads + treeWalk(key), `[${textForEach(key, (n) => `part${n}`, ', ')}]`];
}

/** Text that checks the item, before the key is read, and text that gives the row after that. */
function copyText(fields: readonly string[]): { shared: string; check: string; give: string } {
  const pairs = textForEach(fields, (n) => `field${n}, value${n},`, ' ');
  return {
    // Unlike a literal with computed names, a constructor makes room for all the fields at once.
    shared: `function Row(${pairs} as, match) {
        ${textForEach(fields, (n) => `this[field${n}] = value${n};`)} this[as] = match;
      }
      Row.prototype = Object.prototype;`,
    check: plainCheck('item', PLAIN_STEP),
    give: `${shapeCheck('item', 'fields', fields.length, PLAIN_COPY)}
      if (Object.getOwnPropertySymbols(item).length > 0) ${PLAIN_COPY}
      ${textForEach(fields, (n) => `const value${n} = item[field${n}];`)}
      return new Row(${pairs} as, found);`,
  };
}

const IN_PLACE = { shared: '', check: '', give: 'item[as] = found; return item;' };

export function lookupStep(
  matcher: Matcher,
  table: KeyTable<unknown>,
  fields: readonly string[],
): GeneratedStep | undefined {
  const { key, as } = matcher.rule;
  const lists = { name: typeof key === 'function' ? [] : [key].flat(), field: fields };
  const parts = [as, ...lists.name, ...fields];
  if (parts.some(isInherited)) return undefined;
  const [find, keyText] = findText(key);
  const { shared, check, give } = matcher.ownsItems ? IN_PLACE : copyText(fields);
  const tree = typeof key === 'object' ? table.arraysOf(key.length) : undefined;
  return {
    scope: { ...lists, matcher, table, tree, fields, as },
    parts,
    shared,
    setUp: `const { matcher, table, tree, fields, as } = scope, { primitives } = table; ${unpack(lists)}`,
    body: `${check} ${find}
      if (found === undefined && !matcher.keepsWithout(${keyText})) return SKIP;
      ${give}`,
  };
}
