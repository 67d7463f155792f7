// Writes the interpreting loop out for one pipeline, so that each callback gets a call site of its
// own and the JIT can inline it. The text is fixed fragments and numbers, never a user's.
import type { Pass } from './pass.js';
import { Verb } from './plan.js';
import { END, SKIP, WAIT } from './protocol.js';
import { kindOf } from './readers.js';
import { Relay } from './relay.js';
import type { Stage } from './stage.js';

/** Does what `interpret` does, from the start of an item. */
export type Loop = (pass: Pass) => unknown;

/** Code to run before the loop, in it, and after it. */
type Fragment = readonly [setUp: string, body: string, save: string];

const isThenable = (name: string): string =>
  `(typeof ${name} === 'object' && ${name} !== null || typeof ${name} === 'function')` +
  ` && typeof ${name}.then === 'function'`;
const is = (name: string, mark: string): string =>
  `typeof ${name} === 'symbol' && ${name} === ${mark}`;
const AT_END = '{ pass.cutAt(undefined); break; }';

function readFragment({ reader, position }: Pass): Fragment {
  const kind = kindOf(reader);
  if (kind === 'array') {
    return [
      'const items = pass.items; let position = pass.position;',
      `if (position >= items.length) ${AT_END} item = items[position++];`,
      'if (pass.isFlowing) pass.position = position;',
    ];
  }
  if (kind !== 'other') {
    // The JIT inlines a built-in `next` only as a method, and nobody can notice that look-up.
    const asMethod = kind === 'built-in' ? 'iterator.next === next ? iterator.next() :' : '';
    return [
      'const iterator = reader.iterator, next = reader.next;',
      `reader.isOpen = false; const result = ${asMethod} next.call(iterator);` +
        `if (result?.done !== false && reader.isLast(result)) ${AT_END}` +
        'item = result.value; reader.isOpen = true;',
      '',
    ];
  }
  const body = `if (${is('item', 'END')}) ${AT_END} if (${is('item', 'WAIT')}) { out = WAIT; break; }`;
  const inPlace = 'if (pass.position < pass.items.length) item = pass.items[pass.position++]; else';
  if (reader instanceof Relay) {
    return [
      'const input = reader.input, ask = reader.ask;',
      `${inPlace} if (reader.detour !== undefined) { item = reader.read(); ${body} } else {
        pass.leaveArray(); item = input.read(); ${body}
        let found; answer = ask(item, reader.index++); item = ${reader.stepText()};
        if (${is('item', 'SKIP')}) continue;
      }`,
      '',
    ];
  }
  // A reader that has arrays read in place moves the position at its first read.
  return ['', `${position > 0 ? inPlace : ''} { item = reader.read(); ${body} }`, ''];
}

/** Stage 1 is `s1`, with its callback `f1`, machine `m1`, index `i1` and total `t1`. */
function stageFragment(stage: Stage, n: number): Fragment {
  const [isWanted, isUnwanted] = stage.wanted ? ['answer', '!answer'] : ['!answer', 'answer'];
  const act = {
    [Verb.Map]: 'item = answer;',
    [Verb.Keep]: `if (${isUnwanted}) continue;`,
    [Verb.While]: `if (${isUnwanted}) { pass.cutAt(s${n}); break; }`,
    [Verb.StopAfter]: `if (${isWanted}) pass.cutAt(s${n});`,
    [Verb.Scan]: `item = t${n} = answer;`,
    [Verb.Fold]: `t${n} = answer; continue;`,
    [Verb.Step]: `item = m${n}.step(item, answer); if (${is('item', 'SKIP')}) continue;`,
    [Verb.Collect]: `t${n}.push(item); continue;`,
    [Verb.None]: '',
  }[stage.verb];
  const park = stage.checksForPromise
    ? `if (${isThenable('answer')}) { out = pass.awaitAnswer(s${n}, item, answer); break; }`
    : '';
  const index = `i${counterOf(stage, n)}`;
  const count = index === `i${n}` ? '++' : '';
  let setUp =
    `const s${n} = ${n === 0 ? 'pass.first' : `s${n - 1}.next`};` +
    `const f${n} = s${n}.callback, m${n} = s${n}.machine; let i${n} = s${n}.index, t${n} = s${n}.total;`;
  let ask = `f${n}(item, ${index}${count})`;
  let save = `s${n}.index = ${index};`;
  if (stage.verb === Verb.Fold || stage.verb === Verb.Scan) {
    // A total that the JIT knows for a number stays in a register, rather than in a box on the
    // heap.
    if (typeof stage.total === 'number') {
      setUp += `if (typeof t${n} !== 'number') { pass.loop = undefined; return SKIP; } t${n} = +t${n};`;
    }
    ask = `f${n}(t${n}, item, i${n}++)`;
    if (typeof stage.total === 'symbol') ask = `t${n} === SKIP ? (i${n}++, item) : ${ask}`;
    save += `s${n}.total = t${n};`;
  }
  if (stage.verb === Verb.Collect) return [setUp, act, ''];
  return [setUp, `answer = ${ask}; ${park} ${act}`, save];
}

/** A map that never waits hands on every item at once, so it can use the next stage's counter. */
const counterOf = ({ verb, checksForPromise, next }: Stage, n: number): number =>
  verb === Verb.Map && !checksForPromise && next && next.verb !== Verb.Collect
    ? counterOf(next, n + 1)
    : n;

let textCount = 0;

/** Runs generated text, which sees `values` by their names. Throws where the platform forbids it. */
function evaluate(values: object, text: (uniqueName: string) => string): unknown {
  // The number makes each text unique: engines share type feedback between equal texts.
  const body = `'use strict'; ${text(`lazyLoop${textCount++}`)}`;
  return new Function(...Object.keys(values), body)(...Object.values(values));
}

/** The text of a machine's `step`. */
export interface StepText {
  /** It runs once, so all passes share what it declares. */
  readonly shared?: string;
  /** It runs once for each pass, and sees that pass's `scope`. */
  readonly setUp: string;
  /** It sees `item` and `answer`. */
  readonly body: string;
}

export type StepMaker = (scope: object) => (item: unknown, answer: unknown) => unknown;

export const compileStep = ({ shared = '', setUp, body }: StepText): StepMaker =>
  evaluate(
    { SKIP },
    (name) =>
      `${shared} return (scope) => { ${setUp}\nreturn function ${name}(item, answer) { ${body} }; };`,
  ) as StepMaker;

export function compile(pass: Pass): Loop {
  const fragments = [readFragment(pass)];
  for (let stage = pass.first; stage; stage = stage.next) {
    fragments.push(stageFragment(stage, fragments.length - 1));
  }
  if (pass.isAsync) {
    const park = `if (${isThenable('item')}) { out = pass.awaitItem(item); break; }`;
    fragments.splice(1, 0, ['', park, '']);
  }
  const join = (part: 0 | 1 | 2): string => fragments.map((fragment) => fragment[part]).join('\n');
  const text = (name: string): string =>
    `return function ${name}(pass) {` +
    `const reader = pass.reader; let out = SKIP; ${join(0)}` +
    `while (pass.isFlowing) { let item, answer; ${join(1)} out = item; break; }` +
    `${join(2)} return out; }`;
  return evaluate({ END, WAIT, SKIP }, text) as Loop;
}
