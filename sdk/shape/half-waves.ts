// The triangularity of each peak and trough: Pullon 2019, section 2.3.
import { log10, sin } from "../../bindings/math.js";
import { allocate, copyIn, copyOut, view, withScratch } from "../../bindings/memory.js";
import { kernels } from "../../bindings/module.js";
import { checkChoice, checkOptions, type Samples } from "../signal/check.js";
import { quantile } from "../signal/order-statistics.js";
import { checkFinite } from "./check.js";
import type { Span } from "./pair.js";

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
const LONGEST_CACHED = 256;
const ROW_BYTES = 64;
/** Slopes are sorted in single precision. A smaller share of the sinusoid's spread would be rounding. */
const LEAST_SPREAD = 1e-5;

/** A half-wave lower than this share of the tallest is a filter ringing on in a dead stretch. */
const LEAST_HEIGHT = 1e-6;

const cachedSpreads: Record<Reference, number[]> = { midpoints: [], ends: [] };

/** The interquartile range of the absolute slopes of a half sinusoid of height 1. */
function sinusoidSpread(samples: number, reference: Reference): number {
  const step = Math.PI / (reference === "ends" ? samples - 1 : samples);
  const slopes = Float64Array.from({ length: samples - 1 }, (_, i) => sin(step * Math.abs(i + 1 - samples / 2)));
  return 2 * sin(step / 2) * (quantile(slopes, 0.75, "hazen") - quantile(slopes, 0.25, "hazen"));
}

export function crossingsOf({ address, length }: Span): Int32Array {
  return withScratch(() => {
    const out = allocate(4 * length);
    return view(Int32Array, out, kernels().findCrossings(address, length, out)).slice();
  });
}

function compareWithSinusoids(spreads: Float64Array, crossings: Int32Array, reference: Reference): Float64Array {
  const cache = cachedSpreads[reference];
  for (let wave = 0; wave < spreads.length; wave++) {
    const samples = crossings[wave + 1] - crossings[wave];
    const ideal = cache[samples] ?? (samples < FEWEST_SAMPLES ? NaN : sinusoidSpread(samples, reference));
    if (samples <= LONGEST_CACHED) cache[samples] = ideal;
    spreads[wave] = spreads[wave] > LEAST_SPREAD * ideal ? 10 * log10(ideal / spreads[wave]) : NaN;
  }
  return spreads;
}

function dropRinging(x: Float64Array, { extremes, triangularity }: HalfWaves): void {
  let tallest = 0;
  for (let wave = 0; wave < extremes.length; wave++) tallest = Math.max(tallest, Math.abs(x[extremes[wave]]));
  for (let wave = 0; wave < extremes.length; wave++) {
    if (Math.abs(x[extremes[wave]]) < LEAST_HEIGHT * tallest) triangularity[wave] = NaN;
  }
}

export function halfWavesOf(signal: Span, reference: Reference): HalfWaves {
  const crossings = crossingsOf(signal);
  const count = Math.max(0, crossings.length - 1);
  let longest = 0;
  for (let wave = 0; wave < count; wave++) longest = Math.max(longest, crossings[wave + 1] - crossings[wave]);
  return withScratch(() => {
    const [rows, extremes, spreads] = [ROW_BYTES * (longest + 1), 4 * count, 8 * count].map(allocate);
    kernels().measureHalfWaves(signal.address, copyIn(crossings, Int32Array), count, rows, extremes, spreads);
    const waves = {
      crossings,
      extremes: view(Int32Array, extremes, count).slice(),
      triangularity: compareWithSinusoids(copyOut(spreads, count), crossings, reference),
    };
    dropRinging(view(Float64Array, signal.address, signal.length), waves);
    return waves;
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
  return withScratch(() => halfWavesOf({ address: copyIn(x), length: x.length }, reference));
}
