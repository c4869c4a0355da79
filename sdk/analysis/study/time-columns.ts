// Which columns say when a row is, and in what unit.
import type { Warning } from "../../errors/error.js";
import { nameKey, secondsPer } from "../../formats/text/names.js";
import { namesTime } from "../../formats/text/roles.js";
import { findColumn, type Heading, type Table, type TableColumn } from "../tables/table.js";
import { CLOCK_UNITS, type ClockUnit, clockStamps, EARLIEST_DATE, numberStamps, type Stamps } from "./stamps.js";
import { usualStep } from "./timing.js";

export interface TimeOptions {
  /** The column of times, where its name does not show it. */
  timeColumn?: string;
  /** The column in which intervals end, where its name does not show it. */
  endColumn?: string;
  /**
   * For a column of times whose name has no unit. Of numbers: `ms`, `s` (the default), `min` or `h`. Of times with
   * colons: `mm:ss`, `hh:mm`, `elapsed` (hours from the recording's start) or `clock` (the time of day).
   */
  timeUnit?: string;
}

export interface Timing {
  /** Absent where the table describes whole recordings. */
  start?: Stamps;
  /** Where each row is an interval. An infinite end was left open. */
  end?: Stamps;
  duration?: Stamps;
}

const START =
  /^(?:time|t|phase|event|interval)?(?:start(?:ed|s)?|onset|beginn?|from|von|anfang|d[eé]but|inicio)(?:time|at)?(.*)$/;
const END =
  /^(?:time|t|phase|event|interval)?(?:end(?:ed|s|e)?|stop(?:ped)?|offset|to|until|till|finish(?:ed)?|fin)(?:time|at)?(.*)$/;
const DURATION = /^(?:duration|dur|dauer|dur[eé]e)(.*)$/;
const CLOCK_FORMAT = /[\s_,([]*\b(h+|hrs?|m+|min)[:._ ]+(m+|min|s+|sec)([:._ ]+(s+|sec))?\b[\s_.)\]]*$/i;
/** No monitor reports this often, so such steps are more likely minutes or hours. */
const DOUBTFUL_STEP = 0.2;

/** R and spreadsheets' users write mm:ss as mm.ss and mm_ss too. */
const spaced = (name: string): string => name.replaceAll("_", " ").replace(/\b(hh|mm)(mm|ss)(ss)?\b/i, "$1 $2 $3");
const withoutFormat = (name: string): string => spaced(name).replace(CLOCK_FORMAT, "");

/** What follows the word in the column's name, if that is nothing or a unit of time. */
function unitAfter(word: RegExp, { name }: Heading): string | undefined {
  const rest = word.exec(nameKey(withoutFormat(name)))?.[1];
  return rest === "" || secondsPer(rest ?? "") ? rest : undefined;
}

const isCalledTime = ({ name, label }: Heading): boolean =>
  namesTime(label) || namesTime(withoutFormat(name)) || /^(uhrzeit|heure|hora|clock|timeofday)$/.test(nameKey(label));

export const mayBeTiming = (column: Heading): boolean =>
  column.isClock ||
  isCalledTime(column) ||
  [START, END, DURATION].some((word) => unitAfter(word, column) !== undefined);

function statedScale(column: Heading): number | undefined {
  const words = [START, END, DURATION].map((word) => unitAfter(word, column));
  const ending = /[\s_.]([a-z]+)$/i.exec(column.name)?.[1];
  return [column.unit, column.label, ...words, ending].map((unit) => secondsPer(unit ?? "")).find(Boolean);
}

function statedFormat({ name, unit }: Heading): ClockUnit | undefined {
  const [, larger] = CLOCK_FORMAT.exec(spaced(name)) ?? CLOCK_FORMAT.exec(unit) ?? [];
  if (larger) return /^m/i.test(larger) ? "mm:ss" : "hh:mm";
  return /clock|time.?of.?day|uhrzeit/i.test(name) ? "clock" : undefined;
}

export const hasColons = (column: TableColumn): boolean => column.labels().names.some((text) => text.includes(":"));

const isCalledStart = (column: Heading): boolean => isCalledTime(column) || unitAfter(START, column) !== undefined;

/** Whether a table may have times of day or dates, which join by the recording's start. */
export function needsStart({ columns }: Table): boolean {
  const isDated = (column: TableColumn): boolean =>
    column.numeric && isCalledStart(column) && column.numbers()[0] > EARLIEST_DATE;
  return columns.some((column) => (column.isClock ? hasColons(column) : isDated(column)));
}

/** Not `rate_mg_h` or `bis_min`, which say nothing of when. */
export const hasTimeUnit = ({ name, unit }: Heading): boolean => secondsPer(unit) !== undefined || name.endsWith("_s");

/** `like` is a column of the same table, whose unit holds where this one names none. */
export function stampsOf(column: TableColumn, { timeUnit = "s" }: TimeOptions, like = column): Stamps {
  if (!column.isClock) {
    const scale = statedScale(column) ?? (like.isClock ? undefined : statedScale(like));
    return numberStamps(column, scale ?? secondsPer(timeUnit) ?? 1);
  }
  const given = CLOCK_UNITS.find((unit) => unit === timeUnit);
  const stated = statedFormat(column) ?? statedFormat(like);
  // A header's hh:mm leaves open what the hours count from.
  return clockStamps(column, stated === "hh:mm" && given !== "mm:ss" ? (given ?? stated) : (stated ?? given));
}

export interface TimeColumns {
  first?: TableColumn;
  end?: TableColumn;
  duration?: TableColumn;
  /** The times are called starts or onsets. */
  isOnset: boolean;
}

export function findTimeColumns(table: Table, options: TimeOptions): TimeColumns {
  const candidates = table.columns.filter(({ numeric }) => numeric);
  const called = (word: RegExp) => candidates.find((column) => unitAfter(word, column) !== undefined);
  const named = (name?: string) => (name === undefined ? undefined : findColumn(table, name));
  const start = called(START);
  const end = named(options.endColumn) ?? called(END);
  const duration = end ? undefined : called(DURATION);
  const times = table.columns.filter((column) => column !== end && isCalledTime(column));
  const first =
    named(options.timeColumn) ??
    candidates.find(({ name }) => name === "time_s") ??
    (end || duration ? start : undefined) ??
    times[0] ??
    start;
  if (!first) return { isOnset: false };
  const other = (column?: TableColumn) => (column === first ? undefined : column);
  return { first, end: other(end), duration: other(duration), isOnset: first === start };
}

export function timingOf(table: Table, columns: TimeColumns, options: TimeOptions, warnings: Warning[]): Timing {
  const { first } = columns;
  if (!first) return {};
  const start = stampsOf(first, options);
  const isUnstated = !first.isClock && !statedScale(first) && options.timeUnit === undefined;
  if (isUnstated && usualStep(start.seconds) < DOUBTFUL_STEP) {
    const message = `${table.name}: ${first.name} is taken as seconds, but has very small steps. If it is not, give --time-unit.`;
    warnings.push({ code: "doubtful-time-unit", message });
  }
  const end = columns.end && stampsOf(columns.end, options, first);
  return {
    start: { ...start, isUnitless: isUnstated },
    end: end && { ...end, seconds: end.seconds.map((time) => (Number.isNaN(time) ? Infinity : time)) },
    duration: columns.duration && stampsOf(columns.duration, options, first),
  };
}
