// Settles the rate from the time stamps, the file's own word and the user's, and places the rows in time.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { gapWarnings, type Run } from "../runs.js";
import { secondsPer } from "./names.js";
import type { Stamps } from "./stamps.js";

export interface TimeColumn {
  label: string;
  /** A unit of time, `samples`, or "" where the file does not say. */
  unit: string;
  stamps: Stamps;
}

export interface RateClues {
  time?: TimeColumn;
  /** From a note, a variable or the make of the device. */
  stated?: number;
  /** From the user. */
  given?: number;
}

export interface Timeline {
  sampleRate: number;
  runs: Run[];
  warnings: Warning[];
  /** What the time column reads at the first sample, in seconds. */
  origin?: number;
  /** The seconds in one unit of the time column. */
  scale?: number;
}

const DAY = 86_400;
/** Time without a unit is taken as seconds where that gives a rate in this range. */
const [SLOWEST, FASTEST] = [20, 5000];
/** A stamp in seconds above this is a date. */
export const EARLIEST_DATE = 1e8;

const agree = (a: number, b: number): boolean => Math.abs(a / b - 1) < 0.02;
const shown = (value: number): number => Number(value.toPrecision(6));
const isPlausible = (rate: number): boolean => rate >= SLOWEST && rate <= FASTEST;

export function needsRate(name: string, problem: string): EegDepthError {
  return new EegDepthError(
    "needs-rate",
    `${name}: ${problem}. Give the sample rate in Hz with --rate (sampleRate in the SDK).`,
  );
}

/** The seconds in one unit of a time column, where its name, its size or a known rate shows that. */
function scaleOf({ unit, stamps }: TimeColumn, known: readonly number[]): number | undefined {
  if (unit !== "") return secondsPer(unit);
  const { step, stretches } = stamps;
  const fitting = [1, 1e-3, 1e-6, 1e-9, 60, 3600, DAY].find((scale) =>
    known.some((rate) => agree(1 / (step * scale), rate)),
  );
  if (fitting !== undefined) return fitting;
  const { start } = stretches[0];
  const sinceEpoch = [1, 1e-3, 1e-6, 1e-9].find(
    (scale) => start * scale > 6e8 && start * scale < 5e9 && isPlausible(1 / (step * scale)),
  );
  // Spreadsheets count days from 1900, and MATLAB from the year 0.
  if (sinceEpoch === undefined && start > 30_000 && isPlausible(1 / (step * DAY))) return DAY;
  return sinceEpoch ?? (isPlausible(1 / step) ? 1 : undefined);
}

/** The roundest rate that drifts from the fitted one by no more than the stamps scatter. */
function roundest(rate: number, { scatter, step, longest }: Stamps): number {
  const tolerance = Math.min(0.01, (3.5 * scatter) / (step * longest) + 1e-10);
  const rounded = [0, 1, 2, 3, 4].map((decimals) => Number(rate.toFixed(decimals)));
  return rounded.find((candidate) => Math.abs(candidate / rate - 1) <= tolerance) ?? rate;
}

function placeRows({ stretches, step }: Stamps, rowCount: number): Run[] {
  let [origin, end] = [stretches[0].start, 0];
  return stretches.map(({ firstRow, start, restarts }, k) => {
    if (restarts) origin = start - end * step;
    const at = Math.max(end, Math.round((start - origin) / step));
    const count = (stretches[k + 1]?.firstRow ?? rowCount) - firstRow;
    end = at + count;
    return { at, stored: firstRow, count };
  });
}

function restartWarnings({ label, stamps }: TimeColumn): Warning[] {
  const restarts = stamps.stretches.filter((stretch) => stretch.restarts);
  if (restarts.length === 0) return [];
  const message = `${label} goes back at sample ${restarts[0].firstRow + 1}${restarts.length > 1 ? ` and ${restarts.length - 1} more times` : ""}. The samples are taken to follow on without a break.`;
  return [{ code: "time-goes-back", message }];
}

/** Why the stamps cannot place the rows, if they cannot. */
function faultOf({ label, stamps }: TimeColumn, scale: number | undefined): string | undefined {
  const { step, scatter, tick } = stamps;
  if (!(step > 0)) return `${label} changes too seldom to show the rate`;
  const tolerated = Math.max(tick, scale === undefined ? 64 * step : 0.5 / scale);
  return scatter > tolerated ? `${label} does not advance at one steady rate` : undefined;
}

function rateFrom(name: string, time: TimeColumn, scale: number | undefined, { stated, given }: RateClues): number {
  const { label, unit, stamps } = time;
  if (scale === undefined) {
    const rate = stated ?? given;
    if (rate !== undefined) return rate;
    if (unit === "samples" || stamps.step === 1) throw needsRate(name, `${label} only counts the samples`);
    const asMilliseconds = shown(roundest(1000 / stamps.step, stamps));
    throw needsRate(
      name,
      `${label} has no unit, and its step of ${shown(stamps.step)} means ${shown(1 / stamps.step)} Hz in seconds or ${asMilliseconds} Hz in milliseconds`,
    );
  }
  const measured = roundest(1 / (stamps.step * scale), stamps);
  const confirmed = [stated, given].find((rate) => rate !== undefined && agree(rate, measured));
  if (confirmed !== undefined || stated === undefined) return confirmed ?? measured;
  if (stated === given) return stated;
  throw needsRate(name, `it states a rate of ${shown(stated)} Hz, but ${label} shows ${shown(measured)} Hz`);
}

export function findTimeline(source: { name: string }, rowCount: number, clues: RateClues): Timeline {
  const { name } = source;
  const { time, stated, given } = clues;
  const known = [stated, given].filter((rate) => rate !== undefined);
  if (time && time.stamps.step < 0) {
    throw new EegDepthError(
      "unsupported",
      `${name}: ${time.label} runs backwards. Sort the rows by time, or ignore it with --time-column none.`,
    );
  }
  const scale = time && time.stamps.step > 0 ? scaleOf(time, known) : undefined;
  const fault = time && faultOf(time, scale);
  // A device's counter of packets starts again and again, and says nothing of the time.
  if (fault && time.unit === "samples") return findTimeline(source, rowCount, { stated, given });
  if (!time || fault) {
    if (known.length === 0) throw needsRate(name, fault ?? "it has no time column and states no rate");
    const warnings = fault
      ? [{ code: "time-ignored", message: `${fault}, so the samples are taken as evenly spaced.` }]
      : [];
    return { sampleRate: known[0], runs: [{ at: 0, stored: 0, count: rowCount }], warnings };
  }
  const sampleRate = rateFrom(name, time, scale, clues);
  const runs = placeRows(time.stamps, rowCount);
  const warnings = [...gapWarnings(source, runs, sampleRate), ...restartWarnings(time)];
  const { scatter, tick, step } = time.stamps;
  if (!known.includes(sampleRate) && scatter > 2 * Math.max(tick, step)) {
    const message = `${time.label} advances unevenly, and ${shown(sampleRate)} Hz is only its average. If rows were lost, the true rate is higher.`;
    warnings.push({ code: "uneven-times", message });
  }
  const origin = scale && time.stamps.stretches[0].start * scale;
  return { sampleRate, runs, warnings, origin, scale };
}
