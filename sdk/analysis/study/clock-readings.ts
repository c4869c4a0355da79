// The ways to read times with colons, each as seconds on the clock of the recording that they are about.
import { extent } from "../statistics/samples.js";
import type { Rows } from "../tables/labels.js";
import { DAY, Form, HOUR, MINUTE, type Stamps } from "./stamps.js";
import type { Timing } from "./time-columns.js";

/** What a recording's own rows cover, in their seconds. */
export interface Span {
  from: number;
  to: number;
  /** The time of day, or the date and time, at which those seconds are 0. */
  start?: number;
  /** Of the recording itself, where it is known. */
  duration?: number;
}

/** The rows of a table that are about one recording, in the table's order. */
export interface Part {
  recording: string;
  rows: Rows;
  span?: Span;
}

export interface Reading {
  /** The forms up to this one are minutes and seconds. */
  minutesUpTo: number;
  /** The others are times of day, and not hours from the start. */
  isTimeOfDay: boolean;
}

export const HOURS: Reading = { minutesUpTo: Form.elapsed, isTimeOfDay: false };
export const MINUTES: Reading = { minutesUpTo: Form.pair, isTimeOfDay: false };
export const MANGLED_MINUTES: Reading = { minutesUpTo: Form.wholeMinutes, isTimeOfDay: false };
export const TIME_OF_DAY: Reading = { minutesUpTo: Form.elapsed, isTimeOfDay: true };

export interface Times {
  time: Float64Array;
  end?: Float64Array;
  /** Recordings whose dates were set aside, since only the time of day meets them. */
  redated: string[];
}

/** A clock that falls back by this share of its period has started again. */
const TURN = 0.75;
/** In a shorter recording, a time of day can lie in one place only, whatever the order of the rows. */
const ONE_DAY_RECORDING = 20 * HOUR;

function scaled({ seconds, forms }: Stamps, { minutesUpTo }: Reading): Float64Array {
  if (!forms) return seconds;
  return seconds.map((value, row) => (forms[row] > Form.elapsed && forms[row] <= minutesUpTo ? value / MINUTE : value));
}

const isOnClock = (form: number, { minutesUpTo }: Reading): boolean => form > minutesUpTo && form !== Form.dated;

function runOnPastMidnight(time: Float64Array, forms: Uint8Array, rows: Rows, reading: Reading, areSamples: boolean) {
  let previous = -Infinity;
  let turns = 0;
  for (const row of rows) {
    if (!isOnClock(forms[row], reading) || (forms[row] === Form.minutes && !areSamples)) continue;
    const period = forms[row] === Form.minutes ? HOUR : DAY;
    if (previous < period && previous - time[row] > TURN * period) turns += period;
    previous = time[row];
    time[row] += turns;
  }
}

/** Moves times of day and dates onto the recording's clock. Returns whether the dates were of another day. */
function meetRecording(time: Float64Array, forms: Uint8Array, { rows, span }: Part, reading: Reading): boolean {
  if (span?.start === undefined) return false;
  const { from, to, start } = span;
  const daysAway = (moment: number, target = (from + to) / 2): number => DAY * Math.round((moment - target) / DAY);
  const isDaily = (form: number): boolean =>
    form === Form.timeOfDay || (reading.isTimeOfDay && isOnClock(form, reading) && form !== Form.minutes);
  const daily = rows.filter((row) => isDaily(forms[row]));
  const firstAway = daysAway(time[daily[0]] - start, from + DAY / 2 - HOUR);
  for (const row of daily)
    time[row] -= start + (to - from < ONE_DAY_RECORDING ? daysAway(time[row] - start) : firstAway);

  const dated = rows.filter((row) => forms[row] === Form.dated);
  for (const row of dated) time[row] -= start;
  if (dated.length === 0 || dated.some((row) => time[row] > from - DAY / 2 && time[row] < to + DAY / 2)) return false;
  const away = daysAway(time[dated[dated.length >> 1]]);
  for (const row of dated) time[row] -= away;
  // A start that is only a time of day has no date to differ from.
  return Math.abs(start) >= DAY || from >= DAY;
}

/** With `fromFirstRow`, each part's times count from its earliest. */
export function readTimes(timing: Timing, parts: readonly Part[], reading: Reading, fromFirstRow = false): Times {
  const start = timing.start as Stamps;
  const { forms } = start;
  const areSamples = !timing.end && !timing.duration;
  const time = fromFirstRow && !forms ? start.seconds.slice() : scaled(start, reading);
  const ends = timing.end && scaled(timing.end, reading);
  const durations = timing.duration && scaled(timing.duration, reading);
  // An interval is carried by its length, so that its end goes wherever its start does.
  const lengthAt = (row: number): number => {
    const length = (ends?.[row] ?? NaN) - time[row];
    const passesMidnight = length < -DAY / 2 && forms && isOnClock(forms[row], reading) && time[row] < DAY;
    return Number.isNaN(length) ? (durations?.[row] ?? NaN) : passesMidnight ? length + DAY : length;
  };
  const lengths = areSamples ? undefined : time.map((_, row) => lengthAt(row));
  const redated: string[] = [];
  for (const part of parts) {
    if (forms) runOnPastMidnight(time, forms, part.rows, reading, areSamples);
    if (fromFirstRow) {
      const [earliest] = extent(Float64Array.from(part.rows, (row) => time[row]));
      for (const row of part.rows) time[row] -= earliest;
    } else if (forms && meetRecording(time, forms, part, reading)) redated.push(part.recording);
  }
  return { time, end: lengths?.map((length, row) => Math.round((time[row] + length) * 1e6) / 1e6), redated };
}
