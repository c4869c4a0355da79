import { isMonitorIndex } from "../../formats/channel-kind.js";
import type { TableColumn } from "../tables/table.js";
import type { Warnings } from "./warnings.js";

/** A noisy or rescaled index may stray a little beyond the range, and never to the same place twice. */
const MOST_MARKS = 3;
const BEYOND_NOISE = 200;

/** Monitors write −1, −327.7 or 255 where they show nothing. */
export function withoutSentinels(column: TableColumn, warnings: Warnings): TableColumn {
  if (!column.numeric || !isMonitorIndex(column.label)) return column;
  const values = column.numbers();
  const isOutside = (value: number): boolean => value < 0 || value > 100;
  const outside = values.filter(isOutside);
  const marks = [...new Set(outside)];
  const isMark = (value: number): boolean => Number.isInteger(value) || Math.abs(value) > BEYOND_NOISE;
  if (marks.length === 0 || marks.length > MOST_MARKS || !marks.every(isMark))
    return { ...column, numbers: () => values };
  warnings.addAbout(
    marks.join(", "),
    "monitor-no-value",
    `Values of ${column.name} outside 0 to 100 were taken as missing:`,
  );
  return { ...column, numbers: () => values.map((value) => (isOutside(value) ? NaN : value)) };
}
