// Sorts many keys without comparing them. Each element of the keys is a column, which is turned into
// 64-bit integers of the same order. A stable radix sort then runs from the last column to the first.
import { LONGEST_HASHED } from './key-table.js';
import type { Direction, KeyOrder, OrderKey } from './order.js';

/** With fewer keys, clearing the counts of each digit costs more than comparing. */
const FEWEST_FOR_COLUMNS = 200;
const SAMPLES = 32;

/** Two words for each row, in the machine's order. */
type Column = Uint32Array;

const HIGH = /* @__PURE__ */ new Uint32Array(Float64Array.of(1).buffer).findIndex(Boolean);
const LOW = 1 - HIGH;
const SIGN = 1 << 31;

/** Replaces each string or bigint with its rank. Gives `false` for other values, or too many. */
function toRanks(values: OrderKey[], type: string, maxRanks: number): boolean {
  const ranks = new Map<OrderKey, number>();
  for (const value of values) {
    if (value === null || value === undefined) continue;
    if (typeof value !== type || (value as string).length > LONGEST_HASHED) return false;
    if (ranks.set(value, 0).size > maxRanks) return false;
  }
  const sorted = [...ranks.keys()].sort(
    type === 'string' ? undefined : (a, b) => (a! < b! ? -1 : 1),
  );
  for (let rank = 0; rank < sorted.length; rank++) ranks.set(sorted[rank], rank);
  for (let row = 0; row < values.length; row++) values[row] = ranks.get(values[row]) ?? values[row];
  return true;
}

/** Gives nothing for values of several types, whose order may depend on how they are compared. */
function toColumn(values: OrderKey[], direction: Direction, maxRanks: number): Column | undefined {
  const type = typeof values.find((value) => value !== null && value !== undefined);
  if ((type === 'string' || type === 'bigint') && !toRanks(values, type, maxRanks))
    return undefined;
  const floats = new Float64Array(values.length);
  const words = new Uint32Array(floats.buffer);
  const flip = direction >> 1;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (typeof value === 'number' || typeof value === 'boolean') {
      // Adding 0 turns -0 into 0. A negative float has its magnitude's bits, which run backwards.
      floats[row] = Number(value) + 0;
      const isNegative = words[2 * row + HIGH]! >> 31;
      words[2 * row + HIGH]! ^= (isNegative | SIGN) ^ flip;
      words[2 * row + LOW]! ^= isNegative ^ flip;
    } else if (value === null || value === undefined) {
      // `null` is the least key, and `undefined` comes last in either direction.
      words[2 * row + HIGH] = value === null ? flip : -1;
      words[2 * row + LOW] = value === null ? 0 : -1;
    } else return undefined;
  }
  return words;
}

/** Row numbers, which each pass puts in order by one byte, and otherwise leaves as they were. */
class RowOrder {
  rows: Uint32Array;
  private spare: Uint32Array;
  private readonly starts = new Uint32Array(256);

  constructor(count: number) {
    this.rows = new Uint32Array(count);
    this.spare = new Uint32Array(count);
    for (let row = 0; row < count; row++) this.rows[row] = row;
  }

  sortBy(column: Column, word: number): void {
    let varying = 0;
    for (let at = word; at < column.length; at += 2) varying |= column[at]! ^ column[word]!;
    for (let shift = 0; shift < 32; shift += 8) {
      if ((varying >>> shift) & 255) this.sortByByte(column, word, shift);
    }
  }

  private sortByByte(column: Column, word: number, shift: number): void {
    const { rows, spare, starts } = this;
    starts.fill(0);
    for (let at = word; at < column.length; at += 2) starts[(column[at]! >>> shift) & 255]!++;
    for (let byte = 0, start = 0; byte < 256; byte++) {
      const count = starts[byte]!;
      starts[byte] = start;
      start += count;
    }
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index]!;
      spare[starts[(column[2 * row + word]! >>> shift) & 255]!++] = row;
    }
    this.rows = spare;
    this.spare = rows;
  }
}

/** The values of each column, if the keys are arrays of one length. */
function columnsOf(keys: OrderKey[]): OrderKey[][] | undefined {
  const [first] = keys;
  if (!Array.isArray(first)) return [keys.slice()];
  if (!keys.every((key) => Array.isArray(key) && key.length === first.length)) return undefined;
  return first.map((_, index) => keys.map((key) => (key as OrderKey[])[index]));
}

/** A merge sort is faster for keys that are nearly in order, or in reverse. A sample shows that. */
function isWorthwhile(order: KeyOrder, keys: OrderKey[]): boolean {
  if (keys.length < FEWEST_FOR_COLUMNS || order.hasComparator) return false;
  const gap = Math.floor(keys.length / SAMPLES) | 1;
  let [rises, falls] = [0, 0];
  for (let at = 0; at + 1 < keys.length; at += gap) {
    const sign = order.compare(keys[at], keys[at + 1]);
    if (sign < 0) rises++;
    else if (sign > 0) falls++;
  }
  return Math.min(rises, falls) >= SAMPLES / 8;
}

/** Gives the items in the order that a stable sort would, or nothing if the keys do not suit. */
export function sortByColumns<T>(order: KeyOrder, items: T[], keys: OrderKey[]): T[] | undefined {
  const values = isWorthwhile(order, keys) && columnsOf(keys);
  if (!values) return undefined;
  // Ranking text is a sort in itself. For a key that is only text, it pays if many are equal.
  const maxRanks = values.length > 1 ? keys.length : keys.length / 4;
  const sorted = new RowOrder(keys.length);
  for (let index = values.length - 1; index >= 0; index--) {
    const column = toColumn(values[index]!, order.directionAt(index), maxRanks);
    if (!column) return undefined;
    sorted.sortBy(column, LOW);
    sorted.sortBy(column, HIGH);
  }
  const result: T[] = [];
  for (const row of sorted.rows) result.push(items[row]!);
  return result;
}
