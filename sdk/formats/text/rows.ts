// Parses one block of rows into columns of numbers.
import {
  cellEnd,
  cellText,
  isLineEnd,
  isRemark,
  LF,
  nextCell,
  nextLine,
  QUOTE,
  skipBlanks,
  splitRow,
} from "./cells.js";
import { scanNumber } from "./scan-number.js";
import type { CellReader } from "./values.js";

/** How to read the cells of one column. */
export interface ColumnPlan {
  /** The byte of its decimal mark, or 0 where its cells are never plain numbers. */
  mark: number;
  read: CellReader;
}

export interface RowPlan {
  delimiter: number;
  /** By position. A column that is not wanted has none. */
  columns: readonly (ColumnPlan | undefined)[];
  /** Whether a row that does not begin with a number is left out: a comment, a repeated header, a device's event. */
  isAside(cells: readonly string[]): boolean;
  /** Whether rows that begin with a number must be put to `isAside` too. */
  asksAlways?: boolean;
  /** Cells after the last column are ignored, and do not void their row. */
  isRagged?: boolean;
}

/** What was met beside numbers. `at` is a position in the block, and `row` counts the rows kept before it. */
export interface RowEvents {
  empty(row: number, at: number): void;
  aside(row: number, cells: readonly string[], at: number): void;
  /** Text after the last column. */
  remark(row: number, cell: string): void;
  unreadable(column: number, cell: string, why: "text" | "ambiguous", at: number): void;
  overfull(at: number): void;
}

export interface ParsedRows {
  count: number;
  /** By position, `count` values for each wanted column. */
  columns: (Float64Array | undefined)[];
  /** What the columns are views of. */
  values: Float64Array;
}

const startsNumber = (byte: number): boolean => (byte >= 48 && byte <= 57) || byte === 45;

class BlockParser {
  /** Column after column, `capacity` values each. */
  private values: Float64Array;
  private readonly marks: Int32Array;
  private readonly slots: Int32Array;
  private readonly wanted: number;
  private count = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly plan: RowPlan,
    private capacity: number,
    private readonly events?: RowEvents,
  ) {
    let wanted = 0;
    this.marks = Int32Array.from(plan.columns, (column) => column?.mark ?? 0);
    this.slots = Int32Array.from(plan.columns, (column) => (column ? wanted++ : -1));
    this.wanted = wanted;
    this.values = new Float64Array(wanted * capacity);
  }

  private grow(): void {
    const { values, capacity } = this;
    this.capacity *= 2;
    this.values = new Float64Array(values.length * 2);
    for (let slot = 0; slot < this.wanted; slot++) {
      this.values.set(values.subarray(slot * capacity, (slot + 1) * capacity), slot * this.capacity);
    }
  }

  /** Any cell that is not a bare number. Returns its end. */
  private oddCell(column: number, start: number, index: number): number {
    const { bytes, values } = this;
    const end = cellEnd(bytes, start, this.plan.delimiter);
    const mark = this.marks[column];
    if (
      mark !== 0 &&
      bytes[start] === QUOTE &&
      end - start > 2 &&
      scanNumber(bytes, start + 1, mark, values, index) === end - 1
    )
      return end;
    const cell = cellText(bytes, start, end).trim();
    const value = this.plan.columns[column]?.read(cell) ?? NaN;
    values[index] = typeof value === "number" ? value : NaN;
    if (typeof value !== "number") this.events?.unreadable(column, cell, value, start);
    return end;
  }

  /** Returns the row's line end. */
  private row(start: number): number {
    const { bytes, values, marks, slots, capacity, count } = this;
    const { delimiter } = this.plan;
    let at = start;
    for (let column = 0; column < slots.length; column++) {
      let end: number;
      if (slots[column] < 0) end = cellEnd(bytes, at, delimiter);
      else {
        const index = slots[column] * capacity + count;
        end = marks[column] === 0 ? at : scanNumber(bytes, at, marks[column], values, index);
        if (end === at || (bytes[end] !== delimiter && bytes[end] !== LF && cellEnd(bytes, end, delimiter) !== end)) {
          end = this.oddCell(column, at, index);
        }
      }
      at = nextCell(bytes, end, delimiter);
    }
    return isLineEnd(bytes[at]) ? at : this.surplus(start, at);
  }

  /** With more cells than columns, there is no telling which value belongs where. */
  private surplus(rowStart: number, start: number): number {
    const { bytes } = this;
    const { delimiter } = this.plan;
    let at = start;
    let isFilled = false;
    while (at < bytes.length && !isLineEnd(bytes[at])) {
      const end = cellEnd(bytes, at, delimiter);
      const cell = cellText(bytes, at, end);
      if (/^[-+\d.]/.test(cell)) isFilled = !this.plan.isRagged;
      else if (cell !== "") this.events?.remark(this.count, cell);
      at = nextCell(bytes, end, delimiter);
    }
    if (!isFilled) return at;
    for (let slot = 0; slot < this.wanted; slot++) this.values[slot * this.capacity + this.count] = NaN;
    this.events?.overfull(rowStart);
    return at;
  }

  /** Where the next row starts if the one at `start` is no row of samples, and otherwise -1. */
  private passOver(start: number): number {
    const { bytes, plan } = this;
    const { cells, next } = splitRow(bytes, start, plan.delimiter);
    // pandas writes "" for a missing value that would otherwise leave its line empty.
    const isEmpty = cells.every((cell) => cell === "") && !(cells.length === 1 && bytes[start] === QUOTE);
    if (isEmpty) this.events?.empty(this.count, start);
    else if (plan.isAside(cells)) this.events?.aside(this.count, cells, start);
    else if (!isRemark(cells[0])) return -1;
    return next;
  }

  /** Takes rows while they hold nothing but bare numbers, as nearly all do, and returns where it stopped. */
  private bareRows(start: number): number {
    const { bytes, values, marks, slots, capacity } = this;
    const { delimiter } = this.plan;
    const last = slots.length - 1;
    let { count } = this;
    let rowStart = start;
    while (rowStart < bytes.length && count < capacity) {
      let at = rowStart;
      let column = 0;
      for (; column <= last; column++) {
        let end = at;
        if (marks[column] !== 0) end = scanNumber(bytes, at, marks[column], values, slots[column] * capacity + count);
        else if (slots[column] < 0) while (bytes[end] > QUOTE && bytes[end] !== delimiter) end++;
        if (end === at || (column < last ? bytes[end] !== delimiter : !isLineEnd(bytes[end]))) break;
        at = end + 1;
      }
      if (column <= last || (marks[0] === 0 && !startsNumber(bytes[rowStart]))) break;
      rowStart = nextLine(bytes, at - 1);
      count++;
    }
    this.count = count;
    return rowStart;
  }

  parse(start: number): ParsedRows {
    const { bytes } = this;
    const { delimiter, asksAlways } = this.plan;
    for (let at = start; at < bytes.length; ) {
      if (!asksAlways) at = this.bareRows(at);
      if (at >= bytes.length) break;
      at = skipBlanks(bytes, at, delimiter);
      const isPlain = !asksAlways && startsNumber(bytes[bytes[at] === QUOTE ? at + 1 : at]);
      const next = isPlain ? -1 : this.passOver(at);
      if (next >= 0) {
        at = next;
        continue;
      }
      if (this.count === this.capacity) this.grow();
      at = nextLine(bytes, this.row(at));
      this.count++;
    }
    const { values, capacity, count } = this;
    const columns = Array.from(this.slots, (slot) =>
      slot < 0 ? undefined : values.subarray(slot * capacity, slot * capacity + count),
    );
    return { count, columns, values };
  }
}

/** `expected` is about how many rows there are. */
export function parseRows(
  bytes: Uint8Array,
  start: number,
  plan: RowPlan,
  expected: number,
  events?: RowEvents,
): ParsedRows {
  return new BlockParser(bytes, plan, Math.max(1, Math.ceil(expected)), events).parse(start);
}
