// Wave shape. Its filters take a pair: two equally long signals, a column each, with room beyond either end.

import type { Samples } from "../sdk/errors/checks.js";
import { allocate, copyIn, view, withScratch } from "./memory.js";
import { extraKernels } from "./module.js";
import { addressOf, newRows, type Rows, rowsOf } from "./rows.js";

/** Filters reflect the signal into this many samples beyond either end. */
const MARGIN = 40;
/** Rows of work that the spline needs for its pivots. */
const PIVOT_ROOM = 11;

const newPair = (length: number): Rows => newRows(length + 2 * MARGIN, 2).slice(MARGIN, MARGIN + length);

export function joinPair(a: Rows, b: Rows, pair = newPair(a.width)): Rows {
  extraKernels().joinPair(addressOf(a), addressOf(b), a.width, addressOf(pair));
  return pair;
}

/** A signal without a partner fills both columns. */
export function pairOf(a: Samples, b: Samples = a): Rows {
  const pair = newPair(a.length);
  return withScratch(() => joinPair(rowsOf(a), rowsOf(b), pair));
}

/** Each signal as one row. */
export function splitPair(pair: Rows): [Rows, Rows] {
  const a = newRows(1, pair.count);
  const b = newRows(1, pair.count);
  extraKernels().splitPair(addressOf(pair), pair.count, addressOf(a), addressOf(b));
  return [a, b];
}

export function detrendPair(pair: Rows): Rows {
  extraKernels().detrendPair(addressOf(pair), pair.count);
  return pair;
}

/** A cubic spline with not-a-knot ends, from one rate to another. */
export function splinePair(pair: Rows, from: number, to: number): Rows {
  const out = newPair(Math.floor(((pair.count - 1) * to) / from + 1e-9) + 1);
  withScratch(() => {
    const work = addressOf(newRows(pair.count + PIVOT_ROOM, 2));
    extraKernels().splinePair(addressOf(pair), pair.count, from / to, out.count, work, addressOf(out));
  });
  return out;
}

/** Forwards and backwards through the sections of a Butterworth high-pass, after reflecting `pad` samples. */
export function highpassPair(pair: Rows, sections: readonly (readonly number[])[], pad: number): void {
  const poles = sections.flatMap(([, , , , a1, a2]) => [a1, a1, a2, a2, 0, 0, 0, 0]);
  const gain = sections.reduce((product, [b0]) => product * b0, 1);
  withScratch(() =>
    extraKernels().highpassPair(addressOf(pair), pair.count, pad, copyIn(poles), sections.length, gain),
  );
}

/** `factors` are laid out as kernels/shape/whittaker.ts says. */
export function solveWhittaker(pair: Rows, factors: Float64Array): void {
  withScratch(() => extraKernels().whittakerPair(addressOf(pair), pair.count, copyIn(factors), factors.length / 3 - 3));
}

/** The places in one row at which the sign changes. Zero counts as positive. */
export function findCrossings(x: Rows): Int32Array {
  return withScratch(() => {
    const out = allocate(4 * x.width);
    return view(Int32Array, out, extraKernels().findCrossings(addressOf(x), x.width, out)).slice();
  });
}

/** The place of each half-wave's extreme, and a row of the interquartile range of its slopes over its height. */
export function measureHalfWaves(x: Rows, crossings: Int32Array): { extremes: Int32Array; spreads: Rows } {
  const count = Math.max(0, crossings.length - 1);
  let widest = 0;
  for (let wave = 0; wave < count; wave++) widest = Math.max(widest, crossings[wave + 1] - crossings[wave]);
  const spreads = newRows(1, count);
  return withScratch(() => {
    const work = allocate(extraKernels().halfWaveWorkBytes(count, widest));
    const places = allocate(4 * count);
    const edges = copyIn(crossings, Int32Array);
    extraKernels().measureHalfWaves(addressOf(x), edges, count, widest, work, places, addressOf(spreads));
    return { extremes: view(Int32Array, places, count).slice(), spreads };
  });
}

/** For each half-wave, when it peaks and when the flank that leads into it is halfway (NaN for the first). */
export function timeHalfWaves(x: Rows, crossings: Int32Array, extremes: Int32Array): Rows {
  const times = newRows(extremes.length, 2);
  const edges = copyIn(crossings, Int32Array);
  extraKernels().timeHalfWaves(addressOf(x), edges, copyIn(extremes, Int32Array), times.count, addressOf(times));
  return times;
}

/** A row with each half-wave held at its extreme, and one that joins the middles of those steps. */
export function redrawWaves(x: Rows): { square: Rows; sawtooth: Rows } {
  const square = newRows(1, x.width);
  const sawtooth = newRows(1, x.width);
  withScratch(() => {
    const crossings = allocate(4 * x.width);
    const count = extraKernels().findCrossings(addressOf(x), x.width, crossings);
    extraKernels().redrawWaves(addressOf(x), x.width, crossings, count, addressOf(square), addressOf(sawtooth));
  });
  return { square, sawtooth };
}

/** Scales the row `wave`, and returns `eeg` with it in place of `alpha`. */
export function replaceRhythm(eeg: Rows, alpha: Rows, wave: Rows, scale: number): Rows {
  const out = newRows(1, eeg.width);
  extraKernels().replaceRhythm(addressOf(eeg), addressOf(alpha), addressOf(wave), eeg.width, scale, addressOf(out));
  return out;
}

/** Σ |Σ x·w|² over the segments, whose width 4 divides. `weights` holds the real parts of w, then the imaginary. */
export function sumBinPowers(segments: Rows, weights: Float64Array): number {
  const { stride, count, width } = segments;
  return withScratch(() => extraKernels().sumBinPowers(addressOf(segments), stride, count, copyIn(weights), width));
}
