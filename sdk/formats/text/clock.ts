// Clock times and dates, as seconds. A time without a zone is taken as it stands, whatever the machine's zone.
import { clockTime } from "../header-text.js";

export type DateOrder = "dmy" | "mdy";

const DAY = 86_400;
const HOUR = 3600;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const LONGEST = 64;
/** A clock that falls back by more than this share of its period has gone round. */
const MOST_OF_PERIOD = 0.75;

const TIME =
  /(?<![\d:])(\d{1,4}):(\d\d?)(?::(\d\d?))?(?:[.,:](\d+))?\s*(?:([ap])\.?m\.?)?\s*(z|utc|gmt)?(?:([+-]\d\d):?(\d\d)?)?/;
const DATE = /^(\d{1,4}|[a-z]{3,9})[-/. ]+(\d\d?|[a-z]{3,9})[-/., ]+(\d{1,4})\.?$/;

interface Stamp {
  /** The seconds at which its day starts, read day first and month first. Undefined where there is no such day. */
  day?: Partial<Record<DateOrder, number>>;
  seconds: number;
  /** After this many seconds a clock with no date starts again. */
  period: number;
}

function dayStart(year: string, month: string, day: string): number | undefined {
  const named = MONTHS.indexOf(month.slice(0, 3)) + 1;
  const century = year.length > 2 ? 0 : Number(year) < 69 ? 2000 : 1900;
  return clockTime([century + Number(year), named || Number(month), Number(day), 0, 0, 0]);
}

function parseDay(text: string): Stamp["day"] {
  const [, a, b, c] = DATE.exec(text) ?? [];
  if (a === undefined) return undefined;
  const yearFirst = /^\d{4}$/.test(a) ? dayStart(a, b, c) : undefined;
  if (yearFirst !== undefined) return { dmy: yearFirst, mdy: yearFirst };
  const [dmy, mdy] = c.length % 2 === 0 ? [dayStart(c, b, a), dayStart(c, a, b)] : [];
  if (dmy === undefined && mdy === undefined) return undefined;
  return /[a-z]/.test(text) || (text.includes(".") && dmy !== undefined)
    ? { dmy: dmy ?? mdy, mdy: dmy ?? mdy }
    : { dmy, mdy };
}

function parseTime(match: RegExpExecArray): Stamp | undefined {
  const [, a, b, c, fraction, half, , zoneHours, zoneMinutes = "0"] = match;
  // Spreadsheets show 10:05 for hours and minutes, and 10:05.3 for minutes and seconds.
  const hasHours = c !== undefined || fraction === undefined;
  const [hours, minutes, whole] = (hasHours ? [a, b, c ?? 0] : [0, a, b]).map(Number);
  if ((hasHours && minutes > 59) || whole > 60 || (half && hours > 12)) return undefined;
  const hour = half ? (hours % 12) + (half === "p" ? 12 : 0) : hours;
  const zone = zoneHours ? Number(zoneHours) * HOUR + Number(zoneHours[0] + zoneMinutes) * 60 : 0;
  const seconds = hour * HOUR + minutes * 60 + whole - zone + Number(`0.${fraction ?? 0}`);
  return { seconds, period: hasHours ? DAY : HOUR };
}

// Every row of a recording repeats its date.
let lastDay: { text: string; day: Stamp["day"] } | undefined;

function parseStamp(cell: string): Stamp | undefined {
  if (cell.length > LONGEST) return undefined;
  const text = cell.toLowerCase().replace(/^['[]+|['\]]+$/g, "");
  const match = TIME.exec(text);
  const time = match ? parseTime(match) : { seconds: 0, period: DAY };
  const rest = (match ? text.replace(match[0], "").replace(/(?<=\d)[t_,]\s*$/, "") : text).trim();
  if (!time || rest === "") return match ? time : undefined;
  if (lastDay?.text !== rest) lastDay = { text: rest, day: parseDay(rest) };
  if (lastDay.day) return { seconds: time.seconds, period: time.period, day: lastDay.day };
  const days = match && /^(\d+) days?,?$/.exec(rest);
  return days ? { seconds: time.seconds + Number(days[1]) * DAY, period: Infinity } : undefined;
}

export const isClock = (cell: string): boolean => parseStamp(cell) !== undefined;

/** The order that these cells can only be read in. `open` where some could be either and none settles it. */
export function evidentOrder(cells: Iterable<string>): DateOrder | "open" | undefined {
  let isOpen = false;
  for (const cell of cells) {
    const day = parseStamp(cell)?.day;
    if (day && (day.dmy === undefined || day.mdy === undefined)) return day.dmy === undefined ? "mdy" : "dmy";
    isOpen ||= day?.dmy !== day?.mdy;
  }
  return isOpen ? "open" : undefined;
}

export type ClockReader = (cell: string) => number | "text" | "ambiguous";

/**
 * Reads a column from the top. A clock without a date that falls back by most of its period has passed midnight.
 * Without `order`, a date such as 01/02/2024 is read while it stays the same or moves on by one day, since the time
 * between rows is then the same either way.
 */
export function clockReader(order?: DateOrder): ClockReader {
  let previous = -Infinity;
  let turns = 0;
  let known: { day: NonNullable<Stamp["day"]>; start: number } | undefined;

  function startOf(day: NonNullable<Stamp["day"]>): number | undefined {
    if (order) return day[order];
    const steps = (["dmy", "mdy"] as const).map((way) => (day[way] ?? NaN) - (known?.day[way] ?? NaN));
    const step = steps.find((seconds) => Math.abs(seconds) <= DAY) ?? (steps[0] === steps[1] ? steps[0] : undefined);
    const start = known ? (step === undefined ? undefined : known.start + step) : (day.dmy ?? day.mdy);
    if (start !== undefined) known = { day, start };
    return start;
  }

  return (cell) => {
    const stamp = parseStamp(cell);
    if (!stamp) return "text";
    if (stamp.day) {
      const start = startOf(stamp.day);
      return start === undefined ? (order ? "text" : "ambiguous") : start + stamp.seconds;
    }
    if (previous - stamp.seconds > stamp.period * MOST_OF_PERIOD) turns += stamp.period;
    previous = stamp.seconds;
    return turns + stamp.seconds;
  };
}
