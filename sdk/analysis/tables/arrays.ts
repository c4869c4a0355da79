// Tables that are held as arrays, in the shape of those that are read from files.
import { invalid } from "../../errors/checks.js";
import type { Warning } from "../../errors/error.js";
import { type Cell, ColumnBuilder, headingOf } from "./column-builder.js";
import { codesFor, type Labels, textsOf } from "./labels.js";
import type { Table, TableColumn } from "./table.js";
import { openLayout } from "./table-builder.js";

/** Equally long arrays by name. NaN, null and "" are missing. */
export type Columns = Readonly<Record<string, ArrayLike<Cell>>>;

/** Arrays by name, what `score` returns, or a table from `readTables`. */
export type TableInput = Columns | { time: ArrayLike<number>; columns: Columns } | Table;

function columnOf(table: string, name: string, cells: ArrayLike<Cell>): TableColumn {
  const layout = openLayout(name);
  function build(): TableColumn {
    const column = new ColumnBuilder(layout, { name: table, isText: false }, cells.length);
    for (let row = 0; row < cells.length; row++) column.setCell(row, cells[row]);
    return column.take(cells.length, cells.length);
  }
  if (!ArrayBuffer.isView(cells)) return build();
  // Most columns of scores are never looked at, and are not copied.
  return {
    ...headingOf(layout),
    numbers: () => build().numbers(),
    labels: () => build().labels(),
    texts: () => build().texts(),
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
  if (typeof columns !== "object" || "length" in columns) return tableOf(name, input as Columns);
  return tableOf(name, time ? { time_s: time, ...columns } : columns);
}

/** A column's values at other rows; a negative one stands for none. */
export function rearranged(column: TableColumn, rows: Int32Array | Uint32Array): TableColumn {
  function labels(): Labels {
    const own = column.labels();
    const names = own.names.includes("") ? own.names : [...own.names, ""];
    const empty = names.indexOf("");
    return { names, codes: codesFor(names.length, rows.length).map((_, i) => own.codes[rows[i]] ?? empty) };
  }
  function numbers(): Float64Array {
    const values = column.numbers();
    return new Float64Array(rows.length).map((_, i) => (rows[i] < 0 ? NaN : values[rows[i]]));
  }
  return { ...column, numbers, labels, texts: () => textsOf(labels()) };
}

export function readOnce(column: TableColumn): TableColumn {
  let numbers: Float64Array | undefined;
  let labels: Labels | undefined;
  return { ...column, numbers: () => (numbers ??= column.numbers()), labels: () => (labels ??= column.labels()) };
}
