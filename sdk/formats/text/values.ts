// The value of one cell of a column, and what to say when it has none.
import { EegDepthError } from "../../errors/error.js";
import { COMMA } from "./cells.js";
import { clockReader, type DateOrder } from "./clock.js";
import type { ColumnLayout } from "./layout.js";
import { isMissing, parseNumber, unitBeside } from "./numbers.js";
import { POINT } from "./scan-number.js";

export type CellReader = (cell: string) => number | "text" | "ambiguous";

/** Reads a column's cells from the top: numbers as they are, clock times and dates as seconds. */
export function cellReader({ type, decimal, unit }: ColumnLayout, dateOrder?: DateOrder): CellReader {
  if (type === "clock") {
    const readClock = clockReader(dateOrder);
    return (cell) => (isMissing(cell) ? NaN : readClock(cell));
  }
  return (cell) => {
    const value = parseNumber(cell.trim(), decimal);
    const beside = typeof value === "number" && !Number.isNaN(value) ? unitBeside(cell) : "";
    return beside === "" || beside === unit ? value : "text";
  };
}

/** The byte that `scanNumber` takes for the decimal mark. Where commas part the cells, a decimal comma is quoted. */
export function markByte({ decimal }: ColumnLayout, delimiter: number): number {
  return decimal === "," && delimiter !== COMMA ? COMMA : POINT;
}

export function quoted(cell: string): string {
  return JSON.stringify(cell.length > 40 ? `${cell.slice(0, 40)}…` : cell);
}

export function ambiguousCell(file: string, line: number, { type }: ColumnLayout, cell: string): EegDepthError {
  const advice =
    type === "clock"
      ? "may have the day or the month first. Say which with --date-order dmy or --date-order mdy"
      : "may have a decimal comma or a comma between thousands. Say which with --decimal , or --decimal .";
  return new EegDepthError("ambiguous", `${file}, line ${line}: ${quoted(cell)} ${advice}`);
}

/** Whether the first filled cell of a last row marks it as a spreadsheet's summary of the rows above. */
export function isSummary(cell: string): boolean {
  return /^((grand )?totals?|sum(me)?|mean|average|gesamt):?$/i.test(cell);
}
