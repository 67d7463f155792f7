import { asyncChain, type AsyncLazy } from '../../chain/classes.js';
import type { Source } from '../../chain/types/vocabulary.js';
import { type Plan, Verb } from '../../engine/plan.js';
import { onClose, pipe } from '../../operators/lifecycle.js';
import { concat } from '../../sources/concat.js';
import { defer } from '../../sources/defer.js';
import { checkCallback } from '../../support/check.js';
import { checkOptions } from '../../support/options.js';
import { andThen, identity } from '../../support/values.js';
import { lineEndReader, SPLIT_OPTIONS, type SplitOptions } from '../../text/lines/lines.js';
import { checkPath, type FilePath } from '../options.js';
import { allLines } from '../reading/file-lines.js';
import { ATOMIC_OPTIONS, type AtomicOptions, replaceContent, type WriteResult } from './atomic.js';
import {
  checkWriteDecoding,
  type EditedFile,
  editedFile,
  endsAmong,
  lastLines,
  leniently,
  linesOfFile,
  reencoder,
} from './existing-text.js';
import { MixedEnds } from './mixed-ends.js';
import { checkLine, defaultEnd, endBetween, toLinesPlan } from './output-lines.js';
import type { SourceLine } from './pending-lines.js';

/** Options of {@link rewriteLines}. */
export interface RewriteLinesOptions extends AtomicOptions, SplitOptions {}

type Transform = (lines: AsyncLazy<string>) => unknown;

const ONE_LINE_AT_A_TIME = [Verb.Map, Verb.Keep, Verb.While, Verb.StopAfter, Verb.Scan];

/** Whether the last stage of `plan` never holds an item back. A machine may, but not that of `tap`. */
const isImmediate = (plan: Plan): boolean =>
  ONE_LINE_AT_A_TIME.includes(plan.verb) || plan.createMachine?.().step === identity;

/** Whether each item of `edited` is known to come from the latest item of `lines`. */
function isLineByLine(edited: Plan, lines: Plan): boolean {
  let plan = edited;
  while (plan.upstream && isImmediate(plan)) plan = plan.upstream;
  return plan === lines;
}

function sourceLines(file: EditedFile): Plan<SourceLine> {
  const endOf = lineEndReader(file.splitting);
  return allLines(file).map((line, index) => {
    const end = endOf(line);
    return { text: line.slice(0, line.length - end.length), end, index };
  });
}

/** The lines that `transform` gives, each with the line end that it is to get. */
function editedLines(file: EditedFile, transform: Transform): Plan<{ text: string; end: string }> {
  /** The last line end that was read. Output lines get it, unless `mixed` is set. */
  let latestEnd = defaultEnd(file.splitting);
  let mixed: MixedEnds | undefined;
  let survey: Promise<void> | undefined;

  /** Finds out whether the file has more than one kind of line end. */
  async function surveyEnds(): Promise<void> {
    if (file.splitting.separator) return;
    const ends = await endsAmong(linesOfFile(leniently(file)), file).first(2);
    latestEnd = ends[0] ?? latestEnd;
    if (ends.length < 2) return;
    const newEnd = ends.find((end) => end !== '\r')!;
    mixed = new MixedEnds(asyncChain(sourceLines(leniently(file))), newEnd);
  }
  function afterSurvey<T>(plan: Plan<T>): Promise<Plan<T>> {
    survey ??= surveyEnds();
    return survey.then(() => plan);
  }

  const bare = sourceLines(file).map((line) => {
    latestEnd = line.end || latestEnd;
    mixed?.noteRead(line);
    return line.text;
  });
  const lines = defer(true, () => afterSurvey(onClose(bare, () => mixed?.noteEndOfPass())));
  const edited = pipe(lines, (upstream) =>
    andThen(transform(asyncChain(upstream)), (result) => {
      const plan = toLinesPlan("rewriteLines: the callback's result", result);
      if (!isLineByLine(plan, upstream)) return afterSurvey(plan);
      // `latestEnd` is always right for such a chain, so the survey can be skipped.
      survey ??= Promise.resolve();
      return survey.then(() => {
        mixed = undefined;
        return plan;
      });
    }),
  );
  const ended = edited.map((item) => {
    const text = checkLine('rewriteLines', item);
    return mixed?.endFor(text).then((end) => ({ text, end })) ?? { text, end: latestEnd };
  });
  return onClose(ended, () => mixed?.close());
}

/** The text of the file after `transform`. */
function rewrittenText(file: EditedFile, transform: Transform): Plan<string> {
  // A line's end is held back until the next line, since the last line may not get one.
  let heldEnd = '';
  let heldLine = '';
  const releaseEnd = (following: string): string =>
    heldEnd && endBetween(heldLine, heldEnd, following, file.splitting);

  const joined = editedLines(file, transform).map(({ text, end }) => {
    const piece = releaseEnd(text || end) + text;
    heldEnd = end;
    heldLine = text;
    return piece;
  });
  const finalEnd = defer(true, async () => {
    const [lastLine] = await lastLines(leniently(file));
    const isTerminated = lastLine === undefined || lineEndReader(file.splitting)(lastLine);
    // Without an end, an empty last line would be no line at all.
    return isTerminated || heldLine === '' ? [releaseEnd('')] : [];
  });
  return concat(true, [joined, finalEnd]);
}

/**
 * Edits a file line by line, atomically. `transform` gets a chain of the lines, without their ends,
 * and returns the new lines. The file keeps its encoding, its byte-order mark and its line ends,
 * and a missing final line end stays missing.
 *
 * In a file with mixed line ends, a chain of only `map`, `filter`, `tap`, `take` and `drop`
 * keeps the end of every line. Any other chain has its lines matched to the file's by their text. That
 * looks back 10,000 lines while the chain is still reading, so a line can get a neighbour's end if:
 *
 * - it comes out more than 10,000 lines after it was read;
 * - it follows a new or edited line, and the chain has read more than 10,000 lines ahead.
 *
 * Cost: constant memory for a line-by-line edit. Any other chain costs another read of the file. With
 * mixed line ends, reordering or adding many lines after the last is read takes memory for the file.
 *
 * @example
 * await writeAtomic('list.txt', 'a\r\n# note\r\nb');
 * await rewriteLines('list.txt', (lines) => lines.reject(/^#/)); // => { changed: true }
 * await readText('list.txt').join(''); // => 'a\r\nb'
 * @see {@link replaceInFile} for matches that span lines.
 */
export async function rewriteLines(
  path: FilePath,
  transform: (
    lines: AsyncLazy<string>,
  ) => (Source<string, 'async'> & object) | PromiseLike<Source<string, 'async'> & object>,
  options?: RewriteLinesOptions,
): Promise<WriteResult> {
  const method = 'rewriteLines';
  const givenPath = checkPath(method, path);
  const callback = checkCallback(method, transform);
  const known = checkOptions(method, options, { ...ATOMIC_OPTIONS, ...SPLIT_OPTIONS });
  const decoding = checkWriteDecoding(method, givenPath, known);
  const { onProgress } = known;

  return replaceContent(givenPath, known, async (realPath) => {
    const reencode = await reencoder(realPath, decoding);
    const file = { ...editedFile(realPath, decoding, known), onProgress };
    return reencode(rewrittenText(file, callback));
  });
}
