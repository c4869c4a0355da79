// The row loop that CSV, TSV and JSON Lines share.
import { MAX_NUMBER_BYTES, writeExact, writeRounded } from "./digits.js";
import { type Field, rowCount } from "./table.js";

export interface Dialect {
  /** What stands before the cell of this column. */
  before(name: string, index: number): string;
  text(value: string): string;
  /** Stands for NaN, and for an infinity, which is no measurement either. */
  missing: string;
  lineEnd: string;
}

/** A field with its texts encoded. Where it has `texts`, `numbers` index them. */
interface PreparedField {
  before: Uint8Array;
  numbers: Float64Array;
  texts: Uint8Array[] | undefined;
  exact: boolean;
}

const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

function prepare(field: Field, index: number, rows: number, dialect: Dialect): PreparedField {
  const { values } = field;
  let { labels } = field;
  let numbers: Float64Array;
  if (typeof values === "string") {
    [labels, numbers] = [[values], new Float64Array(rows)];
  } else if (typeof values[0] === "string") {
    const places = new Map([...new Set(values as readonly string[])].map((text, place) => [text, place]));
    labels = [...places.keys()];
    numbers = Float64Array.from(values as readonly string[], (text) => places.get(text) ?? NaN);
  } else {
    numbers = values instanceof Float64Array ? values : Float64Array.from(values as ArrayLike<number>);
  }
  const texts = labels?.map((label) => utf8(dialect.text(label)));
  return { before: utf8(dialect.before(field.name, index)), numbers, texts, exact: field.exact ?? false };
}

function widestCell({ before, texts = [] }: PreparedField): number {
  return before.length + texts.reduce((widest, text) => Math.max(widest, text.length), MAX_NUMBER_BYTES);
}

/** For a few bytes, a loop beats `set`. */
function put(bytes: Uint8Array, at: number, piece: Uint8Array): number {
  for (let i = 0; i < piece.length; i++) bytes[at + i] = piece[i];
  return at + piece.length;
}

function writeRow(bytes: Uint8Array, start: number, fields: PreparedField[], row: number, missing: Uint8Array): number {
  let at = start;
  for (let column = 0; column < fields.length; column++) {
    const { before, numbers, texts, exact } = fields[column];
    const value = numbers[row];
    at = put(bytes, at, before);
    if (!Number.isFinite(value)) at = put(bytes, at, missing);
    else if (texts) at = put(bytes, at, texts[value | 0] ?? missing);
    else at = exact ? writeExact(bytes, at, value) : writeRounded(bytes, at, value);
  }
  return at;
}

export function textRows(fields: readonly Field[], dialect: Dialect): Uint8Array<ArrayBuffer> {
  const rows = rowCount(fields);
  const prepared = fields.map((field, index) => prepare(field, index, rows, dialect));
  const [missing, lineEnd] = [utf8(dialect.missing), utf8(dialect.lineEnd)];
  const widestRow = prepared.reduce((width, field) => width + widestCell(field), lineEnd.length);
  const bytes = new Uint8Array(rows * widestRow);
  let at = 0;
  for (let row = 0; row < rows; row++) at = put(bytes, writeRow(bytes, at, prepared, row, missing), lineEnd);
  return bytes.subarray(0, at);
}
