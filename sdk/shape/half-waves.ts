// The triangularity of each peak and trough: Pullon 2019, section 2.3.

import { decimalLogs, scaleRows } from "../../bindings/arrays.js";
import { sin } from "../../bindings/math.js";
import { type Rows, rowsOf, withScratch } from "../../bindings/rows.js";
import { findCrossings, measureHalfWaves } from "../../bindings/shape.js";
import { checkChoice, checkOptions, type Samples } from "../errors/checks.js";
import { quantile } from "../signal/order-statistics.js";
import { checkFinite } from "./check.js";

export const REFERENCES = ["midpoints", "ends"] as const;

/** How the sinusoid that a half-wave of m samples is compared with is sampled: at (i + ½)/m, or at i/(m − 1). */
export type Reference = (typeof REFERENCES)[number];

/** The whole half-waves of a signal, in order. Places are sample indices. */
export interface HalfWaves {
  /** Half-wave k runs from `crossings[k]` up to `crossings[k + 1]`. */
  crossings: Int32Array;
  /** The place of each peak or trough. */
  extremes: Int32Array;
  /** In dB: 0 for a sinusoid, above it towards a sawtooth, below it towards a square wave. */
  triangularity: Float64Array;
}

const FEWEST_SAMPLES = 5;
const CACHED_WIDTHS = 256;
/** Slopes are sorted in single precision. A smaller share of the sinusoid's spread would be rounding. */
const LEAST_SPREAD = 1e-5;

/** A half-wave lower than this share of the tallest is a filter ringing on in a dead stretch. */
const LEAST_HEIGHT = 1e-6;

/** By width; 0 until it is needed. */
const cachedSpreads: Record<Reference, Float64Array> = {
  midpoints: /* @__PURE__ */ new Float64Array(CACHED_WIDTHS),
  ends: /* @__PURE__ */ new Float64Array(CACHED_WIDTHS),
};

/** The interquartile range of the absolute slopes of a half sinusoid of height 1. */
function sinusoidSpread(samples: number, reference: Reference): number {
  const step = Math.PI / (reference === "ends" ? samples - 1 : samples);
  const slopes = Float64Array.from({ length: samples - 1 }, (_, i) => sin(step * Math.abs(i + 1 - samples / 2)));
  return 2 * sin(step / 2) * (quantile(slopes, 0.75, "hazen") - quantile(slopes, 0.25, "hazen"));
}

function idealSpread(samples: number, reference: Reference): number {
  const spread = samples < FEWEST_SAMPLES ? NaN : sinusoidSpread(samples, reference);
  if (samples < CACHED_WIDTHS) cachedSpreads[reference][samples] = spread;
  return spread;
}

/** Turns each half-wave's spread into the sinusoid's over it, or NaN where that would mean nothing. */
function compareWithSinusoids(
  x: Float64Array,
  { crossings, extremes }: Omit<HalfWaves, "triangularity">,
  spreads: Float64Array,
  reference: Reference,
): void {
  const cache = cachedSpreads[reference];
  let tallest = 0;
  for (let wave = 0; wave < spreads.length; wave++) tallest = Math.max(tallest, Math.abs(x[extremes[wave]]));
  for (let wave = 0; wave < spreads.length; wave++) {
    const samples = crossings[wave + 1] - crossings[wave];
    const ideal = (samples < CACHED_WIDTHS && cache[samples]) || idealSpread(samples, reference);
    const counts = spreads[wave] > LEAST_SPREAD * ideal && Math.abs(x[extremes[wave]]) >= LEAST_HEIGHT * tallest;
    spreads[wave] = counts ? ideal / spreads[wave] : NaN;
  }
}

export function halfWavesOf(signal: Rows, reference: Reference): HalfWaves {
  const crossings = findCrossings(signal);
  return withScratch(() => {
    const { extremes, spreads } = measureHalfWaves(signal, crossings);
    compareWithSinusoids(signal.view(), { crossings, extremes }, spreads.view(), reference);
    return { crossings, extremes, triangularity: scaleRows(decimalLogs(spreads), 10).toArray() };
  });
}

export function checkReference(reference: unknown = "midpoints"): Reference {
  return checkChoice("reference", reference, REFERENCES);
}

/**
 * The triangularity of every peak and trough of a signal as it is, with no filtering:
 * 10 log₁₀(IQR |Δ sinusoid| / IQR |Δ half-wave|), the sinusoid having the same width and height (Pullon 2019).
 * It is NaN for a half-wave of under 5 samples or under a millionth of the tallest, and where the slopes do not spread,
 * as in an ideal square wave.
 */
export function halfWaves(x: Samples, options: { reference?: Reference } = {}): HalfWaves {
  checkOptions(options, ["reference"]);
  checkFinite("x", x, 1);
  const reference = checkReference(options.reference);
  return withScratch(() => halfWavesOf(rowsOf(x), reference));
}
