// The rows that a reader has read and nobody has taken yet.
import type { Warning } from "../../errors/error.js";
import { checkLimit } from "../../formats/limits.js";
import type { ColumnLayout } from "../../formats/text/layout.js";
import { splitUnit } from "../../formats/text/names.js";
import { ColumnBuilder, headingOf, type Origin } from "./column-builder.js";
import { checkRowsHeld, mostRowsIn, overLimit } from "./limits.js";
import type { Heading, Reading, Table } from "./table.js";

const FIRST_CAPACITY = 1 << 10;
const UNNAMED = /^column\d+$/;

/** Of a column whose cells will show its type. */
export function openLayout(name: string): ColumnLayout {
  return { name, ...splitUnit(name), type: "empty", decimal: ".", sample: [] };
}

export class TableBuilder {
  rowCount = 0;
  readonly warnings: Warning[] = [];
  readonly columns: ColumnBuilder[] = [];
  private readonly unread: Heading[] = [];
  private capacity = FIRST_CAPACITY;
  private rowsSeen = 0;
  private mostRows = Infinity;
  private readonly storedBytes: number;
  private readonly origin: Origin;
  private readonly keep: Reading["keep"];

  constructor(name: string, isText: boolean, { keep, dateOrder, storedBytes = Infinity }: Reading) {
    this.origin = { name, isText, dateOrder };
    this.keep = keep;
    this.storedBytes = storedBytes;
  }

  /** Undefined for a column that is not wanted. The rows so far are empty in it. */
  addColumn(layout: ColumnLayout): ColumnBuilder | undefined {
    const width = this.columns.length + this.unread.length + 1;
    checkLimit(this.origin, "variables", width);
    this.mostRows = mostRowsIn(this.storedBytes, width);
    const heading = headingOf(layout);
    if (this.keep?.(heading) === false) return void this.unread.push(heading);
    this.checkRoom(this.columns.length + 1, this.capacity);
    const column = new ColumnBuilder(layout, this.origin, this.capacity);
    column.values?.fill(NaN, 0, this.rowCount);
    this.columns.push(column);
    return column;
  }

  /** For rows that cost time to read, whether or not they are kept. */
  countRows(count: number): void {
    this.rowsSeen += count;
    if (this.rowsSeen <= this.mostRows) return;
    throw overLimit(
      this.origin.name,
      `the number of rows this wide in ${this.storedBytes} stored bytes`,
      this.mostRows,
    );
  }

  /** Gives the number of the first new row. The reader must then set every cell of these rows. */
  addRows(count: number): number {
    this.countRows(count);
    const first = this.rowCount;
    this.rowCount += count;
    checkRowsHeld(this.origin.name, this.rowCount);
    if (this.rowCount <= this.capacity) return first;
    this.checkRoom(this.columns.length, this.rowCount);
    this.capacity = Math.max(this.rowCount, 2 * this.capacity);
    for (const column of this.columns) column.resize(this.capacity);
    return first;
  }

  /** Takes out the first rows, with the warnings so far. */
  take(count = this.rowCount): Table {
    const columns = this.columns.map((column) => column.take(count, this.rowCount));
    this.rowCount -= count;
    // Spreadsheets add columns that have neither a name nor a cell.
    const isBlank = ({ name, labels }: Table["columns"][number]): boolean =>
      UNNAMED.test(name) && !labels().names.some(Boolean);
    return {
      name: this.origin.name,
      rowCount: count,
      columns: columns.filter((column) => !isBlank(column)),
      unread: this.unread.filter(({ name }) => !UNNAMED.test(name)),
      warnings: this.warnings.splice(0),
    };
  }

  private checkRoom(columns: number, rows: number): void {
    checkLimit(this.origin, "heldBytes", Float64Array.BYTES_PER_ELEMENT * columns * rows);
  }
}

/** A reader gives its builder again after each block of rows, and at least once. */
export type Blocks = AsyncGenerator<TableBuilder>;

export async function wholeTable(blocks: Blocks): Promise<Table> {
  let last: TableBuilder | undefined;
  for await (const builder of blocks) last = builder;
  return (last as TableBuilder).take();
}
