// CSV, TSV and other text, as people save it, a block at a time.
import { corrupt } from "../../formats/reader.js";
import { codePageWarnings, headOf, openText } from "../../formats/text/blocks.js";
import {
  cellEnd,
  cellText,
  endsCell,
  isLineEnd,
  isRemark,
  LF,
  lineAt,
  nextCell,
  nextLine,
  QUOTE,
  SPACE,
  skipBlanks,
  splitRow,
  textOf,
  withoutLastLine,
} from "../../formats/text/cells.js";
import { findLayout, type Layout } from "../../formats/text/layout.js";
import { scanNumber } from "../../formats/text/scan-number.js";
import { looksLikeText, notText } from "../../formats/text/signature.js";
import { isSummary, markByte, quoted } from "../../formats/text/values.js";
import type { ByteSource } from "../../formats/types.js";
import type { ColumnBuilder } from "./column-builder.js";
import type { Reading } from "./table.js";
import { type Blocks, TableBuilder } from "./table-builder.js";

const BLOCK_BYTES = 1 << 18;
const ZERO = 48;
/** A double holds so many digits. A longer number may be a name, whose every digit counts. */
const EXACT_DIGITS = 15;
const MOST_QUOTES_NAMED = 3;
const OUR_HEADER = "recording,channel,time_s,";
const OUR_SAMPLE_LINES = 5;

/** Our own tables put an apostrophe before text that a spreadsheet would run as a formula. */
const unguarded = (text: string): string => (/^'+(\s*[=+\-@]|[\t\r])/.test(text) ? text.slice(1) : text);

const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 < 10;

/** Whether a number would be written otherwise: 007, 1.10. */
function isSpeltOddly(bytes: Uint8Array, start: number, end: number, value: number): boolean {
  if (bytes[start] === ZERO && isDigit(bytes[start + 1])) return true;
  return Number.isInteger(value) ? end - start > EXACT_DIGITS : bytes[end - 1] === ZERO;
}

function haveSameBytes(bytes: Uint8Array, a: number, b: number, length: number): boolean {
  for (let i = 0; i < length; i++) if (bytes[a + i] !== bytes[b + i]) return false;
  return true;
}

class RowScanner {
  private readonly name: string;
  private readonly layout: Layout;
  private readonly table: TableBuilder;
  private readonly columns: (ColumnBuilder | undefined)[];
  private readonly marks: number[];
  /** Where the cell above starts and how long it is, if it was text: such cells mostly repeat. */
  private readonly aboveStart: Int32Array;
  private readonly aboveLength: Int32Array;
  private line: number;
  private hasRows = false;
  private openQuotes = 0;
  private lineOfOpenQuote = 0;

  constructor(name: string, layout: Layout, table: TableBuilder, line: number) {
    this.name = name;
    this.layout = layout;
    this.table = table;
    this.line = line;
    this.columns = layout.columns.map((column, place) => {
      const called = unguarded(column.name) || `column${place + 1}`;
      return table.addColumn({ ...column, name: called, label: unguarded(column.label) || called });
    });
    this.marks = layout.columns.map((column) => markByte(column, layout.delimiter));
    this.aboveStart = new Int32Array(layout.columns.length);
    this.aboveLength = new Int32Array(layout.columns.length);
  }

  scan(bytes: Uint8Array, from: number, isLast: boolean): void {
    const { delimiter, columns } = this.layout;
    const hasNamesAbove = !isDigit(columns[0].name.charCodeAt(0));
    this.aboveLength.fill(0);
    for (let at = from, above = 0, length = 0; at < bytes.length; this.line++) {
      const start = skipBlanks(bytes, at, delimiter);
      const isData =
        (hasNamesAbove && isDigit(bytes[start])) || (length > 1 && haveSameBytes(bytes, start, above, length));
      if (!isData && this.passesOver(bytes, start, isLast)) {
        this.table.countRows(1);
        at = splitRow(bytes, start, delimiter, 0).next;
        continue;
      }
      if (!isData) length = cellEnd(bytes, start, delimiter) + 1 - start;
      if (!isData) above = start;
      at = nextLine(bytes, this.scanRow(bytes, start));
    }
  }

  /** Empty rows, comments, the header again where tables were joined end to end, and a last row of totals. */
  private passesOver(bytes: Uint8Array, start: number, isLast: boolean): boolean {
    const { delimiter, columns, hasHeader } = this.layout;
    const first = cellText(bytes, start, cellEnd(bytes, start, delimiter));
    const isName = hasHeader && first === columns[0].name;
    if (first !== "" && !isName && !isRemark(first) && !isSummary(first)) return false;
    const { cells, next } = splitRow(bytes, start, delimiter);
    if (!cells.some(Boolean)) return true;
    if (isName && columns.every(({ name }, place) => name === (cells[place] ?? ""))) return true;
    if (isRemark(first)) return cells.length < columns.length || !cells.slice(1).some(Boolean);
    const endsTable = (): boolean => bytes.subarray(next).every((byte) => byte <= SPACE || byte === delimiter);
    if (!(isSummary(first) && isLast && this.hasRows && endsTable())) return false;
    const message = `The last row, ${quoted(first)}, sums up the others and is left out.`;
    this.table.warnings.push({ code: "summary-row", message });
    return true;
  }

  /** Returns where the row's line end is. */
  private scanRow(bytes: Uint8Array, start: number): number {
    const { columns, marks, aboveStart, aboveLength } = this;
    const { delimiter } = this.layout;
    const row = this.table.addRows(1);
    this.hasRows = true;
    let at = start;
    for (let place = 0; place < columns.length; place++) {
      const column = columns[place];
      const values = column?.values;
      let end = values ? scanNumber(bytes, at, marks[place], values, row) : at;
      if (values && end > at && endsCell(bytes[end], delimiter)) {
        if (isSpeltOddly(bytes, at, end, values[row])) column.setText(row, cellText(bytes, at, end), this.line);
        aboveLength[place] = 0;
      } else {
        end = bytes[at] === QUOTE ? this.quotedEnd(bytes, at, start) : cellEnd(bytes, at, delimiter);
        if (column) {
          const length = end - at;
          const isAsAbove = length === aboveLength[place] && haveSameBytes(bytes, at, aboveStart[place], length);
          if (values) values[row] = isAsAbove && length > 0 ? values[row - 1] : NaN;
          if (length > 0 && !isAsAbove) column.setText(row, this.textOf(bytes, at, end), this.line);
          else if (length > 0 && column.codes) column.codes[row] = column.codes[row - 1];
          aboveStart[place] = at;
          aboveLength[place] = length;
        }
      }
      at = nextCell(bytes, end, delimiter);
    }
    return isLineEnd(bytes[at]) || at >= bytes.length ? at : this.surplusEnd(bytes, at);
  }

  private textOf(bytes: Uint8Array, start: number, end: number): string {
    const text = cellText(bytes, start, end);
    return unguarded(this.lineOfOpenQuote === this.line ? text.replace(/^"(?=[^"]*$)/, "") : text);
  }

  /** Cells beyond the last column must be empty. */
  private surplusEnd(bytes: Uint8Array, start: number): number {
    const { delimiter, columns } = this.layout;
    const filled = splitRow(bytes, start, delimiter).cells.findLastIndex(Boolean) + 1;
    if (filled > 0) {
      const cause =
        this.lineOfOpenQuote === this.line ? "A quote in it is not closed" : "Quote any cell that holds the separator";
      const counts = `${columns.length + filled} cells, and the table has ${columns.length} columns`;
      throw corrupt({ name: this.name }, `line ${this.line} has ${counts}. ${cause}`);
    }
    let at = start;
    while (at < bytes.length && !isLineEnd(bytes[at])) at++;
    return at;
  }

  /** A quote that is not closed must not take the rows below it into its cell. */
  private quotedEnd(bytes: Uint8Array, start: number, rowStart: number): number {
    const { delimiter } = this.layout;
    const end = cellEnd(bytes, start, delimiter);
    let quotes = 0;
    let lineEnd = start;
    for (; lineEnd < end && !isLineEnd(bytes[lineEnd]); lineEnd++) if (bytes[lineEnd] === QUOTE) quotes++;
    if (lineEnd === end && quotes > 1) return end;
    if (lineEnd < end && !this.areRows(bytes, rowStart, nextLine(bytes, lineEnd))) {
      this.line += lineAt(bytes.subarray(start), end - start) - 1;
      return end;
    }
    this.lineOfOpenQuote = this.line;
    if (++this.openQuotes <= MOST_QUOTES_NAMED) {
      const message = `Line ${this.line} opens a quote and does not close it. The cell is read without the quote.`;
      this.table.warnings.push({ code: "open-quote", message });
    }
    return cellEnd(bytes, start + 1, delimiter);
  }

  /** Whether both lines have a cell for every column, quotes aside. */
  private areRows(bytes: Uint8Array, ...starts: number[]): boolean {
    const { delimiter, columns } = this.layout;
    return starts.every((start) => {
      let cells = 1;
      for (let at = start; at < bytes.length && !isLineEnd(bytes[at]); at++) if (bytes[at] === delimiter) cells++;
      return cells >= columns.length;
    });
  }
}

/**
 * Finding a layout in many rows takes a third as long as reading 3 h of scores. Our own tables show theirs in a few.
 */
function sampleOf(bytes: Uint8Array): Uint8Array {
  const isOurs = textOf(bytes, 0, OUR_HEADER.length) === OUR_HEADER && !bytes.includes(QUOTE);
  let end = 0;
  for (let line = 0; isOurs && line < OUR_SAMPLE_LINES; line++) end = bytes.indexOf(LF, end) + 1 || end;
  return end > 0 ? bytes.subarray(0, end) : bytes;
}

/**
 * The encoding, the delimiter, the decimal mark and the header are found from the content. Titles, comments and empty
 * rows are passed over. `isCut` says that the file stops short, so that its last number may too.
 */
export async function* textBlocks(source: ByteSource, reading: Reading, isCut = false): Blocks {
  const { name } = source;
  const head = await headOf(source);
  if (!looksLikeText(head)) throw notText(name, head);
  const file = await openText(source, reading.encoding);
  const table = new TableBuilder(name, true, reading);
  let scanner: RowScanner | undefined;
  for (let offset = file.start; !scanner || offset < file.end; ) {
    const block = await file.block(offset, BLOCK_BYTES);
    const bytes = isCut && block.unended ? withoutLastLine(block.bytes) : block.bytes;
    let from = 0;
    if (!scanner) {
      const layout = findLayout(name, sampleOf(bytes), reading);
      table.warnings.push(...codePageWarnings(bytes));
      from = layout.dataStart;
      scanner = new RowScanner(name, layout, table, lineAt(bytes, from));
    }
    offset = block.next;
    scanner.scan(bytes, from, offset >= file.end);
    yield table;
  }
}
