// Tables of scores, labels and concentrations, as people save them.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { checkLimit } from "../limits.js";
import { corrupt } from "../reader.js";
import { inflated } from "../sources/gzip.js";
import type { ByteSource, TextOptions } from "../types.js";
import { codePageWarnings, headOf, openText } from "./blocks.js";
import {
  cellEnd,
  cellText,
  isLineEnd,
  isRemark,
  lineAt,
  nextCell,
  nextLine,
  skipBlanks,
  splitRow,
  withoutLastLine,
} from "./cells.js";
import { evidentOrder, isClock } from "./clock.js";
import { type ColumnLayout, findLayout, type Layout } from "./layout.js";
import { nameKey } from "./names.js";
import { isMissing } from "./numbers.js";
import { checkTextOptions } from "./options.js";
import { scanNumber } from "./scan-number.js";
import { looksLikeText, notText } from "./signature.js";
import { ambiguousCell, cellReader, isSummary, markByte, quoted } from "./values.js";

export type { TextOptions };

export interface TableColumn {
  /** As written. A column without one is called by its place: `column1`, `column2`... */
  readonly name: string;
  /** The name without its unit. */
  readonly label: string;
  readonly unit: string;
  /** Most of its cells are numbers, clock times or dates, or all are empty. */
  readonly numeric: boolean;
  readonly isClock: boolean;
  /** NaN where empty or NA. Clock times and dates are seconds. Throws at any other text, naming its line. */
  numbers(): Float64Array;
  /** "" where empty. */
  texts(): string[];
}

export interface Table {
  readonly name: string;
  readonly rowCount: number;
  readonly columns: readonly TableColumn[];
  readonly warnings: readonly Warning[];
}

/** The bytes of a table, and where each cell starts in them, row after row. */
interface Grid extends Layout {
  name: string;
  bytes: Uint8Array;
  starts: Uint32Array;
}

/** Our own tables put an apostrophe before text that a spreadsheet would run as a formula. */
const unguarded = (text: string): string => (/^'+(\s*[=+\-@]|[\t\r])/.test(text) ? text.slice(1) : text);

function findCells(name: string, bytes: Uint8Array, layout: Layout, warnings: Warning[]): Uint32Array {
  const { delimiter, columns } = layout;
  const header = columns.map((column) => column.name).join("\n");
  let starts = new Uint32Array(1024 * columns.length);
  let used = 0;
  for (let at = layout.dataStart; at < bytes.length; at = nextLine(bytes, at)) {
    if (used === starts.length) {
      checkLimit({ name }, "heldBytes", starts.byteLength * 2);
      const longer = new Uint32Array(used * 2);
      longer.set(starts);
      starts = longer;
    }
    const rowStart = at;
    let [filled, last, isOverfull] = [0, 0, false];
    at = skipBlanks(bytes, at, delimiter);
    for (let column = 0; column < columns.length || (at < bytes.length && !isLineEnd(bytes[at])); column++) {
      const end = cellEnd(bytes, at, delimiter);
      const isFilled = end - at > 2 || cellText(bytes, at, end) !== "";
      if (isFilled) [filled, last] = [filled + 1, column];
      if (column < columns.length) starts[used + column] = at;
      else isOverfull ||= isFilled;
      at = nextCell(bytes, end, delimiter);
    }
    if (filled === 0) continue;
    const first = cellText(bytes, starts[used], cellEnd(bytes, starts[used], delimiter));
    if (isRemark(first) && (last === 0 || splitRow(bytes, rowStart, delimiter).cells.length < columns.length)) continue;
    // Tables that were joined end to end repeat their header.
    if (
      layout.hasHeader &&
      first === columns[0].name &&
      splitRow(bytes, rowStart, delimiter).cells.join("\n").trim() === header.trim()
    )
      continue;
    if (isOverfull) {
      throw corrupt(
        { name },
        `line ${lineAt(bytes, rowStart)} has ${last + 1} cells, and the table has ${columns.length} columns. Quote any cell that holds the separator`,
      );
    }
    if (isSummary(first) && used > 0 && bytes.subarray(at).every((byte) => byte <= 32 || byte === delimiter)) {
      warnings.push({
        code: "summary-row",
        message: `The last row, ${quoted(first)}, sums up the others and is left out.`,
      });
      continue;
    }
    used += columns.length;
  }
  return starts.subarray(0, used);
}

function tableColumn(grid: Grid, index: number, options: TextOptions): TableColumn {
  const { bytes, starts, delimiter } = grid;
  const width = grid.columns.length;
  const rowCount = starts.length / width;
  const startOf = (row: number): number => starts[row * width + index];
  const cellAt = (row: number): string => cellText(bytes, startOf(row), cellEnd(bytes, startOf(row), delimiter));
  const texts = (): string[] => Array.from({ length: rowCount }, (_, row) => unguarded(cellAt(row)));
  const layout = settled(grid.columns[index], rowCount, cellAt);
  const name = unguarded(layout.name) || `column${index + 1}`;

  function numbers(): Float64Array {
    const values = new Float64Array(rowCount);
    const order = layout.type === "clock" ? (options.dateOrder ?? evidentOrder(texts())) : undefined;
    const read = cellReader(layout, order === "open" ? undefined : order);
    const mark = markByte(layout, delimiter);
    for (let row = 0; row < rowCount; row++) {
      const start = startOf(row);
      const end = layout.type === "clock" ? start : scanNumber(bytes, start, mark, values, row);
      if (end > start && cellEnd(bytes, end, delimiter) === end) continue;
      const cell = cellAt(row);
      const value = /^(true|false)$/i.test(cell) ? Number(cell.length === 4) : read(cell);
      if (value === "ambiguous") throw ambiguousCell(grid.name, lineAt(bytes, start), layout, cell);
      if (value === "text") {
        const expected = layout.type === "clock" ? "a time or a date" : "a number";
        throw new EegDepthError(
          "corrupt",
          `${grid.name}, line ${lineAt(bytes, start)}: ${name} must be ${expected} or empty, but is ${quoted(cell)}.`,
        );
      }
      values[row] = value;
    }
    return values;
  }

  const label = unguarded(layout.label) || name;
  return {
    name,
    label,
    unit: layout.unit,
    numeric: layout.type !== "text",
    isClock: layout.type === "clock",
    numbers,
    texts,
  };
}

/** A column that is empty at the top takes its type from its first filled cell. */
function settled(column: ColumnLayout, rowCount: number, cellAt: (row: number) => string): ColumnLayout {
  for (let row = 0; column.type === "empty" && row < rowCount; row++) {
    const cell = cellAt(row);
    if (isMissing(cell)) continue;
    return { ...column, type: isClock(cell) ? "clock" : cellReader(column)(cell) === "text" ? "text" : "number" };
  }
  return column;
}

/**
 * Reads a CSV, TSV or text table, gzipped or not, into memory. The encoding, the delimiter, the decimal mark and the
 * header are found from the content. Titles, comments and empty rows are passed over.
 */
export async function readTable(source: ByteSource, options: TextOptions = {}): Promise<Table> {
  checkTextOptions(options);
  const { name } = source;
  const isPacked = (await headOf(source)).startsWith("\x1f\x8b");
  const { source: plain, warnings } = isPacked ? await inflated(source) : { source, warnings: [] };
  const head = await headOf(plain);
  if (!looksLikeText(head)) throw notText(name, head);
  const file = await openText(plain, options.encoding);
  const whole = await file.block(file.start, Infinity);
  // Where the file was cut, its last number may be too.
  const bytes = warnings.length > 0 && whole.unended ? withoutLastLine(whole.bytes) : whole.bytes;
  warnings.push(...codePageWarnings(bytes));
  const layout = findLayout(name, bytes, options);
  const grid = { ...layout, name, bytes, starts: findCells(name, bytes, layout, warnings) };
  const columns = layout.columns
    .map((_, index) => tableColumn(grid, index, options))
    .filter((column, index) => layout.columns[index].name !== "" || column.texts().some(Boolean));
  return { name, rowCount: grid.starts.length / layout.columns.length, columns, warnings };
}

/** The column of this name. Failing an exact match, case, punctuation and a unit in the name do not count. */
export function findColumn(table: Table, name: string): TableColumn | undefined {
  const key = nameKey(name);
  const tests = [
    (column: TableColumn) => column.name === name,
    (column: TableColumn) => key !== "" && nameKey(column.name) === key,
    (column: TableColumn) => key !== "" && nameKey(column.label) === key,
  ];
  const matches = tests.map((test) => table.columns.filter(test)).find((found) => found.length > 0) ?? [];
  if (matches.length <= 1) return matches[0];
  const names = matches.map((column) => column.name).join(", ");
  throw new EegDepthError(
    "ambiguous",
    `${table.name} has ${matches.length} columns called ${name}: ${names}. Give the name exactly, or rename one.`,
  );
}

/** As `findColumn`, but a missing column is an error. `flag` is the option that named it. */
export function requireColumn(table: Table, name: string, flag?: string): TableColumn {
  const column = findColumn(table, name);
  if (column) return column;
  const names = table.columns.map((each) => each.name).join(", ");
  throw new EegDepthError(
    "invalid-argument",
    `${table.name} has no column ${quoted(name)}${flag ? ` (${flag})` : ""}. Its columns are ${names}.`,
  );
}
