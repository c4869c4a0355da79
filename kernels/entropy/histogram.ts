import { at, intAt } from "../lib/lanes";
import { entropyTerms } from "./terms";

const RATE = 128;

function bump(counter: usize, by: i32): void {
  store<i32>(counter, load<i32>(counter) + by);
}

/**
 * Adds `weight` to the i32 count of each of `n` values, for `bins` bins of `width` from `start`. Values outside go to
 * the end bins. A value is compared with its nearest edge, start + i · width, so one that lies on an edge falls where
 * NumPy puts it.
 */
function tally(x: usize, n: i32, start: f64, width: f64, bins: i32, weight: i32, counts: usize): void {
  const origin = f64x2.splat(start);
  const step = f64x2.splat(width);
  const perUnit = f64x2.splat(1 / width);
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const lastBin = f64x2.splat(bins - 1);
  // Adding 2^52 leaves a small whole number in the low bits.
  const twoTo52 = f64x2.splat(4503599627370496.0);
  for (const end = at(x, n); x < end; x += 16) {
    const values = v128.load(x);
    const edge = f64x2.nearest(f64x2.mul(f64x2.sub(values, origin), perUnit));
    const below = f64x2.lt(values, f64x2.add(f64x2.mul(edge, step), origin));
    const bin = f64x2.add(f64x2.pmin(lastBin, f64x2.pmax(zero, f64x2.sub(edge, v128.and(below, one)))), twoTo52);
    bump(intAt(counts, i32x4.extract_lane(bin, 0)), weight);
    if (x + 8 < end) bump(intAt(counts, i32x4.extract_lane(bin, 2)), weight);
  }
}

function widen(counts: usize, bins: i32, out: usize): void {
  for (let bin = 0; bin < bins; bin++) store<f64>(at(out, bin), load<i32>(intAt(counts, bin)));
}

/** Writes each row's histogram. `work` holds `bins` i32. */
export function histograms(
  x: usize,
  rows: i32,
  stride: i32,
  n: i32,
  start: f64,
  width: f64,
  bins: i32,
  work: usize,
  out: usize,
): void {
  for (; rows > 0; rows--, x = at(x, stride), out = at(out, bins)) {
    memory.fill(work, 0, usize(bins) << 2);
    tally(x, n, start, width, bins, 1, work);
    widen(work, bins, out);
  }
}

/**
 * For `count` windows of clean seconds, `step` apart, writes the entropy terms of the histogram. A row of `ranges` holds
 * a window's least and greatest sample, or NaN. A `fixedWidth` above 0 puts the bins around 0 instead.
 * `work` holds 2 · `bins` f64.
 */
export function windowHistogramTerms(
  samples: usize,
  clean: usize,
  count: i32,
  step: i32,
  window: i32,
  ranges: usize,
  rangeStride: i32,
  bins: i32,
  fixedWidth: f64,
  work: usize,
  out: usize,
): void {
  const counts = at(work, bins);
  let start = NaN;
  let width = NaN;
  for (let row = 0; row < count * step; row += step, ranges = at(ranges, rangeStride), out += 24) {
    const low = load<f64>(ranges);
    const lastStart = start;
    const lastWidth = width;
    start = fixedWidth > 0 && !isNaN(low) ? -0.5 * fixedWidth * bins : low;
    width = fixedWidth > 0 ? fixedWidth : (load<f64>(ranges, 8) - low) / bins;
    if (isNaN(low)) {
      store<f64>(out, NaN);
      continue;
    }
    // While the bins stand, only the seconds that come and go need counting.
    const slides = start === lastStart && width === lastWidth && 2 * step < window;
    if (!slides) memory.fill(counts, 0, usize(bins) << 2);
    for (let second = row - (slides ? step : window) + 1; second <= row; second++) {
      if (load<f64>(at(clean, second))) tally(at(samples, RATE * second), RATE, start, width, bins, 1, counts);
      const gone = second - window;
      if (slides && load<f64>(at(clean, gone))) tally(at(samples, RATE * gone), RATE, start, width, bins, -1, counts);
    }
    widen(counts, bins, work);
    entropyTerms(work, 1, 0, bins, false, out, 0);
  }
}
