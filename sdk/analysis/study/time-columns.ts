// Which columns say when a row is, and in what unit.
import type { Warning } from "../../errors/error.js";
import { nameKey, secondsPer } from "../../formats/text/names.js";
import { namesTime } from "../../formats/text/roles.js";
import { findColumn, type Table, type TableColumn } from "../../formats/text/table.js";
import { usualStep } from "./timing.js";

export interface TimeOptions {
  /** The column of times, where its name does not show it. */
  timeColumn?: string;
  /** `ms`, `s` (the default), `min` or `h`, for a column of times whose name has no unit. */
  timeUnit?: string;
}

export interface Timing {
  /** In seconds. Absent where the table describes whole recordings. */
  time?: Float64Array;
  /** Where each row is an interval from `time` on. */
  end?: Float64Array;
  /** The times are called starts or onsets. */
  isOnset: boolean;
  isClock: boolean;
  used: TableColumn[];
}

const START = /^(?:time)?(?:start|onset|begin|from)(?:time)?(.*)$/;
const END = /^(?:time)?(?:end|stop|offset|to|until)(?:time)?(.*)$/;
const DURATION = /^(?:duration|dur)(.*)$/;
/** No monitor reports this often, so such steps are more likely minutes or hours. */
const DOUBTFUL_STEP = 0.2;

/** What follows the word in the column's name, if that is nothing or a unit of time. */
function unitAfter(word: RegExp, { name }: TableColumn): string | undefined {
  const rest = word.exec(nameKey(name))?.[1];
  return rest === "" || secondsPer(rest ?? "") ? rest : undefined;
}

export function findTiming(table: Table, options: TimeOptions, warnings: Warning[]): Timing {
  const candidates = table.columns.filter(({ numeric }) => numeric);
  const called = (word: RegExp) => candidates.find((column) => unitAfter(word, column) !== undefined);
  const [start, end, duration] = [START, END, DURATION].map(called);
  const first =
    (options.timeColumn === undefined ? undefined : findColumn(table, options.timeColumn)) ??
    candidates.find(({ name }) => name === "time_s") ??
    (end || duration ? start : undefined) ??
    table.columns.find(({ label }) => namesTime(label)) ??
    start;
  if (!first) return { isOnset: false, isClock: false, used: [] };

  const statedScale = (column: TableColumn): number | undefined => {
    const units = [column.unit, column.label, ...[START, END, DURATION].map((word) => unitAfter(word, column))];
    return column.isClock ? 1 : units.map((unit) => secondsPer(unit ?? "")).find(Boolean);
  };
  const usualScale = (first.isClock ? undefined : statedScale(first)) ?? secondsPer(options.timeUnit ?? "s") ?? 1;
  const seconds = (column: TableColumn): Float64Array => {
    const scale = statedScale(column) ?? usualScale;
    // To the microsecond, so that 1/12 min and 5 s are the same moment.
    return column.numbers().map((value) => Math.round(value * scale * 1e6) / 1e6);
  };
  const time = seconds(first);
  if (!statedScale(first) && options.timeUnit === undefined && usualStep(time) < DOUBTFUL_STEP) {
    const message = `${table.name}: ${first.name} is taken as seconds, but has very small steps. If it is not, give --time-unit.`;
    warnings.push({ code: "doubtful-time-unit", message });
  }
  const timing = { time, isOnset: first === start, isClock: first.isClock };
  const last = end ?? duration;
  if (!last || last === first) return { ...timing, used: [first] };
  const ends = seconds(last).map((value, row) => (end ? value : time[row] + value));
  return { ...timing, end: ends, used: [first, last] };
}
