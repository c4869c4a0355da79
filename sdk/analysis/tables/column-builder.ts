// A column while it is being read: numbers as doubles, and each different text once.
import { EegDepthError } from "../../errors/error.js";
import { evidentOrder, isClock } from "../../formats/text/clock.js";
import type { CellType, ColumnLayout } from "../../formats/text/layout.js";
import { isMissing } from "../../formats/text/numbers.js";
import { ambiguousCell, type CellReader, cellReader, quoted } from "../../formats/text/values.js";
import type { TextOptions } from "../../formats/types.js";
import { type Labels, labelsFrom, textsOf } from "./labels.js";
import type { Heading, TableColumn } from "./table.js";

/** A cell of an array, of JSON Lines or of Parquet. */
export type Cell = number | bigint | boolean | string | Date | null | undefined;

/** The spelling of a number counts only where it names something: 007, 1.10. No study has more such names. */
const MOST_SPELLINGS = 1 << 16;

/** Where a column is from, for messages. */
export interface Origin extends TextOptions {
  name: string;
  /** Text has lines and a layout. The other sources have rows, and one cell of text makes a column text. */
  isText: boolean;
}

/** The finished cells of one column. */
interface Cells {
  rowCount: number;
  values?: Float64Array | Float32Array;
  /** The texts, as places in `spellings`. 0 is an empty cell, or a number that is spelt as JavaScript would. */
  codes?: Uint32Array;
  spellings: string[];
  /** Where each spelling first came. */
  lines: number[];
}

export const headingOf = ({ name, label, unit, type }: ColumnLayout): Heading => ({
  name,
  label,
  unit,
  numeric: type !== "text",
  isClock: type === "clock",
});

function withLogicals(read: CellReader): CellReader {
  return (cell) => (/^(true|false)$/i.test(cell) ? Number(cell.length === 4) : read(cell));
}

function lengthened<Held extends Float64Array | Uint32Array>(held: Held, length: number): Held {
  const longer = new (held.constructor as new (length: number) => Held)(length);
  longer.set(held.subarray(0, length));
  return longer;
}

/** A copy, in half the room if nothing is lost by that, as with times and a monitor's readings. */
function narrowed(values: Float64Array): Float64Array | Float32Array {
  for (let row = 0; row < values.length; row++)
    if (Math.abs(Math.fround(values[row]) - values[row]) > 0) return values.slice();
  return new Float32Array(values);
}

export class ColumnBuilder {
  readonly layout: ColumnLayout;
  /** Absent where the column is known to hold text or clock times. Readers write plain numbers straight into it. */
  values?: Float64Array;
  codes?: Uint32Array;
  private spellings = new Map([["", 0]]);
  private lines = [0];
  private capacity: number;
  private readonly origin: Origin;
  private readonly read: CellReader;

  constructor(layout: ColumnLayout, origin: Origin, capacity: number) {
    this.layout = { ...layout, sample: [] };
    this.origin = origin;
    this.capacity = capacity;
    this.read = withLogicals(cellReader(layout));
    if (layout.type === "number" || layout.type === "empty") this.values = new Float64Array(capacity);
  }

  resize(capacity: number): void {
    this.capacity = capacity;
    this.values &&= lengthened(this.values, capacity);
    this.codes &&= lengthened(this.codes, capacity);
  }

  setText(row: number, text: string, line: number): void {
    const value = this.values ? this.read(text) : "text";
    if (this.values) this.values[row] = typeof value === "number" ? value : NaN;
    const isNumber = typeof value === "number" && !Number.isNaN(value);
    if (isNumber && (String(value) === text || this.spellings.size > MOST_SPELLINGS)) return;
    this.spell(row, text, line);
  }

  setCell(row: number, cell: Cell): void {
    if (typeof cell === "string") this.setText(row, cell.trim(), row + 1);
    else if (cell instanceof Date) this.setText(row, cell.toJSON() ?? "", row + 1);
    else if (typeof cell === "object" && cell !== null) this.setText(row, "[object]", row + 1);
    else if (typeof cell === "boolean") this.setText(row, String(cell), row + 1);
    else if (this.values) this.values[row] = Number.isFinite(Number(cell ?? NaN)) ? Number(cell) : NaN;
  }

  /** Gives the first `count` of `held` rows, and moves the rest up. */
  take(count: number, held: number): TableColumn {
    const spellings = [...this.spellings.keys()];
    const { lines, codes } = this;
    const cells = {
      rowCount: count,
      values: this.values && narrowed(this.values.subarray(0, count)),
      spellings,
      lines,
    };
    const column = columnOf({ ...cells, codes: codes?.subarray(0, count) }, this.layout, this.origin);
    this.values?.copyWithin(0, count, held);
    this.spellings = new Map([["", 0]]);
    this.lines = [0];
    this.codes = undefined;
    for (let row = count; codes && row < held; row++) this.spell(row - count, spellings[codes[row]], lines[codes[row]]);
    return column;
  }

  private spell(row: number, text: string, line: number): void {
    if (text === "") return;
    if (!this.spellings.has(text)) this.spellings.set(text, this.lines.push(line) - 1);
    this.codes ??= new Uint32Array(this.capacity);
    this.codes[row] = this.spellings.get(text) as number;
  }
}

/** The type of a column that was empty at the top, or has no layout. */
function typeOf({ values, codes, spellings }: Cells, layout: ColumnLayout, origin: Origin): CellType {
  if (layout.type !== "empty" || !codes) return layout.type;
  const read = cellReader(layout);
  const isWord = (text: string): boolean => read(text) === "text" && (origin.isText || !/^(true|false)$/.test(text));
  const firstFilled = codes.find((code, row) => !Number.isNaN(values?.[row]) || !isMissing(spellings[code]));
  const word = (origin.isText ? [spellings[firstFilled ?? 0]] : spellings).find(isWord);
  return word === undefined ? "number" : isClock(word) ? "clock" : "text";
}

function labelsOfCells({ rowCount, values, codes, spellings }: Cells): Labels {
  const written = (value = NaN): string => (Number.isNaN(value) ? "" : String(value));
  return labelsFrom(rowCount, (row) => (codes?.[row] ? spellings[codes[row]] : written(values?.[row])));
}

function columnOf(cells: Cells, declared: ColumnLayout, origin: Origin): TableColumn {
  const layout = { ...declared, type: typeOf(cells, declared, origin) };
  const { spellings, lines } = cells;
  const heading = headingOf(layout);
  // Text is narrowed at once, so that only this is held.
  const ready = heading.numeric && !heading.isClock ? undefined : labelsOfCells(cells);
  const numeric = ready ? undefined : cells;
  const labels = (): Labels => ready ?? labelsOfCells(numeric as Cells);

  function checked(value: ReturnType<CellReader>, cell: string): number {
    if (typeof value === "number") return value;
    const line = lines[spellings.indexOf(cell)];
    if (value === "ambiguous") throw ambiguousCell(origin.name, line, layout, cell);
    const place = line === undefined ? "" : `, ${origin.isText ? "line" : "row"} ${line}`;
    const expected = `${heading.isClock ? "a time or a date" : "a number"}${origin.isText ? " or empty" : ""}`;
    const problem = `${layout.name} must be ${expected}, but is ${quoted(cell)}`;
    throw new EegDepthError("corrupt", `${origin.name}${place}: ${problem}.`);
  }

  function numbers(): Float64Array {
    const order = heading.isClock ? (origin.dateOrder ?? evidentOrder(spellings)) : undefined;
    const read = withLogicals(cellReader(layout, order === "open" ? undefined : order));
    // A clock is read from the top, since it may pass midnight.
    if (ready) return Float64Array.from(textsOf(ready), (cell) => checked(read(cell), cell));
    for (const cell of spellings) checked(read(cell), cell);
    return numeric?.values instanceof Float64Array ? numeric.values : new Float64Array(numeric?.values ?? []);
  }

  return { ...heading, numbers, labels, texts: () => textsOf(labels()) };
}
