import { at, intAt } from "../lib/lanes";
import { roughEntropyTerms } from "./terms";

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

/** Bins in fixed point serve so many, and a start so many bins from 0, where rounding cannot cross a step of theirs. */
const MOST_QUICK_BINS = 1 << 13;
const FARTHEST_QUICK_START = 1e8;
const PLACES = memory.data(4 * RATE, 16);
const COUNTS = memory.data(4 * MOST_QUICK_BINS, 16);

/** Adding 2^34 leaves 18 binary places, so the low words are:  fraction 16 bits | fraction 2 bits, bin 14 bits */
function fixedPoint(x: usize, origin: v128, perUnit: v128): v128 {
  const twoTo34 = f64x2.splat(17179869184.0);
  const early = f64x2.add(f64x2.mul(f64x2.sub(v128.load(x), origin), perUnit), twoTo34);
  const late = f64x2.add(f64x2.mul(f64x2.sub(v128.load(x, 16), origin), perUnit), twoTo34);
  return i32x4.shuffle(early, late, 0, 2, 4, 6);
}

function bumpAt(offset: usize, weight: i32): void {
  store<i32>(offset, load<i32>(offset, COUNTS) + weight, COUNTS);
}

/** As `tally`, into COUNTS, for a second that lies within the bins. Only a sample next to an edge needs the slow way. */
function tallySecond(x: usize, start: f64, width: f64, bins: i32, weight: i32): void {
  const origin = f64x2.splat(start);
  const perUnit = f64x2.splat(1 / width);
  const wholeBins = i32x4.splat(0xfffc0000);
  let leastFractions = i32x4.splat(-1);
  for (let i: usize = 0; i < usize(4 * RATE); i += 32, x += 64) {
    const a = inline.always(fixedPoint(x, origin, perUnit));
    const b = inline.always(fixedPoint(x + 32, origin, perUnit));
    leastFractions = i32x4.min_u(leastFractions, i32x4.min_u(v128.andnot(a, wholeBins), v128.andnot(b, wholeBins)));
    v128.store(i, v128.and(a, wholeBins), PLACES);
    v128.store(i, v128.and(b, wholeBins), PLACES + 16);
  }
  if (!i32x4.all_true(leastFractions)) {
    tally(x - 8 * RATE, RATE, start, width, bins, weight, COUNTS);
    return;
  }
  // Neighbouring samples often share a bin and would wait for each other, so four quarters are counted in turn.
  for (let i: usize = 0; i < usize(RATE); i += 8) {
    bumpAt(load<u16>(i, PLACES + 2), weight);
    bumpAt(load<u16>(i, PLACES + 2 + RATE), weight);
    bumpAt(load<u16>(i, PLACES + 2 + 2 * RATE), weight);
    bumpAt(load<u16>(i, PLACES + 2 + 3 * RATE), weight);
    bumpAt(load<u16>(i, PLACES + 6), weight);
    bumpAt(load<u16>(i, PLACES + 6 + RATE), weight);
    bumpAt(load<u16>(i, PLACES + 6 + 2 * RATE), weight);
    bumpAt(load<u16>(i, PLACES + 6 + 3 * RATE), weight);
  }
}

/** Writes up to one value past the last. */
function widen(counts: usize, bins: i32, out: usize): void {
  for (let bin = 0; bin < bins; bin += 2)
    v128.store(at(out, bin), f64x2.convert_low_i32x4_s(v128.load(intAt(counts, bin))));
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
 * `work` holds 2 · `bins` + 1 f64.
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
  const counts = bins <= MOST_QUICK_BINS ? COUNTS : at(work, bins + 1);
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
    const isQuick = counts === COUNTS && fixedWidth === 0 && abs(start) < FARTHEST_QUICK_START * width;
    // The seconds that have come count 1, and then those that have gone count −1.
    const seconds = slides ? step : window;
    for (let k = 0, changes = slides ? 2 * step : window; k < changes; k++) {
      const second = k < seconds ? row - k : row - window - (k - seconds);
      if (load<f64>(at(clean, second)) === 0) continue;
      const weight = k < seconds ? 1 : -1;
      if (isQuick) tallySecond(at(samples, RATE * second), start, width, bins, weight);
      else tally(at(samples, RATE * second), RATE, start, width, bins, weight, counts);
    }
    widen(counts, bins, work);
    roughEntropyTerms(work, 1, 0, bins, false, out, 0);
  }
}
