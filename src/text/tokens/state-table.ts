// Runs all the rules of a mode at once, with one look-up for each character.
//
// A state lists the steps that a backtracking engine could take next, in its order. A path that has
// ended rules out all those after it, so both find the same match. States are made as the text
// needs them. Whatever the table cannot tell is left to the regexes.
import { type Ending, type PathNode, type Step, UNDECIDED } from './paths.js';

/** With this many states, a table takes 1 MB, and stops growing. */
export const MAX_STATES = 2048;

// The inner loop uses an enum, since a bundler turns a constant into a variable that has to be read.
const enum Row {
  Bits = 7,
  /** A row has an entry for each ASCII character: the start of the next row, or one of the below. */
  Length = 1 << Bits,
  First = Length,
  Unseen = 0,
  /** No path takes the character. */
  Stuck = 1,
  /** A path needs the real regex, or there is no room for another state. */
  GiveUp = 2,
}

/** The rules that a table can match. It leaves one that changes the mode to the regexes. */
interface TableRule {
  readonly skip: boolean;
  readonly changesMode: boolean;
}

/** The text that is being cut, and how its tokens are made. */
export interface Cutting<Rule, Token> {
  readonly subject: string;
  readonly length: number;
  position: number;
  tokenOf(rule: Rule, subject: string, start: number, end: number): Token;
}

export class StateTable<Rule extends TableRule> {
  /** A row for each state. The one at 0 is not used. */
  private rows = new Int32Array(16 * Row.Length);
  private readonly steps: Step[][] = [[], []];
  /** For each state: the rule that has matched all the text so far, if any. */
  private readonly rules: (Rule | undefined)[] = [undefined, undefined];
  private readonly rowsByKey = new Map<string, number>();
  private readonly numbers = new Map<PathNode | undefined, number>();

  /** `pathsFor` gives the paths of the rules that could start with a character. */
  constructor(private readonly pathsFor: (code: number) => PathNode[]) {}

  /**
   * Adds to `tokens` and moves the position, until there are `count` or the table cannot tell the
   * next. Says whether that was because the token has `longest` characters or more.
   */
  cut<Token>(text: Cutting<Rule, Token>, tokens: Token[], count: number, longest: number): boolean {
    const { rows, rules } = this;
    const { subject, length } = text;
    let start = text.position;
    let at = start;
    for (; tokens.length < count; start = at) {
      let row: number = Row.First;
      let entry: number = Row.GiveUp;
      for (const stop = length - start < longest ? length : start + longest; at < stop; at++) {
        const code = subject.charCodeAt(at);
        entry = code < Row.Length ? rows[row | code]! : Row.GiveUp;
        if (entry < Row.First) break;
        row = entry;
      }
      if (entry !== Row.Stuck) {
        if (entry === Row.Unseen) this.learn(row, subject.charCodeAt(at));
        break;
      }
      // If no path has ended here, the engine would go back to a shorter match.
      const rule = rules[row >> Row.Bits];
      // V8 compares with a boolean faster than it tests a field for truth.
      if (rule === undefined || rule.changesMode === true) break;
      if (rule.skip === false) tokens.push(text.tokenOf(rule, subject, start, at));
    }
    text.position = start;
    return at - start === longest;
  }

  private learn(row: number, code: number): void {
    const steps = row === Row.First ? follow(this.pathsFor(code))[0] : this.steps[row >> Row.Bits]!;
    const character = String.fromCharCode(code);
    const taken = steps.filter((step) => step.accepts(character)).map((step) => step.next);
    const entry = taken.length > 0 ? this.rowOf(...follow(taken)) : Row.Stuck;
    this.rows[row | code] = entry;
  }

  private rowOf(steps: Step[], ending: Ending | undefined): number {
    if (ending === UNDECIDED) return Row.GiveUp;
    const key = [ending, ...steps].map((node) => this.numberOf(node)).join();
    const known = this.rowsByKey.get(key);
    if (known !== undefined || this.steps.length === MAX_STATES) return known ?? Row.GiveUp;
    const row = Row.Length * (this.steps.push(steps) - 1);
    this.rules.push(ending?.result as Rule | undefined);
    this.rowsByKey.set(key, row);
    if (row === this.rows.length) {
      const larger = new Int32Array(2 * row);
      larger.set(this.rows);
      this.rows = larger;
    }
    return row;
  }

  private numberOf(node: PathNode | undefined): number {
    if (!this.numbers.has(node)) this.numbers.set(node, this.numbers.size);
    return this.numbers.get(node)!;
  }
}

/** The steps that some nodes lead to, in order, up to the first path that ends. */
function follow(nodes: PathNode[]): [steps: Step[], ending: Ending | undefined] {
  const steps: Step[] = [];
  const seen = new Set<PathNode>();
  const pending = [...nodes].reverse();
  while (pending.length > 0) {
    const node = pending.pop()!;
    if (seen.size === seen.add(node).size) continue;
    if ('result' in node) return [steps, node];
    if ('accepts' in node) steps.push(node);
    else pending.push(...[...node.choices].reverse());
  }
  return [steps, undefined];
}
