// Settles whether 08:30 is minutes and seconds, hours from the start, or a time of day: by evidence, or by asking.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { extent, pick } from "../statistics/samples.js";
import {
  HOURS,
  MANGLED_MINUTES,
  MINUTES,
  type Part,
  type Reading,
  readTimes,
  type Span,
  TIME_OF_DAY,
  type Times,
} from "./clock-readings.js";
import { listed } from "./names.js";
import { DAY, Form, HOUR, MINUTE, type Stamps } from "./stamps.js";
import type { Timing } from "./time-columns.js";

/** A few rows may be mistyped, or be of the ward. */
const MOST_ROWS = 0.9;
/** However short a recording, its table may tell of this long before and after it. */
const LEAST_MARGIN = 600;
/** Events on the theatre's clock lie this near to their recording. */
const THEATRE_MARGIN = HOUR;

export const START_ADVICE =
  "To join times of day, add the recordings with --with, or give --recording-start, a column recording_start, or --from-first-row.";

type Named = Timing & { name: string };

const hasForm = (stamps: Stamps | undefined, ...forms: number[]): boolean =>
  forms.some((form) => stamps?.forms?.includes(form));

const hasPairs = ({ start, end, duration }: Timing): boolean =>
  [start, end, duration].some((stamps) => hasForm(stamps, Form.pair));

function question(name: string, choices: readonly Reading[]): EegDepthError {
  const words = new Map([
    [MINUTES, "mm:ss for minutes and seconds"],
    [HOURS, "elapsed for hours from the recording's start (hh:mm)"],
    [TIME_OF_DAY, "clock for times of day"],
  ]);
  const offered = choices.map((choice) => words.get(choice)).join(", or ");
  return new EegDepthError("ambiguous", `${name}: its times can be read in several ways. Give --time-unit ${offered}.`);
}

function taken(name: string, reading: Reading, reason: string): Warning {
  const hours = reading.isTimeOfDay ? "times of day" : "hours and minutes";
  const what = reading.minutesUpTo > Form.elapsed ? "minutes and seconds (mm:ss)" : `${hours} (hh:mm, not mm:ss)`;
  return { code: "time-reading", message: `${name}: its times are taken as ${what}, ${reason}. See --time-unit.` };
}

export interface Settled extends Times {
  warnings: Warning[];
  /** To be thrown by whoever needs more of the times than their order. */
  doubt?: EegDepthError;
  /** They are still times of day or dates. */
  isClock: boolean;
}

/** For a table with no recording beside it. */
export function settleAlone(sheet: Named, parts: readonly Part[], fromFirstRow = false): Settled {
  const read = (reading: Reading): Times => readTimes(sheet, parts, reading, fromFirstRow);
  const forms = sheet.start?.forms;
  const hasClock = !fromFirstRow && Boolean(forms?.some((form) => form > Form.elapsed));
  if (!hasPairs(sheet)) return { ...read(HOURS), warnings: [], isClock: hasClock };
  const [earliest, latest] = extent(sheet.start?.seconds.filter((_, row) => forms?.[row] === Form.pair) ?? []);
  if (latest > DAY) {
    return { ...read(MINUTES), warnings: [taken(sheet.name, MINUTES, "as they run past 24:00")], isClock: false };
  }
  if (earliest >= 2 * HOUR && earliest < Infinity) {
    const warnings = [taken(sheet.name, HOURS, "as they do not begin near 00:00")];
    return { ...read(HOURS), warnings, isClock: hasClock };
  }
  return { ...read(HOURS), warnings: [], isClock: hasClock, doubt: question(sheet.name, [MINUTES, HOURS]) };
}

/** The share of the times that lie within a margin of their recording. */
function shareNear({ time, end }: Times, parts: readonly Part[], marginOf: (span: Span) => number): number {
  let near = 0;
  let all = 0;
  for (const { rows, span } of parts) {
    if (!span) continue;
    const margin = marginOf(span);
    for (const moment of [...pick(time, rows), ...(end ? pick(end, rows) : [])].filter(Number.isFinite)) {
      all++;
      if (moment >= span.from - margin && moment <= span.to + margin) near++;
    }
  }
  return near / all;
}

const wide = ({ from, to }: Span): number => Math.max(to - from, LEAST_MARGIN);

/** Whether a day's clock could have given the times, were the recordings' starts known. */
function mayBeTimesOfDay({ start }: Timing, { time }: Times, parts: readonly Part[]): boolean {
  const isCompact = ({ rows, span }: Part): boolean => {
    const [earliest, latest] = extent(pick(time, rows));
    return !span || latest - earliest <= span.to - span.from + 2 * THEATRE_MARGIN;
  };
  return extent(start?.seconds ?? [])[1] < DAY && parts.filter(isCompact).length >= MOST_ROWS * parts.length;
}

/** The readings that the recordings bear out. */
function plausibleReadings(sheet: Named, parts: readonly Part[], read: (reading: Reading) => Times): Reading[] {
  const fits = (reading: Reading): boolean => shareNear(read(reading), parts, wide) >= MOST_ROWS;
  const elapsed = [...(hasPairs(sheet) ? [MINUTES] : []), HOURS].filter(fits);
  // A start at midnight exactly has been wiped, and is no evidence.
  const known = parts.filter(({ span }) => span?.start !== undefined && (span.start + span.from) % DAY !== 0);
  const beginsAtZero = parts.every(({ rows }) => sheet.start?.seconds[rows[0]] === 0);
  if (beginsAtZero || !hasForm(sheet.start, Form.pair, Form.wholeMinutes, Form.hours)) return elapsed;
  if (known.length === 0) {
    const isOpen = !elapsed.includes(HOURS) && mayBeTimesOfDay(sheet, read(HOURS), parts);
    return isOpen ? [...elapsed, TIME_OF_DAY] : elapsed;
  }
  const daily = read(TIME_OF_DAY);
  const inside = (times: Times): number => shareNear(times, known, () => 0);
  const isNear = shareNear(daily, known, () => THEATRE_MARGIN) >= MOST_ROWS;
  if (!isNear) return inside(daily) > 0 && !elapsed.includes(HOURS) ? [...elapsed, TIME_OF_DAY] : elapsed;
  // Times that meet the recording's own time of day are no accident, unless hours from its start do as well.
  if (!elapsed.includes(HOURS)) return [TIME_OF_DAY];
  const { time } = read(HOURS);
  // Beside a table that is on the clock itself, the two are one.
  if (known.every(({ rows }) => rows.every((row) => Object.is(time[row], daily.time[row])))) return elapsed;
  const lead = inside(daily) - inside(read(HOURS));
  return lead > 1 - MOST_ROWS ? [TIME_OF_DAY] : lead < MOST_ROWS - 1 ? elapsed : [...elapsed, TIME_OF_DAY];
}

/** Whether the times would lie within the recordings, and reach past the middle of one, were they minutes. */
function fitsAsMinutes({ time, end = time }: Times, parts: readonly Part[]): boolean {
  const reaches = parts.map(
    ({ rows, span }) =>
      (MINUTE * extent([...pick(time, rows), ...pick(end, rows)].filter(Number.isFinite))[1]) / (span?.to ?? NaN),
  );
  return reaches.every((share) => share <= 1 / MOST_ROWS) && reaches.some((share) => share > 0.5);
}

function chosenReading(sheet: Named, parts: readonly Part[], read: (reading: Reading) => Times, warnings: Warning[]) {
  const readings = plausibleReadings(sheet, parts, read);
  if (readings.length > 1) throw question(sheet.name, readings);
  const [reading] = readings;
  const reason = "as only so do they fit the recordings";
  if (reading === TIME_OF_DAY && hasForm(sheet.duration, Form.pair) && !hasForm(sheet.start, Form.pair)) {
    throw question(sheet.name, [MINUTES, TIME_OF_DAY]);
  }
  if (reading && hasPairs(sheet)) warnings.push(taken(sheet.name, reading, reason));
  if (reading) return reading;
  const isMangled = !hasForm(sheet.start, Form.hours) && shareNear(read(MANGLED_MINUTES), parts, wide) >= MOST_ROWS;
  const isLate = parts.every(({ rows }) => extent(pick(read(HOURS).time, rows))[0] >= 2 * HOUR);
  if (isMangled && !isLate && !hasPairs(sheet)) {
    warnings.push(taken(sheet.name, MANGLED_MINUTES, `to which a spreadsheet added :00, ${reason}`));
    return MANGLED_MINUTES;
  }
  if (hasPairs(sheet) && !isLate) throw question(sheet.name, [MINUTES, HOURS, TIME_OF_DAY]);
  return isLate && parts.some(({ span }) => span?.start !== undefined) ? TIME_OF_DAY : HOURS;
}

/** For a table about recordings whose length, and perhaps start, is known. Throws where they leave it open. */
export function settleBeside(sheet: Named, parts: readonly Part[], fromFirstRow = false): Settled {
  const readings = new Map<Reading, Times>();
  const read = (reading: Reading): Times => {
    if (!readings.has(reading)) readings.set(reading, readTimes(sheet, parts, reading, fromFirstRow));
    return readings.get(reading) as Times;
  };
  if (fromFirstRow) {
    const alone = settleAlone(sheet, parts, true);
    const fitsHours = !hasPairs(sheet) || shareNear(read(HOURS), parts, wide) >= MOST_ROWS;
    if (alone.doubt && fitsHours) throw alone.doubt;
    const warnings = [taken(sheet.name, MINUTES, "as only so do they fit the recordings")];
    return fitsHours ? alone : { ...read(MINUTES), warnings, isClock: false };
  }
  const warnings: Warning[] = [];
  const isOpen = hasPairs(sheet) || hasForm(sheet.start, Form.wholeMinutes, Form.hours);
  const reading = isOpen ? chosenReading(sheet, parts, read, warnings) : HOURS;
  const times = read(reading);
  if (times.redated.length > 0) {
    const message = `${sheet.name} has other dates than ${listed(times.redated)}. It is joined by the time of day alone.`;
    warnings.push({ code: "other-date", message });
  }
  if (sheet.start?.isUnitless && fitsAsMinutes(times, parts)) {
    const message = `${sheet.name}: its times are taken as seconds, and so lie in the recordings' first moments. If they are minutes, give --time-unit min.`;
    warnings.push({ code: "doubtful-time-unit", message });
  }
  const needsStart = reading.isTimeOfDay || hasForm(sheet.start, Form.timeOfDay, Form.dated);
  const lost = parts.filter(({ span }) => span?.start === undefined);
  const isLate = ({ rows }: Part): boolean => extent(pick(times.time, rows))[0] >= 2 * HOUR;
  if (needsStart && lost.length > 0) {
    const names = listed(lost.map(({ recording }) => recording));
    const message = `${sheet.name} has times of day, and the start of ${names} is not known. ${START_ADVICE}`;
    if (lost.length === parts.length) throw new EegDepthError("insufficient-data", message);
    warnings.push({ code: "unknown-start", message });
    for (const { rows } of lost) for (const row of rows) times.time[row] = NaN;
  } else if (isOpen && reading === HOURS && lost.length > 0 && lost.every(isLate)) {
    const message = `${sheet.name}: its times are taken as hours from each recording's start. ${START_ADVICE}`;
    warnings.push({ code: "time-reading", message });
  }
  return { ...times, warnings, isClock: false };
}
