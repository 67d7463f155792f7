// `Summary.plainStep`, written out for one key and one set of figures. Each field, callback and
// accumulator then has a call site of its own, which the JIT can inline.
import { plainCheck, shapeCheck, textForEach, treeWalk, unpack } from '../../engine/step-text.js';
import type { GeneratedStep } from '../../engine/tiered-machine.js';
import { isInherited } from '../../keys/fields.js';
import { unawaited } from './accumulators.js';
import type { Filter } from './figures.js';
import type { Summary } from './summary.js';

const PLAIN_STEP = 'return summary.plainStep(item, answer);';

/** Text that leaves the number of the item's group in `group`. */
function groupText(names: readonly string[], hasKeyFunction: boolean): string {
  const holder = hasKeyFunction ? 'answer' : 'item';
  const reads = textForEach(names, (n) => `const part${n} = ${holder}[name${n}];`);
  const key = hasKeyFunction
    ? `${plainCheck('answer', PLAIN_STEP)}
      ${shapeCheck('answer', 'names', names.length, PLAIN_STEP)} ${reads}`
    : reads;
  if (names.length === 0) return `${key} const group = 0;`;
  const parts = textForEach(names, (n) => `part${n}`, ', ');
  return `${key} ${treeWalk(names)} const group = found ?? summary.open([${parts}]);`;
}

/** Text that calls a callback, and leaves its result in `value`. */
const callText = (callback: string, method: string): string =>
  `value = ${callback}(item);
  if (typeof value === 'object' || typeof value === 'function') unawaited(${method}, value);`;

export function summaryStep(summary: Summary, names: readonly string[]): GeneratedStep | undefined {
  if (names.some(isInherited)) return undefined;
  const { table, filters, rules, accumulators } = summary;
  const tests = filters.map(({ test }) => test);
  const callbacks = rules.map(({ valueOfItem }) => valueOfItem);
  const lists = {
    name: names,
    test: tests,
    callback: callbacks,
    method: rules.map(({ method }) => method),
    accumulator: accumulators,
  };
  const guard = (filter: Filter | undefined): string =>
    filter ? `if (passed${filters.indexOf(filter)})` : '';

  const filterText = (n: number): string =>
    `let passed${n} = false;
    ${guard(filters[n]!.parent)} { ${callText(`test${n}`, "'group.where'")} passed${n} = !!value; }`;
  const figureText = (n: number): string =>
    `${guard(rules[n]!.filter)} {
      ${callbacks[n] ? callText(`callback${n}`, `method${n}`) : 'value = item;'}
      accumulator${n}.add(group, value, item);
    }`;

  const tree = names.length > 0 ? table.arraysOf(names.length) : undefined;
  return {
    scope: { ...lists, summary, table, tree, names, unawaited },
    parts: [...names, ...tests, ...lists.method, ...callbacks.flatMap((each) => each ?? [])],
    setUp: `const { summary, table, tree, names, unawaited } = scope; ${unpack(lists)}`,
    body: `${groupText(names, summary.ask !== undefined)}
      let value;
      ${textForEach(filters, filterText)}
      ${textForEach(rules, figureText)}
      return SKIP;`,
  };
}
