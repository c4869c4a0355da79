// Rows as text, for CSV, TSV and JSON Lines alike.
import { allocate, copyIn, view, withScratch } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { type Field, rowCount } from "./table.js";

export interface Dialect {
  /** What stands before the cell of this column. */
  before(name: string, index: number): string;
  text(value: string): string;
  /** Stands for NaN, and for an infinity, which is no measurement either. */
  missing: string;
  lineEnd: string;
}

/** A field as numbers, which index `labels` where it has those. */
interface Cells {
  before: string;
  numbers: ArrayLike<number>;
  labels?: readonly string[];
  exact?: boolean;
}

/** The longest text of a number: `-0.0000012345678901234567`. */
const MAX_NUMBER_BYTES = 25;
const SIGNIFICANT = 7;
/** UTF-8 needs at most three bytes for a UTF-16 unit. */
const BYTES_PER_UNIT = 3;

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

function widestCell({ before, labels = [] }: Cells): number {
  const widest = labels.reduce((width, label) => Math.max(width, BYTES_PER_UNIT * label.length), MAX_NUMBER_BYTES);
  return BYTES_PER_UNIT * before.length + widest;
}

/** Lays the texts end to end, and returns the address of a list of where each starts and the last one ends. */
function copyPiecesIn(texts: readonly string[]): number {
  const all = texts.join("");
  const room = BYTES_PER_UNIT * all.length;
  const edges = [allocate(room)];
  const bytes = view(Uint8Array, edges[0], room);
  const encoder = new TextEncoder();
  let used = 0;
  for (const text of texts) {
    used += encoder.encodeInto(text, bytes.subarray(used)).written;
    edges.push(edges[0] + used);
  }
  return copyIn(edges, Int32Array);
}

/** The numbers that the kernel leaves: very small, very large, or exact and not whole. */
function numberText(value: number, exact = false): string {
  if (exact) return String(value);
  return String(Math.abs(value) < 1 ? Number(value.toPrecision(SIGNIFICANT)) : Math.round(value));
}

function writeColumns(columns: readonly Cells[], rows: number, missing: string): Uint8Array<ArrayBuffer> {
  const texts = [missing];
  const described = columns.flatMap(({ before, numbers, labels, exact }) => {
    const description = [copyIn(numbers), texts.length, labels?.length ?? -1, Number(exact ?? false)];
    texts.push(before);
    for (const label of labels ?? []) texts.push(label);
    return description;
  });
  const [fields, pieces] = [copyIn(described, Int32Array), copyPiecesIn(texts)];
  const room = rows * columns.reduce((width, cells) => width + widestCell(cells), 0);
  const out = allocate(room);
  const cursorAt = copyIn([out], Int32Array);
  const [cursor, bytes] = [view(Int32Array, cursorAt, 1), view(Uint8Array, 0, out + room)];

  const { writeCells } = kernels();
  const [width, end] = [columns.length, rows * columns.length];
  for (let cell = 0; cell < end; cell++) {
    cell = writeCells(fields, width, pieces, cell, end, cursorAt);
    if (cell === end) break;
    const { numbers, exact } = columns[cell % width];
    const text = numberText(numbers[Math.floor(cell / width)], exact);
    for (let i = 0; i < text.length; i++) bytes[cursor[0]++] = text.charCodeAt(i);
  }
  return bytes.slice(out, cursor[0]);
}

export function textRows(fields: readonly Field[], dialect: Dialect): Uint8Array<ArrayBuffer> {
  const rows = rowCount(fields);
  const columns = fields.map((field, index) => asCells(field, index, rows, dialect));
  columns.push({ before: "", numbers: new Float64Array(rows), labels: [dialect.lineEnd] });
  return withScratch(() => writeColumns(columns, rows, dialect.missing));
}
