// The cells of a table as UTF-8.
import { allocate, copyIn, view, withScratch } from "./memory.js";
import { extraKernels } from "./module.js";

/** A field as numbers, which index `labels` where it has those. */
export interface Cells {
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

function write(columns: readonly Cells[], rows: number, missing: string): Uint8Array<ArrayBuffer> {
  const texts = [missing];
  const described = columns.flatMap(({ before, numbers, labels, exact }) => {
    const description = [copyIn(numbers), texts.length, labels?.length ?? -1, Number(exact ?? false)];
    texts.push(before);
    for (const label of labels ?? []) texts.push(label);
    return description;
  });
  const fields = copyIn(described, Int32Array);
  const pieces = copyPiecesIn(texts);
  const room = rows * columns.reduce((width, cells) => width + widestCell(cells), 0);
  const out = allocate(room);
  const cursorAt = copyIn([out], Int32Array);
  const cursor = view(Int32Array, cursorAt, 1);
  const bytes = view(Uint8Array, 0, out + room);

  const width = columns.length;
  const end = rows * width;
  for (let cell = 0; cell < end; cell++) {
    cell = extraKernels().writeCells(fields, width, pieces, cell, end, cursorAt);
    if (cell === end) break;
    const { numbers, exact } = columns[cell % width];
    const text = numberText(numbers[Math.floor(cell / width)], exact);
    for (let i = 0; i < text.length; i++) bytes[cursor[0]++] = text.charCodeAt(i);
  }
  return bytes.slice(out, cursor[0]);
}

/** Row by row, each cell after what stands before it. `missing` stands for a number that is not finite. */
export const writeCells = (columns: readonly Cells[], rows: number, missing: string): Uint8Array<ArrayBuffer> =>
  withScratch(() => write(columns, rows, missing));
