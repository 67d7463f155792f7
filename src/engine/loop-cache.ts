// Decides which pipelines and machines get generated code, and remembers that code.
import { checkBoolean } from '../support/check.js';
import { sourceTextOf } from '../support/function-text.js';
import { checkOptions, optional } from '../support/options.js';
import { type Callback, ignore } from '../support/values.js';
import { compile, compileStep, type Loop, type StepMaker, type StepText } from './compiler.js';
import type { Pass } from './pass.js';
import { kindOf } from './readers.js';
import { Relay } from './relay.js';
import type { Stage } from './stage.js';

/** A pipeline is compiled once this many items have gone through it, over all its passes. */
const HOT_ITEMS = 4096;
const MAX_STAGES = 32;
const MAX_STEP_PARTS = 128;
/** Past either limit, the cache starts afresh. */
const MAX_LOOPS = 512;
const MAX_NODES = 16_384;

const BOUND_TEXT = /* @__PURE__ */ sourceTextOf(/* @__PURE__ */ ignore.bind(null));

/** On the global object, so that one call serves the ESM and the CJS copy. */
const COMPILE = Symbol.for('lazy-enumerator.compile');
const settings = globalThis as { [COMPILE]?: boolean };

/** A tree of pipelines. Following one part at a time is cheaper than joining them into a key. */
interface Pipeline {
  /** The pipelines that are one part longer, by that part's key. */
  readonly longer: Map<unknown, Pipeline>;
  /** The code of the last part. It is compared rather than used as a key, which saves hashing it. */
  readonly text: string;
  /** Another pipeline under the same key. */
  readonly sibling: Pipeline | undefined;
  /** How many items have gone through the pipeline that ends here. */
  heat: number;
  code: Loop | StepMaker | undefined;
}

const newPipeline = (text = '', sibling?: Pipeline): Pipeline => ({
  longer: new Map(),
  text,
  sibling,
  heat: 0,
  code: undefined,
});

let root = newPipeline();
let nodeCount = 0;
let loopCount = 0;
let isForbidden = false;

/** Options of {@link configure}. */
export interface Configuration {
  /** Whether hot pipelines may run as loops made by `new Function`. On at first. */
  compile?: boolean | undefined;
}

/**
 * Sets options for the whole process. Results are the same with any of them.
 *
 * @example
 * configure({ compile: false });
 * Lazy.range(0, 10_000).sum(); // => 49_995_000
 */
export function configure(options: Configuration): void {
  const { compile } = checkOptions('configure', options, { compile: optional(checkBoolean) });
  if (compile !== undefined) settings[COMPILE] = compile;
}

function follow({ longer }: Pipeline, key: unknown, text: string): Pipeline {
  const first = longer.get(key);
  for (let next = first; next; next = next.sibling) if (next.text === text) return next;
  const added = newPipeline(text, first);
  longer.set(key, added);
  nodeCount++;
  return added;
}

/** All that the generated text depends on, in one number below 256. */
const shapeOf = ({ verb, wanted, checksForPromise, total }: Stage): number =>
  16 * verb +
  8 * Number(wanted) +
  4 * Number(checksForPromise) +
  (typeof total === 'number' ? 1 : typeof total === 'symbol' ? 2 : 0);

/** Every bound function has the same source text, so its name has to tell it from the others. */
function codeOf(callback: Callback): string {
  const text = sourceTextOf(callback);
  return text === BOUND_TEXT
    ? String(Object.getOwnPropertyDescriptor(callback, 'name')?.value)
    : text;
}

/** Pipelines with the same verbs but other callbacks must not share a loop, or nothing is inlined. */
function pipelineOf({ isAsync, reader, first }: Pass): Pipeline | undefined {
  const kind = kindOf(reader);
  const type = kind === 'other' ? reader!.constructor : kind;
  // Readers that are plain objects differ only in their code, and relays in their callback.
  const code = reader instanceof Relay ? reader.ask : type === Object && reader!.read;
  let pipeline = follow(root, type, code ? codeOf(code as Callback) : '');
  let stageCount = 0;
  for (let stage = first; stage; stage = stage.next) {
    if (++stageCount > MAX_STAGES) return undefined;
    const text = stage.callback === ignore ? '' : codeOf(stage.callback);
    pipeline = follow(pipeline, 512 * text.length + 2 * shapeOf(stage) + Number(isAsync), text);
    if (stage.machine) pipeline = follow(pipeline, undefined, sourceTextOf(stage.machine.step));
  }
  return pipeline;
}

/** Adds `items` to the heat of a pipeline, and gives its code if it has earned any. */
function codeFor<Code extends Loop | StepMaker>(
  findPipeline: () => Pipeline | undefined,
  items: number,
  generate: () => Code,
): Code | undefined {
  if (isForbidden || settings[COMPILE] === false) return undefined;
  if (loopCount >= MAX_LOOPS || nodeCount >= MAX_NODES) {
    root = newPipeline();
    loopCount = nodeCount = 0;
  }
  const pipeline = findPipeline();
  if (!pipeline || pipeline.code) return pipeline?.code as Code | undefined;
  pipeline.heat += items;
  if (pipeline.heat < HOT_ITEMS) return undefined;
  try {
    pipeline.code = generate();
    loopCount++;
  } catch {
    isForbidden = true;
  }
  return pipeline.code as Code | undefined;
}

/** Records that `pass` reads `items` more items, and gives its loop if it has earned one. */
export const loopFor = (pass: Pass, items: number): Loop | undefined =>
  pass.first &&
  codeFor(
    () => pipelineOf(pass),
    items,
    () => compile(pass),
  );

/**
 * The same for a machine's step. `parts` are the field names and the callbacks that the text will
 * use: steps that differ in those must not share code, or the JIT cannot specialize it.
 */
export function stepFor(
  text: StepText,
  parts: readonly (string | Callback)[],
  items: number,
): StepMaker | undefined {
  if (parts.length > MAX_STEP_PARTS) return undefined;
  const findPipeline = (): Pipeline =>
    parts.reduce(
      (pipeline, part) => follow(pipeline, typeof part === 'string' ? part : codeOf(part), ''),
      follow(root, text.body, text.setUp),
    );
  return codeFor(findPipeline, items, () => compileStep(text));
}
