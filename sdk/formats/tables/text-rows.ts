// Rows as text, for CSV, TSV and JSON Lines alike.
import { type Cells, writeCells } from "../../../bindings/text.js";
import { type Field, rowCount } from "./table.js";

export interface Dialect {
  /** What stands before the cell of this column. */
  before(name: string, index: number): string;
  text(value: string): string;
  /** Stands for NaN, and for an infinity, which is no measurement either. */
  missing: string;
  lineEnd: string;
}

function asCells({ name, values, labels, exact }: Field, index: number, rows: number, dialect: Dialect): Cells {
  const before = dialect.before(name, index);
  if (typeof values === "string") return { before, numbers: new Float64Array(rows), labels: [dialect.text(values)] };
  if (typeof values[0] !== "string") {
    return { before, numbers: values as ArrayLike<number>, labels: labels?.map(dialect.text), exact };
  }
  const texts = values as readonly string[];
  const places = new Map([...new Set(texts)].map((text, place) => [text, place]));
  return {
    before,
    numbers: texts.map((text) => places.get(text) ?? NaN),
    labels: [...places.keys()].map(dialect.text),
  };
}

export function textRows(fields: readonly Field[], dialect: Dialect): Uint8Array<ArrayBuffer> {
  const rows = rowCount(fields);
  const columns = fields.map((field, index) => asCells(field, index, rows, dialect));
  columns.push({ before: "", numbers: new Float64Array(rows), labels: [dialect.lineEnd] });
  return writeCells(columns, rows, dialect.missing);
}
