// Settles the rate from the user's word, the file's, the make of the device and the time stamps, in that order.
import { EegDepthError, type Warning } from "../../errors/error.js";
import { secondsPer } from "../text/names.js";
import type { Stamps } from "./stamps.js";

export interface RateClues {
  /** From the user. */
  given?: number;
  /** From a note or a variable. */
  stated?: number;
  /** Those that the device can have, rising. */
  deviceRates?: readonly number[];
}

export interface Stamped {
  label: string;
  /** A unit of time, or "" where the file does not say. */
  unit: string;
  stamps: Stamps;
}

const DAY = 86_400;
/** The seconds in each unit that stamps come in. */
const FINE_UNITS = [1, 1e-3, 1e-6, 1e-9];
/** Time without a unit is taken as seconds where that gives a rate between these, in Hz. */
const SLOWEST_PLAUSIBLE = 20;
const FASTEST_PLAUSIBLE = 5000;
/** Seconds since 1970 of any recording: from 1989 to 2128. */
export const EARLIEST_UNIX = 6e8;
const LATEST_UNIX = 5e9;
/** Spreadsheets count days from 1900, and MATLAB from the year 0. This is 1982 in the first. */
const EARLIEST_DAYS = 30_000;
/** Two clocks differ by far less than this share. */
const AGREEMENT = 0.02;
/** Stamps that show less than this share of a device's rate come from a file that was resampled, not from lost rows. */
const FEWEST_ROWS_KEPT = 0.6;
/** An even spread of stamps has ends this many root mean squares apart (√12). */
const SPREADS = 3.5;
const MOST_ROUNDING = 0.01;

const agree = (a: number, b: number): boolean => Math.abs(a / b - 1) < AGREEMENT;
const isPlausible = (rate: number): boolean => rate >= SLOWEST_PLAUSIBLE && rate <= FASTEST_PLAUSIBLE;
export const shown = (value: number): number => Number(value.toPrecision(6));

export function needsRate(name: string, problem: string): EegDepthError {
  const message = `${name}: ${problem}. Give the sample rate in Hz with --rate (sampleRate in the SDK).`;
  return new EegDepthError("needs-rate", message);
}

/** The seconds in the unit with which `step` gives a rate that is known. */
export function fittingScale(step: number, { given, stated, deviceRates = [] }: RateClues): number | undefined {
  const known = [given ?? NaN, stated ?? NaN, ...deviceRates];
  return [...FINE_UNITS, 60, 3600, DAY].find((scale) => known.some((rate) => agree(1 / (step * scale), rate)));
}

/** The seconds in one unit of a time column, where its name, its size or a known rate shows that. */
export function scaleOf({ unit, stamps: { step, stretches } }: Stamped, clues: RateClues): number | undefined {
  if (unit !== "") return secondsPer(unit);
  const { start } = stretches[0];
  const isDate = (scale: number): boolean => start * scale > EARLIEST_UNIX && start * scale < LATEST_UNIX;
  const likely = [...FINE_UNITS.filter(isDate), ...(start > EARLIEST_DAYS ? [DAY] : []), 1];
  return fittingScale(step, clues) ?? likely.find((scale) => isPlausible(1 / (step * scale)));
}

/** The roundest rate that drifts from the fitted one by no more than the stamps scatter. */
function roundest(rate: number, { scatter, step, longest }: Stamps): number {
  const tolerance = Math.min(MOST_ROUNDING, (SPREADS * scatter) / (step * longest) + 1e-10);
  const rounded = [0, 1, 2, 3, 4].map((decimals) => Number(rate.toFixed(decimals)));
  return rounded.find((candidate) => Math.abs(candidate / rate - 1) <= tolerance) ?? rate;
}

function unitlessTime(name: string, { label, stamps }: Stamped): EegDepthError {
  if (stamps.step === 1) return needsRate(name, `${label} only counts the samples`);
  const readings = `${shown(1 / stamps.step)} Hz in seconds or ${shown(roundest(1000 / stamps.step, stamps))} Hz in milliseconds`;
  return needsRate(name, `${label} has no unit, and its step of ${shown(stamps.step)} means ${readings}`);
}

/** Rows can be lost but not made, so the device ran at the first of its rates that the stamps do not exceed. */
function deviceRate(label: string, measured: number, rates: readonly number[], warnings: Warning[]): number {
  const rate = rates.find((one) => one > measured || agree(one, measured));
  if (rate === undefined || measured < FEWEST_ROWS_KEPT * rate) {
    const message = `${label} shows ${shown(measured)} Hz, which is used, though the device samples at ${rates.join(" or ")} Hz.`;
    warnings.push({ code: "rate-differs", message });
    return measured;
  }
  if (!agree(rate, measured)) {
    const lost = `About ${Math.round(100 * (1 - measured / rate))}% of the rows were lost, and the file does not show where`;
    warnings.push({
      code: "rows-lost",
      message: `${label} shows ${shown(measured)} Hz, and the device's ${rate} Hz is used. ${lost}, so times here run short.`,
    });
  }
  return rate;
}

/** `time` is left out where there are no stamps to go by, and `lack` then says why. */
export function settleRate(
  name: string,
  time: (Stamped & { scale: number | undefined }) | undefined,
  lack: string,
  { given, stated, deviceRates }: RateClues,
  warnings: Warning[],
): number {
  const measured = time?.scale && roundest(1 / (time.stamps.step * time.scale), time.stamps);
  if (given !== undefined) {
    const own = stated ?? measured;
    const message = `The ${given} Hz given is used, though the file ${stated ? "states" : "shows"} ${shown(own ?? 0)} Hz.`;
    if (own && !agree(own, given)) warnings.push({ code: "rate-differs", message });
    return given;
  }
  if (stated !== undefined) {
    if (!measured || agree(stated, measured)) return stated;
    throw needsRate(name, `it states a rate of ${shown(stated)} Hz, but ${time.label} shows ${shown(measured)} Hz`);
  }
  if (!measured) throw time ? unitlessTime(name, time) : needsRate(name, lack);
  return deviceRates ? deviceRate(time.label, measured, deviceRates, warnings) : measured;
}
