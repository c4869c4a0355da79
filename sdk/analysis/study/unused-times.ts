// Columns of times that no known name accounts for. Ignored in silence, an end would stretch every interval.
import type { Warning } from "../../errors/error.js";
import { type Labels, rowsByLabel } from "../tables/labels.js";
import type { Table, TableColumn } from "../tables/table.js";
import { listed } from "./names.js";
import { hasColons, hasTimeUnit, stampsOf, type TimeColumns, type TimeOptions, type Timing } from "./time-columns.js";

function secondsOf(column: TableColumn, options: TimeOptions, like = column): Float64Array | undefined {
  try {
    return column.numeric ? stampsOf(column, options, like).seconds : undefined;
  } catch {
    // Text among its numbers is for whoever uses the column to complain of.
    return undefined;
  }
}

function followsEach(ends: Float64Array | undefined, starts: Float64Array): boolean {
  return Boolean(ends?.some(Number.isFinite) && ends.every((end, row) => !(end <= starts[row])));
}

/** The one column whose every value lies between its row's start and the next start, as no measurement's would. */
export function unnamedEnd(
  table: Table,
  { first, duration, isOnset }: TimeColumns,
  recording: Labels,
  options: TimeOptions,
  warnings: Warning[],
): TableColumn | undefined {
  if (!first || !isOnset || duration) return undefined;
  const starts = stampsOf(first, options).seconds;
  const parts = [...rowsByLabel(recording).values()].map((rows) => rows.sort((a, b) => starts[a] - starts[b]));
  if (!parts.some(({ length }) => length > 1)) return undefined;
  const [end, rival] = table.columns.filter((column) => {
    const ends = column.isClock === first.isClock ? secondsOf(column, options, first) : undefined;
    const overlaps = (rows: Uint32Array): boolean => rows.some((row, i) => (ends?.[row] ?? NaN) > starts[rows[i + 1]]);
    const looksTimed =
      column.isClock || hasTimeUnit(column) || table.columns.indexOf(column) === table.columns.indexOf(first) + 1;
    return looksTimed && followsEach(ends, starts) && !parts.some(overlaps);
  });
  const hasValue = table.columns.some(
    (column) => column !== end && !column.numeric && column.labels().names.length > 1,
  );
  if (!end || rival || !hasValue) return undefined;
  const message = `${table.name}: ${end.name} is taken as the end of each interval. If another column is, give --end-column.`;
  warnings.push({ code: "unnamed-end", message });
  return end;
}

/** Of a table that is joined as if it had no ends, or no times. `isUsed` tells the columns that were asked for. */
export function unusedTimes(
  sheet: Pick<Table, "name" | "columns"> & Timing & { kind: string },
  isUsed: (column: TableColumn) => boolean,
): Warning[] {
  const { start } = sheet;
  if (sheet.end || sheet.duration) return [];
  const isTimed = (column: TableColumn): boolean =>
    column.isClock
      ? hasColons(column)
      : start !== undefined &&
        ((column.numeric && hasTimeUnit(column)) ||
          (sheet.kind === "intervals" && followsEach(secondsOf(column, {}), start.seconds)));
  const names = sheet.columns.filter((column) => !isUsed(column) && isTimed(column)).map(({ name }) => name);
  const advice = start ? "If rows end there, give --end-column" : "If rows begin there, give --time-column";
  const message = `${sheet.name}: ${listed(names)} may hold times, and goes unused. ${advice}.`;
  return names.length > 0 ? [{ code: "unused-times", message }] : [];
}
