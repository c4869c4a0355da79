// Tables that are held as arrays, in the shape of those that are read from text.

import { invalid } from "../../errors/checks.js";
import { EegDepthError, type Warning } from "../../errors/error.js";
import { splitUnit } from "../../formats/text/names.js";
import { isMissing } from "../../formats/text/numbers.js";
import type { Table, TableColumn } from "../../formats/text/table.js";
import { quoted } from "../../formats/text/values.js";

type Cell = number | bigint | boolean | string | null | undefined;

/** Equally long arrays by name. NaN, null and "" are missing. */
export type Columns = Readonly<Record<string, ArrayLike<Cell>>>;

/** Arrays by name, what `score` returns, or a table from `readTables`. */
export type TableInput = Columns | { time: ArrayLike<number>; columns: Columns } | Table;

const textOf = (cell: Cell): string => (Number.isNaN(cell) ? "" : String(cell ?? "").trim());
const isText = (cell: Cell): cell is string =>
  typeof cell === "string" && !isMissing(cell) && Number.isNaN(Number(cell));

function columnOf(table: string, name: string, cells: ArrayLike<Cell>): TableColumn {
  const numberOf = (cell: Cell, row: number): number => {
    const value = typeof cell === "string" && isMissing(cell) ? NaN : Number(cell ?? NaN);
    if (isText(cell)) {
      throw new EegDepthError("corrupt", `${table}, row ${row + 1}: ${name} must be a number, but is ${quoted(cell)}.`);
    }
    return Number.isFinite(value) ? value : NaN;
  };
  return {
    name,
    ...splitUnit(name),
    numeric: ArrayBuffer.isView(cells) || !Array.prototype.some.call(cells, isText),
    isClock: false,
    numbers: () => new Float64Array(cells.length).map((_, row) => numberOf(cells[row], row)),
    texts: () => Array.from(cells, textOf),
  };
}

export function tableOf(name: string, columns: Columns, warnings: readonly Warning[] = []): Table {
  const entries = Object.entries(columns);
  for (const [column, cells] of entries) {
    if (!Array.isArray(cells) && !ArrayBuffer.isView(cells)) throw invalid(`The column ${column}`, "an array", cells);
    const [first, { length }] = entries[0];
    if (cells.length !== length) throw invalid(`The length of ${column}`, `${length}, like ${first}`, cells.length);
  }
  const rowCount = entries[0]?.[1].length ?? 0;
  return { name, rowCount, warnings, columns: entries.map(([column, cells]) => columnOf(name, column, cells)) };
}

/** `name` is for a table that has none. */
export function asTable(input: TableInput, name: string): Table {
  if (typeof input !== "object" || input === null) throw invalid("A table", "an object of arrays", input);
  if ("rowCount" in input && typeof input.rowCount === "number") return input as Table;
  const { time, columns } = input as { time?: ArrayLike<number>; columns?: Columns };
  const isScores = time && typeof columns === "object" && !("length" in columns);
  return tableOf(name, isScores ? { time_s: time, ...columns } : (input as Columns));
}

/** A column's values at other rows; −1 stands for none. */
export function rearranged(column: TableColumn, rows: Int32Array): TableColumn {
  return {
    ...column,
    numbers() {
      const values = column.numbers();
      return new Float64Array(rows.length).map((_, i) => (rows[i] < 0 ? NaN : values[rows[i]]));
    },
    texts() {
      const texts = column.texts();
      return Array.from(rows, (row) => (row < 0 ? "" : texts[row]));
    },
  };
}
