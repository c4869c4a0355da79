// The straight line that a spectrum follows on log-log axes, and the alpha peak that stands on it.

import { decimalLogs } from "../../../bindings/arrays.js";
import { type Rows, rowsOf, withScratch } from "../../../bindings/rows.js";
import { fitLowerLine } from "../../../bindings/spectral.js";
import { checkNumber, checkOptions } from "../../errors/checks.js";
import { type Band, type Bins, binsOf, checkBand, type Spectrum, spacingOf } from "./spectrum.js";

/** log₁₀ P = offset + slope · log₁₀ f, with P in unit²/Hz and f in Hz. */
export interface AperiodicFit {
  slope: number;
  offset: number;
}

export interface AlphaPeak {
  /** In Hz. */
  frequency: number;
  /** The density there, in unit²/Hz. */
  power: number;
  /** How far it stands above the aperiodic line, in dB. */
  prominence: number;
}

/** A spectrum with the log₁₀ of its frequencies and of its power, each as one row. */
export type LogSpectrum = Record<"power" | "logFrequencies" | "logPower", Rows>;

export const FIT_BAND: Band = [1, 40];
export const ALPHA_SEARCH_BAND: Band = [7, 17];
export const LEAST_PROMINENCE_DB = 4;

/** So that rounding does not decide which bins of an exact power law are kept. */
const ROUNDING = 1e-9;
/** How far above one line, in log₁₀ units, a bin may lie and still count towards the next: all, none, then 3 dB. */
const MARGINS = [Infinity, ROUNDING, 0.3 + ROUNDING];
const NO_PEAK: AlphaPeak = { frequency: Number.NaN, power: Number.NaN, prominence: Number.NaN };

export function fitLine({ logFrequencies, logPower }: LogSpectrum, { first, end }: Bins): AperiodicFit {
  return fitLowerLine(logFrequencies.columns(first, end - first), logPower.columns(first, end - first), MARGINS);
}

/** The highest local maximum above the line. `bins` leaves a bin on either side. */
export function peakAbove(
  { logFrequencies, logPower, power }: LogSpectrum,
  { slope, offset }: AperiodicFit,
  { first, end }: Bins,
  spacing: number,
  leastProminence: number,
): AlphaPeak {
  const decibels = (k: number): number => 10 * (logPower.get(0, k) - offset - slope * logFrequencies.get(0, k));
  let peak = NO_PEAK;
  for (let k = first, least = leastProminence; k < end; k++) {
    const prominence = decibels(k);
    if (!(prominence >= least)) continue;
    const rise = prominence - decibels(k - 1);
    const fall = prominence - decibels(k + 1);
    if (!(rise > 0 && fall >= 0)) continue;
    // The top of the parabola through the three bins.
    peak = { frequency: spacing * (k + (rise - fall) / (rise + fall) / 2), power: power.get(0, k), prominence };
    least = prominence;
  }
  return peak;
}

function fitSpectrum(spectrum: Spectrum, name: string, band: Band): { logs: LogSpectrum; line: AperiodicFit } {
  const bins = binsOf(checkBand(name, band), spacingOf(spectrum), true);
  const power = rowsOf(spectrum.power);
  const logs = { power, logFrequencies: decimalLogs(rowsOf(spectrum.frequencies)), logPower: decimalLogs(power) };
  return { logs, line: fitLine(logs, bins.end > spectrum.power.length ? { first: 0, end: 0 } : bins) };
}

/**
 * Fits the 1/f background of a spectrum within a band (default 1 to 40 Hz), leaving its peaks out. The slope is minus
 * the exponent that specparam reports. NaN if the spectrum ends below the band.
 */
export function aperiodicFit(spectrum: Spectrum, options: { band?: Band } = {}): AperiodicFit {
  checkOptions(options, ["band"]);
  return withScratch(() => fitSpectrum(spectrum, "band", options.band ?? FIT_BAND).line);
}

export interface AlphaPeakOptions {
  /** Where to look. Default: 7 to 17 Hz. */
  band?: Band;
  /** Where to fit the background. Default: 1 to 40 Hz. */
  fitBand?: Band;
  /** In dB above the background. Default 4. */
  leastProminence?: number;
}

/** The peak that stands highest above the spectrum's 1/f background. NaN if none stands high enough. */
export function alphaPeak(spectrum: Spectrum, options: AlphaPeakOptions = {}): AlphaPeak {
  checkOptions(options, ["band", "fitBand", "leastProminence"]);
  const spacing = spacingOf(spectrum);
  const bins = binsOf(checkBand("band", options.band ?? ALPHA_SEARCH_BAND), spacing, true);
  const inner = { first: Math.max(1, bins.first), end: Math.min(spectrum.power.length - 1, bins.end) };
  const least = checkNumber("leastProminence", options.leastProminence ?? LEAST_PROMINENCE_DB);
  return withScratch(() => {
    const { logs, line } = fitSpectrum(spectrum, "fitBand", options.fitBand ?? FIT_BAND);
    return { ...peakAbove(logs, line, inner, spacing, least) };
  });
}
