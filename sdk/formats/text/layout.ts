// Where the table starts in a text file, and what its columns are.
import { EegDepthError } from "../../errors/error.js";
import type { TextOptions } from "../types.js";
import { isRemark, type Row, SEMICOLON, SPACE, textOf } from "./cells.js";
import { isClock } from "./clock.js";
import { bodyOf, filledCells, findDelimiter, isValue, sampleRows, usualWidth } from "./delimiter.js";
import { type Named, plainName, splitUnit, unitOf } from "./names.js";
import { type Decimal, evidentMark, isMissing, isNumber, unitBeside } from "./numbers.js";

export type CellType = "number" | "clock" | "text" | "empty";

export interface ColumnLayout extends Named {
  /** As written, or "" where there is no header. */
  name: string;
  /** What most of its first cells hold. */
  type: CellType;
  decimal: Decimal;
  /** Its first cells. */
  sample: string[];
}

export interface Layout {
  delimiter: number;
  /** Where the first row of data starts. */
  dataStart: number;
  /** As `dataStart`, but before any empty rows below the header. */
  headerEnd: number;
  columns: ColumnLayout[];
  hasHeader: boolean;
  /** The cells of the header and of most rows, filled or not. */
  namedCount: number;
  rowWidth: number;
  /** The lines above the header. */
  notes: string[];
}

/** A name, a value and a unit. */
const MOST_CELLS_OF_NOTE = 3;
/** The lines that may lie between a note and the header. */
const MOST_NOTES = 40;

const isText = (cell = ""): boolean => !isMissing(cell) && !isValue(cell);
const holdsValues = (type: CellType): boolean => type === "number" || type === "clock";
const cellsOf = (rows: readonly Row[], column: number): string[] => rows.map(({ cells }) => cells[column] ?? "");

function typeOf(cells: readonly string[]): CellType {
  const present = cells.filter((cell) => !isMissing(cell));
  if (present.length === 0) return "empty";
  if (present.filter(isNumber).length * 2 >= present.length) return "number";
  return present.filter(isClock).length * 2 >= present.length ? "clock" : "text";
}

/** pandas calls unnamed columns 0, 1, 2..., and people call channels 1, 2, 3... after a name for the time. */
function isNumbering({ cells }: Row, types: readonly CellType[], body: readonly Row[]): boolean {
  const hasCorner = !isNumber(cells[0]);
  const numbers = cells.slice(hasCorner ? 1 : 0);
  const first = hasCorner && numbers[0] === "1" ? 1 : 0;
  if (numbers.length === 0 || !numbers.every((cell, i) => cell === String(first + i))) return false;
  if (hasCorner) return holdsValues(types[0]) && !isClock(cells[0]);
  return numbers.length > 1 && body.some((row) => row.cells.every((cell) => /[.,]/.test(cell)));
}

/** The index of the first row of data, or the number of rows where there is none. */
function firstDataRow(rows: readonly Row[], body: readonly Row[], types: readonly CellType[]): number {
  const count = (row: Row, test: (cell: string) => boolean): number =>
    row.cells.filter((cell, column) => holdsValues(types[column]) && test(cell)).length;
  const isNames = (row: Row): boolean => count(row, isText) > count(row, isValue);
  const width = usualWidth(body);
  let hasNames = false;
  for (const [index, row] of rows.entries()) {
    const filled = filledCells(row).length;
    const isFull = row.cells.length >= width;
    if (isRemark(row.cells[0]) && !(hasNames && isFull && count(row, isValue) > 0)) continue;
    const isOnlyText = count(row, isValue) === 0 && row.cells.some(isText);
    // A dash for "no unit" would pass for a missing value.
    const isDashes = hasNames && filledCells(row).every((cell) => /^[([]?-[)\]]?$/.test(cell));
    if (isDashes || isNames(row) || (!hasNames && (isOnlyText || isNumbering(row, types, body)))) {
      hasNames ||= isFull && (filled * 2 > width || row.cells[0] === "");
      continue;
    }
    // A note such as "Rate,128" can pass for data, but the names are still to come.
    const isShort = filled <= MOST_CELLS_OF_NOTE && (isText(row.cells[0]) || filled < width) && width > 1;
    const namesFollow = rows
      .slice(index + 1, index + MOST_NOTES)
      .some((later) => isNames(later) && filledCells(later).length >= width);
    const isNote = !hasNames && ((isShort && namesFollow) || (!isFull && count(row, isText) > 0));
    if (!isNote) return index;
  }
  return rows.length;
}

/** In a table without numbers, the header is the first of the fullest rows. */
function rowAfterFullest(rows: readonly Row[]): number {
  const fullness = rows.map((row) => (isRemark(row.cells[0]) ? 0 : filledCells(row).length));
  const fullest = fullness.indexOf(Math.max(...fullness));
  return rows[fullest].cells.every(isMissing) ? fullest : fullest + 1;
}

const unbracketed = (cell: string): string => cell.replace(/^['([]+|[')\]]+$/g, "");

function isUnitsRow(row: Row): boolean {
  const words = filledCells(row).map(unbracketed);
  const known = words.filter((word) => unitOf(word) !== "" || /^(-|h+:mm.*)$/i.test(word));
  return known.length * 2 >= words.length;
}

/** Blanks part "Time (s)" in two, and NumPy writes its header as a comment. */
function namesIn({ cells }: Row, delimiter: number): string[] {
  const names =
    cells.length > 1 || cells[0].length > 1 ? cells.with(0, cells[0].replace(/^(#|%|\/\/)\s*(?=\S)/, "")) : cells;
  if (delimiter !== SPACE) return names;
  return names
    .join("\n")
    .replace(/^[#%]\n/, "")
    .replace(/\n(?=[([])/g, " ")
    .split("\n");
}

function findHeader(above: readonly Row[], data: readonly Row[], delimiter: number) {
  const width = usualWidth(data.filter(({ cells }) => !isRemark(cells[0])));
  const plain = above.filter((row) => !isRemark(row.cells[0]) && !/^sep=/i.test(row.cells[0]));
  const isCommented = (row: Row): boolean =>
    /^[#%]/.test(row.cells[0]) && namesIn(row, delimiter).length === width && !/[:=]/.test(row.cells[0]);
  const candidates = plain.at(-1) === above.at(-1) || !isCommented(above[above.length - 1]) ? plain : above;
  const hasUnits = candidates.length > 1 && isUnitsRow(candidates[candidates.length - 1]);
  const row = candidates.at(hasUnits ? -2 : -1);
  if (!row) return undefined;
  let names = namesIn(row, delimiter);
  // R's write.table gives its column of row names no name.
  const hasRowNames =
    names.length === width - 1 && data.every(({ cells }, i) => cells[0] === String(i + 1) && cells.at(-1) !== "");
  if (hasRowNames) names = ["", ...names];
  const isTitle =
    width > 1 && names.filter(Boolean).length === 1 && names[0] !== "" && data.some((r) => filledCells(r).length > 1);
  if (isTitle || (width === 1 && /[:=]\s*\d/.test(names[0]))) return undefined;
  return { row, names, units: hasUnits ? namesIn(candidates[candidates.length - 1], delimiter).map(unbracketed) : [] };
}

/** Judges the layout from the first rows of `whole`, from byte `from` on. */
export function findLayout(fileName: string, whole: Uint8Array, options: TextOptions, from = 0): Layout {
  const bytes = whole.subarray(from);
  const delimiter = findDelimiter(fileName, bytes, options.decimal);
  const rows = sampleRows(bytes, delimiter);
  if (rows.length === 0)
    throw new EegDepthError("corrupt", `${fileName} ${from > 0 ? "has a header and no samples" : "is empty"}.`);
  const body = bodyOf(rows);
  const types = Array.from({ length: usualWidth(body) }, (_, column) => typeOf(cellsOf(body, column)));
  const first = types.some(holdsValues) ? firstDataRow(rows, body, types) : rowAfterFullest(rows);
  const above = rows.slice(0, first);
  const data = rows.slice(first);
  const header = findHeader(above, data, delimiter);
  const width = header?.names.length ?? usualWidth(data);
  const samples = Array.from({ length: Math.max(width, usualWidth(data)) }, (_, column) => cellsOf(data, column));
  const marks = samples.map((sample) => options.decimal ?? evidentMark(sample));
  const common = marks.find((mark) => mark !== undefined) ?? (delimiter === SEMICOLON ? "either" : "unknown");
  const columns = samples.map((sample, column): ColumnLayout => {
    const name = header?.names[column] ?? "";
    const { label, unit } = splitUnit(plainName(name));
    const below = header?.units[column]?.replace(/^-$/, "") ?? "";
    const beside = unitBeside(sample.find(isNumber) ?? "");
    const decimal = marks[column] ?? common;
    return { name, label, unit: unit || unitOf(below) || below || beside, type: typeOf(sample), decimal, sample };
  });
  const notes = above.filter((row) => row !== header?.row).map((row) => textOf(bytes, row.start, row.next).trim());
  return {
    delimiter,
    dataStart: from + (data[0]?.start ?? rows[rows.length - 1].next),
    headerEnd: from + (above.at(-1)?.next ?? data[0].start),
    columns,
    hasHeader: Boolean(header),
    namedCount: header ? header.names.length : 0,
    rowWidth: usualWidth(data),
    notes,
  };
}
