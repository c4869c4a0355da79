import { at } from "../lib/lanes";

/**
 * `extremes` holds a least and a greatest value a row, and `clean` a 1 or a 0. For `count` windows `step` apart, writes
 * the extremes of the clean rows and their number; NaN with fewer than `least`, or where the two are equal.
 */
export function windowRanges(
  extremes: usize,
  clean: usize,
  count: i32,
  step: i32,
  window: i32,
  least: f64,
  out: usize,
  outStride: i32,
): void {
  for (let row = 0; row < count * step; row += step, out = at(out, outStride)) {
    let lows = f64x2.splat(Infinity);
    let highs = f64x2.splat(-Infinity);
    let present = 0;
    for (let second = row - window + 1; second <= row; second++) {
      if (load<u64>(at(clean, second)) === 0) continue;
      const pair = v128.load(at(extremes, 2 * second));
      lows = f64x2.pmin(lows, pair);
      highs = f64x2.pmax(highs, pair);
      present++;
    }
    const low = f64x2.extract_lane(lows, 0);
    const high = f64x2.extract_lane(highs, 1);
    const usable = present >= least && high > low;
    store<f64>(out, usable ? low : NaN);
    store<f64>(out, usable ? high : NaN, 8);
    store<f64>(out, usable ? f64(present) : NaN, 16);
  }
}
