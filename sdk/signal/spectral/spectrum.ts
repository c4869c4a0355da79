// What can be read off a spectrum, whichever method estimated it.

import { rowsOf, withScratch } from "../../../bindings/rows.js";
import { spectralEdges } from "../../../bindings/spectral.js";
import { checkNumber, checkOptions, checkSamples, invalid } from "../../errors/checks.js";

/** A one-sided density in unit²/Hz at evenly spaced frequencies from 0 Hz, as `welch` and `burg` give it. */
export interface Spectrum {
  frequencies: Float64Array;
  power: Float64Array;
}

/** The lower and the upper edge in Hz. */
export type Band = readonly [number, number];

/** The bins from `first` up to, but without, `end`. */
export interface Bins {
  first: number;
  end: number;
}

/** Edges that fall on a bin must not miss it by a rounding error. */
const SLACK = 1e-9;

export function checkBand(name: string, band: unknown): Band {
  const isEdge = (edge: unknown): boolean => Number.isFinite(edge) && (edge as number) >= 0;
  if (!Array.isArray(band) || band.length !== 2 || !band.every(isEdge) || band[0] >= band[1]) {
    throw invalid(name, "a lower and a higher frequency in Hz, such as [8, 13]", band);
  }
  return band as unknown as Band;
}

/** The bins of a band, the upper edge included only if `closed`. */
export function binsOf([low, high]: Band, spacing: number, closed: boolean): Bins {
  return { first: Math.ceil(low / spacing - SLACK), end: Math.ceil(high / spacing + (closed ? SLACK : -SLACK)) };
}

/** Checks a spectrum, and returns the distance between its frequencies. */
export function spacingOf(spectrum: Spectrum): number {
  checkSamples("spectrum.frequencies", spectrum?.frequencies, 2);
  checkSamples("spectrum.power", spectrum.power);
  const { frequencies, power } = spectrum;
  const spacing = frequencies[1];
  const isEven = (hertz: number, k: number): boolean => Math.abs(hertz - k * spacing) < 1e-3 * spacing;
  if (!frequencies.every(isEven)) throw invalid("spectrum.frequencies", "evenly spaced from 0 Hz", frequencies);
  if (power.length !== frequencies.length)
    throw invalid("spectrum.power.length", `${frequencies.length}`, power.length);
  return spacing;
}

/** The power in a band, in unit², its upper edge left out. NaN if the band has no bin or the spectrum ends below it. */
export function bandPower(spectrum: Spectrum, band: Band): number {
  const spacing = spacingOf(spectrum);
  const { first, end } = binsOf(checkBand("band", band), spacing, false);
  if (first >= end || end > spectrum.power.length) return Number.NaN;
  return spacing * spectrum.power.slice(first, end).reduce((sum, density) => sum + density, 0);
}

export interface SpectralEdgeOptions {
  /** Of the band's power, 0 to 1. Default 0.95. */
  share?: number;
  /** Both edges are included. Default: 0.5 to 40 Hz. */
  band?: Band;
}

/** The first frequency, in Hz, at which the running sum over the band reaches the share. NaN if there is no power. */
export function spectralEdge(spectrum: Spectrum, options: SpectralEdgeOptions = {}): number {
  checkOptions(options, ["share", "band"]);
  const share = checkNumber("share", options.share ?? 0.95, 0, 1);
  const { first, end } = binsOf(checkBand("band", options.band ?? [0.5, 40]), spacingOf(spectrum), true);
  if (first >= end || end > spectrum.power.length) return Number.NaN;
  const edge = withScratch(() => spectralEdges(rowsOf(spectrum.power).columns(first, end - first), share).get(0));
  return spectrum.frequencies[first + edge] ?? Number.NaN;
}
